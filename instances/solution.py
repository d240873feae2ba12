"""The one kind of answer to all four problems."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from .budget import untimed

Route = tuple[int, ...]
"""Arcs, by number: nodes are ambiguous where links run in parallel."""

Score = tuple[int | Fraction, ...]
"""Exact objectives: integers in each metric's steps, and utilisation as a fraction."""


@dataclass(frozen=True)
class Solution:
    """A route for each demand, or None where it is rejected, and for spectrum its first slot, from 1."""

    routes: tuple[Route | None, ...]
    first_slots: tuple[int, ...] | None = None


class Point(NamedTuple):
    score: Score
    solution: Solution


def covers(better: Score, worse: Score) -> bool:
    """Weak dominance: no objective of `better` is above that of `worse`."""
    return all(a <= b for a, b in zip(better, worse))


def minimal(scores: Iterable[Score]) -> list[Score]:
    """The non-dominated scores, once each, in lexicographic order.

    >>> minimal([(2, 2), (1, 3), (2, 3), (2, 2)])
    [(1, 3), (2, 2)]
    """
    ordered = sorted(set(scores))
    if len(ordered) < 2:
        return ordered
    if len(ordered[0]) <= 2:
        kept = ordered[:1]
        for score in ordered:
            if score[-1] < kept[-1][-1]:
                kept.append(score)
        return kept
    with untimed():
        import moocore

    # Ranks keep the order of each objective, which floats could lose.
    ranks = [{value: rank for rank, value in enumerate(sorted(set(column)))} for column in zip(*ordered)]
    ranked = [[rank[value] for rank, value in zip(ranks, score)] for score in ordered]
    return [score for score, stays in zip(ordered, moocore.is_nondominated(ranked)) if stays]


def front_of(points: Iterable[Point]) -> tuple[Point, ...]:
    """The non-dominated points, the first for each score, in lexicographic order."""
    first: dict[Score, Point] = {}
    for point in points:
        first.setdefault(point.score, point)
    return tuple(first[score] for score in minimal(first))
