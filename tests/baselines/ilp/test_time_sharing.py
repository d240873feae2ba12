"""Traffic under a time limit: the try at a proof, and the work on the second core."""

import signal
import threading
import time
from types import SimpleNamespace

import pytest

import routefront as rf
from routefront.baselines.ilp import epsilon_constraint
from routefront.baselines.ilp.finders import PointFinders
from routefront.baselines.ilp.formulations.traffic import TrafficFormulation
from routefront.baselines.ilp.integer_program import SolverFailure
from routefront.baselines.ilp.search_region import SubproblemAnswer
from routefront.baselines.ilp.second_core import SecondCore
from routefront.core.clock import Clock
from tests.baselines.ilp.known import COLD, instance
from tests.baselines.ilp.test_rounding import bounded, congested
from tests.baselines.ilp.test_stopping import assert_honest
from tests.hunt.stopping import ticking
from tests.support import demands_of, network_of


@pytest.fixture
def now(monkeypatch):
    """Time passes only where a test says so."""
    now = SimpleNamespace(seconds=0.0)
    fake = SimpleNamespace(perf_counter=lambda: now.seconds, process_time=float)
    monkeypatch.setattr("routefront.core.clock.time", fake)
    return now


def test_a_proof_that_takes_half_the_time_limit_is_finished(now, monkeypatch):
    solve = TrafficFormulation.solve

    def slowly(formulation, upper, least, solvers, clock):
        """Each subproblem needs ten seconds in one piece."""
        has_time = clock.remaining > 10
        now.seconds += min(10, clock.remaining) + 1e-6
        return solve(formulation, upper, least, solvers, Clock()) if has_time else SubproblemAnswer(least)

    def give_up(*arguments):
        pytest.fail("The proof was in reach.")

    monkeypatch.setattr(TrafficFormulation, "solve", slowly)
    monkeypatch.setattr(epsilon_constraint, "squeeze", give_up)
    problem, front = instance("mpls", 1)
    needed = rf.solve(problem, COLD).seconds
    assert needed > 50
    result = rf.solve(problem, COLD, budget=rf.Budget(seconds=2 * needed))
    assert (result.status, result.scores) == ("optimal", front)


def test_compiling_on_the_second_thread_is_not_timed(now):
    def compile_then_search(clock):
        while not clock.whole.interrupted:
            time.sleep(0.001)
        time.sleep(0.05)
        now.seconds += 60
        return ["a point"] if clock.expired else []

    clock = Clock()
    with SecondCore() as beside:
        run = beside.start(compile_then_search)
    assert run.result(0) == ["a point"]
    assert clock.elapsed == 0


def test_a_run_that_ends_by_itself_hands_its_points_over_at_once():
    (problem, front), taken = instance("lsp", 1), []
    formulation, region = bounded(problem)
    region.bound.scores = front
    with SecondCore() as beside:
        finders, patience = PointFinders(formulation, region, taken.append, 1, 10**4, beside), Clock(600)
        while not taken and not patience.expired:
            time.sleep(0.01)
            finders.collect(patience)
    assert [point.score for point in taken] == front


@pytest.mark.parametrize("presses", [1, 2])
def test_ctrl_c_leaves_no_thread_behind(presses, monkeypatch):
    monkeypatch.setattr(epsilon_constraint, "has_second_core", lambda budget: True)
    monkeypatch.setattr(TrafficFormulation, "solve", lambda _, upper, least, *rest: SubproblemAnswer(least))
    monkeypatch.setattr(TrafficFormulation, "estimate", lambda *arguments: SubproblemAnswer(0))
    (problem, front), before, during = instance("mpls", 1), set(threading.enumerate()), set()

    def interrupt(line):
        if "whole front" in line:
            during.update(threading.enumerate())
            for _ in range(presses):
                signal.raise_signal(signal.SIGINT)

    budget = rf.Budget(seconds=600, progress=interrupt)
    if presses == 1:
        result = rf.solve(problem, budget=budget)
        assert_honest(result, front)
        assert result.points
    else:
        with pytest.raises(KeyboardInterrupt):
            rf.solve(problem, budget=budget)
    assert during - before
    assert set(threading.enumerate()) <= before


def test_points_that_come_too_late_are_kept_without_cutting_the_region(now, monkeypatch):
    problem, front = instance("mpls", 1)
    points = rf.solve(problem).points

    def overrun(*arguments):
        now.seconds += 100
        return points

    monkeypatch.setattr(epsilon_constraint, "memetic_points", overrun)
    monkeypatch.setattr(epsilon_constraint.SearchRegion, "add", None)
    result = rf.solve(problem, budget=rf.Budget(seconds=100))
    assert result.scores == front
    assert_honest(result, front)


@pytest.fixture
def only_rounding(monkeypatch):
    monkeypatch.setattr(epsilon_constraint, "has_second_core", lambda budget: False)
    for module in ("epsilon_constraint", "finders"):
        monkeypatch.setattr(f"routefront.baselines.ilp.{module}.memetic_points", lambda *arguments: ())
    monkeypatch.setattr(epsilon_constraint._EpsilonConstraint, "_prove_while_in_reach", lambda run: None)
    with ticking():
        yield


@pytest.mark.parametrize("is_late", [False, True])
def test_rounded_points_that_meet_the_bound_are_a_proof(is_late, only_rounding, monkeypatch):
    def round_once(region, works, clock, collect):
        works[0].do(Clock(50))
        if not is_late:
            collect()
            assert region.is_proven

    monkeypatch.setattr(epsilon_constraint, "squeeze", round_once)
    if is_late:
        monkeypatch.setattr(PointFinders, "hand_over", lambda *arguments: None)
    network = network_of([("a", "b", 10)] * 2, "capacity", directed=True)
    demands = demands_of(network, [("a", "b", size) for size in (5, 4, 3, 2)])
    result = rf.solve(rf.LspProblem(network, demands, objectives="utilisation"), budget=rf.Budget(10**5))
    assert (result.status, result.values.tolist()) == ("optimal", [[0.7]])


def test_a_failing_solver_loses_no_rounded_points(only_rounding, monkeypatch):
    def round_and_fail(region, works, clock, collect):
        works[0].do(Clock(50))
        raise SolverFailure("It has no licence.")

    monkeypatch.setattr(epsilon_constraint, "squeeze", round_and_fail)
    result = rf.solve(congested(20), budget=rf.Budget(10**5))
    assert (result.stopped_by, len(result.points) > 1) == ("solver", True)
