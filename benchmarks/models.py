"""The memetic heuristic on the options of each problem, against exact fronts."""

import argparse
import io
import json
from collections.abc import Iterator
from contextlib import chdir, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import Any

import numpy as np

from routefront.cli import main
from routefront.comparison.indicators import REFERENCE_POINT, Frame

from .measuring import Table

SEEDS = range(3)
SECONDS = 2


def measure(options: argparse.Namespace) -> Iterator[Table]:
    ratios = {}
    for file in sorted(options.cases.glob("model-*/case.json")) if options.cases else ():
        case = json.loads(file.read_text(encoding="utf-8"))
        if case.get("front") and "--split" not in case["args"]:
            answers = (_solved(case["args"], file.parent, seed) for seed in SEEDS)
            ratios[file.parent.name] = round(min(_ratio(case["front"], answer) for answer in answers), 4)
    if ratios:
        row = {
            "Cases": len(ratios),
            f"Lowest hv_ratio of {len(SEEDS)} runs each": f"{min(ratios.values()):.4f}",
            "Cases below 1": ", ".join(name for name, ratio in ratios.items() if ratio < 1) or "none",
        }
        yield Table("The memetic heuristic on the problems' options", [row])


def _solved(arguments: list[str], folder: Path, seed: int) -> Any:
    flags = ["--algorithm=memetic", f"--time-limit={SECONDS}", f"--seed={seed}", "--json"]
    printed, notes = io.StringIO(), io.StringIO()
    with chdir(folder), redirect_stdout(printed), redirect_stderr(notes), suppress(SystemExit):
        main(["solve", *arguments, *flags])
    if not printed.getvalue():
        raise SystemExit(notes.getvalue())
    return json.loads(printed.getvalue())


def _ratio(exact: list[list[float]], answer: Any) -> float:
    signs = np.where(np.array(answer["senses"]) == "max", -1, 1)
    front, found = signs * np.array(exact), [signs * point["values"] for point in answer["front"]]
    frame = Frame.between(front.min(axis=0), front.max(axis=0), np.ones(len(signs)), REFERENCE_POINT)
    return frame.hypervolume(np.array(found, float).reshape(-1, len(signs))) / frame.hypervolume(front)
