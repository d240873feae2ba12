import itertools
import math
import signal
import tracemalloc
from types import SimpleNamespace

import numpy as np
import pytest

import routefront as rf
from routefront.baselines.search import bound_grid, label_search, samcra_la_mo
from routefront.baselines.search.lookahead import PathQuery
from routefront.baselines.search.weighted_sums import Planes
from routefront.comparison.reference import Reference
from routefront.core import clock as budget
from routefront.core.clock import Budget, Clock
from routefront.core.dominance import covers
from routefront.instances.problems import PathProblem
from tests.baselines.search.support import corrected_front, grid_problem
from tests.support import enumerated_front, network_of, small_problem


@pytest.fixture
def ticking(monkeypatch, long_search):
    """A second passes at each look at the clock, and the search looks after each label."""
    monkeypatch.setattr(
        budget, "time", SimpleNamespace(perf_counter=itertools.count().__next__, process_time=float)
    )
    monkeypatch.setattr(budget, "pauses", budget._Pauses())
    monkeypatch.setattr(label_search, "SLICE", 1)


def assert_sound(result, truth):
    if result.status != "incomplete":
        assert result.scores == truth
        return
    assert all(any(covers(low, score) for low in result.bound) for score in truth)
    reference = Reference.of(result, [], 1.1)
    if reference.frame:
        volume = reference.frame.hypervolume
        low, high = reference.hv_ratio_bounds(result.values)
        assert low - 1e-9 <= volume(result.values) / volume(result.problem.table(truth)) <= high + 1e-9


@pytest.mark.usefixtures("ticking")
def test_small_searches_can_stop_anywhere():
    stopped = 0
    for seed in range(60):
        problem = small_problem("path", seed)
        truth = enumerated_front(problem)
        for seconds in (1, 3, 5, 8, 12):
            result = rf.solve(problem, budget=Budget(seconds))
            assert_sound(result, truth)
            stopped += result.stopped_by == "time"
    assert stopped > 50


@pytest.mark.usefixtures("ticking")
@pytest.mark.parametrize("cells", [4, 2500])
@pytest.mark.parametrize(("low", "high"), [(0, 9), (1, 10**15), (10**15, 10**15 + 9)])
@pytest.mark.parametrize(("objectives", "bounded"), [(2, 0), (3, 0), (4, 0), (1, 1), (1, 2), (2, 1)])
def test_the_bound_never_cuts_off_a_true_point(objectives, bounded, low, high, cells, monkeypatch):
    monkeypatch.setattr(bound_grid, "MOST_CELLS", cells)
    monkeypatch.setattr(bound_grid, "LEAST_CELLS", cells)
    monkeypatch.setattr(samcra_la_mo, "PLAIN_LABELS", -30)
    problem = grid_problem(cells, 6, objectives, low=low, high=high, bounded=bounded)
    truth = corrected_front(problem)
    for seconds in (2, 15, 40, 90, 200, 400):
        assert_sound(rf.solve(problem, budget=Budget(seconds)), truth)


@pytest.mark.parametrize("objectives", [2, 3])
def test_labels_and_planes_each_tighten_the_bound(objectives):
    problem = grid_problem(0, 20, objectives)
    query, frame = PathQuery(problem), Reference.of(rf.solve(problem), [], 1.1).frame
    running, planes = label_search.LabelSetting(query, query.packed(0), Budget()), Planes(query)

    def volume():
        scores = [
            *bound_grid.bound_on_the_rest(running, planes.found),
            *(each.score for each in running.points),
        ]
        return frame.hypervolume(problem.table(scores))

    volumes = [volume()]
    running.run(Clock(), most_settled=500)
    volumes.append(volume())
    for _ in range(100):
        planes.search_anywhere()
    volumes.append(volume())
    assert volumes[0] > volumes[1] > volumes[2] >= frame.hypervolume(rf.solve(problem).values)


@pytest.mark.usefixtures("ticking")
def test_a_run_cut_short_is_optimal_if_its_points_meet_its_bound():
    links = [(node, node + 1, cost, cost) for node in range(50) for cost in (1, 2)]
    problem = PathProblem(network_of(links, "cost", "delay"), 0, 50, "cost,delay,hops")
    result = rf.solve(problem, budget=Budget(1))
    assert (result.status, result.scores) == ("optimal", [(50, 50, 50)])


def test_a_memory_limit_is_kept(monkeypatch):
    monkeypatch.setattr(samcra_la_mo, "SECONDS_WITHOUT_LIMIT", 1e-9)
    problem = grid_problem(0, 60, 4)
    rf.solve(problem, budget=Budget(memory=0.1))
    tracemalloc.start()
    result = rf.solve(problem, budget=Budget(memory=20))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (result.status, result.stopped_by) == ("incomplete", "memory")
    assert 10 < peak / 2**20 < 25
    assert len(result.bound) <= bound_grid.MOST_CELLS + len(result.points)


@pytest.mark.usefixtures("long_search")
def test_a_failed_allocation_is_a_stop_for_memory(monkeypatch):
    def refuse(*_):
        raise MemoryError

    problem = grid_problem(0, 15, 3)
    truth = rf.solve(problem).scores
    monkeypatch.setattr(label_search, "FIRST_ROWS", 64)
    monkeypatch.setattr(label_search, "_aligned", refuse)
    monkeypatch.setattr(samcra_la_mo, "SECONDS_WITHOUT_LIMIT", 0.01)
    result = rf.solve(problem)
    assert result.stopped_by == "memory"
    assert_sound(result, truth)


@pytest.mark.parametrize("objectives", [2, 3])
def test_ctrl_c_keeps_the_points_so_far(objectives):
    problem, calls = grid_problem(0, 60 // (objectives - 1), objectives), itertools.count()

    def interrupt(_):
        if next(calls) == 3:
            signal.raise_signal(signal.SIGINT)

    result = rf.solve(problem, budget=Budget(progress=interrupt))
    assert (result.status, result.stopped_by) == ("incomplete", "interrupt")
    assert result.points
    bounds, truth = np.array(result.bound), rf.solve(problem).scores
    assert all((bounds <= score).all(axis=1).any() for score in truth)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_no_limit_may_be_written_as_infinity():
    assert rf.solve(grid_problem(0, 8, 3), budget=Budget(math.inf, memory=math.inf)).status == "optimal"
