"""Heuristics before and after a loss that `check` must catch, and how often it does."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

import routefront as rf
from routefront.comparison.gate.baseline import Samples
from routefront.comparison.gate.gaps import Gap, gap_findings, shifts_between
from routefront.comparison.gate.samples import kept
from routefront.comparison.gate.snapshots import Snapshot
from routefront.instances.problems import Problem

from .measuring import Row

TRIALS, RUNS, POOL = 200, 30, 120


class Loss(NamedTuple):
    """So many of 30 runs are `after`'s, and the others still `before`'s."""

    problem: Callable[[], Problem]
    before: Any
    after: Any
    runs: int = RUNS


def mpls() -> Problem:
    nsfnet = rf.load("nsfnet", capacity=1000)
    return rf.MplsProblem(nsfnet, rf.load_demands("random:count=6,sizes=200/400", nsfnet))


def rsa() -> Problem:
    nsfnet = rf.load("nsfnet")
    return rf.RsaProblem(nsfnet, rf.load_demands("random:count=12,sizes=1..4", nsfnet), slots=40)


def grid() -> Problem:
    return rf.PathProblem(rf.load("grid:rows=8,columns=8,metrics=opposed"), 1, 64, "cost,delay")


def hyperbola() -> Problem:
    """Forty links side by side. The fast, dear ones add next to nothing to the hypervolume."""
    delays = np.geomspace(10, 100_000, 40).round().astype(int)
    ends, metrics = np.zeros(40, int), {"cost": delays[::-1], "delay": delays}
    network = rf.Network.from_links(["a", "b"], ends, ends + 1, metrics, directed=True)
    return rf.PathProblem(network, "a", "b", "cost,delay")


def cspf(demands: Any, digraph: nx.DiGraph, rng: np.random.Generator) -> list[Any]:
    """In random order, each demand takes the fewest links that still have room."""
    free, routes = dict(nx.get_edge_attributes(digraph, "capacity")), [None] * len(demands)
    for number in rng.permutation(len(demands)):
        source, target, size = demands[number]
        usable = nx.DiGraph([arc for arc in free if free[arc] >= size])
        if {source, target} <= set(usable) and nx.has_path(usable, source, target):
            routes[number] = route = nx.shortest_path(usable, source, target)
            free |= {arc: free[arc] - size for arc in pairwise(route)}
    return routes


def reject_all(demands: Any) -> dict[str, Any]:
    return {"routes": [None] * len(demands)}


def first_fit(demands: Any, digraph: nx.DiGraph, rng: np.random.Generator, lowest: int = 1) -> dict[str, Any]:
    """In random order, each demand takes the lowest slots that are free on its shortest route."""
    routes = [nx.shortest_path(digraph, source, target) for source, target, _ in demands]
    taken, first_slots = set[Any](), [lowest] * len(demands)

    def block(number: int) -> set[Any]:
        slots = range(first_slots[number], first_slots[number] + demands[number][2])
        return {(arc, slot) for arc in pairwise(routes[number]) for slot in slots}

    for number in rng.permutation(len(demands)):
        while block(number) & taken:
            first_slots[number] += 1
        taken |= block(number)
    return {"routes": routes, "first_slots": first_slots}


def some_links(rng: np.random.Generator, first: int = 0) -> list[dict[str, Any]]:
    return [{"arcs": [[arc]]} for arc in range(first, 40) if rng.random() < 0.6]


def nothing() -> None:
    return None


LOSSES = {
    "every demand rejected, after CSPF": Loss(mpls, cspf, reject_all),
    "a width 10 slots larger": Loss(rsa, first_fit, partial(first_fit, lowest=11)),
    "a best delay 15 times as long": Loss(hyperbola, some_links, partial(some_links, first=12)),
    "no run finds anything": Loss(grid, "ndc:generations=1", nothing),
    "8 of 30 runs find nothing": Loss(grid, "ndc-m", nothing, runs=8),
    "a tenth of the generations": Loss(grid, "ndc-m", "ndc-m:generations=12"),
}


def gate_rows(scratch: Path) -> Iterator[Row]:
    for name, loss in LOSSES.items():
        caught, alarms, strict_alarms = _trials(loss, scratch / "losses")
        yield {
            "Loss": name,
            f"Caught, of {TRIALS}": caught,
            "False alarms": alarms,
            "False alarms with no tolerance": strict_alarms,
        }


def _trials(loss: Loss, out: Path) -> list[int]:
    """Each draws its baseline and its check, with no seed in both, from a pool of real runs."""
    problem, rng = loss.problem(), np.random.default_rng(0)
    study = rf.Study(problem, {"before": loss.before, "after": loss.after}, runs=POOL)
    snapshot = Snapshot(study.plans[0], results := rf.run(study, out, jobs=1))
    assert results.runs["failure"].isna().all(), results.notes
    before, after = snapshot.samples(snapshot.record()).values()

    def drawn(seeds: np.ndarray, lost: int = 0) -> Samples:
        return {
            name: [after.get(name, [np.inf] * POOL)[seed] for seed in seeds[:lost]]
            + [values[seed] for seed in seeds[lost:]]
            for name, values in before.items()
        }

    def fails(baseline: Samples, now: Samples, tolerance: float | None = None) -> bool:
        (finding,) = gap_findings([Gap("", "", shifts_between(baseline, now, problem, tolerance))])
        return finding.failed

    outcomes = []
    for _ in range(TRIALS):
        earlier, later = rng.choice(POOL, (2, RUNS), replace=False)
        baseline, unchanged = kept(drawn(earlier)), drawn(later)
        outcomes.append(
            [
                fails(baseline, drawn(later, loss.runs)),
                fails(baseline, unchanged),
                fails(baseline, unchanged, 0),
            ]
        )
    return list(map(sum, zip(*outcomes)))
