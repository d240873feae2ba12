"""Proven gaps on the width of rsa."""

import argparse
import math
from collections.abc import Iterator

import routefront as rf
from routefront.instances.problems import Problem

from .measuring import Row, Table

SECONDS = 30
NETWORKS = ("nsfnet", "topohub:sndlib/nobel-germany", "topohub:sndlib/geant", "usnet")
DEMANDS, DRAWS = "random:count=100,sizes=40/100/200/400", 3
SLOTS = 320


def measure(options: argparse.Namespace) -> Iterator[Table]:
    yield Table("Proven widths with modulations", [_row(name) for name in NETWORKS])


def _row(name: str) -> Row:
    network, intervals = rf.load(name), []
    for seed in range(DRAWS):
        demands = rf.load_demands(DEMANDS, network, seed=seed)
        problem = rf.RsaProblem(
            network, demands, slots=SLOTS, objectives="width", guard=1, modulations="deeprmsa"
        )
        intervals.append(interval(problem, SECONDS))
    return {
        "Network": name.split("/")[-1],
        "Nodes": len(network.nodes),
        "Bounds": ", ".join(f"{bound:g}" for bound, _ in intervals),
        "Widths found": ", ".join(f"{found:g}" for _, found in intervals),
        "Largest gap": f"{max(found / bound - 1 for bound, found in intervals):.1%}",
    }


def interval(problem: Problem, seconds: float) -> tuple[float, float]:
    """The bound on the width, which is the first objective, and the least width found."""
    result = rf.solve(problem, budget=rf.Budget(seconds=seconds))
    bound = min(score[0] for score in result.bound or result.scores)
    return float(bound), result.values[:, 0].min(initial=math.inf)
