"""SAMCRA-LA-MO: the whole Pareto front of a path problem."""

import math
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

from ...instances.budget import Budget, Clock, untimed
from ...instances.problems import PathProblem
from ...instances.result import Result
from ...instances.solution import Point, front_of, minimal
from .bound import bound_on_the_rest
from .corridor import Narrowing
from .planes import Planes
from .query import Query
from .results import cut_short, finished, infeasible
from .search import Search

# A search on two metrics has proved long after this many labels, and one for each node.
PLAIN_LABELS = 10_000
# Shares of a time limit: what is left when the search is first put aside, and what each aid then gets.
LEFT_AT_PAUSE = 0.5
FOR_PLANES = 0.05
FOR_MEMETIC = 0.15
LEFT_AT_END = 0.03
# The aids' limits where it is memory that ran out.
MOST_PLANES = 500
SECONDS_WITHOUT_LIMIT = 5.0


@dataclass(frozen=True)
class SamcraLaMo:
    """Label setting with a vector for a length, look-ahead and dominance (Pham et al., section VI)."""

    def solve(self, problem: PathProblem, budget: Budget, seed: int = 0) -> Result:
        clock = Clock(budget.seconds)
        with clock.stopping_at_interrupt():
            query = Query(problem)
            if obstacle := query.obstacle:
                return infeasible(problem, clock, obstacle)
            return _Run(query, budget, clock, seed).result()


class _Run:
    """Each point of the front is one of `known`, or one that `search` has found or will find."""

    def __init__(self, query: Query, budget: Budget, clock: Clock, seed: int) -> None:
        self.query, self.budget, self.clock, self.seed = query, budget, clock, seed
        self.known: list[Point] = []
        # The key drops out of the dominance test, so fronts stay smallest if it is the finest objective.
        key = max(
            range(query.objectives),
            key=lambda metric: (query.ceiling[metric] - query.ideal[metric]).bit_length(),
        )
        self.search = Search(query, query.packed(key), budget)

    @cached_property
    def planes(self) -> Planes:
        return Planes(self.query)

    def result(self) -> Result:
        query, clock, limit = self.query, self.clock, self.budget.seconds or 0.0
        pause = LEFT_AT_PAUSE * limit if limit < math.inf else 0.0
        if query.metrics == 2:
            self.search.run(clock, most_settled=PLAIN_LABELS + query.nodes, seconds_to_spare=pause)
            if not self.search.is_finished:
                narrowing = Narrowing(self.search, self.planes, self.budget, clock)
                last = narrowing.last_search(seconds_to_spare=pause * LEFT_AT_END)
                self.known.extend(narrowing.points)
                if last is None:
                    return finished(query.problem, clock, narrowing.points)
                self.search = last
        self.search.run(clock, seconds_to_spare=pause)
        if not self.search.is_finished:
            self._gather_planes_and_points(limit if pause else SECONDS_WITHOUT_LIMIT)
            self.search.run(clock, seconds_to_spare=pause * LEFT_AT_END / LEFT_AT_PAUSE)
        return self._conclusion()

    def _gather_planes_and_points(self, seconds: float) -> None:
        """The search works from one end of the front. These cover all of it, in case that does not finish."""
        clock, planes = self.clock, self.planes
        end = clock.elapsed + FOR_PLANES * seconds
        while (
            self.query.metrics > 1
            and len(planes.found) < MOST_PLANES
            and not clock.expired
            and clock.elapsed < end
        ):
            planes.search_anywhere()
        self.known.extend(planes.points)
        if not clock.expired:
            with untimed():
                from ...heuristics.memetic import Memetic
            budget = Budget(FOR_MEMETIC * seconds, progress=self.budget.progress)
            self.known.extend(Memetic().search(self.query.problem, budget, self.seed, clock).points)

    def _conclusion(self) -> Result:
        problem, search = self.query.problem, self.search
        points = (
            front_of([*search.points, *self.known])
            if self.known
            else sorted(search.points, key=itemgetter(0))
        )
        if not search.is_finished:
            scores = [point.score for point in points]
            bound = minimal([*scores, *bound_on_the_rest(search, self.planes.found)])
            if bound != scores:
                return cut_short(search, self.clock, points, bound)
        return finished(problem, self.clock, points)
