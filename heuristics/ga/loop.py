"""The one evolutionary loop: select, breed, survive.

numba cannot cache a kernel that takes kernels. So the functions here that do are pasted into a thin `advance`
kernel of each encoding, which names its own operators. Selection, survival and taking stock are the same for
all encodings, and are called by address.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numba
import numpy as np

from ...core.arrays import Ints
from ...core.compiling.interface import Interface
from ...core.kernels import inlined, no_alloc
from ...core.primitives import copy
from ..rng import Rng
from .archive import Front, empty_front, follow, offer
from .population import NOBODY, Population
from .selection import Selection, select
from .survival import Survival, survive

Kernel = Callable[..., Any]

TALLY = np.dtype(
    [
        ("generations", np.int64),
        ("evaluations", np.int64),
        ("changed_in", np.int64),  # the generation in which the answer last changed
        ("changed_after", np.int64),  # the evaluations at that generation's end
        ("improved_in", np.int64),  # the last in which the front moved, or the least violation fell
        ("least_violation", np.float64),
        ("archive_grew", np.int64),
    ]
)


class GaLimits(NamedTuple):
    """`stagnation` counts generations without improvement; `offspring` is the most evaluations in one."""

    generations: int
    evaluations: int
    stagnation: int
    offspring: int


class GaRun(NamedTuple):
    """A run's whole state. `front` follows the population; `archive`, if it has any room, keeps all.

    `selection` and `survival` are linked, and `stock_taker` is the address of `take_stock`.
    """

    population: Population
    parents: Ints
    selection: Selection
    survival: Survival
    stock_taker: int
    front: Front
    archive: Front
    limits: GaLimits
    tally: Any
    rng: Rng


class Family(NamedTuple):
    """What `mate` works on. The daughter begins as a copy of her mother, the son of his father."""

    mother: Ints
    father: Ints
    daughter: Ints
    son: Ints
    generation: int


STOCK_TAKING = Interface(numba.void, np.zeros(1, TALLY)[0], empty_front(0, 0, 0), False, NOBODY, NOBODY.rows)
_take_stock = STOCK_TAKING.call


@inlined
def evolve(encoding: Any, run: GaRun, until: int, mate: Kernel, evaluate: Kernel) -> None:
    """Go on to generation `until`, or to a limit."""
    while may_go_on(run.tally, run.limits, run.archive, until):
        living = run.population.rows[: run.survival.size]
        select(run.selection.rule, (run.selection, run.population, living, run.parents, run.rng))
        children = breed(encoding, run, mate, evaluate)
        settle(run, run.survival.size + children)


@inlined
def breed(encoding: Any, run: GaRun, mate: Kernel, evaluate: Kernel) -> int:
    """Put scored children in the rows after the living, and return their number."""
    genomes, children = run.population.genomes, run.population.rows[run.survival.size :]
    count = min(run.survival.size, run.limits.evaluations - run.tally["evaluations"])
    for place in range(0, count, 2):
        mother, father = genomes[run.parents[place]], genomes[run.parents[place + 1]]
        daughter, son = genomes[children[place]], genomes[children[place + 1]]
        copy(mother, daughter)
        copy(father, son)
        mate(encoding, Family(mother, father, daughter, son, run.tally["generations"]), run.rng)
        # At once, while they are still in the processor's cache.
        for child in children[place : min(place + 2, count)]:
            assess(encoding, run, child, evaluate)
    return count


@inlined
def assess(encoding: Any, run: GaRun, row: int, evaluate: Kernel) -> None:
    population = run.population
    population.violations[row] = evaluate(encoding, population.genomes[row], population.scores[row])
    run.tally["evaluations"] += 1
    if len(run.archive.scores) and offer(run.archive, population, row):
        run.tally["archive_grew"] = 1


def is_within_limits(tally: Any, limits: GaLimits, archive: Front, until: int) -> bool:
    """False also where the archive must be enlarged first, which only Python can do."""
    room = len(archive.scores)
    return (
        tally["generations"] < min(until, limits.generations)
        and tally["evaluations"] < limits.evaluations
        and tally["generations"] - tally["improved_in"] < limits.stagnation
        and (room == 0 or archive.size[0] + limits.offspring <= room)
    )


may_go_on = no_alloc(is_within_limits)


@inlined
def settle(run: GaRun, count: int) -> None:
    """Choose the survivors among the first `count` rows, and end the generation."""
    rows = run.population.rows[:count]
    answering = survive(run.survival.rule, (run.survival, run.population, rows, run.rng))
    end_generation(run, rows[:answering])


@inlined
def end_generation(run: GaRun, rows: Ints) -> None:
    _take_stock(run.stock_taker, (run.tally, run.front, len(run.archive.scores) > 0, run.population, rows))


@no_alloc
def take_stock(tally: Any, front: Front, has_archive: bool, population: Population, rows: Ints) -> None:
    """Count a generation, whose answer lies among these rows. The first population is generation 0."""
    tally["generations"] += 1
    moved = follow(front, population, rows)
    if tally["archive_grew"] if has_archive else moved:
        tally["changed_in"], tally["changed_after"] = tally["generations"], tally["evaluations"]
    tally["archive_grew"] = 0
    for row in rows:
        if population.violations[row] < tally["least_violation"]:
            tally["least_violation"], moved = population.violations[row], True
    if moved:
        tally["improved_in"] = tally["generations"]
