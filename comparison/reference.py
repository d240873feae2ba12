"""What runs are measured against: the exact front or, short of that, a bound and the best front known."""

import dataclasses
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import moocore
import numpy as np

from ..core.arrays import Floats
from ..core.dominance import Score, covers, covers_rows, minimal
from ..core.errors import InvalidSolution
from ..instances.problems import Problem
from ..instances.problems.objective import Objective
from ..instances.result import Result, Trace
from .indicators import (
    Frame,
    ReferencePoint,
    checked_reference_point,
    front_gap,
    gaps_in_percent,
    igd_plus,
    most_exact_points,
)


def signs_of(axes: Sequence[Objective]) -> Floats:
    """Values times these are minimised."""
    return np.array([1.0 if axis.sense == "min" else -1.0 for axis in axes])


class Yardstick:
    """Two sets of points in the user's units, with the true front between them. Where they meet, it is both.

    With no feasible point known there is no `frame`, and every measure is NaN. `largest_run` is the most
    points that will be measured, as all hypervolumes must be computed in one way.
    """

    def __init__(
        self,
        axes: Sequence[Objective],
        bound: Floats,
        best: Floats,
        reference_point: ReferencePoint,
        largest_run: int = 0,
    ) -> None:
        self.axes, self.bound_values, self.best_values = tuple(axes), bound, best
        self.reference_point, self.largest_run = reference_point, largest_run
        self.signs = signs = signs_of(axes)
        self.steps = np.array([axis.step for axis in axes])
        self._ends = [best] if np.array_equal(bound, best) else [bound, best]
        self._slices: dict[tuple[int, float], Yardstick] = {}
        self.frame: Frame | None = None
        if len(best) and len(bound):
            ideal, nadir = self.best_of(bound), (best * signs).max(axis=0) * signs
            frame = Frame.between(ideal, nadir, self.steps, reference_point, signs)
            is_large = max(len(bound), len(best), largest_run) > most_exact_points(len(axes))
            self.frame = dataclasses.replace(frame, approximate=is_large)
            self._volumes = [self.frame.hypervolume(each) for each in self._ends]

    def best_of(self, values: Floats) -> Floats:
        """The best value of each objective among some points, of which there is at least one."""
        return np.asarray((values * self.signs).min(axis=0) * self.signs)

    def at_fewest(self, place: int, values: Floats) -> tuple["Yardstick", Floats]:
        """A run's points with its least value at `place`, and the yardstick of those with at most as much.

        Both leave that objective out.
        """
        fewest, others = values[:, place].min(), [each for each in range(len(self.axes)) if each != place]

        def at_most(points: Floats) -> Floats:
            kept = points[points[:, place] <= fewest][:, others]
            if len(others) == 1 or len(kept) < 2:
                return kept[np.argsort(kept[:, 0] * self.signs[others[0]])[:1]]
            return np.asarray(kept[moocore.is_nondominated(kept * self.signs[others])])

        if (place, fewest) not in self._slices:
            point = checked_reference_point(self.reference_point, len(self.axes))[others].tolist()
            fronts = at_most(self.bound_values), at_most(self.best_values)
            self._slices[place, fewest] = Yardstick(
                [self.axes[each] for each in others], *fronts, point, self.largest_run
            )
        return self._slices[place, fewest], at_most(values)

    def hv_ratio_bounds(self, values: Floats) -> tuple[float, float]:
        if self.frame is None:
            return np.nan, np.nan
        volume = self.frame.hypervolume(values)
        # Only the last bit of a float sum can take a checked front above 1.
        return min(volume / self._volumes[0], 1.0), min(volume / self._volumes[-1], 1.0)

    def hv_ratio(self, values: Floats) -> float:
        """The ratio that is proven: the lower end of its interval."""
        return self.hv_ratio_bounds(values)[0]

    def front_gap_bounds(self, values: Floats) -> tuple[float, float]:
        """Against the best front known, and against the bound, which is the gap that is proven."""
        gaps = [front_gap(values, each, self.steps, self.signs) for each in self._ends]
        return gaps[-1], gaps[0]

    def igd_plus_to_bound(self, values: Floats) -> float:
        if self.frame is None or len(values) == 0:
            return np.nan
        return igd_plus(self.frame.normalised(values), self.frame.normalised(self.bound_values))

    def gaps(self, values: Floats) -> Floats:
        if self.frame is None:
            return np.full(len(self.axes), np.nan)
        return gaps_in_percent(values * self.signs, self.frame.ideal * self.signs)


