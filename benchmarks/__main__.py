"""Measure the benchmarks named, or all of them, and print the tables of docs/benchmarks.md."""

import argparse
from pathlib import Path

from .measuring import in_own_process, print_part

PARTS = (
    "search",
    "roads",
    "epsilon",
    "genetic",
    "memetic",
    "models",
    "records",
    "bounds",
    "widths",
    "intervals",
    "split",
    "studies",
    "loading",
    "startup",
    "pce",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument(
        "--data", type=Path, help="the folder of public data; without it, rows that need it are left out"
    )
    parser.add_argument("--cases", type=Path, help="a folder of cases named model-*, laid out as tests/cases")
    parser.add_argument("--multi-objective-search", type=Path, metavar="BINARY", help="BOA* and LTMOA*")
    parser.add_argument(
        "--targeted-mosp", type=Path, metavar="BINARY", action="append", default=[], help="T-MDA"
    )
    parser.add_argument("--enhanced-boa", type=Path, metavar="BINARY", help="enhanced BOA*, for roads")
    parser.add_argument("--dnils", type=Path, metavar="BINARY", help="DNILS, for wavelength assignment")
    parser.add_argument("--earlier", type=Path, metavar="PYTHON", help="one that has an earlier release")
    options = parser.parse_args()
    if wrong := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {wrong.pop()}; choose from {', '.join(PARTS)}")
    for part in options.parts or PARTS:
        in_own_process(print_part, part, options)


if __name__ == "__main__":
    main()
