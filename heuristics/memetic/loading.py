"""A routing of traffic under search, and what it costs."""

from typing import NamedTuple

from ...core.arrays import Floats, Ints
from ...core.kernels import no_alloc, no_alloc_inlined
from .route_table import RouteTable

# A routing is judged by the first four, in this order, and the next four are those of the best so far.
EXCESS, OVERSHOOT, COST, OTHERS, BEST_EXCESS, BEST_OVERSHOOT, BEST_COST, BEST_OTHERS = range(8)
ROUTED, FEWEST_ROUTED, MOST_ROUTED, ELIGIBLE, TOTALS = range(8, 13)
# What a capped sum weighs below its cap, in unit rates.
TIE_BREAK = 0.01


class CappedSums(NamedTuple):
    """The objectives that add up, other than the cost, a row each.

    A demand adds its weight times its arcs' `costs`, or its forfeit if it has no route. At its unit rate a
    sum weighs about as much as the cost.
    """

    weights: Ints
    costs: Ints
    forfeits: Ints
    unit_rates: Floats


class DemandCosts(NamedTuple):
    """A route costs its demand's weight times its arcs' `costs`, which add up to `least` or more.

    An arc's twin is the reverse arc that shares its capacity, or else itself. Twins have one load and price.
    """

    sizes: Ints
    weights: Ints
    least: Floats
    costs: Ints
    twins: Ints
    noise: Floats
    capped: CappedSums
    # The price at which overloading an arc costs a typical demand as much as one more hop.
    unit_price: float
    temperature: float
    surcharge: int
    # In unit rates.
    dearest_rate: float


class Loading(NamedTuple):
    """`spare` is each arc's limit less its load, and `slack` each capped sum's cap less its value.

    What they fall below 0 adds up to EXCESS and OVERSHOOT in `totals`, and is paid at `prices` and `rates`.
    `differs` marks the demands that may have another route in `best`.
    """

    routes: RouteTable
    spare: Ints
    prices: Floats
    slack: Ints
    rates: Floats
    totals: Ints
    best: RouteTable
    differs: Ints
    # The demands that the current chain has moved, and the routes they had.
    moved: Ints
    former: RouteTable


@no_alloc_inlined
def shift(traffic: DemandCosts, loading: Loading, demand: int, sign: int) -> float:
    """Put a demand's load on its route, or take it off. Returns the change in cost and penalties.

    Its parts get only the arrays that they need, as passing all would take longer than their work.
    """
    route, totals = loading.routes[demand], loading.totals
    if route[0] == 0:
        return 0.0
    size, surcharge = sign * traffic.sizes[demand], traffic.surcharge
    cost, more, penalty = _shift_load(
        route, size, surcharge, traffic.costs, traffic.twins, loading.spare, loading.prices
    )
    cost *= sign * traffic.weights[demand]
    totals[EXCESS] += more
    totals[COST] += cost
    totals[ROUTED] += sign
    if len(loading.slack):
        penalty += _shift_sums(route, demand, sign, traffic.capped, loading.slack, loading.rates, totals)
    return cost + penalty


@no_alloc
def _shift_load(
    route: RouteTable, size: int, surcharge: int, costs: Ints, twins: Ints, spare: Ints, prices: Floats
) -> tuple[int, int, float]:
    cost, added, penalty = 0, 0, 0.0
    for hop in range(1, route[0] + 1):
        arc = route[hop]
        more = excess(surcharge, spare[arc] - size) - excess(surcharge, spare[arc])
        spare[arc] = spare[twins[arc]] = spare[arc] - size
        cost, added, penalty = cost + costs[arc], added + more, penalty + more * prices[arc]
    return cost, added, penalty


@no_alloc
def _shift_sums(
    route: RouteTable, demand: int, sign: int, capped: CappedSums, slack: Ints, rates: Floats, totals: Ints
) -> float:
    penalty = 0.0
    for row in range(len(slack)):
        used = 0
        for hop in range(1, route[0] + 1):
            used += capped.costs[row, route[hop]]
        used = sign * (capped.weights[row, demand] * used - capped.forfeits[row, demand])
        more = overshoot(slack[row] - used) - overshoot(slack[row])
        slack[row] -= used
        totals[OVERSHOOT] += more
        totals[OTHERS] += used
        penalty += more * rates[row] + used * TIE_BREAK * capped.unit_rates[row]
    return penalty


@no_alloc_inlined
def excess(surcharge: int, spare: int) -> int:
    """With a surcharge, as a sliver too much takes as long a detour to mend as a whole demand does."""
    return surcharge - spare if spare < 0 else 0


@no_alloc_inlined
def overshoot(slack: int) -> int:
    return -slack if slack < 0 else 0
