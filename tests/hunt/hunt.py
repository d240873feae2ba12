"""The hunt for false proofs. Its long mode: `python -m tests.hunt.hunt --seconds 3600`."""

import argparse
import itertools
import random
import time
import traceback
from collections import Counter
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import routefront as rf
from routefront.baselines.bounds.bound_set import is_below
from routefront.baselines.bounds.column_generation import Relaxation
from routefront.baselines.bounds.multicommodity import Multicommodity
from routefront.baselines.bounds.tightening import Tightener
from routefront.core.clock import Clock
from routefront.instances.demands import Demands
from routefront.instances.network import Network
from routefront.instances.problems import PROBLEMS
from tests.hunt.combinations import combination
from tests.hunt.enumeration import Enumeration, covers, signed
from tests.hunt.instances import KINDS, instance
from tests.hunt.stopping import ticking

# No instance here should take a second.
PATIENCE = rf.Budget(seconds=60)
UNSAID = Fraction(1, 10**6)
LAST_BITS = Fraction(1, 10**14)


class Unfinished(Exception):
    """No proof was claimed, so none was false."""


def algorithms(kind, solvers=("highs", "cp-sat")):
    ilps = [f"ilp:solver={solver},warm_start={warm}" for solver in solvers for warm in ("false", "true")]
    return [None, *ilps] if kind == "path" else ilps


def number(text):
    return int(text) if text.isdigit() else float(text)


def problem_of(case):
    every = 1 if case.is_directed else 2
    columns = {name: [*map(number, column[::every])] for name, column in case.columns.items()}
    capacity, nodes = columns.pop("capacity", None), [*map(str, range(case.nodes))]
    ends = zip(*case.arcs[::every])
    network = Network.from_links(nodes, *ends, columns, directed=case.is_directed, capacity=capacity)
    sources, targets, sizes = zip(*case.demands)
    bounds = {name: number(bound) for name, bound in case.options.get("bounds", {}).items()}
    if case.kind == "path":
        return rf.PathProblem(network, sources[0], targets[0], case.options["metrics"], bounds=bounds)
    own = {name: [float(each or "nan") for each in column] for name, column in case.own_bounds.items()}
    demands = Demands(sources, targets, [*map(number, sizes)], bounds=own)
    return PROBLEMS[case.kind](network, demands, **case.options | {"bounds": bounds})


def enumeration_of(case):
    k = case.options.get("candidates")
    return Enumeration(case, k and problem_of(case).candidate_routes(k))


@cache
def known_combination(kind, seed):
    """Its enumeration, its true front and its problem."""
    case = combination(kind, seed)
    truth = enumeration_of(case)
    return truth, truth.front(), problem_of(case)


def check(truth, front, problem, algorithm):
    """Raises AssertionError where a result says what is not so. Returns its scores."""
    result = rf.solve(problem, algorithm, budget=PATIENCE)
    if result.status == "incomplete":
        raise Unfinished(result.stopped_by, *result.notes)
    if problem.rounded:
        check_rounded(truth, front, result)
        return result.scores
    found = [truth.values(point.solution.routes, point.solution.first_slots) for point in result.points]
    assert found == front, f"{len(found)} points for {len(front)}; they differ in {set(found) ^ set(front)}"
    assert result.status == ("optimal" if front else "infeasible")
    for score, values in zip(result.scores, found):
        shown = map(signed, problem.objectives, problem.values(score))
        assert all(abs(a - b) <= LAST_BITS * abs(b) for a, b in zip(shown, values))
    return result.scores


def stopped_at_random(problem, algorithm, rng):
    with ticking():
        return rf.solve(problem, algorithm, budget=rf.Budget(seconds=int(3000 ** rng.random())))


