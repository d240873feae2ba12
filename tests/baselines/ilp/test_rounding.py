"""What a run on traffic does with a time limit that is too short for a proof."""

from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

import routefront as rf
from routefront.baselines.bounds.guides import Guide
from routefront.baselines.bounds.multicommodity import Multicommodity
from routefront.baselines.bounds.multipliers import SplitFlows
from routefront.baselines.bounds.route_pool import RoutePool
from routefront.baselines.ilp.formulations import formulation_of
from routefront.baselines.ilp.rounding.archive import RoutingArchive
from routefront.baselines.ilp.rounding.filler import Filler
from routefront.baselines.ilp.search_region import SearchRegion
from routefront.baselines.ilp.second_core import SecondCore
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


def congested(count):
    network = rf.load("nsfnet", capacity=3 * count)
    return rf.MplsProblem(network, rf.load_demands(f"random:count={count},sizes=1..100", network))


def test_prices_refined_from_none_are_as_good_as_the_linear_programs():
    formulation, _ = bounded(congested(80))
    traffic, relaxation = formulation.traffic, formulation.relaxation
    box = traffic.top._replace(level=Fraction(1, 2))
    box = box._replace(rejected=relaxation.least_rejected(box.level, Clock()) + 3)
    (least, best), limits = relaxation.least_cost(box, Clock()), traffic.limits(box.level)
    pool = RoutePool(traffic, rng := np.random.default_rng(0))
    for _ in range(40):
        per_load = best.per_load * rng.lognormal(0, 0.3, len(limits))
        prices, taken = relaxation.pricer.at(per_load, best.per_sum, limits)
        pool.add(prices.distances, taken)
    flows, guide, bounds = SplitFlows(traffic, pool.matrix()), Guide(box, 0 * limits, np.ones(1), 0.0), []
    for _ in range(3):
        prices = relaxation.pricer.at(guide.per_load, guide.per_sum, limits)[0]
        bounds.append(prices.least_sums(0, [0], limits, box.rejected - 1))
        guide = flows.refined(guide, keeps_weights=False)
    assert bounds[0] < 0.95 * least < 0.98 * least < bounds[-1] <= least


@pytest.mark.parametrize("objectives", ["links,rejected,utilisation", "links,cost,rejected,utilisation"])
def test_a_full_archive_keeps_the_best_in_each_objective(objectives):
    problem = congested(5)
    traffic = Multicommodity(rf.MplsProblem(problem.network, problem.demands, objectives=objectives))
    archive, rng = RoutingArchive(traffic, 20), np.random.default_rng(0)
    scores, choices = rng.dirichlet(np.ones(len(traffic.problem.axes)), 300), np.arange(1500).reshape(300, 5)
    for part in np.split(np.arange(300), 3):
        archive.merge(scores[part], choices[part], True, rng)
    assert len(archive.scores) == 20
    assert (archive.scores.min(axis=0) == scores.min(axis=0)).all()
    assert (archive.scores == scores[archive.choices[:, 0] // 5]).all()


def test_two_threads_fill_one_archive():
    formulation, region = bounded(congested(40))
    filler = Filler(formulation.relaxation, region, 0, 50)
    with SecondCore() as beside:
        filling, patience = beside.start(filler.fill), Clock(600)
        while len(filler.archive.scores) < 30 and not patience.expired:
            filler.fill(Clock(0.1))
            filler.exchange()
    filling.result()
    scores = np.array(sorted(point.score for point in filler.new_points()), float)
    assert 0 < len(scores) <= 50
    assert scores.tolist() == sorted(filler.archive.scores.tolist())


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
