"""Any objectives of traffic as arrays, for the encodings that add them up."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Ints
from ...core.dominance import Score
from ...instances.problems import TrafficProblem
from .utilisation import exact_utilisation

TRAFFIC_OPTIONS = ("objectives", "max_rejected", "bounds", "shared", "overload")


class Tariff(NamedTuple):
    """A row for each objective. A demand adds its weight times its arcs' costs, or else its forfeit.

    Utilisation is no sum: its rows are 0, and `level` is its place, or -1. Where all arcs cost the same,
    `per_hop` has that cost, and otherwise -1.
    """

    weights: Ints
    costs: Ints
    forfeits: Ints
    level: int
    per_hop: Ints


def tariff_of(problem: TrafficProblem) -> Tariff:
    weights, forfeits = np.zeros((2, len(problem.axes), len(problem.sizes)), np.int64)
    costs = np.zeros((len(problem.axes), problem.network.arc_count), np.int64)
    for place, axis in enumerate(problem.axes):
        if axis.charge:
            weights[place], costs[place] = axis.charge
        if axis.forfeits is not None:
            forfeits[place] = axis.forfeits
    level = problem.place_of("level")
    dearest = costs.max(axis=1, initial=0)
    per_hop = np.where((costs == dearest[:, None]).all(axis=1), dearest, -1)
    return Tariff(weights, costs, forfeits, -1 if level is None else level, per_hop)


def exact_score(problem: TrafficProblem, sums: Ints, loads: Ints) -> Score:
    """From a total for each objective, of which utilisation's is passed over."""
    return tuple(
        exact_utilisation(loads, problem.capacities) if axis.role == "level" else total
        for axis, total in zip(problem.axes, sums.tolist())
    )
