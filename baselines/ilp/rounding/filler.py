"""Where to look for points, and how hard."""

import math
import threading
from collections import deque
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
from ...bounds.guides import Guide, guiding_prices, nearest_guides
from ...bounds.multicommodity import Box
from ...bounds.multipliers import SplitFlows
from ...bounds.pricing import Pricer
from ...bounds.route_pool import Choices, PoolMatrix, RoutePool
from ..search_region import SearchRegion
from .archive import RoutingArchive
from .rounder import PackingTask, packed, thinned

TARGETS, CANDIDATES_PER_TARGET = 16, 6
# An annealing's steps for each route in reach.
FIRST_SWEEPS, MOST_SWEEPS, EFFORT_GROWTH, FEW_POINTS = 200, 10_000, 2, 50
# An annealing cannot be stopped, so it must be short.
MOST_STEPS, STEPS_PER_SECOND = 10_000_000, 10_000_000
WARM_RATE = 0.8
# Where nothing is known that meets a target in the other objectives, the leading sum may count so much less.
INSISTING_RATE, INSISTENCE = 0.8, (1.5, 10.0)
PRICINGS_PER_TARGET, NOISE = 0.2, 0.4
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
        self._split = SplitFlows(self.traffic, self.pool.matrix())
        # The pool is widened so many times before the next batch, at the latest prices.
        self._pricings, self._refined = TARGETS, deque[Guide](maxlen=TARGETS)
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
        """Add points in batches. Each tries harder than the last, and more so if the front has few."""
        while len(self._bound) and not clock.expired:
            with self._lock:
                targets, starts = self._targets()
                guides = nearest_guides(self._prices, [*map(self._box, targets.tolist())])
                while self._pricings and not clock.expired:
                    self._pricings -= 1
                    self._widen_pool(self._refined.pop() if self._refined else guides[self._pricings])
                rng, sweeps, flows = self.rng.spawn(1)[0], self.sweeps, self._flows()
            found = []
            for guide, target, start in zip(guides, targets, starts):
                if seconds := clock.remaining:
                    self._refined.append(guide := self._adapted(flows, guide, target, rng))
                    task = PackingTask(guide, start, sweeps, int(min(MOST_STEPS, seconds * STEPS_PER_SECOND)))
                    found.append(packed(self.traffic, flows.pool, task, rng))
                    found.append(thinned(self.traffic, flows.pool, found[-1][0], rng))
            if found:
                self._take(flows.pool, found)

    def _take(self, pool: PoolMatrix, found: list[Choices]) -> None:
        """Two tables of routings for each annealing."""
        scored, annealings = self.archive.scored(pool, np.vstack(found)), len(found) // 2
        with self._lock:
            self.archive.merge(*scored, True, self.rng)
            growth = 1 + EFFORT_GROWTH * annealings / max(len(self.archive.scores), FEW_POINTS)
            self.sweeps = min(self.sweeps * growth, MOST_SWEEPS)
            self._pricings = math.ceil(PRICINGS_PER_TARGET * annealings)

    def _flows(self) -> SplitFlows:
        if (pool := self.pool.matrix()) is not self._split.pool:
            self._split = SplitFlows(self.traffic, pool)
        return self._split

    def _adapted(self, flows: SplitFlows, guide: Guide, target: Floats, rng: np.random.Generator) -> Guide:
        if not self.traffic.places:
            return guide
        others = (np.delete(each, self.region.leading, axis=-1) for each in (self.archive.scores, target))
        if covers_rows(*others).any() or rng.random() > INSISTING_RATE:
            return flows.refined(guide, keeps_weights=False)
        return flows.refined(guide.insisting(np.exp(rng.uniform(*np.log(INSISTENCE)))), keeps_weights=True)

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
