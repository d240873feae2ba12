"""Start-up and compiling."""

import os
import subprocess
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .measuring import Table, best_seconds

NETWORK = "source,target,cost,delay\na,b,1,5\nb,c,1,5\na,c,5,1\n"


def measure(options: Namespace) -> Iterator[Table]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "network.csv").write_text(NETWORK)
        empty_cache = os.environ | {"NUMBA_CACHE_DIR": str(Path(folder, "cache"))}

        def seconds(arguments: str, repeats: int) -> float:
            command = [sys.executable, *arguments.split(" ", 1 if arguments.startswith("-c") else -1)]
            run = partial(
                subprocess.run, command, cwd=folder, env=empty_cache, capture_output=True, check=True
            )
            return best_seconds(run, repeats)

        runs = {}
        for name, demo in (("`demo path`", "demo path"), ("`demo`, after that", "demo")):
            runs[name] = [seconds(f"-m routefront {demo}", 1) for _ in range(2)]
        rows = [
            {"Command": name, "First run, s": f"{first:.0f}", "Second run, s": f"{again:.0f}"}
            for name, (first, again) in runs.items()
        ]
        yield Table("Compiling", rows)

        imports = seconds("-c import numba, pandas", 7)
        solve = "solve path network.csv --source a --target c --metrics cost,delay"
        timings = {
            "A small `solve path`": seconds(f"-m routefront {solve}", 7),
            "`--help`": seconds("-m routefront --help", 7),
        }
        rows = [
            {"Command": name, "Seconds": f"{own:.2f}", "Over `import numba, pandas`": f"{own / imports:.2f}x"}
            for name, own in timings.items()
        ]
        yield Table("Start-up, once compiled", rows)
