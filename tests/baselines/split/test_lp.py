import csv
import json
import random
import signal
from collections import Counter

import highspy
import pytest

import routefront as rf
from routefront.baselines.split import master
from routefront.core.errors import InputError
from tests.baselines.split.plain_lp import by_scipy, far_apart, in_fractions, split_combination, value_of
from tests.hunt.hunt import enumeration_of, problem_of
from tests.hunt.stopping import ticking
from tests.support import demands_of, network_of


def slack(truth, optimum):
    return 1e-6 * (sum(truth.sizes) if truth.objectives == ["rejected_volume"] else optimum)


def true_value(truth, result):
    value = float(value_of(truth, result.points[0].solution.flows))
    assert result.values.item() == pytest.approx(value, abs=slack(truth, value) * 1e-5)
    return value


def crowded(objective, **options):
    network = rf.load("nsfnet", capacity=30, draw={"cost": (1, 20)})
    demands = rf.load_demands("random:count=50,sizes=1..10", network)
    return rf.LspProblem(network, demands, objectives=objective, split=True, **options)


def test_random_combinations_agree_with_an_lp_over_all_routes():
    seen = Counter()
    for seed in range(150):
        truth = enumeration_of(case := split_combination(seed))
        optimum, result = by_scipy(truth), rf.solve(problem_of(case))
        assert result.status == ("infeasible" if optimum is None else "optimal"), seed
        if result.points:
            assert true_value(truth, result) == pytest.approx(optimum, abs=slack(truth, optimum)), seed
            seen["split"] += any(len(own) > 1 for own in result.points[0].solution.flows)
        seen[result.status] += 1
    assert min(seen["split"], seen["optimal"], seen["infeasible"]) > 20


def test_numbers_far_apart_agree_with_a_simplex_in_fractions():
    for seed in range(120):
        truth = enumeration_of(case := far_apart(seed))
        optimum, result = in_fractions(truth), rf.solve(problem_of(case))
        assert result.status == ("infeasible" if optimum is None else "optimal"), seed
        if result.points:
            assert true_value(truth, result) == pytest.approx(float(optimum), abs=slack(truth, optimum)), seed


def test_a_run_that_is_stopped_has_a_true_bound_and_a_true_flow():
    seen = Counter()
    for seed in range(150):
        truth, problem = enumeration_of(case := split_combination(seed)), problem_of(case)
        with ticking():
            result = rf.solve(problem, budget=rf.Budget(seconds=random.Random(seed).randint(1, 16)))
        optimum = by_scipy(truth)
        assert result.status != "infeasible" or optimum is None
        if result.points:
            excess = true_value(truth, result) - optimum
            assert result.status != "optimal" or excess <= slack(truth, optimum)
        if result.bound and optimum is not None:
            assert result.stopped_by == "time" and result.bound[0][0] <= optimum * (1 + 1e-9)
            seen.update({"bound": result.bound[0][0] > 0, "flow": len(result.points)})
    assert min(seen["bound"], seen["flow"]) > 10


def test_limits_that_it_does_not_use_are_named_once(caplog):
    problem = crowded("utilisation", overload=True)
    caplog.clear()
    plain = rf.solve(problem, budget=rf.Budget(seconds=600))
    assert not caplog.messages
    assert rf.solve(problem, budget=rf.Budget(evaluations=1, memory=1)).scores == plain.scores
    (notice,) = caplog.messages
    assert "lp does not use --evaluations or --memory-limit" in notice


def test_ctrl_c_keeps_the_flow_and_the_bound():
    problem, lines = crowded("utilisation", overload=True), []

    def interrupt_once(line):
        lines.append(line)
        if len(lines) == 2:
            signal.raise_signal(signal.SIGINT)

    result = rf.solve(problem, budget=rf.Budget(progress=interrupt_once))
    assert (result.status, result.stopped_by) == ("incomplete", "interrupt")
    assert 0 < result.bound[0][0] < rf.solve(problem).scores[0][0] < result.scores[0][0]


@pytest.mark.parametrize("objective", ["utilisation", "cost"])
def test_a_solver_that_moves_nothing_proves_nothing(monkeypatch, objective):
    monkeypatch.setattr(master, "_minimise", lambda costs, _, limits, *rest: (0 * costs, 0 * limits - 1))
    result = rf.solve(crowded(objective))
    assert (result.status, result.stopped_by) == ("incomplete", "solver")


@pytest.mark.parametrize("unit", [1, 10**3, 10**9])
def test_one_unit_too_many_is_infeasible(unit):
    network = network_of([("a", "b", 1, 2 * unit), ("a", "b", 2, unit)], "cost", "capacity")
    fits, spills = (
        rf.solve(rf.LspProblem(network, demands_of(network, [("a", "b", size)]), split=True))
        for size in (3 * unit, 3 * unit + 1)
    )
    assert fits.values.item() == pytest.approx(4 * unit, rel=1e-9)
    assert spills.status == "infeasible" and "utilisation of at least 1." in spills.notes[0]


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_the_exported_lp_has_the_same_optimum(tmp_path, suffix):
    for seed in range(40):
        problem, path = problem_of(case := split_combination(seed)), tmp_path / f"model{suffix}"
        if problem.route_limits and not problem.candidates:
            with pytest.raises(InputError, match="--candidates"):
                rf.export_model(problem, path)
            continue
        rf.export_model(problem, path)
        (lp := highspy.Highs()).silent()
        lp.readModel(str(path))
        lp.run()
        if (optimum := by_scipy(enumeration_of(case))) is None:
            assert lp.getModelStatus() == highspy.HighsModelStatus.kInfeasible, seed
        elif problem.given_sizes[0] < 1e6:
            assert lp.getObjectiveValue() == pytest.approx(optimum), seed


def test_what_cannot_go_with_split_says_so():
    with pytest.raises(InputError, match="ilp does not support --split.*exact method is lp"):
        rf.solve(crowded("cost"), "ilp")
    with pytest.raises(InputError, match="--split cannot go with --solver cp-sat"):
        rf.solve(crowded("cost"), solver="cp-sat")
    with pytest.raises(InputError, match="lp spreads demands over routes. Add --split.$"):
        rf.solve(rf.LspProblem(crowded("cost").network, crowded("cost").demands), "lp")


def test_json_and_csv_have_the_shares(tmp_path):
    network = network_of([("a", "b", 3), ("a", "c", 1), ("c", "b", 9)], "capacity")
    demands = demands_of(network, [("a", "b", 8)])
    result = rf.solve(rf.LspProblem(network, demands, objectives="rejected_volume", split=True))
    rf.write_solutions(result, tmp_path / "out.json")
    (point,) = json.loads((tmp_path / "out.json").read_text())["front"]
    assert point.keys() == {"values", "flows", "loads"} and point["values"] == [4]
    flows = [(flow["route"], flow["share"]) for flow in point["flows"][0]]
    assert flows == [(["a", "b"], pytest.approx(3 / 8)), (["a", "c", "b"], pytest.approx(1 / 8))]
    assert [row["load"] for row in point["loads"]] == pytest.approx([3, 1, 1])
    rf.write_solutions(result, tmp_path / "out.csv")
    rows = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    shares = {row["route"]: float(row["share"]) for row in rows}
    assert shares == pytest.approx({"a > b": 3 / 8, "a > c > b": 1 / 8, "rejected": 1 / 2})
