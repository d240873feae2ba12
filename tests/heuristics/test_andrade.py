from collections import Counter
from itertools import combinations, groupby

import numpy as np
import pytest

from routefront.core.clock import Budget
from routefront.heuristics.ga.selection import Selection
from routefront.heuristics.papers.andrade import LEVELS_AND_POWER, REMAINDERS, Ga, Ocx
from routefront.heuristics.papers.andrade.orthogonal import (
    Design,
    draw_factors,
    orthogonal_array,
    orthogonal_crossover,
)
from routefront.heuristics.rng import seeded
from routefront.instances.problems import LspProblem
from routefront.instances.verifier import verify
from tests.heuristics.breeding import Breeder, mesh, random_demands, scored

NETWORK = mesh(capacity=75)
# More bits than one word holds.
PROBLEM = LspProblem(NETWORK, random_demands(NETWORK, 100, 5))


def bits_of(breeder, genome):
    layout = breeder.data.layout
    used = np.arange(layout.per_word * layout.bits)
    return (genome[: layout.words, None] >> used & 1).ravel()[: layout.length]


def masks(crossover, k=2):
    """Which parent each bit of the daughter is from, over many crossings of all zeros with all ones."""
    breeder = Breeder(Ga(k=k, crossover=crossover, crossover_rate=1, mutation_rate=0), PROBLEM)
    zeros, ones = breeder.data.all_zero, breeder.data.all_zero.copy()
    ones[: breeder.data.layout.words] = 2**63 - 1
    families = [breeder.mate(zeros, ones) for _ in range(300)]
    assert all((bits_of(breeder, each.daughter) != bits_of(breeder, each.son)).all() for each in families)
    return np.array([bits_of(breeder, each.daughter) for each in families])


def cuts_in(bits):
    return np.abs(np.diff(bits)).sum(axis=-1)


@pytest.mark.parametrize(("crossover", "cuts"), [("one-point", 1), ("two-point", 2)])
@pytest.mark.parametrize("k", [2, 4])
def test_point_crossovers_cut_so_many_times_anywhere(crossover, cuts, k):
    found = masks(crossover, k)
    assert set(cuts_in(found)) == {cuts}
    assert np.diff(found).any(axis=0).mean() > 0.7


def test_uniform_crossover_tosses_a_coin_for_each_bit():
    found = masks("uniform")
    assert found.mean(axis=0) == pytest.approx(0.5, abs=0.12)
    assert cuts_in(found).mean() == pytest.approx(99 / 2, abs=1)


def test_per_variable_crossover_cuts_each_variable_at_most_once():
    variables = masks("per-variable", k=8).reshape(-1, 3)
    assert set(map(tuple, variables.tolist())) == {(0, 0, 0), (1, 0, 0), (1, 1, 0), (1, 1, 1)}


@pytest.mark.parametrize(("k", "notes"), [(2, 1), (4, 0)])
def test_per_variable_crossover_says_when_it_degenerates(k, notes):
    result = Ga(k=k, crossover="per-variable").solve(
        LspProblem(mesh(capacity=999), PROBLEM.demands), Budget(), 0
    )
    assert sum("is uniform crossover" in note for note in result.notes) == len(result.notes) == notes


@pytest.mark.parametrize("rate", [0, 0.01, 0.3, 1])
def test_mutation_flips_each_bit_at_its_rate(rate):
    breeder = Breeder(Ga(k=4, crossover_rate=0, mutation_rate=rate), PROBLEM)
    flips = [bits_of(breeder, each.son) != bits_of(breeder, each.father) for each in breeder.families()]
    assert np.mean(flips) == pytest.approx(rate, rel=0.15)


@pytest.mark.parametrize(
    ("free_places", "copies"), [("fitness", [0.2, 0.4, 1.6, 1.8]), ("fractions", [0.4, 0.8, 1.2, 1.6])]
)
def test_srs_fills_its_free_places_by_fitness_or_by_the_fractions_left(free_places, copies):
    population, parents, rng = scored(np.zeros(4)), np.zeros((3000, 4), np.int64), seeded(0)
    population.merits[:] = 1, 2, 3, 4
    rule = REMAINDERS[free_places]
    for chosen in parents:
        rule(Selection(rule).linked(), population, population.rows, chosen, rng)
    assert all({2, 3} <= set(chosen) for chosen in parents)
    assert np.bincount(parents.ravel()) / len(parents) == pytest.approx(copies, abs=0.05)


