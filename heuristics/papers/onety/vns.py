"""Onety et al., Algorithm 1: basic variable neighbourhood search, over the mutations of the two levels."""

from typing import NamedTuple

from ....core.arrays import Ints
from ....core.dominance_kernels import covers
from ....core.kernels import no_alloc
from ....core.primitives import copy, swap
from ...ga.loop import GaRun, assess, end_generation, may_go_on
from ...ga.population import Population, beats
from ...rng import below
from .operators import TwoLevels, evaluate, mutate

CURRENT, LOCAL, TRIAL = range(3)


class VnsState(NamedTuple):
    """`level[0]` is the neighbourhood in use: the algorithm's k.

    A local search makes `patience` moves, of which `moves_left[0]` remain.
    """

    encoding: TwoLevels
    must_dominate: bool
    descends: bool
    patience: int
    level: Ints
    moves_left: Ints


@no_alloc
def accepts(population: Population, new: int, old: int, must_dominate: bool) -> bool:
    return beats(population, new, old) if must_dominate else not beats(population, old, new)


@no_alloc
def _move(search: VnsState, run: GaRun, origin: int, row: int) -> None:
    genomes, backward = run.population.genomes, run.tally["evaluations"] % 2 == 1
    copy(genomes[origin], genomes[row])
    mutate(search.encoding, genomes[row], search.level[0], backward, run.rng)
    assess(search.encoding, run, row, evaluate)


@no_alloc
def _perturb(search: VnsState, run: GaRun) -> None:
    """Line 3."""
    _move(search, run, run.population.rows[CURRENT], run.population.rows[LOCAL])
    search.moves_left[0] = search.patience


@no_alloc
def _local_move(search: VnsState, run: GaRun) -> None:
    """Line 4. A descent takes only a move that dominates, and then has all its patience again."""
    rows = run.population.rows
    _move(search, run, rows[LOCAL], rows[TRIAL])
    search.moves_left[0] -= 1
    if accepts(run.population, rows[TRIAL], rows[LOCAL], search.descends or search.must_dominate):
        swap(rows, LOCAL, TRIAL)
        if search.descends:
            search.moves_left[0] = search.patience


@no_alloc
def _accept_or_switch(search: VnsState, run: GaRun) -> None:
    """Lines 5 and 6. Where the algorithm would end, after both neighbourhoods, it starts again."""
    population, rows = run.population, run.population.rows
    local, current = rows[LOCAL], rows[CURRENT]
    is_better = beats(population, local, current) or (
        population.violations[local] == 0 and not covers(population.scores[current], population.scores[local])
    )
    if accepts(population, local, current, search.must_dominate):
        swap(rows, CURRENT, LOCAL)
    if rows[CURRENT] == current or not is_better:
        search.level[0] = 3 - search.level[0]
        if search.level[0] == 1:
            _start_again(run)


@no_alloc
def _start_again(run: GaRun) -> None:
    """From a random point of the front so far, if there is one."""
    if run.archive.size[0]:
        member, current = below(run.rng, run.archive.size[0]), run.population.rows[CURRENT]
        copy(run.archive.genomes[member], run.population.genomes[current])
        copy(run.archive.scores[member], run.population.scores[current])
        run.population.violations[current] = 0.0


@no_alloc
def advance(search: VnsState, run: GaRun, until: int) -> None:
    """A generation is a number of evaluations, which a descent may outlast. The answer is the archive."""
    while may_go_on(run.tally, run.limits, run.archive, until):
        for _ in range(min(run.limits.offspring, run.limits.evaluations - run.tally["evaluations"])):
            if search.moves_left[0]:
                _local_move(search, run)
            else:
                _perturb(search, run)
            if not search.moves_left[0]:
                _accept_or_switch(search, run)
        end_generation(run, run.population.rows[:1])
