"""Breeding for mpls."""

from fractions import Fraction

import numpy as np

from ...instances.arrays import Floats
from ...instances.problems import MplsProblem
from .bandwidth import SLIVER, BandwidthBreeder, Routing, T
from .rerouting import REJECTED
from .run import Run

FULL = Fraction(1)


class MplsBreeder(BandwidthBreeder):
    def __init__(self, problem: MplsProblem, run: Run[Routing]) -> None:
        ones = np.ones(len(problem.sizes), np.int64)
        super().__init__(problem, run, ones, np.ones(problem.network.arc_count, np.int64))
        self.needs = _least_utilisations(problem)
        self.least_hops = least = np.where(self.needs <= 1, self.traffic.least, np.inf)
        self.fewest, self.most = int(np.isinf(least).sum()), problem.max_rejected
        self.ideal = (0, self.fewest, 0)
        self.latest = self.blank
        self.moves = int(self.moves * T.get("mm", 0.25)) + 10
        self.effort = int(
            T["effort"] * min(2 * len(least) ** 2 + 20 * len(least), max(20, 500_000 // (self.moves + 60)))
        )
        if self.fewest > self.most:
            self.effort = 0

    def start(self) -> None:
        self._breed(self.blank, None, FULL, self.fewest)
        if not self.run.is_over:
            self._breed(self.blank, None, FULL, self.most)

    def breed(self) -> None:
        run, choices = self.run, self.run.choices
        if not run.archive:
            self._breed(choices.choice([self.latest, self.latest, self.blank]), None, FULL, self.most)
        elif choices.random() < T["fresh"]:
            self._breed(self.blank, None, Fraction(choices.random()), choices.randint(self.fewest, self.most))
        else:
            place = run.neglected()
            _, rejected, level = run.archive.scores[place]
            mate = choices.choice(run.archive.members) if choices.random() < T["cross"] * 0.3 else None
            self._breed(run.archive.members[place], mate, *self._aim_near(Fraction(level), int(rejected)))

    def _aim_near(self, level: Fraction, rejected: int) -> tuple[Fraction, int]:
        choices = self.run.choices
        stride = int((1 + (self.most - self.fewest) / 8) ** choices.random())
        rejected += choices.choice([-stride, -stride, 0, 0, stride])
        draw = choices.random()
        if draw < 0.3:
            level = level * Fraction(1 - 0.5 * choices.random() ** 3) - SLIVER
        elif draw < 0.5:
            level += (1 - level) * Fraction(choices.random() ** 2) if draw < 0.45 else 1 - level
        return level, min(max(rejected, self.fewest), self.most)

    def _breed(self, parent: Routing, mate: Routing | None, level: Fraction, rejected: int) -> None:
        is_eligible = self.needs <= float(level) * (1 + 1e-12)
        self.traffic.least[:] = least = np.where(is_eligible, self.least_hops, np.inf)
        rejected = max(rejected, int(np.isinf(least).sum()))
        wanted = len(least) - rejected
        enough = int(np.sort(least)[:wanted].sum())
        if rejected > self.most:
            self.run.evaluations += 1
            return
        hops = self.inherit(parent, mate)[:, 0]
        hops *= is_eligible
        burden = np.maximum(hops, least) * self.problem.sizes ** self.run.choices.random() ** 2
        order = (burden * self.run.arrays.uniform(1, 1.3, len(hops))).argsort()
        routed, waiting = order[hops[order] > 0], order[hops[order] == 0]
        hops[routed[wanted:]] = 0
        self.loading.totals[REJECTED] = np.isfinite(least).sum() - wanted
        self.latest = child = self.improved(level, waiting[: max(0, wanted - len(routed))], enough)
        if child.utilisation <= 1:
            self.run.archive.offer((child.cost, rejected, child.utilisation), child)


def _least_utilisations(problem: MplsProblem) -> Floats:
    """What each demand brings about alone, even on the widest arcs at its two ends."""
    network, widths = problem.network, []
    for ends, arc_ends in ((problem.sources, network.tails), (problem.targets, network.heads)):
        widest = np.zeros(len(network.nodes))
        np.maximum.at(widest, arc_ends, problem.capacities)
        widths.append(widest[ends])
    return problem.sizes / np.minimum(*widths).clip(min=0.5)
