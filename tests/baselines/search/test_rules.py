"""Sums, bottlenecks and products together, under bounds: every algorithm against enumeration."""

import os
from functools import cache
from random import Random

import highspy
import pytest

import routefront as rf
from routefront.baselines.search import bound_grid, samcra_la_mo
from routefront.comparison.registry import ENTRIES, defaults_for
from routefront.core.clock import Budget
from routefront.instances.solution import Solution
from routefront.instances.verifier import score_of
from tests.baselines.search.rules import exact_costs, no_worse, random_case
from tests.baselines.search.support import corrected_front, grid_problem
from tests.baselines.search.test_stopping import ticking  # noqa: F401
from tests.support import simple_routes

# The long mode: ROUTEFRONT_RULES_TIMES=100 pytest tests/baselines/search/test_rules.py
TIMES = int(os.environ.get("ROUTEFRONT_RULES_TIMES", "1"))
HEURISTICS = [
    *(each.name for each in ENTRIES if "path" in each.problems and each.name not in ("samcra-la-mo", "ilp")),
    "weighted-sum:path_encoding=pham,weightings=3",
]
case_of = cache(random_case)


def cases(count):
    return map(case_of, range(count * TIMES))


def assert_exact(case, result):
    assert result.status == ("optimal" if case.front else "infeasible")
    assert exact_costs(case, result) == case.front


def assert_sound(case, result):
    if result.status != "incomplete":
        assert_exact(case, result)
        return
    exact_costs(case, result)
    for route in case.costs:
        score = score_of(case.problem, Solution((route,)))
        assert any(no_worse(low, score) for low in result.bound)


@pytest.mark.usefixtures("either_search")
def test_the_search_finds_each_point_once():
    for case in cases(300):
        assert_exact(case, rf.solve(case.problem))


@pytest.mark.parametrize("spec", ["ilp", "ilp:warm_start=false"])
def test_the_ilp_finds_each_point_once(spec):
    for case in cases(30):
        assert_exact(case, rf.solve(case.problem, spec))


def test_the_verifier_takes_the_feasible_routes_alone():
    refused = 0
    for case in cases(100):
        for route in map(tuple, simple_routes(case.problem.network, 0, case.problem.target)):
            try:
                score_of(case.problem, Solution((route,)))
                assert route in case.costs
            except rf.InvalidSolution:
                refused += 1
                assert route not in case.costs
    assert refused > 100


@pytest.mark.usefixtures("ticking")
@pytest.mark.parametrize(
    ("spec", "count"), [("samcra-la-mo", 150), ("samcra", 50), ("ilp:warm_start=false", 20)]
)
def test_a_bound_holds_wherever_the_run_stops(spec, count):
    moments, stopped = Random(0), 0
    for case in cases(count):
        result = rf.solve(case.problem, spec, budget=Budget(moments.randint(1, 14)))
        stopped += result.status == "incomplete"
        if result.status != "heuristic":
            assert_sound(case, result)
    assert stopped > count / 10


GRID_METRICS = [
    "m0,max:m1",
    "min:m0,m1",
    "min:m0,max:m1",
    "m0,m1,min:m2",
    "max:m0,m1,m2",
    "m0,max:m1,min:m2,m2",
]


def on_grid(metrics, high):
    network = grid_problem(len(metrics), 7, 3, low=0, high=high).network
    return rf.PathProblem(network, "n8", "n40", metrics)


@pytest.mark.parametrize("high", [3, 10**15])
@pytest.mark.parametrize("metrics", GRID_METRICS)
@pytest.mark.usefixtures("either_search")
def test_narrow_and_wide_labels_agree_with_label_correcting(metrics, high):
    problem = on_grid(metrics, high)
    assert rf.solve(problem).scores == corrected_front(problem)


@pytest.mark.usefixtures("ticking")
@pytest.mark.parametrize("high", [9, 10**15])
@pytest.mark.parametrize("metrics", GRID_METRICS)
def test_planes_under_thresholds_cut_off_no_point(metrics, high, monkeypatch):
    monkeypatch.setattr(bound_grid, "MOST_CELLS", 400)
    monkeypatch.setattr(bound_grid, "LEAST_CELLS", 400)
    monkeypatch.setattr(samcra_la_mo, "FOR_PLANES", 0.45)
    monkeypatch.setattr(samcra_la_mo, "LEFT_AT_PAUSE", 0.95)
    monkeypatch.setattr(samcra_la_mo, "LEFT_AT_END", 0.5)
    problem = on_grid(metrics, high)
    truth = corrected_front(problem)
    for seconds in (10, 60, 150):
        result = rf.solve(problem, budget=Budget(seconds))
        assert all(any(no_worse(low, score) for low in result.bound or result.scores) for score in truth)


@pytest.mark.parametrize("spec", HEURISTICS)
def test_a_heuristic_scores_the_problem_as_stated(spec):
    found = 0
    for case in cases(12):
        try:
            result = rf.solve(case.problem, spec, budget=Budget(evaluations=200))
        except rf.InputError:
            assert spec == "larac"
            continue
        found += len(exact_costs(case, result))
        if result.trace:
            *_, last = result.trace.fronts()
            assert sorted(set(map(tuple, last.tolist()))) == sorted(
                {tuple(map(float, s)) for s in result.scores}
            )
    assert found


def test_samcra_finds_a_route_if_there_is_one():
    for case in cases(100):
        assert len(exact_costs(case, rf.solve(case.problem, "samcra"))) == bool(case.front)


def test_memetic_finds_nearly_every_point():
    found = [
        len(set(exact_costs(case, rf.solve(case.problem, "memetic"))) & set(case.front)) for case in cases(40)
    ]
    assert sum(found) >= 0.98 * sum(len(case.front) for case in cases(40))


def test_compare_has_something_to_run():
    assert all(defaults_for(case.problem) for case in cases(50))


@pytest.mark.parametrize("metrics", ["m0,max:m1,min:m2", "min:m0,m1", "max:m0,m1"])
def test_the_exported_model_has_bottlenecks_in_the_users_units(metrics, tmp_path):
    problem = rf.PathProblem(grid_problem(2, 7, 3).network, "n8", "n40", metrics, bounds={"max:m2": 9})
    rf.export_model(problem, tmp_path / "model.mps")
    front = rf.solve(problem).values
    assert len(front) > 1
    for first, *others in front:
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(tmp_path / "model.mps"))
        for place, (axis, value) in enumerate(zip(problem.axes[1:], others), 2):
            span = (0, value) if axis.sense == "min" else (value, highspy.kHighsInf)
            highs.changeColBounds(highs.getColByName(f"objective_{place}")[1], *span)
        highs.run()
        assert highs.getSolution().col_value[highs.getColByName("objective_1")[1]] == pytest.approx(first)
