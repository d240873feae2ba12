"""Widths on large instances of wavelength assignment, beside the published ones and the record holder's."""

import argparse
import json
import re
import resource
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import routefront as rf
from routefront.core.clock import on_cpu_time
from routefront.instances.instance import stated_problem
from routefront.instances.problems import Problem

from .measuring import Row, Table, rows_of
from .widths import SLOTS, interval

SECONDS = 30
# Those of its authors' own benchmark, with one thread, and no width at which to stop early.
DNILS_SETTINGS = "-pi 850 -pt 80 -pn 4 -wsp 10 -ss 75 -mb 2 -j 1 -s 1 -cb 1"


def measure(options: argparse.Namespace) -> Iterator[Table]:
    if options.data is not None:
        folder = options.data / "rwa-large"
        rows = [_row(listed, folder, options.dnils) for listed in rows_of(folder / "answers.csv")]
        yield Table("Widths of large wavelength assignments", rows)


def _row(listed: dict[str, str], folder: Path, dnils: Path | None) -> Row:
    def stated(**options: object) -> Problem:
        given = {"directed": True, "demands": listed["demands"], **options}
        return stated_problem("rsa", [listed["network"]], given, folder)

    published = int(listed["published_best"])
    bound, found = interval(stated(slots=SLOTS), SECONDS)
    problem = stated(slots=2 * published, objectives="width")
    with on_cpu_time():
        (width,) = rf.solve(problem, "memetic", budget=rf.Budget(seconds=SECONDS)).scores[0]
    rival = {"DNILS": dnils_width(dnils, problem)} if dnils else {}
    if bound > min(found, width, published, *rival.values()):
        raise SystemExit(f"{listed['instance']}: the bound of {bound:g} lies above a width that was reached.")
    return {
        "Instance": listed["instance"],
        "Demands": f"{len(problem.sources):,}",
        "Our bound": f"{bound:g}",
        "`solve`": f"{found:g}",
        "`memetic`": width,
        **rival,
        "Published": published,
    }


def dnils_width(binary: Path, problem: Problem) -> int:
    """It heeds no time limit, so the system ends it. It announces each width as it starts to look for it."""
    network = problem.network
    arcs = zip(network.tails.tolist(), network.heads.tolist())
    ends = zip(problem.sources.tolist(), problem.targets.tolist())
    instance = {
        "graph": {
            "nodeNum": len(network.nodes),
            "edges": [{"source": tail, "target": head} for tail, head in arcs if tail < head],
        },
        "traffics": [
            {"ID": place, "src": source, "dst": target} for place, (source, target) in enumerate(ends)
        ],
    }

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.json").write_text(json.dumps(instance), encoding="utf-8")
        command = [str(binary.resolve()), "-p", "in.json", "-o", "out.json", *DNILS_SETTINGS.split()]
        run = subprocess.run(
            command, cwd=folder, preexec_fn=limit, capture_output=True, text=True, check=False
        )
    sought = re.findall(r"current searching waveNum is (\d+)", run.stdout)
    if run.returncode != -signal.SIGKILL or not sought:
        raise RuntimeError(f"{binary} did not search for {SECONDS} s: status {run.returncode}. {run.stderr}")
    return int(sought[-1]) + 1
