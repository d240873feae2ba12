"""Loading a network, against pandas.read_csv on the same file."""

import argparse
import logging
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import routefront as rf

from .measuring import Row, Table

ARCS = 1_000_000
ARCS_PER_NODE = 4
REPEATS = 5


def measure(options: argparse.Namespace) -> Iterator[Table]:
    logging.getLogger("routefront").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as folder:
        yield Table("Loading a million arcs", [_row(kind, Path(folder)) for kind in KINDS])


def _row(kind: str, folder: Path) -> Row:
    (write, settings), small, large = KINDS[kind], folder / "small", folder / "large"
    write(_arcs(ARCS // 10), small)
    write(_arcs(ARCS), large)
    load_small, load_large = (partial(rf.load, file) for file in (small, large))
    assert len(load_large().tails) >= ARCS
    few, ours, theirs = _cpu_seconds(load_small, load_large, partial(pd.read_csv, large, **settings))
    least, most = _peak_bytes(load_small), _peak_bytes(load_large)
    return {
        "File": kind,
        "Ours, s": f"{ours:.2f}",
        "`pandas.read_csv`, s": f"{theirs:.2f}",
        "Ours over pandas": f"{ours / theirs:.1f}x",
        "MB": f"{most / 1e6:.0f}",
        "Time and memory over a tenth's": f"{ours / few:.1f}x, {most / least:.1f}x",
    }


def _arcs(count: int) -> pd.DataFrame:
    """Like a road network: arcs in both directions, between nodes whose numbers are near."""
    rng, nodes = np.random.default_rng(0), count // ARCS_PER_NODE
    tails = np.arange(count // 2) // (ARCS_PER_NODE // 2)
    ends = np.column_stack([tails, (tails + rng.integers(1, 1000, len(tails))) % nodes]) + 1
    costs = {name: rng.integers(1, 10_000, count) for name in ("cost", "delay")}
    return pd.DataFrame({"source": ends.ravel(), "target": ends[:, ::-1].ravel(), **costs})


def _write_numbered(arcs: pd.DataFrame, file: Path) -> None:
    arcs.to_csv(file, index=False)


def _write_named(arcs: pd.DataFrame, file: Path) -> None:
    names = {end: "site-" + arcs[end].astype(str) for end in ("source", "target")}
    arcs.assign(**names, delay=arcs["delay"] / 100).to_csv(file, index=False)


def _write_dimacs(arcs: pd.DataFrame, file: Path) -> None:
    file.write_text(f"p sp {arcs['source'].max()} {len(arcs)}\n")
    arcs.set_axis(["a"] * len(arcs)).to_csv(file, mode="a", sep=" ", header=False)


KINDS: dict[str, tuple[Callable[[pd.DataFrame, Path], None], dict[str, object]]] = {
    "CSV with numbered nodes": (_write_numbered, {}),
    "CSV with named nodes and decimals": (_write_named, {}),
    "DIMACS": (_write_dimacs, {"sep": " ", "skiprows": 1, "header": None}),
}


def _cpu_seconds(*works: Callable[[], object]) -> list[float]:
    """The best of each. They take turns, so that all meet the same state of the machine."""
    timings = np.empty((REPEATS, len(works)))
    for repeat, place in np.ndindex(timings.shape):
        start = time.process_time()
        works[place]()
        timings[repeat, place] = time.process_time() - start
    return timings.min(axis=0).tolist()


def _peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak
