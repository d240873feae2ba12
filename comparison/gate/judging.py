"""From a study's results and its baseline to findings."""

import math
from collections.abc import Iterable, Iterator
from statistics import fmean

from ...instances.messages import InputError, counted, unknown
from ..study import Study
from .baseline import Record, Sample
from .shifts import SIGNIFICANCE, TOLERANCE, Shift, regressions
from .snapshots import Snapshot
from .verdicts import Finding

UPDATE = "If that is meant, use --update."
NOISE = 1e-9


def check_thresholds_apply(study: Study) -> None:
    """Refuse, before anything runs, a gap that an instance does not have."""
    for plan in study.plans:
        objectives = plan.problem.objectives
        gaps = (
            ["gap", "gap_on_candidates"] if len(objectives) == 1 else [f"gap_{name}" for name in objectives]
        )
        for contender in plan.contenders.values():
            for name in (*contender.gate.get("at_least", ()), *contender.gate.get("at_most", ())):
                if name.startswith("gap") and name not in gaps:
                    raise InputError(f"{plan.name}: {unknown('measure', name, gaps)}")


def judge(
    snapshots: Iterable[Snapshot], baseline: dict[str, Record] | None
) -> tuple[list[Finding], dict[str, Record]]:
    """The findings, and the records for a new baseline. With no baseline, only runs and thresholds count."""
    findings: list[Finding] = []
    records, shifts = {}, dict[tuple[str, str], Shift]()
    for snapshot in snapshots:
        name = snapshot.plan.name
        records[name] = record = snapshot.record()
        findings += [*_runs(snapshot), *_thresholds(snapshot)]
        if baseline is None or snapshot.exact_failures:
            continue
        findings.append(front := _front(snapshot, record, baseline.get(name)))
        if front.failed:
            continue
        for label, before in _matched(list(record.algorithms), baseline[name].algorithms).items():
            if before is None:
                findings.append(Finding(name, label, "gap", True, f"It is not in the baseline. {UPDATE}"))
            elif before.values and (now := snapshot.sample(label, before.measure, baseline[name])).values:
                tolerance = snapshot.plan.contenders[label].gate.get("tolerance", TOLERANCE)
                shifts[name, label] = Shift(before, now, tolerance)
    for (place, shift), verdict in zip(shifts.items(), regressions(list(shifts.values()))):
        findings.append(_gap(*place, shift, *verdict))
    order = {name: place for place, name in enumerate(records)}
    return sorted(findings, key=lambda finding: order[finding.instance]), records


def _runs(snapshot: Snapshot) -> Iterator[Finding]:
    name, runs = snapshot.plan.name, snapshot.comparison.runs
    for failure in snapshot.exact_failures:
        yield Finding(name, None, "runs", True, failure)
    for label, failed in runs.dropna(subset="failure").groupby("algorithm", sort=False):
        seed, failure = failed.iloc[0][["seed", "failure"]]
        count = f"{len(failed):,} of {counted(len(snapshot.plan.seeds), 'run')}"
        yield Finding(name, str(label), "runs", True, f"{count} failed. Seed {seed}: {failure}")


def _thresholds(snapshot: Snapshot) -> Iterator[Finding]:
    for label, contender in snapshot.plan.contenders.items():
        means = snapshot.summary.loc[label]
        for key, sign in (("at_least", 1), ("at_most", -1)):
            for measure, limit in contender.gate.get(key, {}).items():
                mean, asked = float(means.get(measure, math.nan)), f"{key.replace('_', ' ')} {limit:g}"
                # Of a ratio's proven range, the end counts that is harder to meet.
                ends = [mean, float(means.get("hv_ratio_upper", mean)) if measure == "hv_ratio" else mean]
                miss = max(sign * (limit - end) for end in ends)
                is_range = ends[1] - ends[0] > NOISE
                text = f"{measure} is {f'between {ends[0]:.4g} and {ends[1]:.4g}' if is_range else f'{mean:.4g}'}"
                if math.isnan(mean):
                    text = f"No run has a value of {measure}, which must be {asked}."
                elif miss > NOISE:
                    text += f", but must be {'proven ' * is_range}{asked}. It misses by {miss:.3g}."
                else:
                    text += f", and must be {asked}."
                bounds = ends if measure == "hv_ratio" else None
                facts = {"measure": measure, "value": mean, "limit": limit, "hv_ratio_bounds": bounds}
                yield Finding(snapshot.plan.name, label, "threshold", not miss <= NOISE, text, facts)


