"""What one run may still spend, and what it has found."""

import math
import sys
from collections.abc import Iterator, Sequence
from random import Random
from typing import Generic, Protocol

import numpy as np

from ...instances.budget import Budget, Clock
from ...instances.messages import counted
from ...instances.solution import Score, Solution
from ..chance import seeded
from ..tracing import Moment
from .archive import Archive, Member

MOMENT_SPACING = 1.08


class Run(Generic[Member]):
    """`floor` is a lower bound set, or empty. Python draws from `choices` and `arrays`, kernels from `stream`."""

    def __init__(
        self, archive: Archive[Member], budget: Budget, clock: Clock, floor: Sequence[Score], seed: int
    ) -> None:
        self.archive, self.budget, self.clock, self.floor = archive, budget, clock, floor
        self.began = clock.elapsed
        self.choices, self.arrays, self.stream = Random(int(seed)), np.random.default_rng(seed), seeded(seed)
        self.evaluations = self.generations = 0
        self.moments: list[Moment] = []

    @property
    def seconds(self) -> float:
        return self.clock.elapsed - self.began

    @property
    def left(self) -> int:
        return (self.budget.evaluations or sys.maxsize) - self.evaluations

    @property
    def is_over(self) -> bool:
        return self.left <= 0 or self.clock.expired or self.seconds >= (self.budget.seconds or math.inf)

    def is_done(self, ideal: Score) -> bool:
        return (
            self.is_over
            or self.archive.covers(ideal)
            or (bool(self.floor) and all(map(self.archive.covers, self.floor)))
        )

    def record(self) -> None:
        """Note this moment. Past ones thin out, so that each is some share of the run later than the last."""
        moments = self.moments
        if len(moments) > 1 and moments[-1].generations < MOMENT_SPACING * moments[-2].generations:
            moments.pop()
        moments.append(Moment(self.generations, self.evaluations, self.seconds, self.archive.table))
        self.budget.progress(
            f"memetic: {counted(len(self.archive), 'point')} after {self.evaluations:,} evaluations"
        )

    def portions(self, moves: int, most: int) -> Iterator[int]:
        """Split a local search into short calls, between which the budget is checked and Ctrl-C is heard."""
        while moves > 0 and not self.is_over:
            portion = min(moves, most, self.left)
            moves -= portion
            yield portion

    def neglected(self) -> int:
        """A place in the archive, of a member that has seldom been a parent."""
        visits = self.archive.visits
        places = self.choices.choices(range(len(visits)), k=4)
        return self.archive.visit(min(places, key=visits.__getitem__))


class Breeder(Protocol[Member]):
    """A problem's operators. It offers its children to the run's archive and counts its evaluations.

    `effort` is how often to breed where no budget is given: 0 if plainly nothing is feasible.
    No solution is better than `ideal` in any objective.
    """

    effort: int
    ideal: Score

    def start(self) -> None: ...

    def breed(self) -> None: ...

    def solution(self, member: Member) -> Solution: ...
