"""Prices for a box from those of one nearby, by the subgradient method: nearly the LP's, and much sooner."""

import numpy as np

from ...core.arrays import Floats, Ints
from ...core.kernels import no_alloc
from .lagrangian import Prices
from .pricing import PricedArcs, Pricer
from .recent_routes import FRESHNESS, RecentRoutes, RouteTable, falling_steps, take_cheapest

ROUNDS, STEPS_PER_ROUND = 4, 50


def adjusted(
    pricer: Pricer, routes: RecentRoutes, start: Prices, limits: Floats, rejected: int | None
) -> Prices:
    """Some arc must have a price at the `start`. With no number `rejected`, a rejection costs 1."""
    traffic, typical = pricer.traffic, start.per_load[start.per_load > 0].mean()
    routes.price(PricedArcs.of(traffic, 0 * limits, start.per_sum, limits))
    prices, taken = pricer.at(start.per_load, start.per_sum, limits)
    paid = routes.least_paid(np.outer(traffic.sizes, start.per_load))
    # Rejection is priced as one more arc.
    per_rejection = 1.0 if rejected is None else np.nan_to_num(prices.per_rejection(rejected), posinf=0)
    charges, room = np.append(start.per_load, per_rejection), np.append(limits, rejected or 0)
    usual, places = np.append(0 * limits + typical, typical * traffic.sizes.mean()), np.arange(len(room))
    for steps in falling_steps(ROUNDS, STEPS_PER_ROUND):
        routes.add(
            taken, prices.distances * (1 + start.error) < np.minimum(paid, start.forfeits + charges[-1])
        )
        paces = (charges + usual) / 2
        paces[-1] *= rejected is not None
        moves = places, paces, np.zeros(len(room)), np.zeros(len(room))
        _follow_loads(routes.table, traffic.sizes, start.forfeits, charges, room, moves, steps, paid)
        prices, taken = pricer.at(charges[:-1].copy(), start.per_sum, limits)
    return prices


@no_alloc
def _follow_loads(
    known: RouteTable,
    sizes: Floats,
    forfeits: Floats,
    charges: Floats,
    room: Floats,
    moves: tuple[Ints, Floats, Floats, Floats],
    steps: Floats,
    paid: Floats,
) -> None:
    """Raise the charges of what is too full, and lower the others. `paid` gets what each demand pays."""
    places, paces, loads, trends = moves
    for step in steps:
        for demand in range(len(sizes)):
            unrouted = forfeits[demand] + charges[-1]
            paid[demand] = take_cheapest(known, demand, sizes[demand], unrouted, places, charges, loads)
            loads[-1] += paid[demand] == unrouted
        for place in range(len(room)):
            excess = min(loads[place] / max(room[place], 1.0) - 1, 1.0)
            trends[place], loads[place] = trends[place] + FRESHNESS * (excess - trends[place]), 0
            charges[place] = max(charges[place] + step * paces[place] * trends[place], 0.0)
