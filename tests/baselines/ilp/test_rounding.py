"""What a run on traffic does with a time limit that is too short for a proof."""

import numpy as np
import pytest
from scipy.optimize import linprog

import routefront as rf
from routefront.baselines.ilp.formulations import formulation_of
from routefront.baselines.ilp.rounding.filler import Filler
from routefront.baselines.ilp.search_region import SearchRegion
from routefront.baselines.ilp.squeeze import Work, squeeze
from routefront.core.clock import Clock, silent
from tests.baselines.ilp.known import instance
from tests.hunt.stopping import ticking
from tests.hunt.test_traffic import SEEDS, known


def bounded(problem):
    formulation = formulation_of(problem)
    region = SearchRegion(problem, formulation.top, formulation.leading, silent)
    for score in formulation.floor(Clock()):
        region.bound.remove_below(score)
    return formulation, region


def test_rounding_alone_finds_most_points_under_any_options():
    found = exact = 0
    for seed in SEEDS[:20]:
        problem = known(seed)[2]
        (formulation, region), front = bounded(problem), rf.solve(problem).scores
        with ticking():
            formulation.survey(Clock(100))
            for score in formulation.spread(20):
                region.bound.remove_below(score)
            assert all(score in region.bound for score in front)
            (filler := Filler(formulation.relaxation, region, seed, 1000)).fill(Clock(100))
        scores = [point.score for point in filler.new_points()]
        assert np.allclose(sorted(filler.archive.scores.tolist()), np.array(sorted(scores), float).tolist())
        found, exact = found + len({*front} & {*scores}), exact + len(front)
    assert found > exact / 2


def test_the_work_that_narrows_the_interval_gets_the_turns():
    (problem, _), turns = instance("mpls", 1), []
    points, (_, region) = list(rf.solve(problem).points), bounded(problem)
    region.add(points.pop())

    def useful(clock):
        turns.append("useful")
        region.add(points.pop(len(points) // 2))
        whole.interrupted = len(turns) == 4

    with ticking():
        whole = Clock(10**6)
        squeeze(region, [Work(lambda clock: turns.append("idle"), 100, 1e-9), Work(useful, 100, 1e-9)], whole)
    assert turns == ["idle", "useful", "useful", "useful"]


def least_rejected_with_split_flows(problem):
    """By the plain linear program: a flow on each arc, and a rejected share, for each demand."""
    network, count = problem.network, len(problem.sizes)
    nodes = np.eye(len(network.nodes))
    supplies = nodes[problem.sources] - nodes[problem.targets]
    flows = np.kron(np.eye(count), (nodes[network.tails] - nodes[network.heads]).T)
    conserved = np.hstack([flows, np.repeat(np.eye(count), len(nodes), axis=0) * supplies.reshape(-1, 1)])
    loads = np.pad(np.kron(problem.sizes, np.eye(network.arc_count)), ((0, 0), (0, count)))
    costs = np.arange(loads.shape[1]) >= flows.shape[1]
    return linprog(costs * 1.0, loads, problem.capacities, conserved, supplies.ravel(), (0, 1)).fun


@pytest.mark.parametrize("seed", range(3))
def test_the_bound_on_rejections_is_at_least_that_of_split_flows(seed):
    network = rf.load("nsfnet", capacity=110)
    problem = rf.MplsProblem(network, rf.load_demands("random:count=40,sizes=20..100", network, seed=seed))
    least = min(rejected for _, rejected, _ in bounded(problem)[1].bound.scores)
    assert least >= least_rejected_with_split_flows(problem) - 1e-6 > 1
