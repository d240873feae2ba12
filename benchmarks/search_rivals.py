"""The programs that the search is timed against. Each reports its own time, without reading its input."""

import argparse
import shutil
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from routefront.instances.problems import PathProblem

from .search_inputs import write_dimacs, write_file_per_metric

YARDSTICK = "Yardstick"


class Timing(NamedTuple):
    seconds: float
    points: int


def rivals(
    problem: PathProblem, options: argparse.Namespace, folder: Path
) -> dict[str, Callable[[], Timing]]:
    """Those at hand, by name. The T-MDA binaries are for 2, 3, 4... objectives, in the order given."""
    count, found = len(problem.objectives), {}
    files, source, target = write_file_per_metric(problem, folder), problem.source, problem.target
    if compiler := shutil.which("c++"):
        found[YARDSTICK] = partial(
            _yardstick, [_built(compiler, count, folder), source + 1, target + 1, *files]
        )
    if binary := options.multi_objective_search:
        name, log = "BOA" if count == 2 else "LTMOA", folder / "log.txt"
        command = [binary.resolve(), "-m", *files, "-s", source + 1, "-g", target + 1, "-a", name, "-o", log]
        found["BOA* or LTMOA*"] = partial(_multi_objective_search, command, log)
    if count - 2 < len(options.targeted_mosp):
        graph = write_dimacs(problem, folder / "all.gr", slice(count), first_node=0)
        command = [options.targeted_mosp[count - 2].resolve(), graph, source, target, "MDA"]
        found["T-MDA"] = partial(_targeted_mosp, command)
    return found


def _built(compiler: str, objectives: int, folder: Path) -> Path:
    binary, source = folder / f"yardstick{objectives}", Path(__file__).with_name("yardstick.cpp")
    if not binary.exists():
        _output([compiler, "-std=c++20", "-O3", f"-DK={objectives}", source, "-o", binary])
    return binary


def _yardstick(command: list[object]) -> Timing:
    points, seconds = _output(command).split()
    return Timing(float(seconds), int(points))


def _multi_objective_search(command: list[object], log: Path) -> Timing:
    _output(command)
    *_, points, seconds = log.read_text(encoding="utf-8").split()
    return Timing(float(seconds), int(points))


def _targeted_mosp(command: list[object]) -> Timing:
    *_, points, seconds, _, _ = _output(command).split(";")
    return Timing(float(seconds), int(points))


def _output(command: list[object]) -> str:
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout
