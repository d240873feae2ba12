"""Epsilon-constraint against the textbook loop."""

import argparse
import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path

import pulp

import routefront as rf
from routefront.core.dominance import Score, minimal

from .measuring import Row, Table, best_seconds

CASES = Path(__file__).resolve().parent.parent / "tests" / "cases"
NAMES = ("mpls-usnet-20", "mpls-usnet-40")


def measure(options: argparse.Namespace) -> Iterator[Table]:
    yield Table("Epsilon-constraint against the textbook loop", [_side_by_side(name) for name in NAMES])


def _side_by_side(name: str) -> Row:
    network = rf.load("usnet", capacity=1024)
    problem = rf.MplsProblem(network, rf.load_demands(CASES / name / "demands.csv", network))
    result, found = rf.solve(problem), []
    textbook = best_seconds(lambda: found.extend(textbook_front(problem)), repeats=1)
    if result.status != "optimal" or result.scores != found:
        raise SystemExit(f"{name}: the fronts differ.")
    ours = best_seconds(partial(rf.solve, problem))
    return {
        "Instance": name,
        "Points": len(found),
        "Ours, s": f"{ours:.2f}",
        "Textbook, s": f"{textbook:.1f}",
        "Ratio": f"{textbook / ours:.0f}x",
    }


def textbook_front(problem: rf.MplsProblem) -> list[Score]:
    """A fresh model for each load level and count of rejections, on arcs that all have one capacity.

    It is spared the loads that no sum of sizes reaches, and the counts below an infeasible one.
    """
    capacity, step = problem.capacities.item(0), math.gcd(*problem.sizes.tolist())
    scores: list[Score] = []
    for load in range(0, capacity + 1, step):
        for rejected in range(problem.max_rejected, -1, -1):
            if (links := _fewest_links(problem, load, rejected)) is None:
                break
            scores.append((links, rejected, Fraction(load, capacity)))
    return minimal(scores)


def _fewest_links(problem: rf.MplsProblem, load: int, rejected: int) -> int | None:
    network, sizes = problem.network, problem.sizes.tolist()
    demands, arcs = range(len(sizes)), range(network.arc_count)
    model = pulp.LpProblem("textbook")
    x = {(k, a): model.add_variable(f"x_{k}_{a}", cat="Binary") for k, a in itertools.product(demands, arcs)}
    accepted = [model.add_variable(f"a_{k}", cat="Binary") for k in demands]
    model += pulp.lpSum(x.values())
    leaving, entering = defaultdict(list), defaultdict(list)
    for a in arcs:
        leaving[network.tails.item(a)].append(a)
        entering[network.heads.item(a)].append(a)
        model += pulp.lpSum(sizes[k] * x[k, a] for k in demands) <= load
    for k, node in itertools.product(demands, range(len(network.nodes))):
        supply = (node == problem.sources.item(k)) - (node == problem.targets.item(k))
        out, back = (pulp.lpSum(x[k, a] for a in each[node]) for each in (leaving, entering))
        model += out - back == supply * accepted[k]
    model += pulp.lpSum(accepted) >= len(sizes) - rejected
    # It keeps its presolve, and like ours is spared a heuristic that only slows these models.
    model.solve(pulp.HiGHS(msg=False, gapRel=0, mip_heuristic_run_feasibility_jump=False))
    is_solved = model.solverModel.modelStatusToString(model.solverModel.getModelStatus()) == "Optimal"
    return round(model.solverModel.getObjectiveValue()) if is_solved else None
