"""Pham et al., section V. A genome lists the arcs whose bits are set, as they are few."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.arrays import Floats, Ints
from ....core.dominance_kernels import dominates
from ....core.kernels import no_alloc, no_alloc_inlined
from ....core.primitives import fill, unsigned
from ....core.shortest_paths import Adjacency
from ...ga.loop import Family, GaRun, evolve
from ...path_costs import PathCosts, capped, combined, excess, joined, score_route
from ...rng import Rng, below, uniform
from ...routes import is_same_route, splice, steps_of, toggle_places

Bits = NDArray[np.bool_]
NO_CROSSOVER, SINGLE_POINT, NON_DOMINATED = range(3)


class LinkBits(NamedTuple):
    """`promising` has the arcs that pass lines 9 and 12 to 15 of Algorithm 1, which no individual changes."""

    promising: Adjacency
    source: int
    target: int
    costs: PathCosts
    objectives: int
    crossover: int
    crossover_rate: float
    mutation_rate: float
    crosses_equals: bool
    repairs_once: bool
    # Scratch space. Between operators `bits` and `closed` are all false, and `places` all 0.
    bits: Bits
    closed: Bits
    places: Ints
    sums: Ints


@no_alloc
def repair(encoding: LinkBits, genome: Ints, flip_rate: float, rng: Rng) -> None:
    """Algorithm 1: turn `bits` into a route, by a walk that prefers set bits and backs out of dead ends.

    Each bit first flips at `flip_rate`. That is put off until the walk meets it, as most it never does.
    """
    links, node, length = encoding.promising, encoding.source, 0
    while node != encoding.target:
        if flip_rate > 0 and not encoding.closed[node]:
            for arc in links.arcs[links.start[node] : links.start[node + 1]]:
                encoding.bits[unsigned(arc)] ^= uniform(rng) < flip_rate
        encoding.closed[node] = True
        arc = _next_arc(encoding, node, rng)
        length += 1 if arc >= 0 else -1
        if arc >= 0:
            genome[length] = arc
        node = links.ends[genome[length]] if length else encoding.source
    genome[0] = length
    fill(encoding.bits, False)
    fill(encoding.closed, False)


@no_alloc_inlined
def _next_arc(encoding: LinkBits, node: int, rng: Rng) -> int:
    links = encoding.promising
    chosen, rivals, found_set = -1, 0, False
    for arc in links.arcs[links.start[node] : links.start[node + 1]]:
        head, is_set = links.ends[unsigned(arc)], encoding.bits[unsigned(arc)]
        if encoding.closed[unsigned(head)] or (found_set and not is_set):
            continue
        rivals = rivals + 1 if is_set == found_set else 1
        found_set = is_set
        if rivals == 1 or below(rng, rivals) == 0:
            chosen = arc
    return chosen


@no_alloc
def _set(bits: Bits, arcs: Ints) -> None:
    for arc in arcs:
        bits[arc] = True


@no_alloc
def non_dominated_crossover(encoding: LinkBits, first: Ints, second: Ints, child: Ints, rng: Rng) -> None:
    """Algorithm 2, for one child: `first` up to an isolated crossing point, then `second`.

    The point is drawn from those whose child neither parent dominates. With none, the child stays as it is.
    """
    first_sums, second_sums, child_sums = encoding.sums[0], encoding.sums[1], encoding.sums[2, 0]
    limits, rules = encoding.costs.limits, encoding.costs.rules
    _score_beginnings(encoding.costs, first, first_sums)
    _score_ends(encoding.costs, second, second_sums)
    toggle_places(encoding.places, encoding.promising.ends, second)
    furthest = rivals = leave = join = 0
    for place in range(1, len(first)):
        there = encoding.places[encoding.promising.ends[first[place - 1]]]
        if there <= furthest:
            continue
        furthest = there
        for metric in range(len(rules)):
            child_sums[metric] = joined(rules[metric], first_sums[place, metric], second_sums[there, metric])
        if not (
            _dominates(first_sums[len(first)], child_sums, encoding.objectives, limits)
            or _dominates(second_sums[0], child_sums, encoding.objectives, limits)
        ):
            rivals += 1
            if below(rng, rivals) == 0:
                leave, join = place, there
    toggle_places(encoding.places, encoding.promising.ends, second)
    if rivals:
        splice(first[:leave], second[join:], child)


@no_alloc
def _score_beginnings(costs: PathCosts, arcs: Ints, sums: Ints) -> None:
    """Row i gets the scores of `arcs[:i]`."""
    for metric in range(len(costs.rules)):
        total, rule = 0, costs.rules[metric]
        for place in range(len(arcs)):
            total = combined(rule, total, costs.weights[arcs[place], metric])
            sums[place + 1, metric] = capped(rule, total)


@no_alloc
def _score_ends(costs: PathCosts, arcs: Ints, sums: Ints) -> None:
    """Row i gets the scores of `arcs[i:]`."""
    for metric in range(len(costs.rules)):
        total, rule = 0, costs.rules[metric]
        for place in range(len(arcs) - 1, -1, -1):
            total = combined(rule, total, costs.weights[arcs[place], metric])
            sums[place, metric] = capped(rule, total)


@no_alloc
def _dominates(parent: Ints, child: Ints, objectives: int, limits: Ints) -> bool:
    """In the objectives, and without being further beyond the bounds."""
    if not dominates(parent[:objectives], child[:objectives]):
        return False
    further = 0.0
    for metric in range(len(limits)):
        further += excess(parent[metric], limits[metric]) - excess(child[metric], limits[metric])
    return further <= 0


@no_alloc
def single_point_crossover(encoding: LinkBits, family: Family, flip_rate: float, rng: Rng) -> bool:
    """Section VI: swap the parents' ends at any common node, and repair. False if they have none."""
    first, second = steps_of(family.mother), steps_of(family.father)
    toggle_places(encoding.places, encoding.promising.ends, second)
    rivals = leave = join = 0
    for place in range(1, len(first)):
        there = encoding.places[encoding.promising.ends[first[place - 1]]]
        rivals += there > 0
        if there > 0 and below(rng, rivals) == 0:
            leave, join = place, there
    toggle_places(encoding.places, encoding.promising.ends, second)
    if rivals:
        _set(encoding.bits, first[:leave])
        _set(encoding.bits, second[join:])
        repair(encoding, family.daughter, flip_rate, rng)
        _set(encoding.bits, second[:join])
        _set(encoding.bits, first[leave:])
        repair(encoding, family.son, flip_rate, rng)
    return rivals > 0


