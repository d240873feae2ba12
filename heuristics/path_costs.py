"""A path problem's metrics, for the heuristics' kernels."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.graph import FAR
from ..core.kernels import no_alloc, no_alloc_inlined
from ..core.primitives import unsigned
from ..instances.problems import PathProblem

# In place of a cap: the metric is not summed.
LARGEST = -1


class PathCosts(NamedTuple):
    """`weights` has a row per arc. `rules` has each metric's cap on its sum, or LARGEST for a bottleneck."""

    weights: Ints
    limits: Ints
    rules: Ints


def costs_of(problem: PathProblem) -> PathCosts:
    return PathCosts(problem.weights, problem.limits, np.where(problem.bottlenecks, LARGEST, problem.caps))


@no_alloc_inlined
def joined(rule: int, first: int, second: int) -> int:
    """The score of two parts of a route together."""
    return capped(rule, combined(rule, first, second))


@no_alloc_inlined
def combined(rule: int, first: int, second: int) -> int:
    """Before any cap, which a loop along a route need only apply at its end."""
    return max(first, second) if rule == LARGEST else first + second


@no_alloc_inlined
def capped(rule: int, total: int) -> int:
    return total if rule == LARGEST else min(total, rule)


@no_alloc
def score_route(costs: PathCosts, arcs: Ints, score: Floats) -> float:
    """Fill in a path's objectives, and return by what shares it passes its bounds."""
    violation = 0.0
    for metric in range(len(costs.limits)):
        total, rule = 0, costs.rules[metric]
        for arc in arcs:
            total = combined(rule, total, costs.weights[unsigned(arc), metric])
        total = capped(rule, total)
        if metric < len(score):
            score[metric] = total
        violation += excess(total, costs.limits[metric])
    return violation


@no_alloc
def excess(total: int, limit: int) -> float:
    return (total - limit) / max(limit, 1) if total > limit else 0.0


def scores_along(via: Ints, heads: Ints, costs: PathCosts, target: int) -> Ints:
    """Each node's score in each metric on its way through a tree to the target, or FAR if it has no way."""
    scores = np.full((len(via), len(costs.rules)), FAR)
    scores[target] = 0
    _spread_scores(via, heads, costs.weights, costs.rules, scores, np.empty_like(via))
    return scores


@no_alloc
def _spread_scores(via: Ints, heads: Ints, weights: Ints, rules: Ints, scores: Ints, waiting: Ints) -> None:
    for origin in range(len(via)):
        node, depth = origin, 0
        while scores[node, 0] == FAR and via[node] >= 0:
            waiting[depth], node, depth = node, heads[via[node]], depth + 1
        for place in range(depth - 1, -1, -1):
            node = waiting[place]
            arc = via[node]
            for metric in range(len(rules)):
                scores[node, metric] = joined(rules[metric], weights[arc, metric], scores[heads[arc], metric])
