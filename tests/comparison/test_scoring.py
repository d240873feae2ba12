"""Measures on fronts small enough to work out on paper."""

import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import routefront as rf
from routefront.comparison.figures.fronts import fronts as draw_fronts
from routefront.comparison.figures.scene import Scene
from routefront.comparison.runs import Run
from routefront.comparison.settings import Settings
from routefront.core.dominance import minimal
from routefront.instances.solution import Point
from tests.support import demands_of, network_of

NETWORK = network_of([("a", "b", 1, 1)], "cost", "delay")
TWO, ONE = (rf.PathProblem(NETWORK, "a", "b", metrics) for metrics in ("cost,delay", "cost"))
FRONT = [(10, 30), (15, 25), (20, 20)]


def result(scores, status="heuristic", bound=(), problem=TWO):
    points = tuple(Point(score, rf.Solution(((0,),))) for score in minimal(scores))
    return rf.Result(problem, status, points, 1.0, tuple(bound))


def compared(reference, *fronts, point=1.1):
    runs = [Run("mine", seed, result(front, problem=reference.problem)) for seed, front in enumerate(fronts)]
    return rf.Comparison(reference, runs, {}, Settings(point))


def test_measures_of_a_run():
    row = compared(result(FRONT, "optimal"), [(15, 25), (21, 20)]).runs.iloc[0]
    assert row["hv_ratio"] == pytest.approx(0.6 * 0.6 / (0.5 * 0.1 + 0.5 * 0.6 + 0.1 * 1.1))
    assert row["coverage"] == pytest.approx(1 / 3)
    assert (row["igd_plus"], row["epsilon"]) == pytest.approx(((0.5 + 0 + 0.1) / 3, 0.5))
    assert (row["gap_cost"], row["gap_delay"]) == (50, 0)


def test_the_reference_point_can_be_set():
    ratio = compared(result(FRONT, "optimal"), [(15, 25)], point=2).runs["hv_ratio"].item()
    assert ratio == pytest.approx(1.5 * 1.5 / (0.5 * 1 + 0.5 * 1.5 + 1 * 2))


def test_an_empty_front_scores_nothing_and_stays_in_the_mean():
    summary = compared(result(FRONT, "optimal"), FRONT, []).summary.iloc[0]
    assert (summary["hv_ratio"], summary["coverage"], summary["feasible_rate"], summary["runs"]) == (
        0.5,
        0.5,
        0.5,
        2,
    )


def test_for_one_objective_the_gap_is_the_headline():
    comparison = compared(result([(200,)], "optimal", problem=ONE), [(200,)], [(210,)])
    assert comparison.runs["gap"].tolist() == [0, 5]
    assert repr(comparison).startswith("mine ends 2.50% above the optimum")


@pytest.mark.parametrize("reference", [result(FRONT, "optimal"), result([], "incomplete", FRONT)])
def test_a_point_that_beats_a_proof_is_an_error(reference):
    with pytest.raises(rf.InvalidSolution, match=r"\[14, 26\] of mine beats the proven"):
        compared(reference, [(14, 26)])


@pytest.mark.parametrize("reference", [result([], "infeasible"), result([], "incomplete", FRONT)])
def test_with_no_feasible_point_known_there_is_no_ratio(reference):
    comparison = compared(reference, [])
    assert math.isnan(comparison.runs["hv_ratio"].item())
    assert json.loads(json.dumps(comparison.to_dict(), allow_nan=False))["runs"][0]["hv_ratio"] is None
    assert "no ratio" in repr(comparison)


SCORES = st.tuples(st.integers(3, 12), st.integers(3, 12))


