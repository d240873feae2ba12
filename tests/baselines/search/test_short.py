"""The search that reads only the part of a network around its ends, and what queries share."""

import copy
import dataclasses
import pickle
import tracemalloc
from random import Random

import numpy as np
import pytest

import routefront as rf
from routefront.baselines.search import label_search, samcra_la_mo, short_search
from routefront.baselines.search.lookahead import PathQuery
from routefront.core import memo
from routefront.core.clock import Budget
from routefront.instances.metrics import Metric
from routefront.instances.network import Network
from routefront.instances.problems.path import SummedPathProblem
from tests.baselines.search.support import corrected_front, grid_problem
from tests.baselines.search.test_stopping import assert_sound
from tests.support import enumerated_front, network_of

METRICS = ["a", "a,b", "b,a,c", "a,max:b", "min:c,a", "max:a,min:b", "a,b,max:c", "a,capacity", "hops,a,b"]


def random_network(rng, nodes, links):
    """With ties, zeros, parallel links, loops and nodes out of reach."""
    weights = rng.choice([[0, 1], [0, 0, 1, 2, 3], [1, 2, 5, 30], [0.1, 0.2, 0.35], [0, 1, 2**55, 2**55 + 1]])
    tails = [rng.randrange(nodes) for _ in range(links)]
    heads = [(tail + rng.randint(-3, 3)) % nodes for tail in tails]
    columns = {name: rng.choices(weights, k=links) for name in "abc"}
    options = {"directed": rng.random() < 0.4, "capacity": rng.choices([1, 2, 3, 3], k=links)}
    return Network.from_links([*map(str, range(nodes))], tails, heads, columns, **options)


def random_queries(seeds, nodes, links):
    """Many on each network, so that each gets the arrays which the one before has left."""
    for rng in map(Random, range(seeds)):
        network = random_network(rng, nodes, links)
        for _ in range(12):
            name = rng.choice(["a", "c", "hops", "max:b"])
            most = sum(rng.choices(network.metric(name.removeprefix("max:")).given.tolist(), k=3))
            options = rng.choice([{}, {}, {"bandwidth": 2}, {"bounds": {name: most}}])
            yield rf.PathProblem(network, *rng.sample(range(nodes), 2), rng.choice(METRICS), **options)


def test_the_front_is_that_of_enumeration():
    statuses = []
    for problem in random_queries(60, 8, 13):
        result = rf.solve(problem)
        assert result.scores == enumerated_front(problem), problem.stated
        statuses.append(result.status)
    assert statuses.count("infeasible") > 50 and statuses.count("optimal") > 300


def test_routes_that_leave_the_trees_are_found():
    beyond = 0
    for problem in random_queries(30, 30, 70):
        result, query = rf.solve(problem), PathQuery(problem)
        assert result.scores == corrected_front(problem), problem.stated
        nodes = problem.network.heads[[arc for point in result.points for arc in point.solution.routes[0]]]
        beyond += (query.radii < query.workspace.ahead[:, nodes].T).any()
    assert beyond > 50


@pytest.mark.parametrize(("name", "most"), [("LEAST_WORK", -100), ("MOST_LABELS", 12)])
def test_the_long_search_takes_over_wherever_the_short_one_stops(name, most, monkeypatch):
    monkeypatch.setattr(short_search, name, most)
    monkeypatch.setattr(short_search, "COMPARISONS_PER_ARC", 1)
    given_up = 0
    for problem in random_queries(15, 30, 70):
        assert rf.solve(problem).scores == corrected_front(problem), problem.stated
        query = PathQuery(problem)
        given_up += not query.obstacle and short_search.short_search(query, Budget()) is None
    assert given_up > 15


def test_a_bound_holds_when_both_searches_run_out(monkeypatch):
    monkeypatch.setattr(label_search, "FIRST_ROWS", 8)
    monkeypatch.setattr(samcra_la_mo, "SECONDS_WITHOUT_LIMIT", 1e-9)
    stopped = 0
    for problem in random_queries(8, 30, 70):
        result = rf.solve(problem, budget=Budget(memory=3e-4))
        assert_sound(result, corrected_front(problem))
        stopped += result.status == "incomplete"
    assert stopped > 10


def test_a_point_that_ties_in_two_objectives_gives_way_to_a_better_one():
    for links in ([(0, 1, 1, 1, 2), (0, 1, 1, 1, 1)], [(0, 1, 1, 1, 1), (0, 1, 1, 1, 2)]):
        assert rf.solve(rf.PathProblem(network_of(links, *"abc"), 0, 1, "a,b,c")).scores == [(1, 1, 1)]


