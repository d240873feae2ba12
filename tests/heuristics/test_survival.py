from collections import Counter

import numpy as np
import pytest

from routefront.heuristics.ga.survival import (
    Survival,
    controlled_elitism,
    generational,
    least_weighted_sums,
    nsga2,
)
from routefront.heuristics.rng import seeded
from tests.heuristics.breeding import scored


def survivors(survival, population, seed=0):
    survival.rule(survival.linked(), population, population.rows, seeded(seed))
    assert sorted(population.rows) == list(range(len(population.rows)))
    return population.rows[: survival.size].tolist()


def layers(*sizes):
    """Fronts of these sizes, each behind the one before."""
    return scored([(100 * rank + x, 100 * rank - x) for rank, size in enumerate(sizes) for x in range(size)])


def test_nsga2_keeps_whole_fronts_and_the_loneliest_of_the_last():
    population = scored([(0, 0), (1, 9), (2, 8), (3, 7), (6, 4), (9, 1), (10, 10)])
    assert sorted(survivors(Survival(nsga2, 4), population)) == [0, 1, 4, 5]


@pytest.mark.parametrize(
    ("sizes", "places"),
    [((20, 20, 20), [8, 4, 2]), ((3, 20, 20), [3, 9, 2]), ((20, 1, 1), [12, 1, 1])],
    ids=["geometric", "spare places pass on", "places left go to the best"],
)
def test_controlled_elitism_gives_each_front_half_the_places_of_the_one_before(sizes, places):
    population = layers(*sizes)
    kept = Counter(population.ranks[survivors(Survival(controlled_elitism, 14, reduction=0.5), population)])
    assert [kept[rank] for rank in range(3)] == places


def test_simple_elitism_keeps_the_best_parent_in_place_of_the_worst_child():
    parents, children = [5, 1, 3], [7, 2, 8]
    population = scored(parents + children, [0, 0, 0, 0, 4, 0])
    assert sorted(survivors(Survival(generational, 3), population)) == [1, 3, 5]


@pytest.mark.parametrize(
    ("settings", "merits"),
    [
        ({"penalty": 2.0, "feasible_first": True}, [16, 6, 0]),
        ({"penalty": 2.0}, [10, 0, 9]),
        ({"penalty": 2.0, "inverse_fitness": True}, [1 / 10, 1 / 20, 1 / 11]),
    ],
)
def test_a_cost_and_an_overload_become_a_fitness(settings, merits):
    population = scored([10, 20, 5], [0, 0, 3])
    survivors(Survival(generational, 3, **settings), population)
    assert population.merits == pytest.approx(merits)


def test_a_weighting_keeps_the_least_feasible_sums():
    population = scored([(0, 9), (4, 1), (2, 2), (0, 0), (9, 0)], [0, 0, 0, 1, 0])
    assert survivors(Survival(least_weighted_sums, 3, weights=np.array([1.0, 3.0])), population) == [1, 2, 4]


@pytest.mark.parametrize(
    "survival", [Survival(nsga2, 1), Survival(least_weighted_sums, 1, weights=np.ones(2))]
)
def test_objectives_do_not_order_equal_violations(survival):
    kept = {survivors(survival, scored([(1, 1), (2, 2)], [1, 1]), seed)[0] for seed in range(20)}
    assert kept == {0, 1}


def test_the_inverse_fitness_tells_small_utilisations_apart():
    population = scored([0.125, 0.25, 0.5], [0, 0, 0])
    survivors(Survival(generational, 3, inverse_fitness=True), population)
    assert population.merits == pytest.approx([8, 4, 2])
