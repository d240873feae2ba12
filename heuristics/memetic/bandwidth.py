"""What lsp and mpls share: a child is bred for a level of utilisation, and made as cheap as it can be there."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...instances.arrays import Floats, Ints
from ...instances.problems import BandwidthProblem
from ...instances.solution import Solution
from . import rerouting
from .routing import Table, empty_table, router_for, routes_in, shortest_routes, trimmed
from .run import Run

T = dict(
    decay=0.5,
    focus=0.5,
    rise=0.2,
    low=0.01,
    bold=0.7,
    chain=5,
    swap=0.3,
    any=0.2,
    draws=4,
    noise=0.1,
    temp=0.03,
    clip=5,
    moves=20,
    cross=0.5,
    effort=1.0,
    fresh=0.05,
    p0=1.0,
    toll=0.5,
    mm=1,
    sweeps=30,
    d0=2,
    d1=0.05,
    eta=1.0,
    bal=5,
    pol=0.3,
    up=0.1,
)
SLIVER = Fraction(1, 2**110)
"""Less than any two utilisations differ by."""


class Routing(NamedTuple):
    routes: Table
    prices: Floats
    cost: int
    utilisation: Fraction


class BandwidthBreeder:
    def __init__(self, problem: BandwidthProblem, run: Run[Routing], weights: Ints, costs: Ints) -> None:
        self.problem, self.run = problem, run
        count, arcs = len(problem.sizes), len(costs)
        self.router = router_for(problem, costs, problem.capacities >= problem.sizes.min())
        self.shortest, least = shortest_routes(problem, self.router)
        self.grain = int(np.gcd.reduce(problem.sizes))
        self.capacities, self.capacity_of = np.unique(problem.capacities, return_inverse=True)
        arc_cost = float(np.median(costs[costs > 0])) if costs.any() else 1.0
        move_cost = arc_cost * weights.mean()
        noise = T["noise"] * arc_cost * self.run.arrays.random(arcs + 1024)
        self.traffic = rerouting.Traffic(
            problem.sizes,
            weights,
            least,
            costs,
            noise,
            move_cost / problem.sizes.mean(),
            T["temp"] * arc_cost,
            np.array([T[k] for k in ["decay", "focus", "rise", "low", "bold", "chain", "swap", "any", "draws"]], float),
            int(T["toll"] * problem.sizes.min()),
        )
        self.loading = rerouting.Loading(
            empty_table(problem, count),
            np.zeros(arcs, np.int64),
            np.zeros(arcs),
            np.zeros(5, np.int64),
            empty_table(problem, count),
            np.zeros(count, np.int64),
            np.zeros(rerouting.LONGEST_CHAIN + 1, np.int64),
            empty_table(problem, rerouting.LONGEST_CHAIN + 1),
        )
        self.blank = Routing(
            np.zeros((count, 1), np.int32), np.full(arcs, T["p0"] * self.traffic.unit_price), 0, Fraction(0)
        )
        self.moves = int(min(T["moves"] * count, 10_000))
        self.effort = int(T["effort"] * min(30 * count, max(20, 600_000 // self.moves)))

    def solution(self, member: Routing) -> Solution:
        return Solution(routes_in(member.routes))

    def inherit(self, parent: Routing, mate: Routing | None = None) -> Table:
        """Begin a child as its parent, but with the mate's routes for the demands that pass a random node."""
        routes = self.loading.routes
        routes[:, : parent.routes.shape[1]] = parent.routes
        self.loading.prices[:] = parent.prices.clip(max=T["clip"] * self.traffic.unit_price)
        if mate is not None:
            node = self.run.choices.randrange(len(self.problem.network.nodes))
            taken = (self.problem.network.tails[mate.routes[:, 1:]] == node).any(axis=1) & (
                mate.routes[:, 0] > 0
            )
            routes[taken, : mate.routes.shape[1]] = mate.routes[taken]
        return routes

    def load(self, level: Fraction, newcomers: Ints) -> None:
        """Set the child against the limits of this level of utilisation, and route `newcomers` too."""
        self.loading.spare[:] = self.limits = self.limits_at(level)
        rerouting.load(self.traffic, self.loading)
        rerouting.admit(self.router, self.traffic, self.loading, newcomers, self.run.stream)
        self.run.evaluations += 1

    def improved(self, moves: int, enough: int) -> Routing:
        """The best that local search finds from the child. It ends early at a cost of `enough`."""
        run, loading = self.run, self.loading
        rerouting.restart(loading)
        for portion in run.portions(moves, 1 + 1_000_000 // len(loading.spare)):
            tried = rerouting.reroute(self.router, self.traffic, loading, portion, enough, run.stream)
            run.evaluations += tried
            if tried < portion:
                break
        best = trimmed(loading.best)
        loading.spare[:] = 0
        rerouting.load(self.traffic, loading._replace(routes=best))
        cost = int(loading.totals[rerouting.COST])
        return Routing(best, loading.prices.copy(), cost, self._utilisation(-loading.spare))

    def limits_at(self, level: Fraction) -> Ints:
        top, bottom = level.numerator, level.denominator * self.grain
        limits = [max(0, capacity * top // bottom) * self.grain for capacity in self.capacities.tolist()]
        return np.array(limits)[self.capacity_of]

    def _utilisation(self, loads: Ints) -> Fraction:
        """Above 1 wherever a load passes its capacity, be that 0."""
        fullest = np.zeros(len(self.capacities), np.int64)
        np.maximum.at(fullest, self.capacity_of, loads)
        top, bottom = 0, 1
        for load, capacity in zip(fullest.tolist(), self.capacities.tolist()):
            if load * bottom > top * capacity:
                top, bottom = load, capacity
        return Fraction(top, bottom) if bottom else Fraction(2)
