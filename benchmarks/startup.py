"""Start-up and compiling."""

import os
import subprocess
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .measuring import Figure, best_seconds

NETWORK = "source,target,cost,delay\na,b,1,5\nb,c,1,5\na,c,5,1\n"


def measure(options: Namespace) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "network.csv").write_text(NETWORK)
        empty_cache = os.environ | {"NUMBA_CACHE_DIR": str(Path(folder, "cache"))}

        def seconds(arguments: str, repeats: int) -> float:
            command = [sys.executable, *arguments.split(" ", 1 if arguments.startswith("-c") else -1)]
            run = partial(
                subprocess.run, command, cwd=folder, env=empty_cache, capture_output=True, check=True
            )
            return best_seconds(run, repeats)

        first, again = (seconds("-m routefront demo path", 1) for _ in range(2))
        yield Figure("`demo path`, compiling included", f"{first:.0f} s")
        yield Figure("Of that, compiling", f"{first - again:.0f} s", "under 60 s", first - again < 60)
        first, again = (seconds("-m routefront demo", 1) for _ in range(2))
        yield Figure("`demo`, compiling the other three problems", f"{first:.0f} s")
        yield Figure("`demo`, once compiled", f"{again:.0f} s", "under 60 s", again < 60)

        imports = seconds("-c import numba, pandas", 7)
        solve = seconds("-m routefront solve path network.csv --source a --target c --metrics cost,delay", 7)
        measured = f"{solve / imports:.2f} ({solve:.2f} s / {imports:.2f} s)"
        yield Figure(
            "A small `solve path` over `import numba, pandas`", measured, "at most 2", solve <= 2 * imports
        )
        yield Figure("`--help`", f"{seconds('-m routefront --help', 7):.2f} s")