def _front(snapshot: Snapshot, now: Record, before: Record | None) -> Finding:
    def finding(failed: bool, text: str) -> Finding:
        return Finding(snapshot.plan.name, None, "front", failed, f"{text} {UPDATE}" if failed else text)

    if before is None:
        return finding(True, "The instance is not in the baseline.")
    is_same_instance, points = now.instance == before.instance, counted(now.points, "point")
    if now.front and now.front == before.front:
        return finding(False, f"The exact front is unchanged, with {points}.")
    whole, frame = snapshot.reference, before.frame
    volumes = []
    if frame and len(frame.ideal) == len(whole.problem.axes):
        volumes = [frame.hypervolume(each) for each in (whole.best_values, whole.bound_values)]
    if now.front and before.front:
        change = f", with {volumes[0] / before.hypervolume[0]:.6g} times its hypervolume" if volumes else ""
        cause = (
            "The instance is the same, so one of the two is wrong."
            if is_same_instance
            else "So has the instance."
        )
        return finding(
            True,
            f"The exact front has changed, from {counted(before.points, 'point')} to {now.points:,}{change}. {cause}",
        )
    if not is_same_instance:
        return finding(True, "The instance has changed.")
    if before.front and not before.points and now.points:
        return finding(True, "A solution was found, though the baseline has the instance as infeasible.")
    if volumes and max(volumes[0], before.hypervolume[0]) > min(volumes[1], before.hypervolume[1]) * (
        1 + NOISE
    ):
        return finding(True, "The best front known and the bound contradict those of the baseline.")
    which = "in the baseline" if now.front else "this time" if before.front else "now or in the baseline"
    return finding(False, f"The front is not proven {which}. Runs are measured against the baseline's bound.")


def _matched(labels: list[str], before: dict[str, Sample]) -> dict[str, Sample | None]:
    """Each label's earlier sample. One whose parameters have changed takes that of its only namesake."""

    def namesakes(label: str, among: Iterable[str]) -> list[str]:
        return [each for each in among if _without_parameters(each) == _without_parameters(label)]

    new, gone = (
        [each for each in labels if each not in before],
        [each for each in before if each not in labels],
    )
    renamed = {each: namesakes(each, gone) for each in new if len(namesakes(each, new)) == 1}
    earlier = {each: names[0] for each, names in renamed.items() if len(names) == 1}
    return {label: before.get(earlier.get(label, label)) for label in labels}


def _without_parameters(label: str) -> str:
    return label.rpartition(":")[0] if "=" in label.rpartition(":")[2] else label


def _gap(instance: str, label: str, shift: Shift, failed: bool, p_value: float) -> Finding:
    measure, loss = shift.before.measure, shift.loss
    before, now = fmean(shift.before.values), fmean(shift.now.values)
    subject = "The hypervolume ratio" if measure == "hv_ratio" else "The distance from the ideal"
    text = f"{subject} went from {before:.4f} to {now:.4f}"
    if math.isinf(before) or math.isinf(now):
        empty = [f"{each.values.count(math.inf)} of {len(each.values)}" for each in (shift.before, shift.now)]
        text = f"The runs that found nothing went from {empty[0]} to {empty[1]}"
    if math.isfinite(loss) and loss > 0:
        text += f": worse by {loss:.4f}, {'beyond' if loss > shift.tolerance else 'within'} the tolerance of {shift.tolerance:g}"
    if loss > shift.tolerance:
        chance = "and beyond chance" if failed else "but within chance"
        is_few = failed and p_value > SIGNIFICANCE
        text += ", and in every run" if is_few else f", {chance} (p = {p_value:.2g})"
    facts = {
        "measure": measure,
        "baseline": before,
        "value": now,
        "limit": shift.tolerance,
        "p_value": p_value,
    }
    return Finding(instance, label, "gap", failed, f"{text}.", facts)
