"""The best routings so far, scored in floats: thousands a second come and go, and few are ever verified."""

import moocore
import numpy as np
from scipy.spatial import KDTree

from ....core.arrays import Floats, Ints
from ...bounds.multicommodity import Multicommodity
from ...bounds.route_pool import Choices, PoolMatrix

# Each round of thinning keeps this share. With more objectives, shares of the hypervolume take too long.
SURVIVING, MOST_WEIGHED_OBJECTIVES = 0.95, 3


class RoutingArchive:
    """At most `most` routings, of which none dominates another. `is_new` marks those not yet handed over."""

    def __init__(self, traffic: Multicommodity, most: int) -> None:
        self.traffic, self.most = traffic, most
        self.scores: Floats = np.empty((0, len(traffic.problem.axes)))
        self.choices: Choices = np.empty((0, len(traffic.sizes)), np.int32)
        self.is_new = np.empty(0, bool)
        self._limits = np.append(traffic.limits(traffic.top.level), traffic.top.rejected - 1)

    def scored(self, pool: PoolMatrix, choices: Choices) -> tuple[Floats, Choices]:
        """Those that keep within the problem's limits, after their scores."""
        traffic, (sums, loads) = self.traffic, pool.totals(choices)
        scores = np.empty((len(choices), self.scores.shape[1]))
        scores[:, traffic.places] = sums[:, : len(traffic.places)]
        if traffic.count_place is not None:
            scores[:, traffic.count_place] = loads[:, -1]
        if traffic.level_place is not None:
            scores[:, traffic.level_place] = (loads[:, :-1] / traffic.capacities.clip(min=1)).max(axis=1)
        fits = (loads <= self._limits).all(axis=1)
        return scores[fits], choices[fits]

    def merge(self, scores: Floats, choices: Choices, is_new: bool, rng: np.random.Generator) -> None:
        old, scores = len(self.scores), np.vstack([self.scores, scores])
        rows = _front(scores)
        while len(rows) > self.most:
            worth = _worth(scores[rows]) * rng.uniform(0.7, 1, len(rows))
            rows = np.sort(rows[np.argsort(-worth)[: max(self.most, int(SURVIVING * len(rows)))]])
        stay, come = rows[rows < old], rows[rows >= old] - old
        self.scores, self.choices = scores[rows], np.vstack([self.choices[stay], choices[come]])
        self.is_new = np.append(self.is_new[stay], np.full(len(come), is_new))


def _front(scores: Floats) -> Ints:
    """The rows that none dominates, and the first of equal ones."""
    firsts = np.sort(np.unique(scores, axis=0, return_index=True)[1])
    if len(firsts) < 2 or scores.shape[1] < 2:
        return firsts[scores[firsts, 0].argsort()[:1]]
    return firsts[moocore.is_nondominated(scores[firsts])]


def _worth(scores: Floats) -> Floats:
    """What each adds to a front. The best in each objective stay."""
    scaled = (scores - scores.min(axis=0)) / np.ptp(scores, axis=0).clip(min=1e-300)
    if scores.shape[1] <= MOST_WEIGHED_OBJECTIVES:
        worth = moocore.hv_contributions(scaled, ref=1.1)
    else:
        worth = KDTree(scaled).query(scaled, 2)[0][:, 1]
    worth[scores.argmin(axis=0)] = np.inf
    return np.asarray(worth)
