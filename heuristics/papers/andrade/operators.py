"""Andrade et al., sections 4 and 5: a binary number per LSP chooses among its candidate routes.

A genome is the bits, packed in words; then the bits as they were when last scored; then each objective's sum
and the arcs' loads at that time. So scoring a child moves only the LSPs that differ from its parent's.
"""

from typing import NamedTuple

from ....core.arrays import Floats, Ints
from ....core.kernels import no_alloc, no_alloc_inlined
from ....core.primitives import copy, lowest_bit
from ...ga.loop import Family, GaRun, evolve
from ...ga.utilisation import utilisation
from ...rng import Rng, below, gap, random_bits, two_below, uniform

ONE_POINT, TWO_POINT, UNIFORM, PER_VARIABLE = range(4)
WORD = 63


class Layout(NamedTuple):
    """`length` bits in all, `bits` for each variable. No variable straddles two words."""

    length: int
    bits: int
    per_word: int
    words: int

    @classmethod
    def of(cls, variables: int, values: int) -> "Layout":
        bits = max(1, (values - 1).bit_length())
        return cls(variables * bits, bits, WORD // bits, -(-variables // (WORD // bits)))


class BinaryChoices(NamedTuple):
    """Row `lsp << bits | value` of `arcs`, and that column of `costs`, is the route that a value stands for.

    `costs` has a row for each objective. `level` is the place of utilisation among them, or -1.
    """

    layout: Layout
    arcs: Ints
    costs: Ints
    level: int
    sizes: Ints
    capacities: Ints
    most_loads: Ints
    all_zero: Ints
    crossover: int
    crossover_rate: float
    mutation_spacing: float


@no_alloc
def mask_below(layout: Layout, word: int, end: int) -> int:
    """Those of a word's bits that come before bit `end` of the chromosome."""
    used = layout.per_word * layout.bits
    return ~(-1 << min(max(end - word * used, 0), used))


@no_alloc
def _exchange(first: Ints, second: Ints, word: int, mask: int) -> None:
    differing = (first[word] ^ second[word]) & mask
    first[word] ^= differing
    second[word] ^= differing


@no_alloc
def _exchange_between(layout: Layout, first: Ints, second: Ints, start: int, end: int) -> None:
    # Exchanging the rest instead gives the same two children, each nearer to the loads that it carries.
    invert = -1 if 2 * (end - start) > layout.length else 0
    for word in range(layout.words):
        _exchange(
            first, second, word, mask_below(layout, word, start) ^ mask_below(layout, word, end) ^ invert
        )


@no_alloc
def one_point_crossover(layout: Layout, first: Ints, second: Ints, rng: Rng) -> None:
    _exchange_between(layout, first, second, 1 + below(rng, layout.length - 1), layout.length)


@no_alloc
def two_point_crossover(layout: Layout, first: Ints, second: Ints, rng: Rng) -> None:
    start, end = two_below(rng, max(layout.length - 1, 2))
    _exchange_between(layout, first, second, 1 + start, 1 + end)


@no_alloc
def uniform_crossover(layout: Layout, first: Ints, second: Ints, rng: Rng) -> None:
    for word in range(layout.words):
        _exchange(first, second, word, random_bits(rng))


@no_alloc
def per_variable_crossover(layout: Layout, first: Ints, second: Ints, rng: Rng) -> None:
    """One point in each variable, or at either of its ends."""
    for word in range(layout.words):
        mask = 0
        for variable in range(layout.per_word):
            mask |= ~(-1 << below(rng, layout.bits + 1)) << variable * layout.bits
        _exchange(first, second, word, mask)


@no_alloc_inlined
def bit_by_bit_mutation(encoding: BinaryChoices, genome: Ints, rng: Rng) -> None:
    used, bit = encoding.layout.per_word * encoding.layout.bits, gap(rng, encoding.mutation_spacing)
    while bit < encoding.layout.length:
        genome[bit // used] ^= 1 << bit % used
        bit += 1 + gap(rng, encoding.mutation_spacing)


@no_alloc
def sample(encoding: BinaryChoices, genome: Ints, rng: Rng) -> None:
    copy(encoding.all_zero, genome)
    for word in range(encoding.layout.words):
        genome[word] = random_bits(rng) & mask_below(encoding.layout, word, encoding.layout.length)


@no_alloc
def mate(encoding: BinaryChoices, family: Family, rng: Rng) -> None:
    layout, daughter, son = encoding.layout, family.daughter, family.son
    if uniform(rng) < encoding.crossover_rate:
        if encoding.crossover == ONE_POINT:
            one_point_crossover(layout, daughter, son, rng)
        elif encoding.crossover == TWO_POINT:
            two_point_crossover(layout, daughter, son, rng)
        elif encoding.crossover == UNIFORM or layout.bits == 1:
            uniform_crossover(layout, daughter, son, rng)
        else:
            per_variable_crossover(layout, daughter, son, rng)
    bit_by_bit_mutation(encoding, daughter, rng)
    bit_by_bit_mutation(encoding, son, rng)


@no_alloc_inlined
def evaluate(encoding: BinaryChoices, genome: Ints, score: Floats) -> float:
    """The violation is the load above capacity, summed over the arcs."""
    words, most_loads = encoding.layout.words, encoding.most_loads
    sums, loads = genome[2 * words : 2 * words + len(score)], genome[2 * words + len(score) :]
    for word in range(words):
        _reroute(encoding, word, genome[words + word], genome[word], sums, loads)
        genome[words + word] = genome[word]
    for objective in range(len(score)):
        score[objective] = sums[objective]
    if encoding.level >= 0:
        score[encoding.level] = utilisation(loads, encoding.capacities)
    overload = 0
    for arc in range(len(most_loads)):
        overload += max(loads[arc] - most_loads[arc], 0)
    return float(overload)


@no_alloc_inlined
def _reroute(encoding: BinaryChoices, word: int, before: int, after: int, sums: Ints, loads: Ints) -> None:
    """Move the costs and loads of the LSPs that differ between two states of a word."""
    bits, arcs = encoding.layout.bits, encoding.arcs
    values, differing = (1 << bits) - 1, before ^ after
    while differing:
        lowest = lowest_bit(differing)
        variable = lowest if bits == 1 else lowest // bits
        lsp, shift = word * encoding.layout.per_word + variable, variable * bits
        old, new = lsp << bits | before >> shift & values, lsp << bits | after >> shift & values
        size = encoding.sizes[lsp]
        # Whole rows, padding too: a loop whose length varies would cost more in missed branches.
        for hop in range(arcs.shape[1]):
            loads[arcs[old, hop]] -= size
            loads[arcs[new, hop]] += size
        for objective in range(len(sums)):
            sums[objective] += encoding.costs[objective, new] - encoding.costs[objective, old]
        differing &= ~(values << shift)


@no_alloc
def advance(encoding: BinaryChoices, run: GaRun, until: int) -> None:
    evolve(encoding, run, until, mate, evaluate)