@given(st.lists(SCORES, min_size=1, max_size=8), st.randoms())
def test_the_interval_holds_the_true_ratio_in_its_frame(feasible, rng):
    true = minimal(feasible)
    bound = minimal((x - rng.randint(0, 3), y - rng.randint(0, 3)) for x, y in true)
    fronts = [rng.sample(feasible, rng.randint(1, len(feasible))) for _ in range(2)]
    comparison = compared(result(true[: rng.randint(0, 1)], "incomplete", bound), *fronts)
    frame = comparison.scorer.whole.frame
    for front, run in zip(fronts, comparison.to_dict()["runs"]):
        low, high = run["hv_ratio_bounds"]
        assert (
            low - 1e-12
            <= frame.hypervolume(TWO.table(front)) / frame.hypervolume(TWO.table(true))
            <= high + 1e-12
        )


def three_routes(capacities):
    links = [("a", "b", cost, capacity) for cost, capacity in zip((10, 11, 12), capacities)]
    network = network_of(links, "cost", "capacity")
    return network, demands_of(network, [("a", "b", 2)] * 3)


def test_the_gap_of_the_search_is_told_from_that_of_its_candidates():
    problem = rf.LspProblem(*three_routes((6, 6, 6)), objectives="cost,utilisation")
    row = rf.compare(problem, ["ga:k=2"], runs=2).summary.iloc[0]
    assert row["hv_ratio"] == row["hv_ratio_of_candidates"] < row["hv_ratio_on_candidates"] == 1


def test_where_nothing_fits_on_the_candidates_the_search_is_not_blamed():
    comparison = rf.compare(rf.LspProblem(*three_routes((1, 1, 9))), ["ga"], runs=2)
    assert comparison.summary["hv_ratio"].item() == 0
    assert any("not to blame" in note for note in comparison.notes)


def test_mpls_is_scored_on_the_slice_with_the_fewest_rejections_too():
    problem = rf.MplsProblem(*three_routes((4, 4, 4)))
    for whole_front in (False, True):
        comparison = rf.compare(problem, ["vn-mga"], runs=2, whole_front=whole_front)
        row = comparison.summary.iloc[0]
        assert row["hv_ratio"] < row["hv_ratio_on_slice"] == 1
        assert any("fewest rejections possible (0)" in note for note in comparison.notes) == whole_front


def test_the_slice_of_the_least_rejected_volume_is_in_the_users_units():
    network = network_of([("a", "b", 1)], "capacity")
    demands = demands_of(network, [("a", "b", 0.75), ("a", "b", 0.5)])
    problem = rf.MplsProblem(network, demands, objectives="links,rejected_volume")
    comparison = rf.compare(problem, ["cspf"], runs=1, whole_front=True)
    assert comparison.summary["hv_ratio_on_slice"].item() == 1
    assert any("fewest rejections possible (0.5)" in note for note in comparison.notes)


def test_a_population_too_small_for_the_front_is_mentioned():
    links = [("a", "b", cost, 9 - cost) for cost in range(9)]
    problem = rf.PathProblem(network_of(links, "cost", "delay"), "a", "b", "cost,delay")
    comparison = rf.compare(problem, ["m:population=4", "m:population=4,archive=true"], runs=2)
    assert "cannot hold all 9 points (m:population=4)." in comparison.notes[0]


def test_a_point_is_held_to_the_bound_where_floats_tie():
    reference = result([(2**60 + 1, 2)], "incomplete", [(2**60 + 1, 1), (1, 2**60)])
    assert compared(reference, [(2**60 + 1, 1)]).runs["verified"].all()
    with pytest.raises(rf.InvalidSolution, match="beats the proven bound"):
        compared(reference, [(2**60, 1)])


@pytest.mark.parametrize("count", [10, 8000])
def test_a_large_bound_is_drawn_as_a_picture(count):
    bound = [(each, count - each) for each in range(count)]
    figure = draw_fronts(Scene(compared(result([(count, count)], "incomplete", bound), [(count, count)])))
    drawn = [line for line in figure.axes[0].lines if line.get_label() == "bound"]
    assert [line.get_rasterized() for line in drawn] == [count == 8000]
