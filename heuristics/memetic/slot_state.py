"""An assignment of rsa under search, in which demands may clash: use the same slot of a fibre."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Ints
from ...core.kernels import no_alloc, no_alloc_inlined
from ..rng import Rng, below
from .assignments import Assignment
from .route_table import copy_route
from .slot_grid import SlotGrid, recharge

USAGE, REJECTED, VOLUME, CLASHES = range(4)


class Spectrum(NamedTuple):
    """`totals` is indexed as above, and so are `most`, which they should not pass, and `penalties`.

    `suspects` holds every demand that clashes, and `changed` all that differ from `best`. Each is a set:
    a row with its size and then its members, and a row that marks them.
    """

    now: Assignment
    best: Assignment
    grid: SlotGrid
    volumes: Ints
    totals: Ints
    most: Ints
    penalties: Floats
    suspects: Ints
    changed: Ints


def empty_set(demands: int) -> Ints:
    return np.zeros((2, demands + 1), np.int64)


@no_alloc_inlined
def include(members: Ints, demand: int) -> None:
    if not members[1, demand]:
        members[0, 0] += 1
        members[0, members[0, 0]], members[1, demand] = demand, 1


@no_alloc
def shift(spectrum: Spectrum, demand: int, sign: int, rise: float) -> None:
    """Put a demand on its slots, or take it off. Where it comes to clash, prices go up by `rise`."""
    grid, totals, routes = spectrum.grid, spectrum.totals, spectrum.now.routes
    first, size = spectrum.now.first_slots[demand], spectrum.now.sizes[demand]
    totals[USAGE] += sign * size * routes[demand, 0]
    if size == 0:
        totals[REJECTED] += sign
        totals[VOLUME] += sign * spectrum.volumes[demand]
    for hop in range(1, routes[demand, 0] + 1):
        fibre = grid.fibres[routes[demand, hop]]
        for slot in range(first, first + size):
            others = grid.users[fibre, slot] - (sign < 0)
            totals[CLASHES] += sign * (others > 0)
            if others and sign > 0:
                grid.prices[fibre, slot] = min(grid.prices[fibre, slot] + rise, grid.dearest)
                include(spectrum.suspects, demand)
                if others == 1:
                    include(spectrum.suspects, grid.owners[fibre, slot])
            grid.users[fibre, slot] += sign
            grid.owners[fibre, slot] ^= demand
        recharge(grid, fibre, first)


@no_alloc_inlined
def clashing(spectrum: Spectrum, stream: Rng) -> int:
    """A random demand that clashes. There must be one."""
    grid, now, suspects = spectrum.grid, spectrum.now, spectrum.suspects
    while True:
        place = 1 + below(stream, suspects[0, 0])
        demand = suspects[0, place]
        for hop in range(1, now.routes[demand, 0] + 1):
            for slot in range(now.first_slots[demand], now.first_slots[demand] + now.sizes[demand]):
                if grid.users[grid.fibres[now.routes[demand, hop]], slot] > 1:
                    return demand
        suspects[0, place], suspects[1, demand] = suspects[0, suspects[0, 0]], 0
        suspects[0, 0] -= 1


@no_alloc_inlined
def keep_as_best(spectrum: Spectrum) -> None:
    now, best, changed = spectrum.now, spectrum.best, spectrum.changed
    for place in range(1, changed[0, 0] + 1):
        demand = changed[0, place]
        copy_route(now.routes, demand, best.routes, demand)
        best.first_slots[demand], best.sizes[demand] = now.first_slots[demand], now.sizes[demand]
        changed[1, demand] = 0
    changed[0, 0] = 0
