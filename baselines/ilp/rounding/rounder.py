"""From prices to routings: each demand keeps to routes that are nearly its cheapest, and they are packed."""

from typing import NamedTuple

import numpy as np

from ....core.arrays import Floats, Ints
from ....heuristics.rng import seeded
from ...bounds.guides import Guide
from ...bounds.multicommodity import Multicommodity
from ...bounds.route_pool import Choices, PoolMatrix
from .annealing import LONGEST_CHAIN, AnnealingState, RouteMatrix, Schedule, anneal

# No setting suits all instances, so each annealing draws its own from these ranges, in typical prices:
# its first temperature, how much too much a demand may pay, and the least surcharge with its rate of growth.
HOTTEST, REACH, LEAST_SURCHARGE, GROWTH = (0.004, 0.12), (0.3, 3.0), (0.02, 0.2), (0.03, 0.3)
# Where no objective charges for an arc, routes would wander and fill them all. So each costs this much.
THRIFT = (0.03, 0.2)
# Lower surcharges would take apart the routing that an annealing starts from.
FIRST_SURCHARGE = 3.0
# The weights of further objectives are drawn around their prices, at which many routings tie.
SPREAD = 0.05
# An annealing keeps so many routings, a step apart in the number rejected or a 1/TALLY_STEPS in a sum.
SLOTS, TALLY_STEPS = 16, 2000
THINNINGS = 6


class PackingTask(NamedTuple):
    """`start` is a routing to begin with, in place of each demand's cheapest route."""

    guide: Guide
    start: Choices | None
    sweeps: float
    most_steps: int


def packed(traffic: Multicommodity, pool: PoolMatrix, task: PackingTask, rng: np.random.Generator) -> Choices:
    """Routings at the guide's level or near it. Some may break the problem's own limits."""
    guide, size = task.guide, traffic.sizes.mean()
    limits = np.append(traffic.limits(guide.box.level), traffic.top.rejected - 1)
    is_counted = traffic.count_place is not None
    prices = np.append(guide.per_load, 0 if is_counted else guide.per_rejection)
    weights = np.append(guide.per_sum, is_counted * guide.per_rejection)
    weights[1:] *= rng.lognormal(0, SPREAD, len(weights) - 1)
    costs = pool.sums @ weights[:-1] + weights[-1] * pool.is_rejection
    unit = guide.typical_price(traffic)
    hottest, reach, surcharge, growth = np.exp(
        rng.uniform(*np.log([HOTTEST, REACH, LEAST_SURCHARGE, GROWTH]).T)
    )
    if not traffic.per_use.any() and not traffic.per_load.any():
        costs += np.exp(rng.uniform(*np.log(THRIFT))) * unit * pool.loads[:, :-1].sum(axis=1) / size
    reduced = _reduced_costs(pool, (costs + pool.loads @ prices) / unit, limits[:-1])
    is_kept = (reduced <= reach) | pool.is_rejection
    if task.start is not None:
        is_kept[task.start] = True
    kept = np.flatnonzero(is_kept)
    kept = kept[np.lexsort((reduced[kept], pool.owners[kept]))]
    loads, owners = pool.loads[kept], pool.owners[kept]
    first = owners.searchsorted(np.arange(len(traffic.sizes) + 1))
    chosen = first[:-1] if task.start is None else np.flatnonzero(kept == task.start[owners])
    movable = np.flatnonzero(np.diff(first)[owners] > 1)
    if not len(movable):
        return kept[chosen[None]].astype(np.int32)

    # A rejection counts as a load of the mean size, so that one scale of weights suits all rows.
    scales, by_row = np.append(np.ones(len(guide.per_load)), size), loads[movable].tocsc()
    sizes = np.where(pool.is_rejection[kept], size, traffic.sizes[owners])
    places = owners, first, loads.indptr, loads.indices, by_row.indptr, movable[by_row.indices], movable
    columns = RouteMatrix(
        costs[kept] / unit,
        reduced[kept],
        sizes / size,
        _tallies(traffic, pool, kept, kept[chosen]),
        prices * size / scales / unit,
        *(each.astype(np.uint32) for each in places),
    )
    state = _state(columns, chosen, (loads[chosen].sum(axis=0) - limits) * scales / size)
    steps = int(min(task.sweeps * len(movable), task.most_steps)) + 1
    anneal(columns, state, Schedule(hottest, surcharge, 1 + growth, steps), seeded(int(rng.integers(2**32))))
    order = np.argsort(state.least)[: np.isfinite(state.least).sum()]
    return kept[np.vstack([state.best[order], chosen, state.chosen])].astype(np.int32)


def thinned(traffic: Multicommodity, pool: PoolMatrix, choice: Choices, rng: np.random.Generator) -> Choices:
    """Without its dearest routes, for a few numbers of them, where rejections are traded for a sum."""
    routed = np.flatnonzero(~pool.is_rejection[choice])
    spare = traffic.top.rejected - 1 - (len(choice) - len(routed))
    if traffic.problem.place_of("rejected") is None or traffic.forfeits[0].any() or spare < 1:
        return np.empty((0, len(choice)), np.int32)
    lost = traffic.forfeits[:, routed].sum(axis=0).clip(min=1)
    ranks = np.full(len(choice), len(choice))
    ranks[routed[np.lexsort((-traffic.sizes[routed], -pool.sums[choice[routed], 0] / lost))]] = range(
        len(routed)
    )
    counts = np.unique(np.ceil(spare * rng.random(THINNINGS) ** 3))
    return np.where(ranks < counts[:, None], np.arange(len(choice)), choice).astype(np.int32)


def _reduced_costs(pool: PoolMatrix, priced: Floats, limits: Floats) -> Floats:
    """A route that is too narrow for its demand alone is the last resort."""
    priced[pool.is_unfit(limits)] += priced.max() + 2 * max(REACH)
    least = np.full(pool.owners.max() + 1, np.inf)
    np.minimum.at(least, pool.owners, priced)
    return np.asarray(priced - least[pool.owners], float)


def _tallies(traffic: Multicommodity, pool: PoolMatrix, kept: Ints, chosen: Ints) -> Floats:
    """What sets apart the routings that one annealing keeps: the number rejected, or else the second sum."""
    if traffic.count_place is not None or len(traffic.sums) < 2:
        return (pool.is_rejection[kept] & (traffic.count_place is not None)).astype(np.float64)
    return np.asarray(pool.sums[kept, 1] * TALLY_STEPS / max(pool.sums[chosen, 1].sum(), 1))


def _state(columns: RouteMatrix, chosen: Ints, excess: Floats) -> AnnealingState:
    # Sums of floats drift, and a row that is just full must not count as broken.
    return AnnealingState(
        chosen.astype(np.uint32),
        excess - 1e-9,
        columns.prices + FIRST_SURCHARGE,
        np.zeros((SLOTS, len(chosen)), np.uint32),
        np.full(SLOTS, np.inf),
        np.zeros(LONGEST_CHAIN, np.uint32),
        np.zeros(len(chosen), np.int64),
    )
