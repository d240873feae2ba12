"""Non-dominated sorting, and the two measures of how lonely an individual is within its front."""

import numpy as np

from ..instances.arrays import Ints
from .population import Population, beats
from .primitives import lean, sort_by, swap


@lean
def sort_by_objective(population: Population, rows: Ints, objective: int) -> None:
    for row in rows:
        population.keys[row] = population.scores[row, objective]
    sort_by(rows, population.keys)


@lean
def sort_by_merit(population: Population, rows: Ints) -> None:
    for row in rows:
        population.keys[row] = -population.merits[row]
    sort_by(rows, population.keys)


@lean
def non_dominated_sort(population: Population, rows: Ints) -> None:
    """Rank rows from 0, and put them in that order. In lexicographic order, none beats one before it."""
    ranks = population.ranks
    for objective in range(population.scores.shape[1] - 1, -1, -1):
        sort_by_objective(population, rows, objective)
    sort_by(rows, population.violations)
    for place in range(len(rows)):
        rank = 0.0
        for earlier in range(place - 1, -1, -1):
            if ranks[rows[earlier]] >= rank and beats(population, rows[earlier], rows[place]):
                rank = ranks[rows[earlier]] + 1
        ranks[rows[place]] = rank
    sort_by(rows, ranks)


@lean
def crowding_distance(population: Population, front: Ints) -> None:
    """NSGA-II's merit. Puts the front in its order."""
    merits, values = population.merits, population.keys
    objectives = population.scores.shape[1]
    for row in front:
        merits[row] = 0.0
    for objective in range(objectives):
        sort_by_objective(population, front, objective)
        span = values[front[-1]] - values[front[0]]
        if span > 0:
            merits[front[0]] = merits[front[-1]] = np.inf
            for place in range(1, len(front) - 1):
                between = values[front[place + 1]] - values[front[place - 1]]
                merits[front[place]] += between / span / objectives
    sort_by_merit(population, front)


@lean
def fitness_sharing(population: Population, front: Ints, radius: float, room: int) -> None:
    """NSGA's merit, 1 over the niche count (Chitra and Subbaraj, IV-B). The first `room` rows are to stay.

    The others leave one at a time, most crowded first: all at once, every copy of a point would go.
    """
    counts = population.merits
    for objective in range(population.scores.shape[1]):
        low, high = np.inf, -np.inf
        for row in front:
            low = min(low, population.scores[row, objective])
            high = max(high, population.scores[row, objective])
        population.spans[objective] = high - low if high > low else 1.0
    for row in front:
        counts[row] = 0.0
        for other in front:
            counts[row] += _sharing(population, row, other, radius)
    for last in range(len(front) - 1, max(room, 1) - 1, -1):
        for place in range(last):
            if counts[front[place]] > counts[front[last]]:
                swap(front, place, last)
        for row in front[:last]:
            counts[row] -= _sharing(population, row, front[last], radius)
    for row in front:
        population.merits[row] = 1 / counts[row]


@lean
def _sharing(population: Population, row: int, other: int, radius: float) -> float:
    scores, spans = population.scores, population.spans
    squared = 0.0
    for objective in range(scores.shape[1]):
        apart = (scores[row, objective] - scores[other, objective]) / spans[objective] / radius
        squared += apart * apart
    return max(0.0, 1 - squared)
