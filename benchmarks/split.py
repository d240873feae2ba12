"""Split flows: the least utilisation on REPETITA's instances."""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryFile

from .measuring import Row, Table, peak_megabytes, rows_of

# The known values have six decimals.
ROUNDING = 0.51e-6


def measure(options: argparse.Namespace) -> Iterator[Table]:
    if options.data is not None:
        folder = options.data / "repetita"
        instances = rows_of(folder / "flow-bounds.csv")
        _row(instances[0], folder)  # It compiles.
        yield Table("Split flows", [_row(listed, folder) for listed in instances])


def _row(listed: dict[str, str], folder: Path) -> Row:
    """The whole command, from its start to its JSON."""
    name, known = listed["instance"].split(".")[0], float(listed["mcf_max_utilisation"])
    files = [str(folder / f"{name}.graph"), "--demands", str(folder / listed["instance"])]
    command = ["solve", "lsp", *files, "--split", "--objectives", "utilisation", "--overload", "--json"]
    with TemporaryFile() as out:
        start = time.perf_counter()
        run = subprocess.Popen(
            [sys.executable, "-m", "routefront", *command], stdout=out, stderr=subprocess.DEVNULL
        )
        usage, seconds = os.wait4(run.pid, 0)[2], time.perf_counter() - start
        run.wait()
        out.seek(0)
        answer = json.load(out)
    (value,), status = answer["front"][0]["values"], answer["status"]
    if status != "optimal" or abs(value - known) > ROUNDING:
        sys.exit(f"{name}: our utilisation is {value} ({status}), and the known optimum is {known}.")
    return {
        "Instance": name,
        "Demands": f"{int(listed['demands']):,}",
        "Least utilisation": f"{value:.6f}",
        "Seconds": f"{seconds:.1f}",
        "CPU seconds": f"{usage.ru_utime + usage.ru_stime:.1f}",
        "MB": f"{peak_megabytes(usage):.0f}",
    }
