"""Proven gaps on instances too large to solve, beside their published values and `memetic`."""

import argparse
import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import routefront as rf
from routefront.comparison.indicators import REFERENCE_POINT
from routefront.comparison.reference import Reference
from routefront.instances.instance import stated_problem
from routefront.instances.problems import Problem

from .measuring import Row, Table, in_own_process, peak_megabytes, rows_of

SECONDS, HEURISTIC_SECONDS = 30, 10
SLOTS = 200


def measure(options: argparse.Namespace) -> Iterator[Table]:
    if options.data is not None:
        rows = [*_utilisations(options.data / "repetita"), *_widths(options.data / "rwa")]
        yield Table("Proven gaps on instances too large to solve", rows)


def _utilisations(folder: Path) -> Iterator[Row]:
    split = {row["instance"]: row["mcf_max_utilisation"] for row in rows_of(folder / "flow-bounds.csv")}
    for name in ("Geant2012", "Colt"):
        demands = f"{name}.0000.demands"
        given = {"demands": demands, "objectives": "cost,utilisation"}
        instance = partial(stated_problem, "lsp", [f"{name}.graph"], given, folder)
        yield _row(name, instance, "utilisation", split[demands])


def _widths(folder: Path) -> Iterator[Row]:
    for row in rows_of(folder / "answers.csv"):
        name = row["instance"]
        given = {"directed": True, "demands": f"{name}.demands.csv", "slots": SLOTS}
        instance = partial(stated_problem, "rsa", [f"{name.split('.')[0]}.csv"], given, folder)
        yield _row(name, instance, "width", row["published_best"])


def _row(name: str, instance: Callable[[], Problem], objective: str, known: str) -> Row:
    return {
        "Instance": f"{name}: {objective}",
        "Known": known,
        **in_own_process(_solved, instance, objective),
    }


def _solved(instance: Callable[[], Problem], objective: str) -> Row:
    problem = instance()
    result = rf.solve(problem, budget=rf.Budget(seconds=SECONDS))
    reference, column = Reference.of(result, (), REFERENCE_POINT), problem.objectives.index(objective)
    megabytes = peak_megabytes()
    heuristic = rf.solve(problem, "memetic", budget=rf.Budget(seconds=HEURISTIC_SECONDS))
    return {
        "Bound": f"{reference.bound_values[:, column].min():.7g}",
        "`solve`": f"{result.values[:, column].min(initial=math.inf):.7g}",
        f"`memetic`, {HEURISTIC_SECONDS} s": f"{heuristic.values[:, column].min(initial=math.inf):.6g}",
        "Points": len(result.points),
        "Proven hv_ratio": f"{reference.hv_ratio(result.values):.3f}",
        "Seconds": f"{result.seconds:.1f}",
        "MB": f"{megabytes:.0f}",
    }
