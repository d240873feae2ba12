"""The exact solver under random combinations of the options for rsa, against enumeration."""

import random

import numpy as np
import pytest

import routefront as rf
from routefront.baselines.bounds import spectrum_relaxation, spectrum_routes
from routefront.baselines.bounds.bound_set import is_below
from routefront.baselines.bounds.exponential_prices import exponential_prices
from routefront.baselines.ilp.formulations import formulation_of
from routefront.core.clock import Clock
from tests.baselines.ilp.test_export import least_first_objective
from tests.hunt.hunt import (
    algorithms,
    check,
    check_stopped,
    known_combination,
    stopped_at_random,
)

SEEDS = range(40)
COLD = "ilp:warm_start=false"


def known(seed):
    return known_combination("rsa", seed)


@pytest.mark.parametrize("algorithm", algorithms("rsa"))
def test_the_front_is_that_of_enumeration(algorithm):
    for seed in SEEDS:
        check(*known(seed), algorithm)


def test_flows_over_arcs_give_the_front_that_listed_routes_do(monkeypatch):
    monkeypatch.setattr(spectrum_routes, "STEPS_PER_ARC", 0)
    for seed in SEEDS:
        check(*known(seed), COLD)


@pytest.mark.parametrize("algorithm", ["ilp", COLD])
def test_the_bound_holds_wherever_the_run_is_stopped(algorithm):
    rng, statuses = random.Random(algorithm), set()
    for seed in [*SEEDS] * 2:
        truth, front, problem = known(seed)
        result = stopped_at_random(problem, algorithm, rng)
        check_stopped(truth, front, result)
        statuses.add(result.status)
    assert {"optimal", "incomplete"} <= statuses


def test_neither_exponential_nor_random_prices_cut_off_a_true_point():
    for seed in SEEDS:
        (_, _, problem), rng = known(seed), np.random.default_rng(seed)
        formulation, front = formulation_of(problem), rf.solve(problem).scores
        traffic, relaxation = formulation.traffic, formulation.relaxation
        if front and problem.max_rejected < len(problem.sizes):
            relaxation.found += (prices for prices, _, _ in exponential_prices(relaxation.pricer, 10))
        for _ in range(10):
            limits = traffic.limits(traffic.level_from(rng.random() * min(traffic.full, 12) * 1.2))
            per_load, per_sum = (
                rng.exponential(size=size) * (rng.random(size) < 0.5)
                for size in (len(limits), len(traffic.sums))
            )
            relaxation.found.append(relaxation.pricer.at(per_load, per_sum, limits)[0])
        assert not any(is_below(score, box) for box in formulation.spread(200) for score in front)


def test_prices_that_go_on_after_the_lp_was_cut_short_raise_the_bound_towards_its(monkeypatch):
    monkeypatch.setattr(spectrum_relaxation, "MOST_ROUNDS_IN_ALL", 200)
    network = rf.load("usnet")
    demands = rf.load_demands("random:count=200,sizes=1..3", network)
    problem = rf.RsaProblem(network, demands, slots=200, objectives="width")
    stopped, whole = formulation_of(problem), formulation_of(problem)
    (first,), (best,) = stopped.floor(Clock(0)), whole.floor(Clock())
    stopped.survey(Clock())
    assert first < max(stopped.spread(200)) <= best


@pytest.mark.parametrize("steps", [0, spectrum_routes.STEPS_PER_ARC])
def test_a_model_file_gives_each_point(steps, tmp_path, monkeypatch):
    monkeypatch.setattr(spectrum_routes, "STEPS_PER_ARC", steps)
    for seed in SEEDS[bool(steps) :: 2]:
        (_, front, problem), file = known(seed), tmp_path / ("model.lp", "model.mps")[seed % 3 == 0]
        rf.export_model(problem, file)
        for first, *others in front:
            least = least_first_objective(file, problem.objectives[1:], map(float, others))
            assert least == pytest.approx(float(first))
        assert front or least_first_objective(file, (), ()) is None