@no_alloc
def bit_flip_mutation(encoding: LinkBits, genome: Ints, rng: Rng) -> None:
    _set(encoding.bits, steps_of(genome))
    repair(encoding, genome, encoding.mutation_rate, rng)


@no_alloc
def sample(encoding: LinkBits, genome: Ints, rng: Rng) -> None:
    """Section V-A: random bits, repaired."""
    repair(encoding, genome, 0.5, rng)


@no_alloc
def mate(encoding: LinkBits, family: Family, rng: Rng) -> None:
    crosses = uniform(rng) < encoding.crossover_rate and (
        encoding.crosses_equals or not is_same_route(family.mother, family.father)
    )
    crossover = encoding.crossover if crosses else NO_CROSSOVER
    if crossover == NON_DOMINATED:
        mother, father = steps_of(family.mother), steps_of(family.father)
        non_dominated_crossover(encoding, mother, father, family.daughter, rng)
        non_dominated_crossover(encoding, father, mother, family.son, rng)
    elif crossover == SINGLE_POINT:
        flip_rate = encoding.mutation_rate if encoding.repairs_once else 0.0
        if single_point_crossover(encoding, family, flip_rate, rng) and encoding.repairs_once:
            return
    if encoding.mutation_rate > 0:
        bit_flip_mutation(encoding, family.daughter, rng)
        bit_flip_mutation(encoding, family.son, rng)


@no_alloc
def evaluate(encoding: LinkBits, genome: Ints, score: Floats) -> float:
    return score_route(encoding.costs, steps_of(genome), score)


@no_alloc
def advance(encoding: LinkBits, run: GaRun, until: int) -> None:
    evolve(encoding, run, until, mate, evaluate)
