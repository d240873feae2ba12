"""Where to look for points, and how hard."""

import math
import threading
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

import numpy as np

from ....core.arrays import Floats, Ints
from ....core.clock import Clock
from ....core.dominance import Score
from ....core.errors import InvalidSolution
from ....instances.solution import Point
from ....instances.verifier import score_of
from ...bounds.column_generation import Relaxation
from ...bounds.multicommodity import Box
from ...bounds.pricing import Pricer
from ..search_region import SearchRegion
from .archive import RoutingArchive
from .guides import Guide, Guides
from .rounder import PackingTask, packed, thinned
from .route_pool import RoutePool

TARGETS, CANDIDATES_PER_TARGET = 16, 6
FIRST_SWEEPS, EFFORT_GROWTH, MOST_SWEEPS = 50, 1.1, 3000
# An annealing cannot be stopped, so it must be short.
MOST_STEPS, STEPS_PER_SECOND = 10_000_000, 10_000_000
ADMITTING_RATE, WARM_RATE = 0.7, 0.8
FIRST_PRICINGS, NOISY_PRICINGS, NOISE = 16, 3, 0.4
SLIVER = Fraction(1, 2**40)


class Filler:
    """Any threads may `fill` at once. Only the one that owns the relaxation and the region may do the rest.

    It keeps at most `most` points.
    """

    def __init__(self, relaxation: Relaxation, region: SearchRegion, seed: int, most: int) -> None:
        self.relaxation, self.traffic, self.region = relaxation, relaxation.traffic, region
        self.rng, self.sweeps = np.random.default_rng(seed), float(FIRST_SWEEPS)
        self.pricer, self.pool = Pricer(self.traffic), RoutePool(self.traffic, self.rng)
        self.pool.add(relaxation.uncongested.distances, relaxation.shortest)
        self.archive, self._lock = RoutingArchive(self.traffic, most), threading.Lock()
        self._seen: set[Score] = set()
        self._pricings = FIRST_PRICINGS
        self.exchange()

    def exchange(self) -> None:
        """Learn the bound, the prices and the region's points, and tell it the scores of those found here."""
        points = [point for point in self.region.points if point.score not in self._seen]
        self._seen.update(point.score for point in points)
        with self._lock:
            self._bound, self._guides = self.region.bound.table, Guides(self.relaxation)
            if points:
                choices = np.array([self.pool.numbers(point.solution) for point in points], np.int32)
                self.archive.merge(*self.archive.scored(self.pool.matrix(), choices), False, self.rng)
            self.region.promised = self.archive.scores

    def new_points(self) -> Iterator[Point]:
        """Verified, and each only once. Those that the caller does not take are left for the next time."""
        archive = self.archive
        while True:
            with self._lock:
                if not len(new := np.flatnonzero(archive.is_new)):
                    return
                archive.is_new[row := self.rng.choice(new)] = False
                solution = self.pool.solution(archive.choices[row])
            with suppress(InvalidSolution):
                point = Point(score_of(self.traffic.problem, solution), solution)
                self._seen.add(point.score)
                yield point

    def fill(self, clock: Clock) -> None:
        """Add points in batches. Each tries harder than the last."""
        while not clock.expired:
            with self._lock:
                if not len(self._bound):
                    return
                tasks, pool, rng = self._tasks(clock), self.pool.matrix(), self.rng.spawn(1)[0]
            found = []
            for task in tasks:
                if seconds := clock.remaining:
                    steps = int(min(MOST_STEPS, seconds * STEPS_PER_SECOND))
                    found.append(packed(self.traffic, pool, task._replace(most_steps=steps), rng))
                    found.append(thinned(self.traffic, pool, found[-1][0], rng))
            if found:
                scored = self.archive.scored(pool, np.vstack(found))
                with self._lock:
                    self.archive.merge(*scored, True, self.rng)
                    self.sweeps = min(self.sweeps * EFFORT_GROWTH, MOST_SWEEPS)

    def _tasks(self, clock: Clock) -> list[PackingTask]:
        targets, nearest = self._targets()
        guides = self._guides.cheapest([*map(self._box, targets.tolist())], self.rng)
        guides = [*map(self._adapted, guides)]
        for guide in guides[: self._pricings]:
            if not clock.expired:
                self._widen_pool(guide)
        self._pricings = NOISY_PRICINGS
        is_warm = (nearest >= 0) & (self.rng.random(TARGETS) < WARM_RATE)
        starts = (self.archive.choices[row] if warm else None for row, warm in zip(nearest, is_warm))
        return [PackingTask(guide, start, self.sweeps, MOST_STEPS) for guide, start in zip(guides, starts)]

    def _targets(self) -> tuple[Floats, Ints]:
        """Scores just above the bound, mostly where it is far from the known points, and the nearest."""
        bound, known, rng = self._bound, self.archive.scores, self.rng
        corners = bound[rng.integers(len(bound), size=CANDIDATES_PER_TARGET * TARGETS)]
        if not len(known):
            top = np.array(self.region.bound.top, float)
            return (corners + (top - corners) * rng.random(corners.shape))[:TARGETS], np.full(TARGETS, -1)
        ideal = bound.min(axis=0)
        scale = np.maximum(known.max(axis=0), bound.max(axis=0)) - ideal
        scale[scale <= 0] = 1
        gaps = np.maximum.reduce([(a - b[:, None]) / c for a, b, c in zip(known.T, corners.T, scale)])
        nearest, gap = gaps.argmin(axis=1), gaps.min(axis=1).clip(min=0)
        chosen = np.argsort(-gap * rng.random(len(gap)))[:TARGETS]
        offsets = gap[chosen, None] * scale * rng.random((TARGETS, len(scale)))
        return corners[chosen] + offsets, nearest[chosen]

    def _box(self, target: list[float]) -> Box:
        """The box that just holds a score."""
        traffic, top = self.traffic, self.traffic.top
        box = traffic.box(tuple(math.floor(part) + 1 for part in target))
        level = top.level if traffic.level_place is None else Fraction(target[traffic.level_place]) + SLIVER
        return box._replace(rejected=min(box.rejected, top.rejected), level=level)

    def _adapted(self, guide: Guide) -> Guide:
        """Where nothing is known to reject so few, the cost may come second."""
        traffic, box, known = self.traffic, guide.box, self.archive.scores
        if traffic.count_place is None or self.rng.random() > ADMITTING_RATE:
            return guide
        is_within = known[:, traffic.count_place] < box.rejected
        if traffic.level_place is not None:
            is_within &= known[:, traffic.level_place] < float(box.level)
        return guide if is_within.any() else self._guides.admitting_most(guide)

    def _widen_pool(self, guide: Guide) -> None:
        """By the cheapest routes at a guide's prices, and at others near them."""
        traffic, count = self.traffic, len(guide.per_load)
        lengths = guide.per_sum @ (traffic.per_load + traffic.per_use / traffic.sizes.mean()) + guide.per_load
        noise = self.rng.exponential(NOISE * self.rng.exponential() * (lengths.mean() or 1), count)
        for per_load in (guide.per_load, guide.per_load * self.rng.lognormal(0, NOISE, count) + noise):
            prices, taken = self.pricer.at(per_load, guide.per_sum, traffic.limits(guide.box.level))
            self.pool.add(prices.distances, taken)
