"""Weighted-sum searches. Each finds a route, and a plane that no route's sums lie below."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Ints, Places
from ...core.dominance import covers_rows
from ...core.graph import FAR
from ...instances.solution import Point, Route
from .lookahead import PathQuery
from .trees import bare_tree

# Far more than floats can be wrong by in a few products and sums, as a share of the result.
ROUNDING = 1e-13
LONGEST_SUM = 2.0**60


class Plane(NamedTuple):
    """Up to ROUNDING, every route has `weights @ sums >= height`. `sums` are those of the best `route`.

    Bottlenecks have no weight. The plane holds for the routes whose scores are `within` these thresholds.
    """

    weights: Floats
    height: float
    sums: Ints
    within: Ints
    route: Route


class Planes:
    """All that the weighted-sum searches on a query have shown. `points` has their feasible routes."""

    def __init__(self, query: PathQuery) -> None:
        self.query = query
        self.found: list[Plane] = []
        self.points: list[Point] = []
        self._costs = query.costs.astype(float)
        self._longest = self._costs.max(axis=1, initial=1) * query.nodes
        # Kept between searches, as fresh memory takes as long to get as to fill.
        self._sums, self._steps = np.empty_like(self._costs[0]), np.empty_like(query.costs[0])
        self._tree = bare_tree(np.full(query.nodes, FAR), len(self._steps))
        self._choices = np.random.default_rng(0)
        self._no_thresholds = np.full(query.metrics, FAR)
        for weights, least, via in zip(np.eye(query.metrics), query.ideal, query.via):
            self._record(weights, float(least), via, self._no_thresholds)

    @property
    def spans(self) -> Floats:
        """How widely the routes found differ in each metric: the scale on which to weigh it."""
        return np.ptp([plane.sums for plane in self.found], axis=0).clip(min=1).astype(float)

    def search(self, weights: Floats, within: Ints | None = None) -> Floats:
        """Add the plane for these weights, and return lower bounds on each node's weighted distance."""
        query, scale = self.query, LONGEST_SUM / _weighted(weights, self._longest)
        costs, (distances, via, *_) = self._steps, self._tree
        costs[:] = _weighted(weights * scale, self._costs, self._sums)
        if within is not None:
            costs[(query.costs > within[:, None]).any(axis=0)] = FAR
        query.regrow(self._tree, costs)
        if (distance := distances[query.problem.source]) < FAR:
            self._record(weights, distance / scale, via, self._no_thresholds if within is None else within)
        return distances / scale

    def search_anywhere(self) -> None:
        """Search under random weights. Some are 0, for the planes that bound the front's edges."""
        summed, weights = np.flatnonzero(~self.query.problem.bottlenecks), np.zeros(self.query.metrics)
        weights[summed] = self._choices.exponential(size=len(summed))
        weights[self._choices.permutation(summed)[2:]] *= self._choices.random(len(summed))[2:] < 0.7
        self.search(weights / self.spans, self._thresholds() if any(self.query.bottlenecks) else None)

    def _thresholds(self) -> Ints:
        """For most bottlenecks, a random score in the range of the routes found, just short of a level."""
        within, worst = self._no_thresholds.copy(), np.max([plane.sums for plane in self.found], axis=0)
        for metric in np.flatnonzero(self.query.problem.bottlenecks):
            drawn = self._choices.integers(self.query.ideal[metric], worst[metric], endpoint=True)
            costs = self.query.costs[metric]
            if self._choices.random() < 0.9:
                within[metric] = costs[costs > drawn].min(initial=FAR + 1) - 1
        return within

    def _record(self, weights: Floats, height: float, via: Places, within: Ints) -> None:
        problem, route = self.query.problem, self.query.route_along(via)
        sums = problem.totals(arcs := np.array(route, np.int64))
        self.found.append(Plane(weights, height, sums, within, route))
        if covers_rows(sums, problem.limits):
            self.points.append(problem.point(arcs))


def _weighted(weights: Floats, rows: Floats, out: Floats | None = None) -> Floats:
    """`weights @ rows`, without the threads that BLAS would start."""
    return np.einsum("m,m...->...", weights, rows, out=out)