@pytest.mark.parametrize(
    ("metrics", "bounds"),
    [("m0,m1", {}), ("m0,m1,m2", {"hops": 9}), ("m0,max:m1", {}), ("loss,share", {"loss": 0.5})],
)
def test_a_near_query_makes_nothing_as_large_as_the_network(metrics, bounds):
    network = grid_problem(0, 200, 3).network
    rng, hops = np.random.default_rng(0), network.most_hops
    drawn = {name: rng.random(network.arc_count) / 100 for name in ("loss", "share")}
    more = {name: Metric.scaled(name, values, most_hops=hops) for name, values in drawn.items()}
    network = dataclasses.replace(network, metrics=network.metrics | more)
    rf.solve(rf.PathProblem(network, "n0", "n402", metrics, bounds=bounds))
    tracemalloc.start()
    for source in range(10_000, 30_000, 1010):
        problem = rf.PathProblem(network, f"n{source}", f"n{source + 402}", metrics, bounds=bounds)
        assert rf.solve(problem).status == "optimal"
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < network.arc_count / 2


def test_a_poor_link_at_the_source_floods_no_tree():
    links = [(node, node + 1, 1, 1 if node else 9) for node in range(1000)]
    query = PathQuery(rf.PathProblem(network_of(links, "a", "b"), 0, 3, "max:b,a"))
    assert max(query.reached) < 20
    assert [point.score for point in short_search.short_search(query, Budget())] == [(9, 3)]


def test_nothing_that_is_kept_outlives_a_change():
    network = network_of([(0, 1, 1, 5), (0, 1, 2, 7)], "cost", "capacity", directed=True)

    def fronts(network):
        asked = [("cost", None), ("cost", 6), ("max:cost", None), ("capacity", None), ("sum:capacity", None)]
        problems = [rf.PathProblem(network, 0, 1, metric, bandwidth=need) for metric, need in asked]
        return [rf.solve(problem).values.ravel().tolist() for problem in problems]

    assert fronts(network) == [[1], [2], [1], [7], [5]]
    assert fronts(network.with_capacity(np.array([9, 3]))) == [[1], [1], [1], [9], [3]]
    assert fronts(network) == [[1], [2], [1], [7], [5]]
    network.capacity[:] = 4, 2
    assert fronts(network) == [[1], [], [1], [4], [2]]
    network.metrics["cost"] = Metric.scaled("cost", [8, 3], most_hops=1)
    assert fronts(network) == [[3], [], [3], [4], [2]]
    for twin in (copy.deepcopy(network), pickle.loads(pickle.dumps(network))):
        assert fronts(twin) == [[3], [], [3], [4], [2]]
    assert fronts(dataclasses.replace(network, heads=np.array([1, 0]))) == [[8], [], [8], [4], [4]]


def test_a_network_keeps_only_so_much(monkeypatch):
    monkeypatch.setattr(memo, "MOST_ENTRIES", 3)
    for problem in random_queries(2, 8, 13):
        assert rf.solve(problem).scores == enumerated_front(problem)
        assert len(problem.network.memo._entries) <= 3


@pytest.mark.usefixtures("either_search")
@pytest.mark.parametrize("stating", [rf.PathProblem, SummedPathProblem])
def test_a_problem_has_the_steps_that_were_there_when_it_was_stated(stating):
    network = network_of([(0, 1, 1, 5), (0, 1, 2, 7)], "a", "b", directed=True)
    before = stating(network, 0, 1, "a,b")
    assert rf.solve(before).scores == [(1, 5)]
    network.metrics["a"].steps[0] = 1000
    after = stating(network, 0, 1, "a,b")
    network.metrics["a"].steps[0] = 1
    assert rf.solve(after).scores == [(2, 7), (1000, 5)]
    assert rf.solve(before).scores == rf.solve(stating(network, 0, 1, "a,b")).scores == [(1, 5)]


@pytest.mark.parametrize(("rule", "value"), [("max", 0.25), ("min", 1), ("product", 1)])
def test_a_rule_sees_what_was_written_into_the_callers_array(rule, value):
    shares = np.array([0.5, 0.5])
    network = Network.from_links("st", [0, 0], [1, 1], {"x": shares}, directed=True)
    assert rf.solve(rf.PathProblem(network, "s", "t", f"{rule}:x")).values.tolist() == [[0.5]]
    shares[1] = value
    assert rf.solve(rf.PathProblem(network, "s", "t", f"{rule}:x")).values.tolist() == [[value]]


def test_changes_do_not_pile_up():
    network, sizes = network_of([(0, 1, 1, 5)], "cost", "capacity", directed=True), set()
    for value in range(1, 9):
        network.capacity[0], network.metrics["cost"] = value, Metric.scaled("cost", [value], most_hops=1)
        assert rf.solve(rf.PathProblem(network, 0, 1, "cost,capacity")).values.tolist() == [[value, value]]
        sizes.add(len(network.memo._entries))
    assert len(sizes) == 1
