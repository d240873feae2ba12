"""Start-up and compiling."""

import os
import subprocess
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .measuring import Row, Table, best_seconds

NETWORK = "source,target,cost,delay\na,b,1,5\nb,c,1,5\na,c,5,1\n"
SOLVE = "-m routefront solve path network.csv --source a --target c --metrics cost,delay"
FIRST_RUNS = {
    "A small `solve path`": SOLVE,
    "`demo path`": "-m routefront demo path",
    "`demo`": "-m routefront demo",
}


def measure(options: Namespace) -> Iterator[Table]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "network.csv").write_text(NETWORK)

        def seconds(
            arguments: str, cache: str, repeats: int = 1, python: str | Path = sys.executable
        ) -> float:
            command = [python, *arguments.split(" ", 1 if arguments.startswith("-c") else -1)]
            environment = os.environ | {"NUMBA_CACHE_DIR": cache}
            run = partial(
                subprocess.run, command, cwd=folder, env=environment, capture_output=True, check=True
            )
            return best_seconds(run, repeats)

        rows: list[Row] = []
        for name, arguments in FIRST_RUNS.items():
            cache = tempfile.mkdtemp(dir=folder)
            first, again = (seconds(arguments, cache) for _ in range(2))
            rows.append({"Command": name, "First run, s": f"{first:.1f}", "Second run, s": f"{again:.1f}"})
            if options.earlier:
                theirs = tempfile.mkdtemp(dir=folder)
                before, then = (
                    seconds(arguments, theirs, python=options.earlier.absolute()) for _ in range(2)
                )
                rows[-1] |= {
                    "Earlier release, s": f"{before:.1f} and {then:.1f}",
                    "First run, over its": f"{first / before:.2f}x",
                    "Wait for compiling, over its": f"{max(first - again, 0) / (before - then):.2f}x",
                }
        yield Table("Compiling", rows)

        imports = seconds("-c import numba, pandas", cache, 7)
        timings = {
            "A small `solve path`": seconds(SOLVE, cache, 7),
            "`--help`": seconds("-m routefront --help", cache, 7),
        }
        rows = [
            {"Command": name, "Seconds": f"{own:.2f}", "Over `import numba, pandas`": f"{own / imports:.2f}x"}
            for name, own in timings.items()
        ]
        yield Table("Start-up, once compiled", rows)
