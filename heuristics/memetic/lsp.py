"""Breeding for lsp."""

from collections import deque
from fractions import Fraction

import numpy as np

from ...instances.problems import LspProblem
from .bandwidth import SLIVER, BandwidthBreeder, Routing, T
from .run import Run

FULL = Fraction(1)


class LspBreeder(BandwidthBreeder):
    def __init__(self, problem: LspProblem, run: Run[Routing]) -> None:
        super().__init__(problem, run, problem.sizes, problem.costs)
        self.recent: deque[Routing] = deque(maxlen=8)
        self.objectives = len(problem.objectives)
        if np.isinf(self.traffic.least).any():
            self.effort = 0
        self.least_cost = (
            int(problem.sizes @ self.traffic.least.clip(max=2**53).astype(np.int64)) if self.effort else 0
        )
        self.least_level = min((Fraction(score[-1]) for score in run.floor), default=Fraction(0))
        self.ideal = (self.least_cost, 0)[: self.objectives]

    def start(self) -> None:
        self._breed_afresh(FULL)

    def breed(self) -> None:
        archive, choices = self.run.archive, self.run.choices
        if archive and self.objectives == 2:
            parent, level = self._parent_and_level()
        else:
            parent, level = choices.choice([*self.recent, *archive.members]), FULL
        if choices.random() < T["fresh"] and len(self.problem.sizes) < 1000:
            self._breed_afresh(level)
        else:
            self.inherit(
                parent,
                choices.choice([*self.recent, *archive.members]) if choices.random() < T["cross"] else None,
            )
            self._offer(self.improved(level, np.empty(0, np.int64), self.least_cost))

    def _parent_and_level(self) -> tuple[Routing, Fraction]:
        """Aim below the least utilisation, or at the cheapest end, or into a gap of the front."""
        archive, choices = self.run.archive, self.run.choices
        order = archive.table[:, 1].argsort().tolist()
        draw = choices.random()
        if draw < 0.3 or (len(order) == 1 and draw < 0.9):
            parent = archive.members[order[0]]
            level = parent.utilisation * Fraction(1 - 0.3 * choices.random() ** 3)
            return parent, max(level - SLIVER, self.least_level)
        if draw < 0.4 or len(order) == 1:
            return archive.members[order[-1]], FULL
        areas = np.abs(np.diff(archive.table[order], axis=0).prod(axis=1)) + 1e-300
        (gap,) = choices.choices(range(len(areas)), np.sqrt(areas).tolist())
        low, high = (archive.members[place] for place in order[gap : gap + 2])
        share = Fraction(choices.choice([0, choices.random(), choices.random(), 1]))
        level = max(low.utilisation, low.utilisation + share * (high.utilisation - low.utilisation) - SLIVER)
        return choices.choice([low, high]), level

    def _breed_afresh(self, level: Fraction) -> None:
        self.inherit(self.blank)
        sizes = self.problem.sizes
        order = np.argsort(-sizes * self.run.arrays.uniform(1, 2, len(sizes)))
        self._offer(self.improved(level, order, self.least_cost))

    def _offer(self, child: Routing) -> None:
        self.recent.append(child)
        if child.utilisation <= 1:
            self.run.archive.offer((child.cost, child.utilisation)[: self.objectives], child)
