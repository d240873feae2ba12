"""Andrade et al., section 4: stochastic remainder sampling, whose free places the paper's roulette fills."""

from ....core.arrays import Ints
from ....core.kernels import no_alloc
from ...ga.population import Population
from ...ga.selection import Selection, expected_copies, spin
from ...rng import Rng, shuffle


@no_alloc
def remainders_by_fitness(
    selection: Selection, population: Population, living: Ints, parents: Ints, rng: Rng
) -> None:
    """The textbook's rule spins a wheel of the fractions left over. This one is of the whole fitness."""
    shares, filled = population.keys[: len(living)], 0
    expected_copies(population.merits, living, len(parents), shares)
    for place in range(len(living)):
        for _ in range(min(int(shares[place]), len(parents) - filled)):
            parents[filled] = living[place]
            filled += 1
    spin(shares, living, parents[filled:], rng)
    shuffle(parents, rng)
