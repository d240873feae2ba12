"""The bound that a set of prices gives all along the front, as a few empty boxes."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import product
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Ints
from ...core.clock import untimed
from .lagrangian import Prices
from .multicommodity import Box, Level, Multicommodity

# Each round of thinning keeps this share. It starts from so many times as many as it is to leave.
SURVIVING, SURPLUS = 0.85, 8
MOST_THINNED_SIDES = 3
# A hypervolume reaches this share of each objective's range beyond its worst value.
MARGIN = 0.1

Cell = tuple[int, ...]


class BoxGrid(NamedTuple):
    """The sides of boxes, rising: those of each further sum, of the number rejected and of the level."""

    others: list[list[int]]
    rejected: list[int]
    levels: list[Level]


class Surface:
    """For each cell of a grid, a cost that no solution below the cell's sides can beat."""

    def __init__(self, traffic: Multicommodity, grid: BoxGrid) -> None:
        self.traffic, self.grid = traffic, grid
        self.sides = [np.array(each, float) for each in (*grid.others, grid.rejected, grid.levels)]
        self.shape = tuple(map(len, self.sides))
        self._costs = np.zeros(self.shape)
        self._limits = np.array([traffic.limits(level) for level in grid.levels])
        sums = [traffic.most_sums(traffic.top._replace(others=each)) for each in product(*grid.others)]
        self._sums = np.array(sums, float).reshape(*self.shape[:-2], 1, 1, -1)
        self._counts = np.array(grid.rejected)[:, None] - 1

    def add(self, prices: Prices, levels: slice = slice(None)) -> None:
        costs = self._costs[..., levels]
        np.maximum(costs, prices.least_sums(0, self._sums, self._limits[levels], self._counts), out=costs)

    def costs(self) -> Floats:
        """What holds in a box holds in each that lies within it."""
        for axis in range(self._costs.ndim):
            falling = np.flip(self._costs, axis)
            np.maximum.accumulate(falling, axis, out=falling)
        return self._costs.clip(max=2.0 * self.traffic.top.cost)

    def box(self, cell: Sequence[int], cost: int) -> Box:
        (*others, rejected, level), grid = cell, self.grid
        sides = tuple(each[place] for each, place in zip(grid.others, others))
        return Box(cost, grid.rejected[rejected], grid.levels[level], sides)

    def empty_boxes(self, most: int) -> Iterator[Box]:
        """Those of the grid that together shut out the most."""
        traffic, costs = self.traffic, self.costs()
        least = np.ceil(costs / traffic.cost_step).clip(max=float(traffic.top.cost // traffic.cost_step + 1))
        is_corner = np.all([np.diff(least, axis=axis, append=0) < 0 for axis in range(least.ndim)], axis=0)
        cells = np.argwhere(is_corner)
        sides = [least[is_corner], *(each[places] for each, places in zip(self.sides, cells.T))]
        kept = _largest(np.column_stack(sides), most)
        for cell, cost in zip(cells[kept].tolist(), costs[is_corner][kept].tolist()):
            yield self.box(cell, traffic.sum_from(cost))


class Gaps:
    """The hypervolume between a surface and the `known` points, cell by cell."""

    def __init__(self, surface: Surface, known: Floats) -> None:
        self.surface, traffic = surface, surface.traffic
        places = [
            next(iter(traffic.places), None),
            *traffic.places[1:],
            traffic.count_place,
            traffic.level_place,
        ]
        costs, *others = (np.zeros(len(known)) if place is None else known[:, place] for place in places)
        cells = (
            sides.searchsorted(values, "right").clip(max=len(sides) - 1)
            for sides, values in zip(surface.sides, others)
        )
        self._found = np.full(surface.shape, np.inf)
        np.minimum.at(self._found, tuple(cells), costs)
        for axis in range(self._found.ndim):
            np.minimum.accumulate(self._found, axis, out=self._found)
        edge = float(traffic.top.cost)
        if traffic.places and len(known):
            edge = costs.max() + MARGIN * (costs.max() - surface.costs().min())
        self._ceiling = self._found.clip(max=edge)
        widths = (np.diff(_drawn_in(sides)) for sides in surface.sides)
        self._areas = reduce(np.multiply.outer, [np.append(min(each, default=1), each) for each in widths])

    def is_vacant(self, cell: Cell) -> bool:
        """Whether no point is known within its sides."""
        return bool(np.isinf(self._found[cell]))

    def volumes(self) -> Floats:
        return np.asarray((self._ceiling - np.ceil(self.surface.costs())).clip(min=0) * self._areas)


def _drawn_in(sides: Floats) -> Floats:
    """The sides of the top box are far off, and would outweigh all others.

    >>> _drawn_in(np.array([0.0, 10.0, 99.0])).tolist()
    [0.0, 10.0, 11.0]
    """
    if len(values := np.unique(sides)) <= 2:
        return sides
    return np.asarray(sides.clip(max=values[-2] + MARGIN * (values[-2] - values[0])))


def _largest(sides: Floats, most: int) -> Ints:
    """Rows whose boxes have nearly the volume of all. No box holds another."""
    if len(sides) <= most:
        return np.arange(len(sides))
    with untimed():
        import moocore

    sides = np.column_stack([_drawn_in(column) for column in sides.T if np.ptp(column)])
    points = (sides.min(axis=0) - sides) / np.ptp(sides, axis=0)
    rows = np.random.default_rng(0).permutation(len(points))
    rows = rows[: SURPLUS * most if points.shape[1] <= MOST_THINNED_SIDES else most]
    while len(rows) > most:
        worth = moocore.hv_contributions(points[rows], ref=0.01)
        rows = rows[np.argsort(-worth)[: max(most, int(SURVIVING * len(rows)))]]
    return rows
