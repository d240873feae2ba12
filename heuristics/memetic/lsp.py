"""Breeding for lsp."""

from collections import deque
from fractions import Fraction

import numpy as np

from ...instances.arrays import Ints
from ...instances.problems import LspProblem
from .balancing import sweep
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
            self._finish(level, np.empty(0, np.int64))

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
        self._finish(level, order)

    def _balance(self) -> None:
        run, loading, unit_price = self.run, self.loading, self.traffic.unit_price
        tolls = loading.prices * T.get("keep", 1)
        for softness in np.geomspace(T["d0"], T["d1"], int(T["sweeps"])):
            if run.is_over:
                break
            slopes = unit_price / (softness * self.limits.clip(min=1))
            demands = run.arrays.permutation(len(loading.routes))[: run.left]
            sweep(self.router, self.traffic, loading, demands, tolls, slopes)
            run.evaluations += len(demands)
            tolls = (tolls - slopes * loading.spare).clip(min=0)
        loading.prices[:] = tolls + T["up"] * unit_price

    def _finish(self, level: Fraction, newcomers: Ints) -> None:
        self.load(level, newcomers)
        count = len(self.problem.sizes)
        if self.run.choices.random() < count / (count + T["bal"] * len(self.limits)):
            self._balance()
        child = self.improved(self.moves, self.least_cost)
        self.recent.append(child)
        if child.utilisation <= 1:
            self.run.archive.offer((child.cost, child.utilisation)[: self.objectives], child)
