"""What a rule that routes one demand after another returns if it is stopped on the way."""

from typing import Literal

from ..core.clock import Clock
from ..instances.problems import Problem
from ..instances.result import Result


def unfinished(name: str, problem: Problem, clock: Clock) -> Result:
    stop: Literal["interrupt", "time"] = "interrupt" if clock.interrupted else "time"
    note = f"{name} was stopped before it had routed all demands."
    return Result(problem, "heuristic", (), clock.elapsed, stopped_by=stop, notes=(note,))