def check_stopped(truth, front, result):
    """For any result: its solutions are real, and every true point is covered by its bound, if it has one."""
    for point in result.points:
        values = truth.values(point.solution.routes, point.solution.first_slots)
        assert values is not None, f"{point} is infeasible"
        assert result.problem.values(point.score) == pytest.approx([*map(float, values)], rel=1e-12)
    if result.status == "incomplete":
        bound = [result.problem.values(score) for score in result.bound]
        for point in front:
            eased = [value * (1 + LAST_BITS) for value in point]
            assert any(covers(each, eased) for each in bound), f"The bound {bound} shuts out {point}."
    assert result.status != "infeasible" or not front
    assert result.status != "optimal" or len(result.points) == len(front)


def check_tightened(problem, front, seed, ticks=None):
    """Small runs end before the tolls, so these get a turn of their own. Returns the relaxation and boxes."""
    relaxation, rng = Relaxation(Multicommodity(problem)), random.Random(seed)
    with ticking():
        relaxation.least_level(Clock())
        for score in front[:: 1 + len(front) // 3]:
            relaxation.least_cost(relaxation.traffic.box(tuple(part + 1 for part in score)), Clock(5))
        tightener = Tightener(relaxation)
        known = np.array(rng.sample(front, rng.randint(0, len(front))), float)
        tightener.tighten(known.reshape(-1, len(problem.axes)), Clock(ticks or rng.randrange(200)))
    boxes = [*tightener.spread(10_000)]
    for box in map(relaxation.traffic.score, boxes):
        assert not any(is_below(score, box) for score in front), f"Tolls shut out a point below {box}."
    return relaxation, boxes


def check_rounded(truth, front, result):
    """Only paths are rounded. A value may move by what the notes say, or else by one part in a million."""
    problem, said = result.problem, result.problem.rounding_errors

    def room(name, value):
        return Fraction(said.get(name, 0)) + (UNSAID if name in problem.rounded else LAST_BITS) * abs(value)

    found = []
    for score, solution in result.points:
        found.append([truth.along(name, *solution.routes) for name in problem.objectives])
        for name, shown, value in zip(problem.objectives, problem.values(score), found[-1]):
            assert abs(signed(name, shown) - value) <= room(name, value), f"{name} {value} reads {shown}"
        for name, bound in truth.options.get("bounds", {}).items():
            value = truth.along(name, *solution.routes)
            assert value <= signed(name, bound) + 2 * room(name, value), f"{name} {value} is out of bounds"
    for point in front:
        limits = [value + 2 * room(name, value) for name, value in zip(problem.objectives, point)]
        assert any(all(a <= b for a, b in zip(each, limits)) for each in found), f"{point} is not matched"


def hunt(seconds, first_seed, kinds, solvers, combinations):
    start, counts, reported = time.monotonic(), Counter(), 0

    def report():
        print(f"{time.monotonic() - start:.0f} s, at seed {seed}: {dict(counts)}", flush=True)

    for seed in itertools.count(first_seed):
        for kind in kinds:
            case = combination(kind, seed) if combinations and kind != "path" else instance(kind, seed)
            truth = enumeration_of(case)
            front = truth.front()
            for algorithm in algorithms(kind, solvers):
                counts["runs"] += 1
                try:
                    scores = check(truth, front, problem_of(case), algorithm)
                    if kind in ("mpls", "lsp"):
                        check_tightened(problem_of(case), scores, f"{seed} {algorithm}")
                    if combinations and kind != "path":
                        rng = random.Random(f"{seed} {algorithm}")
                        check_stopped(truth, front, stopped_at_random(problem_of(case), algorithm, rng))
                except Exception as error:
                    counts[outcome := "unfinished" if isinstance(error, Unfinished) else "failures"] += 1
                    cause = traceback.format_exception_only(error)[-1].strip()
                    print(f"{outcome.upper()}: {kind} {seed} {algorithm}: {cause:.400}", flush=True)
            counts["instances"] += 1
        if (elapsed := time.monotonic() - start) >= seconds:
            break
        if elapsed >= reported + 60:
            reported = elapsed
            report()
    report()
    return counts["failures"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=3600)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--solvers", nargs="+", default=["highs", "cp-sat"])
    parser.add_argument("--combinations", action="store_true", help="of options, for traffic and spectrum")
    raise SystemExit(bool(hunt(**vars(parser.parse_args()))))
