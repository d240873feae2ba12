"""Who uses each slot of each fibre, and what a newcomer pays there. A window is named by its first slot."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Ints
from ...core.kernels import no_alloc, no_alloc_inlined

Lanes = NDArray[np.int32]
"""An entry for each slot or window. In 32 bits, the processor works on eight or more at once."""

# Lanes count in these parts of a hop. Prices are in hops.
HOP, UNREACHED = 256, 2**30
FIRST_PRICE, CHEAPEST, DEAREST = 1.0, 0.8, 1000.0


class SlotGrid(NamedTuple):
    """Each table has a row for each of the arcs' `fibres`.

    `owners` is the XOR of a slot's users. `charges` has the running sum of the prices of slots in use.
    """

    fibres: Ints
    users: Lanes
    owners: Lanes
    prices: NDArray[np.float32]
    charges: Lanes
    dearest: float


def empty_grid(fibres: Ints, width: int) -> SlotGrid:
    rows = int(fibres.max()) + 1
    users, owners, charges = (np.zeros((rows, slots), np.int32) for slots in (width, width, width + 1))
    prices = np.full(users.shape, FIRST_PRICE, np.float32)
    return SlotGrid(fibres, users, owners, prices, charges, min(DEAREST, (2**31 - 1) / HOP / (width + 1)))


@no_alloc_inlined
def recharge(grid: SlotGrid, fibre: int, first: int) -> None:
    """Bring `charges` up to date after a change from slot `first` on."""
    users, prices, charges = (
        grid.users[fibre, first:],
        grid.prices[fibre, first:],
        grid.charges[fibre, first:],
    )
    total = charges[0]
    for slot in range(len(users)):
        total += np.int32(prices[slot] * np.float32(HOP)) * (users[slot] > 0)
        charges[slot + 1] = total


@no_alloc
def fade(grid: SlotGrid, factor: float) -> None:
    for fibre in range(len(grid.prices)):
        prices = grid.prices[fibre]
        for slot in range(len(prices)):
            prices[slot] = np.float32(CHEAPEST) + (prices[slot] - np.float32(CHEAPEST)) * np.float32(factor)
        recharge(grid, fibre, 0)


@no_alloc_inlined
def charge(before: int, after: int, scale: float) -> int:
    """For the slots between two entries of `charges`."""
    return np.int32(np.float32(np.int32(after - before)) * np.float32(scale))  # type: ignore[return-value]


@no_alloc_inlined
def least_of(lanes: Lanes) -> int:
    least = np.int32(UNREACHED)
    for lane in range(len(lanes)):
        least = min(least, lanes[lane])
    return least  # type: ignore[return-value]


@no_alloc_inlined
def lane_of(lanes: Lanes, value: int) -> int:
    lane = 0
    while lanes[lane] != value:
        lane += 1
    return lane
