import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from routefront.heuristics.ga.selection import (
    Selection,
    deterministic_sampling,
    roulette,
    stochastic_remainder_sampling,
    tournament,
)
from routefront.heuristics.rng import seeded
from tests.heuristics.breeding import scored

MERITS = st.lists(st.integers(0, 50), min_size=2, max_size=30).filter(any)


def copies(selection, merits, ranks=0, rounds=1, seed=0):
    """How often each individual is chosen, in the mean over some rounds."""
    population, rng = scored(np.zeros(len(merits))), seeded(seed)
    population.merits[:], population.ranks[:] = merits, ranks
    parents = np.zeros((rounds, len(merits)), np.int64)
    for chosen in parents:
        selection.rule(selection.linked(), population, population.rows, chosen, rng)
    return np.bincount(parents.ravel(), minlength=len(merits)) / rounds


def shares_of(merits):
    return np.array(merits) * len(merits) / sum(merits)


@given(MERITS, st.integers(0, 999))
def test_stochastic_remainder_gives_each_the_whole_part_of_its_share(merits, seed):
    chosen, shares = copies(Selection(stochastic_remainder_sampling), merits, seed=seed), shares_of(merits)
    assert (chosen >= np.floor(shares)).all()
    assert (chosen == shares)[shares % 1 == 0].all()


@given(MERITS)
def test_deterministic_sampling_rounds_up_the_greatest_fractions(merits):
    shares = shares_of(merits)
    extra = copies(Selection(deterministic_sampling), merits) - np.floor(shares)
    assert set(extra) <= {0, 1}
    assert (shares % 1)[extra == 1].min(initial=1) >= (shares % 1)[extra == 0].max()


@pytest.mark.parametrize("rule", [roulette, stochastic_remainder_sampling])
def test_chance_chooses_in_proportion_to_fitness(rule):
    merits = [0, 1, 2, 4, 9]
    chosen = copies(Selection(rule), merits, rounds=2000)
    assert chosen == pytest.approx(shares_of(merits), abs=0.08)
    assert chosen[0] == 0


def test_roulette_promises_no_place():
    assert any(copies(Selection(roulette), [2, 1, 1], seed=seed)[0] == 0 for seed in range(50))


def test_without_any_fitness_all_have_equal_shares():
    assert copies(Selection(stochastic_remainder_sampling), [0, 0, 0]).tolist() == [1, 1, 1]


@pytest.mark.parametrize("size", [1, 2, 4])
def test_a_tournament_goes_to_the_lowest_rank_and_then_the_highest_merit(size):
    chosen = copies(Selection(tournament, size), [8, 9, 1, 2], ranks=[1, 1, 0, 0], rounds=2000)
    assert chosen / 4 == pytest.approx(np.diff((np.arange(5) / 4) ** size), abs=0.02)