@pytest.mark.parametrize(("selection", "differs"), [("srs", True), ("dsa", False), ("roulette", False)])
def test_only_srs_has_free_places_to_fill_by_chance(selection, differs):
    first, second = (
        Ga(selection=selection, free_places=each).solve(PROBLEM, Budget(), 0)
        for each in ("fitness", "fractions")
    )
    assert (first.points != second.points) == differs


@pytest.mark.parametrize("k", [1, 2, 3, 5])
def test_scoring_only_what_changed_agrees_with_scoring_afresh(k):
    breeder = Breeder(Ga(k=k, mutation_rate=0.05), PROBLEM)
    genome, candidates = breeder.sample(), PROBLEM.candidate_routes(k)
    for _ in range(20):
        genome = breeder.mate(genome, breeder.sample()).daughter
        (cost,), overload = breeder.evaluate(genome)
        loads = np.zeros(NETWORK.arc_count, int)
        for route, size, own in zip(
            breeder.encoding.decode(genome).solution.routes, PROBLEM.sizes, candidates
        ):
            assert route in own
            loads[list(route)] += size
        assert (cost, overload) == (
            loads @ PROBLEM.link_cost.counts,
            (loads - PROBLEM.capacities).clip(min=0).sum(),
        )


@pytest.mark.parametrize(("levels", "power"), LEVELS_AND_POWER.values())
def test_any_two_columns_of_an_orthogonal_array_show_each_pair_equally_often(levels, power):
    array = orthogonal_array(levels, power)
    assert array.shape == (levels**power, (levels**power - 1) // (levels - 1))
    for first, second in combinations(array.T, 2):
        assert list(Counter(zip(first, second)).values()) == [levels ** (power - 2)] * levels**2


@pytest.mark.parametrize(("levels", "power"), LEVELS_AND_POWER.values())
def test_orthogonal_crossover_deals_each_bit_as_one_column_of_the_array_says(levels, power):
    breeder, array = Breeder(Ga(), PROBLEM), orthogonal_array(levels, power)
    design = Design(breeder.data, array, 0, np.arange(levels), np.zeros((2, array.shape[1]), np.int64))
    draw_factors(design.masks, seeded(0))
    parents = np.tile(breeder.data.all_zero, (levels, 1))
    parents[1, :2] = 2**63 - 1
    children = np.zeros((len(array), breeder.encoding.width), np.int64)
    for row, child in enumerate(children):
        orthogonal_crossover(design, parents, row, child)
    by_bit = np.array([bits_of(breeder, child) for child in children]).T
    assert set(map(tuple, by_bit)) == set(map(tuple, array.T == 1))


@pytest.mark.parametrize(
    "method",
    [Ocx(), Ocx(array="L9"), *(Ga(selection=name) for name in ("roulette", "tournament", "dsa", "srs"))],
)
def test_elitism_never_loses_the_best_and_ten_idle_generations_end_the_run(method):
    result = verify(method.solve(PROBLEM, Budget(), 0))
    checkpoints = [
        (front[0, 0], at) for front, at in zip(result.trace.fronts(), result.trace.generations) if len(front)
    ]
    changes = [next(same) for _, same in groupby(checkpoints, key=lambda checkpoint: checkpoint[0])]
    assert len(changes) > 3
    assert changes == sorted(changes, reverse=True)
    assert result.generations == changes[-1][1] + 10


def test_without_stagnation_it_runs_all_its_generations():
    assert Ga(generations=700, stagnation=None).solve(PROBLEM, Budget(), 0).generations == 700


@pytest.mark.parametrize(
    ("k", "candidates", "used"), [(None, None, 2), (None, 4, 4), (3, None, 3), (5, 4, 4)]
)
def test_the_problems_candidates_are_the_default_and_the_limit(k, candidates, used):
    problem = LspProblem(NETWORK, PROBLEM.demands, candidates=candidates)
    assert (Ga(k=k).traits(problem).candidates or problem.candidates) == used
    assert Ga(k=k).routes(problem) == problem.candidate_routes(used)
