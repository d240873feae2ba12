"""The memetic heuristic against known optima."""

import argparse
import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np

import routefront as rf
from routefront.comparison.indicators import REFERENCE_POINT, Frame
from routefront.core.arrays import Floats
from routefront.instances.instance import stated_problem
from routefront.instances.problems import Problem

from .measuring import Row, Table

CASES = Path(__file__).resolve().parent.parent / "tests" / "cases"
OUTSIDE = "../../data/"
PATTERNS = ("path-two-metrics", "path-five-metrics", "mpls-*", "lsp-*", "rsa-*")
SEEDS = range(5)


def measure(options: argparse.Namespace) -> Iterator[Table]:
    cases = defaultdict(list)
    for folder in (folder for pattern in PATTERNS for folder in sorted(CASES.glob(pattern))):
        case = json.loads((folder / "case.json").read_text(encoding="utf-8"))
        arguments = [word.replace(OUTSIDE, f"{(options.data or Path()).resolve()}/") for word in case["args"]]
        if case["front"] and (options.data or arguments == case["args"]):
            problem = _instance(arguments, folder)
            cases[problem.kind].append((problem, np.array(case["front"])))
    yield Table("The memetic heuristic against exact fronts", [_row(*each) for each in cases.items()])


def _instance(arguments: list[str], folder: Path) -> Problem:
    problem, network, *words = (word for word in arguments if word != "--directed")
    options: dict[str, Any] = {
        flag.removeprefix("--").replace("-", "_"): int(value) if value.isdigit() else value
        for flag, value in zip(words[::2], words[1::2])
    }
    return stated_problem(
        problem, [network], options | {"directed": "--directed" in arguments or None}, folder
    )


def _row(kind: str, cases: list[tuple[Problem, Floats]]) -> Row:
    """The worst of the cases' means: a ratio for several objectives, and a gap for one."""
    ratios, gaps, seconds = [], [], []
    for problem, front in cases:
        results = [rf.solve(problem, "memetic", seed=seed) for seed in SEEDS]
        seconds += [result.seconds for result in results]
        if len(problem.objectives) == 1:
            gaps.append(mean(result.values.min(initial=np.inf) for result in results) / front.min() - 1)
        else:
            steps = [axis.step for axis in problem.axes]
            frame = Frame.between(front.min(axis=0), front.max(axis=0), steps, REFERENCE_POINT)
            ratios.append(mean(frame.hypervolume(each.values) for each in results) / frame.hypervolume(front))
    return {
        "Problem": kind,
        "Cases": len(cases),
        "Lowest hv_ratio": f"{min(ratios):.4f}" if ratios else "",
        "Largest gap, with one objective": f"{max(gaps):.3%}" if gaps else "",
        "Slowest run, s": f"{max(seconds):.2f}",
    }
