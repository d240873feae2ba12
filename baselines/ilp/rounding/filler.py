"""Where to look for points, and how hard."""

import math
import threading
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

import numpy as np

from ....core.arrays import Floats
from ....core.clock import Clock
from ....core.dominance import Score, covers_rows
from ....core.errors import InvalidSolution
from ....instances.solution import Point
from ....instances.verifier import score_of
from ...bounds.column_generation import Relaxation
from ...bounds.multicommodity import Box
from ...bounds.pricing import Pricer
from ..search_region import SearchRegion
from .archive import RoutingArchive
from .guides import Guide, guiding_prices, nearest_guides
from .multipliers import SplitFlows
from .rounder import PackingTask, packed, thinned
from .route_pool import Choices, PoolMatrix, RoutePool

TARGETS, CANDIDATES_PER_TARGET = 16, 6
FIRST_SWEEPS, EFFORT_GROWTH, MOST_SWEEPS = 200, 2, 10_000
# An annealing cannot be stopped, so it must be short.
MOST_STEPS, STEPS_PER_SECOND = 10_000_000, 10_000_000
WARM_RATE = 0.8
# Where nothing is known that meets a target in the other objectives, the leading sum may count so much less.
INSISTING_RATE, INSISTENCE = 0.8, (1.5, 10.0)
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
            self._bound, self._prices = self.region.bound.table, guiding_prices(self.relaxation)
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
        while len(self._bound) and not clock.expired:
            with self._lock:
                rng, sweeps, pool = self.rng.spawn(1)[0], self.sweeps, self.pool.matrix()
                self.sweeps = min(
                    sweeps * (1 + EFFORT_GROWTH * TARGETS / max(len(self.archive.scores), 100)), MOST_SWEEPS
                )
                targets, starts = self._targets()
            guides = self._guides(targets, pool, clock, rng)
            with self._lock:
                for guide in guides[: self._pricings]:
                    if not clock.expired:
                        self._widen_pool(guide)
                self._pricings, pool = NOISY_PRICINGS, self.pool.matrix()
            found = []
            for guide, start in zip(guides, starts):
                if seconds := clock.remaining:
                    task = PackingTask(guide, start, sweeps, int(min(MOST_STEPS, seconds * STEPS_PER_SECOND)))
                    found.append(packed(self.traffic, pool, task, rng))
                    found.append(thinned(self.traffic, pool, found[-1][0], rng))
            if found:
                scored = self.archive.scored(pool, np.vstack(found))
                with self._lock:
                    self.archive.merge(*scored, True, rng)

    def _guides(
        self, targets: Floats, pool: PoolMatrix, clock: Clock, rng: np.random.Generator
    ) -> list[Guide]:
        guides = nearest_guides(self._prices, [*map(self._box, targets.tolist())])
        if not self.traffic.places:
            return guides
        flows = SplitFlows(self.traffic, pool)

        def refined(guide: Guide, target: Floats) -> Guide:
            is_beyond = not covers_rows(others, np.delete(target, self.region.leading)).any()
            if not is_beyond or rng.random() > INSISTING_RATE:
                return flows.refined(guide, False)
            return flows.refined(guide.insisting(np.exp(rng.uniform(*np.log(INSISTENCE)))), True)

        others = np.delete(self.archive.scores, self.region.leading, axis=1)
        return [refined(*each) for each in zip(guides, targets) if not clock.expired]

    def _targets(self) -> tuple[Floats, list[Choices | None]]:
        """Scores just above the bound, mostly where it is far from the known points, and the nearest."""
        bound, known, rng = self._bound, self.archive.scores, self.rng
        corners = bound[rng.integers(len(bound), size=CANDIDATES_PER_TARGET * TARGETS)]
        if not len(known):
            top = np.array(self.region.bound.top, float)
            return (corners + (top - corners) * rng.random(corners.shape))[:TARGETS], [None] * TARGETS
        ideal = bound.min(axis=0)
        scale = np.maximum(known.max(axis=0), bound.max(axis=0)) - ideal
        scale[scale <= 0] = 1
        gaps = np.maximum.reduce([(a - b[:, None]) / c for a, b, c in zip(known.T, corners.T, scale)])
        nearest, gap = gaps.argmin(axis=1), gaps.min(axis=1).clip(min=0)
        chosen = np.argsort(-gap * rng.random(len(gap)))[:TARGETS]
        offsets = gap[chosen, None] * scale * rng.random((TARGETS, len(scale)))
        starts = [self.archive.choices[row] if rng.random() < WARM_RATE else None for row in nearest[chosen]]
        return corners[chosen] + offsets, starts

    def _box(self, target: list[float]) -> Box:
        """The box that just holds a score."""
        traffic, top = self.traffic, self.traffic.top
        box = traffic.box(tuple(math.floor(part) + 1 for part in target))
        level = top.level if traffic.level_place is None else Fraction(target[traffic.level_place]) + SLIVER
        return box._replace(rejected=min(box.rejected, top.rejected), level=level)

    def _widen_pool(self, guide: Guide) -> None:
        """By the cheapest routes at a guide's prices, and at others near them."""
        traffic, count = self.traffic, len(guide.per_load)
        lengths = guide.per_sum @ (traffic.per_load + traffic.per_use / traffic.sizes.mean()) + guide.per_load
        noise = self.rng.exponential(NOISE * self.rng.exponential() * (lengths.mean() or 1), count)
        for per_load in (
            guide.per_load,
            guide.per_load * self.rng.lognormal(0, NOISE * self.rng.exponential(), count) + noise,
        ):
            prices, taken = self.pricer.at(per_load, guide.per_sum, traffic.limits(guide.box.level))
            self.pool.add(prices.distances, taken)