class Reference(Yardstick):
    """A problem's yardstick, with the exact scores of its `bound` and its `best` front."""

    def __init__(
        self,
        problem: Problem,
        bound: Iterable[Score],
        known: Iterable[Score],
        reference_point: ReferencePoint,
        largest_run: int = 0,
    ) -> None:
        self.problem, self.bound, self.best = problem, minimal(bound), minimal(known)
        super().__init__(
            problem.axes, problem.table(self.bound), problem.table(self.best), reference_point, largest_run
        )
        self.is_exact = self.bound == self.best
        self._points = set(self.best)

    @classmethod
    def of(
        cls, exact: Result, found: Iterable[Score], reference_point: ReferencePoint, largest_run: int = 0
    ) -> "Reference":
        """From an exact method's result and, if that is incomplete, all that any run has `found`."""
        if exact.status == "incomplete":
            return cls(exact.problem, exact.bound, [*exact.scores, *found], reference_point, largest_run)
        return cls(exact.problem, exact.scores, exact.scores, reference_point, largest_run)

    @property
    def fewest_rejections(self) -> int | float:
        """In the user's units, among the best points known, where rejections are an objective."""
        place = self.problem.place_of("rejected")
        assert place is not None
        return self.problem.axes[place].value(min(score[place] for score in self.best))

    def slice_of_fewest_rejections(self) -> "Reference | None":
        """The part of the front with the fewest rejections, if that number is proven and there are others."""
        if (place := self.problem.place_of("rejected")) is None:
            return None
        fewest = min((score[place] for score in self.best), default=0)
        if all(score[place] == fewest for score in self.best):
            return None
        if any(score[place] < fewest for score in self.bound):
            return None
        bound, best = ([each for each in part if each[place] == fewest] for part in (self.bound, self.best))
        return Reference(self.problem, bound, best, self.reference_point, self.largest_run)

    def check(self, algorithm: str, scores: Sequence[Score]) -> None:
        """Refuse scores that beat what is proven: they would give a ratio above 1."""
        others = [score for score in scores if score not in self._points or not self.is_exact]
        if beyond := next(self._beyond_bound(others), None):
            proven = "front" if self.is_exact else "bound"
            reason = f"beats the proven {proven}" if self.bound else "cannot be: the problem is infeasible"
            raise InvalidSolution(f"The point {list(self.problem.values(beyond))} of {algorithm} {reason}.")

    def _beyond_bound(self, scores: list[Score]) -> Iterator[Score]:
        """Floats only say which of the bound's scores to try first."""
        bound = np.asfortranarray(self.bound_values * self.signs)
        for score, values in zip(scores, self.problem.table(scores) * self.signs):
            places = chain(map(int, np.flatnonzero(covers_rows(bound, values))), range(len(bound)))
            if not any(covers(self.bound[place], score) for place in places):
                yield score

    def coverage(self, scores: Iterable[Score]) -> float:
        return len(self._points.intersection(scores)) / len(self._points) if self._points else np.nan

    def hv_ratios_along(self, trace: Trace) -> Iterable[float]:
        return map(self.hv_ratio, self.values_along(trace))

    def values_along(self, trace: Trace) -> Iterable[Floats]:
        values = np.empty_like(trace.scores, dtype=float)
        for place, axis in enumerate(self.problem.axes):
            distinct, places = np.unique(trace.scores[:, place], return_inverse=True)
            values[:, place] = np.array([axis.value(each) for each in distinct.tolist()], float)[places]
        return trace._replace(scores=values).fronts()
