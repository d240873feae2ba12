"""Studies and the regression gate."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import routefront as rf

from .losses import gate_rows
from .measuring import Table, best_seconds

RUNS = 10_000
GRID = {
    "problem": "path",
    "network": "grid:rows=8,columns=8,metrics=opposed",
    "source": 1,
    "target": 64,
    "metrics": ["cost", "delay"],
}

# A process of its own, so that its start counts, and its peak memory is that of one study.
ONE_STUDY = """
import json, pathlib, re, sys, psutil, routefront as rf
instance, runs, jobs, out = json.loads(sys.argv[1])
workers = [0]

def peak(pid):
    return int(re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path(f"/proc/{pid}/status").read_text())[1]) / 1024

def watch(what, done, total):
    if done == total - 1:
        workers.extend(peak(each.pid) for each in psutil.Process().children())

results = rf.run(rf.Study(instance, runs=runs), out, jobs=jobs, progress=watch)
results.to_csv()
assert results.runs["failure"].isna().all()
print(json.dumps([results.runs["seconds"].sum(), peak("self"), max(workers)]))
"""


class Cost(NamedTuple):
    seconds: float
    in_algorithm: float
    megabytes: float
    worker_megabytes: float
    folder: Path


def measure(options: argparse.Namespace) -> Iterator[Table]:
    with tempfile.TemporaryDirectory() as scratch:
        rows = [{"What": what, "Measured": measured} for what, measured in _costs(Path(scratch)).items()]
        yield Table(f"A study of {RUNS:,} runs", rows)
        yield Table("The regression gate", list(gate_rows(Path(scratch))))


def _costs(scratch: Path) -> dict[str, str]:
    def cost(runs: int, jobs: int) -> Cost:
        folder, start = scratch / f"{runs}-{jobs}", time.perf_counter()
        given = json.dumps([GRID | {"algorithms": "ndc-m"}, runs, jobs, str(folder)])
        printed = subprocess.check_output([sys.executable, "-c", ONE_STUDY, given])
        return Cost(time.perf_counter() - start, *json.loads(printed), folder)

    cost(1, 1)  # It compiles.
    few, one, two = cost(RUNS // 10, 1), cost(RUNS, 1), cost(RUNS, 2)
    own, beyond = 1000 * one.in_algorithm / RUNS, 1000 * (one.seconds - one.in_algorithm) / RUNS
    size = (one.folder / "results.sqlite").stat().st_size
    opening = best_seconds(lambda: rf.open_results(one.folder))
    return {
        "A run, in the algorithm": f"{own:.1f} ms",
        "A run, beyond it, with start-up and measures": f"{beyond:.2f} ms",
        "Two workers against one": f"{one.seconds / two.seconds:.2f} times as fast",
        "Peak memory of the study": f"{one.megabytes:.0f} MB ({few.megabytes:.0f} at a tenth of the runs)",
        "Peak memory of its worker": f"{one.worker_megabytes:.0f} MB ({few.worker_megabytes:.0f})",
        "The store": f"{size / 1e6:.0f} MB, opened in {opening:.2f} s",
    }
