import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numba.extending import is_jitted

import routefront as rf
from routefront.baselines.search import (
    corridor,
    label_search,
    lookahead,
    samcra_la_mo,
    short_search,
    workspace,
)
from routefront.baselines.search.first_answer import without_compiling
from routefront.core.compiling.uncompiled import stand_ins
from routefront.instances.network import Network
from routefront.instances.problems import PathProblem
from tests.baselines.search.support import corrected_front, grid_problem
from tests.support import data, enumerated_front, network_of, small_problem

# Zeros and ties, and sizes that fill a word or lie beyond a float's digits.
WEIGHTS = st.sampled_from([0, 0, 1, 1, 2, 3, 2**20, 2**40 + 1, 2**57, 2**57 + 1])


@st.composite
def multigraph_problems(draw, most_metrics=5):
    nodes, names = range(draw(st.integers(1, 6))), [*"abcde"[: draw(st.integers(1, most_metrics))]]
    node = st.sampled_from(nodes)
    links = np.array(draw(st.lists(st.tuples(node, node, *[WEIGHTS] * len(names)), min_size=1, max_size=12)))
    metrics = dict(zip(names, links.T[2:]))
    network = Network.from_links([*map(str, nodes)], *links.T[:2], metrics, directed=draw(st.booleans()))
    bounds = draw(st.dictionaries(st.sampled_from(names), st.builds(sum, st.lists(WEIGHTS, max_size=4))))
    objectives = draw(st.lists(st.sampled_from(names), min_size=1, unique=True))
    return PathProblem(network, 0, nodes[-1], objectives, bounds=bounds)


@pytest.fixture
def corridor_at_once(monkeypatch, long_search):
    monkeypatch.setattr(samcra_la_mo, "PLAIN_LABELS", -math.inf)


@pytest.mark.usefixtures("either_search")
def test_the_front_is_that_of_enumeration():
    for seed in range(200):
        problem = small_problem("path", seed)
        result, expected = rf.solve(problem), enumerated_front(problem)
        assert (result.status, result.scores) == ("optimal" if expected else "infeasible", expected), seed


@settings(max_examples=300)
@given(multigraph_problems())
def test_the_front_is_that_of_enumeration_at_extreme_weights(problem):
    truth = enumerated_front(problem)
    assert rf.solve(problem).scores == truth
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(samcra_la_mo, "short_search", lambda *_: None)
        assert rf.solve(problem).scores == truth


def in_plain_python(problem):
    with without_compiling(problem), pytest.MonkeyPatch.context() as patch:
        for module in (short_search, lookahead, workspace):
            for name, value in list(vars(module).items()):
                if is_jitted(value) and value in stand_ins:
                    patch.setattr(module, name, stand_ins[value]())
        assert not is_jitted(short_search.search_briefly) and not is_jitted(lookahead.grow_tree)
        return rf.solve(problem)


@pytest.mark.filterwarnings("error")
@settings(max_examples=200)
@given(multigraph_problems() | st.builds(small_problem, st.just("path"), st.integers(0, 999)))
def test_a_first_answer_in_plain_python_has_the_same_routes(problem):
    assert in_plain_python(problem).points == rf.solve(problem).points


@settings(max_examples=200)
@given(multigraph_problems(most_metrics=2))
def test_the_corridor_loses_no_point_at_extreme_weights(problem):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(samcra_la_mo, "short_search", lambda *_: None)
        patch.setattr(samcra_la_mo, "PLAIN_LABELS", -math.inf)
        assert rf.solve(problem).scores == enumerated_front(problem)


@pytest.mark.parametrize(("low", "high"), [(1, 10), (0, 3), (1, 10**15), (10**15, 10**15 + 9)])
@pytest.mark.parametrize(("objectives", "bounded"), [(2, 0), (3, 0), (5, 0), (1, 3), (2, 2)])
@pytest.mark.usefixtures("either_search")
def test_grids_agree_with_label_correcting(objectives, bounded, low, high, monkeypatch):
    # Every array has to grow, and wide labels take the kernel's other copy.
    monkeypatch.setattr(label_search, "FIRST_ROWS", 2)
    monkeypatch.setattr(label_search, "ARRIVALS_AT_ONCE", 3)
    problem = grid_problem(0, 6, objectives, low=low, high=high, bounded=bounded)
    assert rf.solve(problem).scores == corrected_front(problem)


@pytest.mark.usefixtures("corridor_at_once")
@pytest.mark.parametrize(("low", "high"), [(1, 10), (0, 3), (1, 10**15), (10**15, 10**15 + 9)])
@pytest.mark.parametrize("labels_per_plane", [1.0, 0.001])
def test_the_corridor_agrees_with_label_correcting(low, high, labels_per_plane, monkeypatch):
    monkeypatch.setattr(corridor, "LABELS_PER_PLANE", labels_per_plane)
    for seed in range(6):
        bounded = seed % 2
        problem = grid_problem(seed, 10, 2 - bounded, low=low, high=high, bounded=bounded, slack=1.15)
        assert rf.solve(problem).scores == corrected_front(problem), seed


@pytest.mark.parametrize("high", [10, 10**9])
def test_the_corridor_agrees_with_the_plain_search_on_a_long_front(high, monkeypatch):
    problem = grid_problem(1, 60, 2, high=high)
    narrowed = rf.solve(problem)
    monkeypatch.setattr(samcra_la_mo, "PLAIN_LABELS", math.inf)
    assert narrowed.scores == rf.solve(problem).scores
    assert len(narrowed.points) > 100


@pytest.mark.parametrize(("side", "objectives"), [(100, 2), (30, 3), (15, 4)])
def test_the_benchmark_grids_have_the_fronts_that_other_solvers_find(side, objectives):
    from benchmarks.search_inputs import grid

    known = np.loadtxt(data(f"grids/g{side}_k{objectives}.front.csv"), int, delimiter=",", skiprows=1)
    assert rf.solve(grid(side, objectives)).scores == sorted(map(tuple, known.tolist()))


@pytest.mark.parametrize(
    ("options", "note"),
    [
        ({"bandwidth": 20}, "No route leads from a to b on links with the bandwidth."),
        ({"bounds": {"delay": 0.5}}, "The least delay of any route is 1, above the bound of 0.5."),
        ({"bounds": {"cost": 2, "delay": 2}}, "Each bound can be met, but no route meets them all at once."),
    ],
)
@pytest.mark.usefixtures("either_search")
def test_an_infeasible_result_says_why(options, note):
    network = network_of([("a", "b", 1, 5, 10), ("a", "b", 5, 1, 10)], "cost", "delay", "capacity")
    result = rf.solve(PathProblem(network, "a", "b", "cost", **options))
    assert (result.status, result.notes) == ("infeasible", (note,))


@pytest.mark.usefixtures("either_search")
def test_threads_get_the_same_routes_as_one_alone():
    network = grid_problem(0, 12, 3).network
    problems = [PathProblem(network, f"n{node}", f"n{143 - node}", "m0,m1,m2") for node in range(40)]
    with ThreadPoolExecutor(4) as pool:
        together = [result.points for result in pool.map(rf.solve, problems)]
    assert together == [rf.solve(problem).points for problem in problems]
