"""What `solve` proves of traffic too large to finish, beside a short run of `memetic`."""

import argparse
import math
from collections.abc import Iterator

import routefront as rf
from routefront.baselines.bounds.column_generation import Relaxation
from routefront.baselines.bounds.multicommodity import Multicommodity
from routefront.comparison.indicators import REFERENCE_POINT
from routefront.comparison.reference import Reference
from routefront.core.clock import Clock
from routefront.instances.problems import TrafficProblem

from .measuring import Row, Table

SECONDS, HEURISTIC_SECONDS = 20, 2
INSTANCES = (("nsfnet", 100), ("usnet", 200), ("cost239", 400), ("usnet", 700))
# The least utilisation of split flows that route everything: mpls must reject, and lsp must make detours.
PRESSURE = {"mpls": 1.5, "lsp": 0.8}


def measure(options: argparse.Namespace) -> Iterator[Table]:
    rows = [_row(kind, name, count) for kind in PRESSURE for name, count in INSTANCES]
    yield Table("Proven hypervolume ratios where capacities bind", rows)


def _row(kind: str, name: str, count: int) -> Row:
    problem = congested(kind, name, count)
    heuristic = rf.solve(problem, "memetic", budget=rf.Budget(seconds=HEURISTIC_SECONDS))
    result = rf.solve(problem, budget=rf.Budget(seconds=SECONDS))
    reference = Reference.of(result, heuristic.scores, REFERENCE_POINT)
    return {
        "Instance": f"{kind} on {name}",
        "Demands": count,
        f"`solve`, {SECONDS} s": f"{reference.hv_ratio(result.values):.4f}",
        f"`memetic`, {HEURISTIC_SECONDS} s": f"{reference.hv_ratio(heuristic.values):.4f}",
    }


def congested(kind: str, name: str, count: int) -> TrafficProblem:
    """With links that cost 1 to 20, and the capacity that gives the kind's PRESSURE."""

    def stated(capacity: int) -> tuple[rf.Network, rf.Demands]:
        network = rf.load(name, capacity=capacity, draw={"cost": (1, 20)})
        return network, rf.load_demands(f"random:count={count},sizes=1..100", network)

    unit = rf.LspProblem(*stated(1), objectives="utilisation", overload=True)
    load = Relaxation(Multicommodity(unit)).least_level(Clock())
    given = stated(math.ceil(load / PRESSURE[kind]))
    return rf.MplsProblem(*given) if kind == "mpls" else rf.LspProblem(*given, objectives="cost,utilisation")
