"""One instance's results, in the terms of a baseline."""

import math
from collections.abc import Sequence

from ...instances.arrays import Floats
from ..study import StudyResult
from ..study.packing import digest
from ..study.planning import Plan
from .baseline import DECIMALS, Record, Sample

DIGEST_LENGTH = 16


class Snapshot:
    def __init__(self, plan: Plan, results: StudyResult) -> None:
        self.plan, self.exact_failures = plan, results._exact_failures[plan.name]
        self.comparison = results.comparison(plan.name)
        self.reference = self.comparison._scorer.whole
        self.summary = results.summary[results.summary["instance"] == plan.name].set_index("algorithm")

    def record(self) -> Record:
        whole, frame, problem = self.reference, self.reference.frame, self.plan.problem
        # The last digits of a length or a logarithm may differ between two machines.
        values = [
            [each if isinstance(each, int) else f"{each:.10g}" for each in problem.values(score)]
            for score in whole.best
        ]
        front = digest(problem.objectives, values)[:DIGEST_LENGTH] if whole.is_exact else None
        corners = (whole.best_values, whole.bound_values) if frame else ()
        volumes = [float(f"{frame.hypervolume(each):.12g}") for each in corners if frame]
        record = Record(problem.fingerprint[:DIGEST_LENGTH], front, len(whole.best), frame, volumes, {})
        for label in self.plan.contenders:
            ratios = self.sample(label, "hv_ratio", record)
            # Runs beyond the reference point all score 0, and could get worse unseen.
            is_blind = 2 * ratios.values.count(0) > len(ratios.values)
            record.algorithms[label] = self.sample(label, "distance", record) if is_blind else ratios
        return record

    def sample(self, label: str, measure: str, record: Record) -> Sample:
        """The runs in a record's frame, and over its bound. A better or worse bound today then changes nothing."""
        fronts = [result.values for result in self.comparison.results(label)] if record.frame else []
        if measure == "distance":
            return Sample("distance", _rounded([_distance(each, record) for each in fronts]))
        volumes = [record.frame.hypervolume(each) for each in fronts if record.frame]
        return Sample("hv_ratio", _rounded([each / record.hypervolume[1] for each in volumes]))


def _distance(front: Floats, record: Record) -> float:
    """How near a front comes to the ideal, by its worst normalised objective."""
    assert record.frame
    return float(record.frame.normalised(front).max(axis=1).min(initial=math.inf))


def _rounded(values: Sequence[float]) -> list[float]:
    return sorted(round(each, DECIMALS) for each in values)
