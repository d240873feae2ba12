"""How each of the searches begins and ends."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Literal

from ...core.clock import Budget, Clock
from ...core.dominance import Score
from ...instances.algorithm import BuiltIn
from ...instances.problems import PathProblem, Scope
from ...instances.result import Result, Status
from ...instances.solution import Point
from .label_search import LabelSetting
from .lookahead import PathQuery

# With fewer arcs, a query that is answered at once is over before a Ctrl-C could save any time. Listening
# for one would take a good part of it.
ARCS_WORTH_LISTENING = 50_000


class PathSearch(BuiltIn):
    scope: ClassVar[Scope] = {"path": ("bounds", "bandwidth")}

    def solve(self, problem: PathProblem, budget: Budget, seed: int = 0) -> Result:
        clock = Clock(budget.seconds)
        if problem.network.arc_count < ARCS_WORTH_LISTENING:
            return self._answer(problem, budget, clock, seed)
        with clock.stopping_at_interrupt():
            return self._answer(problem, budget, clock, seed)

    def _answer(self, problem: PathProblem, budget: Budget, clock: Clock, seed: int) -> Result:
        query, result = PathQuery(problem), None
        if obstacle := query.obstacle:
            result = Result(problem, "infeasible", (), clock.elapsed, notes=(obstacle,))
        elif budget.seconds is None or not clock.expired:
            result = self._at_once(query, budget, clock)
        if result is None:
            with clock.stopping_at_interrupt():
                result = self._search(query, budget, clock, seed)
        # Not after an exception, which may leave the arrays in any state.
        query.close()
        return result

    def _at_once(self, query: PathQuery, budget: Budget, clock: Clock) -> Result | None:
        """The result, if it can be had in about the time that the whole look-ahead takes."""
        return None

    @abstractmethod
    def _search(self, query: PathQuery, budget: Budget, clock: Clock, seed: int) -> Result: ...


def finished(problem: PathProblem, clock: Clock, points: Sequence[Point], status: Status) -> Result:
    if not points:
        note = "Each bound can be met, but no route meets them all at once."
        return Result(problem, "infeasible", (), clock.elapsed, notes=(note,))
    return Result(problem, status, tuple(points), clock.elapsed)


def cut_short(search: LabelSetting, clock: Clock, points: Sequence[Point], bound: Sequence[Score]) -> Result:
    cause: Literal["time", "memory", "interrupt"]
    cause = "interrupt" if clock.interrupted else "memory" if search.is_out_of_memory else "time"
    return Result(search.query.problem, "incomplete", tuple(points), clock.elapsed, tuple(bound), cause)
