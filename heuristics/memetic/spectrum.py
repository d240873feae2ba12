"""Breeding for rsa: a child is bred for a width, and made to use as few slots as it can within it."""

from typing import NamedTuple

import numpy as np

from ...instances.arrays import Floats, Ints
from ...instances.problems import RsaProblem
from ...instances.solution import Solution
from . import retuning
from .routing import Table, empty_table, router_for, routes_in, shortest_routes, trimmed
from .run import Run

T = dict(
    f1=0.9,
    f2=0.5,
    heed=1,
    d1=0.02,
    d2=1.0,
    low=0.3,
    hand=0.1,
    rise=0.3,
    any=0.2,
    noise=0.05,
    p0=2.0,
    moves=50,
    cross=0.2,
    effort=1.0,
    narrow=0.4,
)
NO_USAGE = 2**62


class Assignment(NamedTuple):
    """Slots count from 0, in multiples of the sizes' greatest common divisor."""

    routes: Table
    first_slots: Ints


class Attempt(NamedTuple):
    """A search for a new least width that has not got rid of its clashes yet."""

    assignment: Assignment
    prices: Floats


class SpectrumBreeder:
    def __init__(self, problem: RsaProblem, run: Run[Assignment]) -> None:
        self.problem, self.run = problem, run
        self.grain = int(np.gcd.reduce(problem.sizes))
        self.sizes, self.slots = problem.sizes // self.grain, problem.slots // self.grain
        count, arcs = len(self.sizes), problem.network.arc_count
        self.router = router_for(problem, np.ones(arcs, np.int64), np.ones(arcs, bool))
        self.shortest, self.least_hops = shortest_routes(problem, self.router)
        self.noise = T["noise"] * self.run.arrays.random(arcs + 1024)
        self.least_usage = int(self.sizes @ self.shortest[:, 0])
        known = min((int(score[0]) for score in run.floor), default=0)
        self.least_width = max(self._width_at_nodes(), -(-known // self.grain))
        self.ideal = (self.least_width * self.grain, self.least_usage * self.grain)
        self.attempt: Attempt | None = None
        self.stride = 0.125
        self.moves = int(min(T["moves"] * count, 20_000))
        is_hopeless = np.isinf(self.least_hops).any() or self.least_width > self.slots
        work = 2.5e8 / (arcs + 50) / (2 * self.least_width)
        self.effort = 0 if is_hopeless else int(T["effort"] * min(10 * count, max(work / self.moves, 20)))

    def solution(self, member: Assignment) -> Solution:
        return Solution(routes_in(member.routes), tuple((member.first_slots * self.grain + 1).tolist()))

    def start(self) -> None:
        self.first = self._first_fit()
        self.run.evaluations += 1
        self._offer(self.first)

    def breed(self) -> None:
        archive, choices = self.run.archive, self.run.choices
        front = sorted(zip(archive.scores, archive.members), key=lambda pair: pair[0])
        widths = [int(score[0]) // self.grain for score, _ in front]
        if not front:
            return self._narrow(self.first, self.slots + 1)
        widest = widths[-1] - 1 if front[-1][0][1] == self.ideal[1] else self.slots
        if widths[0] > self.least_width and (
            widest < widths[0] or self.attempt is None or choices.random() < T["narrow"]
        ):
            return self._narrow(front[0][1], widths[0])
        place = choices.randrange(max(1, len(front) - (widest < widths[-1])))
        width = choices.randint(widths[place], max(widths[place], [*widths, widest + 1][place + 1] - 1))
        width = choices.choice([width, max(widths[place], [*widths, widest + 1][place + 1] - 1)])
        parent = choices.choice(front[place : place + 2])[1]
        if choices.random() < T["cross"]:
            parent = self._crossed(parent, choices.choice(archive.members))
        self._improve(
            parent, self._prices(width), self.least_usage, int(front[place][0][1]) // self.grain + 1
        )

    def _narrow(self, parent: Assignment, narrowest: int) -> None:
        """Aim below the least width so far, by a stride that halves at each failure."""
        width = max(
            self.least_width, narrowest - max(1, int(self.stride * narrowest) * bool(self.run.archive))
        )
        prices = self._prices(width)
        if self.attempt is not None and len(self.attempt.prices) == width:
            parent, prices = self.attempt
        spectrum = self._improve(parent, prices, NO_USAGE - 1, NO_USAGE)
        self.attempt = None
        if spectrum.totals[retuning.BEST_USAGE] == NO_USAGE:
            self.attempt = Attempt(Assignment(spectrum.routes, spectrum.first_slots), prices)
            self.stride /= 2

    def _prices(self, width: int) -> Floats:
        return np.full((width, self.problem.network.arc_count), float(T["p0"]))

    def _crossed(self, parent: Assignment, mate: Assignment) -> Assignment:
        """The mate's placements for the demands that it has below a random slot, and the parent's for the rest."""
        taken = mate.first_slots <= self.run.choices.choice(mate.first_slots)
        routes = self._widened(parent.routes)
        routes[taken, : mate.routes.shape[1]] = mate.routes[taken]
        return Assignment(routes, np.where(taken, mate.first_slots, parent.first_slots))

    def _improve(self, parent: Assignment, prices: Floats, enough: int, bar: int) -> retuning.Spectrum:
        run, (width, arcs) = self.run, prices.shape
        routes, first_slots = self._widened(parent.routes), parent.first_slots.copy()
        outside = np.flatnonzero(first_slots + self.sizes > width)
        routes[outside, 0] = 0
        spectrum = retuning.Spectrum(
            self.sizes,
            self.least_hops,
            routes,
            first_slots,
            np.zeros(prices.shape, np.int64),
            prices,
            np.array([0, 0, bar]),
            np.zeros_like(routes),
            first_slots.copy(),
            np.empty(arcs),
            self.noise,
            np.array([T[k] for k in ["f1", "f2", "heed", "d1", "d2", "low", "hand", "rise", "any"]], float),
        )
        retuning.settle(self.router, spectrum, outside[np.argsort(-self.sizes[outside])], run.stream)
        run.evaluations += 1
        for portion in run.portions(self.moves, 1 + 5_000_000 // prices.size):
            moved = retuning.retune(self.router, spectrum, portion, enough, run.stream)
            run.evaluations += moved
            if moved < portion:
                break
        if spectrum.totals[retuning.BEST_USAGE] < bar:
            self._offer(Assignment(trimmed(spectrum.best_routes), spectrum.best_slots))
        return spectrum

    def _widened(self, routes: Table) -> Table:
        table = empty_table(self.problem, len(routes))
        table[:, : routes.shape[1]] = routes
        return table

    def _offer(self, child: Assignment) -> None:
        width, usage = int((child.first_slots + self.sizes).max()), int(self.sizes @ child.routes[:, 0])
        if width <= self.slots:
            self.run.archive.offer((width * self.grain, usage * self.grain), child)

    def _first_fit(self) -> Assignment:
        """Shortest routes, and the lowest free slots for each demand in turn, from the one that uses most."""
        routes, sizes = routes_in(self.shortest), self.sizes.tolist()
        taken = [0] * self.problem.network.arc_count
        first_slots = np.zeros(len(sizes), np.int64)
        for demand in np.argsort(-self.sizes * self.least_hops, kind="stable").tolist():
            busy = 0
            for arc in routes[demand] or ():
                busy |= taken[arc]
            first_slots[demand] = first = _lowest_gap(busy, sizes[demand])
            for arc in routes[demand] or ():
                taken[arc] |= ((1 << sizes[demand]) - 1) << first
        return Assignment(trimmed(self.shortest), first_slots)

    def _width_at_nodes(self) -> int:
        """No width is below a demand's size, or a node's traffic shared evenly among its arcs."""
        problem, network, width = self.problem, self.problem.network, int(self.sizes.max())
        for ends, arc_ends in ((problem.sources, network.tails), (problem.targets, network.heads)):
            arcs = np.bincount(arc_ends, minlength=len(network.nodes)).clip(min=1)
            width = max(width, int(np.ceil(np.bincount(ends, self.sizes, len(arcs)) / arcs).max()))
        return width


def _lowest_gap(busy: int, size: int) -> int:
    """Where the first run of `size` zero bits begins.

    >>> _lowest_gap(0b100101, 1), _lowest_gap(0b100101, 2), _lowest_gap(0b100101, 3)
    (1, 3, 6)
    """
    free, length = ~busy, 1
    while length < size:
        step = min(length, size - length)
        free, length = free & (free >> step), length + step
    return (free & -free).bit_length() - 1
