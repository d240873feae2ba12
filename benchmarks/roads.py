"""Queries on a road network that is loaded once.

Our times run from stating the problem to holding its verified routes. Ahmadi's enhanced BOA* reports its
own, without its arrays' allocation and without routes. On each pair it gets the faster of its two queues.
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import routefront as rf
from routefront.core.dominance import Score
from routefront.instances.network import Network

from .measuring import Row, Table, best_seconds, rows_of

PAIRS = 30
HOPS = 25
REPEATS = 5
BOTH = "c1,c2"
QUEUES = ("bucket", "hybrid")

Pair = tuple[int, int]


def measure(options: argparse.Namespace) -> Iterator[Table]:
    if not options.data:
        return
    network = rf.load(options.data / "roads" / "ri.csv.gz", directed=True)
    matrix = _matrix(network)
    near, by_hops, far = zip(*_pairs(matrix))
    published = []
    for row in rows_of(options.data / "roads" / "ri-queries.csv"):
        published.append((network.node(row["source"]), network.node(row["target"])))
        if len(_solve(network, published[-1], BOTH).points) != int(row["published_size"]):
            sys.exit(f"Our front for {row['query']} does not have the published size.")
    with tempfile.TemporaryDirectory() as folder:
        peer = options.enhanced_boa and [
            options.enhanced_boa.resolve(),
            "--input",
            _xy(network, Path(folder)),
        ]
        races = [
            (f"Near: {HOPS} links along a shortest route", near, BOTH, peer),
            ("The same, with hops as a third objective", near, f"{BOTH},hops", None),
            ("The same, with the second objective a bottleneck", near, "c1,max:c2", None),
            (f"{HOPS} links apart by the fewest links", by_hops, BOTH, peer),
            ("Random", far, BOTH, peer),
            (f"The {len(published)} published", published, BOTH, peer),
        ]
        yield Table(
            "Road queries", [{"Pairs": what} | _race(network, matrix, *rest) for what, *rest in races]
        )


def _matrix(network: Network) -> Any:
    """The first metric for scipy, which would add up parallel arcs: only the shortest of them is kept."""
    lengths = network.metrics["c1"].steps
    order = lengths.argsort()
    _, first = np.unique((network.tails * len(network.nodes) + network.heads)[order], return_index=True)
    arcs = order[first]
    return csr_array((lengths[arcs].astype(float), (network.tails[arcs], network.heads[arcs])))


def _pairs(matrix: Any) -> Iterator[tuple[Pair, Pair, Pair]]:
    """From random sources: part of the way to a random node, so many hops away, and all the way."""
    rng = np.random.default_rng(0)
    for source, target in rng.integers(matrix.shape[0], size=(PAIRS, 2)).tolist():
        _, previous = dijkstra(matrix, indices=source, return_predecessors=True)
        back = [target]
        while back[-1] != source:
            back.append(previous.item(back[-1]))
        ring = np.flatnonzero(dijkstra(matrix, indices=source, unweighted=True) == HOPS)
        yield (source, back[-1 - HOPS :][0]), (source, int(rng.choice(ring))), (source, target)


def _solve(network: Network, pair: Pair, metrics: str) -> rf.Result:
    return rf.solve(rf.PathProblem(network, network.nodes[pair[0]], network.nodes[pair[1]], metrics))


def _race(
    network: Network, matrix: Any, pairs: Sequence[Pair], metrics: str, peer: list[object] | None
) -> Row:
    ours, shares, leads = [], [], []
    for pair in pairs:
        front = _solve(network, pair, metrics).scores
        ours.append(best_seconds(lambda pair=pair: _solve(network, pair, metrics), REPEATS))
        shares.append(ours[-1] / best_seconds(lambda pair=pair: dijkstra(matrix, indices=pair[0])))
        if peer:
            theirs = min(_enhanced_boa([*peer, "--queue", queue], pair, front) for queue in QUEUES)
            leads.append(theirs / ours[-1])
    row: Row = {
        "Ours, ms": f"{geometric_mean(ours) * 1000:.2f}",
        "Share of a whole scipy Dijkstra": f"{geometric_mean(shares):.3f}",
        "At worst": f"{max(shares):.2f}",
    }
    return row | ({"Enhanced BOA*": f"{geometric_mean(leads):.2f}x"} if leads else {})


def _xy(network: Network, folder: Path) -> Path:
    """The peer's format. We have no coordinates for it, so its look-ahead runs without them, as ours does."""
    arcs = np.column_stack(
        [network.tails, network.heads, *(network.metrics[name].steps for name in ("c1", "c2"))]
    )
    lines = [f"nodes {len(network.nodes)} edges {len(arcs)}"]
    lines += [f"v {node} 0 0" for node in range(len(network.nodes))]
    np.savetxt(file := folder / "roads.xy", arcs, fmt="e %d %d %d %d", header="\n".join(lines), comments="")
    return file


def _enhanced_boa(peer: list[object], pair: Pair, front: list[Score]) -> float:
    """Its best time. It prints its front's size and its two ends, which must be ours."""
    ends = ["--start", pair[0] + 1, "--goal", pair[1] + 1]
    command = [*peer, *ends, "--alg", "BOA_enh", "--zero", "--noheader", "--nruns", REPEATS]
    output = subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout
    runs = [line.split() for line in output.splitlines()]
    theirs, ours = (
        list(map(int, runs[0][-7:-2])),
        [front[0][0], front[-1][0], front[-1][1], front[0][1], len(front)],
    )
    if theirs != ours:
        sys.exit(f"For the nodes {pair}, enhanced BOA* has the ranges and size {theirs}, and we have {ours}.")
    return min(float(run[-2]) for run in runs)
