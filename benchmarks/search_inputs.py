"""The search benchmark's grids. `python -m benchmarks.search_inputs FOLDER` writes them as DIMACS files."""

import sys
from pathlib import Path

import numpy as np

from routefront.instances.network import Network
from routefront.instances.problems import PathProblem

GRIDS = ((100, 2), (300, 2), (30, 3), (50, 3), (15, 4), (20, 4))
WIDE_GRIDS = ((100, 2), (30, 3), (15, 4))
NARROW, WIDE = (1, 10), (10_000, 1_000_000)


def grid(side: int, objectives: int, weights: tuple[int, int] = NARROW) -> PathProblem:
    """From corner to corner of a square grid, with weights drawn for each arc and objective."""
    arcs = np.array(
        [
            (row * side + column, (row + down) * side + column + right)
            for row in range(side)
            for column in range(side)
            for down, right in ((0, 1), (1, 0), (0, -1), (-1, 0))
            if 0 <= row + down < side and 0 <= column + right < side
        ]
    )
    rng = np.random.default_rng(1000 * objectives + side)
    costs = rng.integers(weights[0], weights[1] + 1, size=(len(arcs), objectives))
    metrics = {f"c{place + 1}": column for place, column in enumerate(costs.T)}
    nodes = [str(node + 1) for node in range(side * side)]
    network = Network.from_links(nodes, *arcs.T, metrics, directed=True, name=f"g{side}_k{objectives}")
    return PathProblem(network, nodes[0], nodes[-1], list(metrics))


def write_dimacs(problem: PathProblem, path: Path, metrics: slice, first_node: int = 1) -> Path:
    network = problem.network
    rows = np.column_stack(
        [network.tails + first_node, network.heads + first_node, problem.weights[:, metrics]]
    )
    header = f"p sp {len(network.nodes)} {network.arc_count}"
    np.savetxt(path, rows, fmt="a" + " %d" * rows.shape[1], header=header, comments="")
    return path


def write_file_per_metric(problem: PathProblem, folder: Path) -> list[Path]:
    return [
        write_dimacs(problem, folder / f"{problem.network.name}_{name}.gr", slice(place, place + 1))
        for place, name in enumerate(problem.objectives)
    ]


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
    for shape in GRIDS:
        write_file_per_metric(grid(*shape), Path(sys.argv[1]))
