"""The loop that the four problems share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...instances.budget import Budget, Clock, untimed
from ...instances.messages import require
from ...instances.problems import Problem
from ...instances.result import Result
from ...instances.solution import Point, Score, front_of
from ..tracing import trace_of
from .archive import Archive
from .run import Breeder, Run

# A front with more routes than this takes longer to verify and print than to find.
MOST_ROUTES = 400_000
LEAST_ROOM = 8


@dataclass(frozen=True)
class Memetic:
    """`population` children make a generation. Without `archive`, no more points than that are kept."""

    population: int = 20
    archive: bool = True

    def __post_init__(self) -> None:
        require(self.population >= 1, f"population must be 1 or more, not {self.population}.")

    def solve(self, problem: Problem, budget: Budget, seed: int) -> Result:
        return self.search(problem, budget, seed, Clock())

    def search(
        self, problem: Problem, budget: Budget, seed: int, clock: Clock, floor: Sequence[Score] = ()
    ) -> Result:
        """`solve` inside another solver: it also ends when `clock` expires, or on meeting the bound `floor`."""
        room = max(LEAST_ROOM, MOST_ROUTES // len(problem.sources)) if self.archive else self.population
        archive: Archive[Any] = Archive(len(problem.objectives), room)
        run = Run(archive, budget, clock, floor, seed)
        breeder = _breeder(problem, run)
        if breeder.effort:
            breeder.start()
        run.record()
        is_unlimited = (budget.seconds, budget.evaluations, budget.generations) == (None, None, None)
        last = math.ceil(breeder.effort / self.population) if is_unlimited else budget.generations
        while breeder.effort and run.generations != last and not run.is_done(breeder.ideal):
            run.generations += 1
            for _ in range(self.population):
                breeder.breed()
                if run.is_done(breeder.ideal):
                    break
            run.record()
        points = front_of(map(Point, archive.scores, map(breeder.solution, archive.members)))
        return Result(
            problem,
            "heuristic",
            points,
            run.seconds,
            evaluations=run.evaluations,
            generations=run.generations,
            trace=trace_of(run.moments),
        )


def _breeder(problem: Any, run: Run[Any]) -> Breeder[Any]:
    with untimed():
        if problem.kind == "path":
            from .path import PathBreeder as Chosen
        elif problem.kind == "rsa":
            from .spectrum import SpectrumBreeder as Chosen
        elif problem.kind == "lsp":
            from .lsp import LspBreeder as Chosen
        else:
            from .mpls import MplsBreeder as Chosen
    return Chosen(problem, run)
