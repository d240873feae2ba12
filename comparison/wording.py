"""A comparison in words and in a table that a newcomer can read, for the terminal and the report alike."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from ..instances.messages import counted
from ..instances.result import Result
from .indicators import supported
from .phrases import duration, outcome, percent, ratio, share
from .reference import REJECTED
from .registry import EXACT
from .runs import Run
from .scoring import Scorer

# Below this a ratio says little about how far off a run is, so the gaps in percent are shown too.
TELLING_RATIO = 0.01


def headline(scorer: Scorer, summary: pd.DataFrame) -> str:
    """The answer, in a sentence."""
    if scorer.whole.frame is None or summary.empty or summary["hv_ratio"].isna().all():
        return f"There is no ratio to report. {outcome(scorer.exact)}"
    best = summary.loc[summary["hv_ratio"].idxmax()]
    if summary["feasible_rate"].max() == 0:
        return "No run found a feasible solution, though one exists."
    if best["hv_ratio"] == 0:
        nearest = summary["algorithm"][summary["igd_plus"].idxmin()]
        return (
            f"No run comes within the reference point, so every ratio is 0. By IGD+, {nearest} comes closest."
        )
    who = _who(summary["algorithm"][summary["hv_ratio"] == best["hv_ratio"]].tolist(), len(summary))
    volume, found = share(best["hv_ratio"]), share(best["coverage"])
    if not scorer.whole.is_exact:
        at_most = share(best["hv_ratio_upper"])
        return f"{who} reaches between {volume} and {at_most} of the true front's hypervolume."
    if "gap" in best and best["feasible_rate"] == 1:
        gap = percent(best["gap"])
        return f"{who} ends {gap} above the optimum on average, and finds it in {found} of its runs."
    size = len(scorer.whole.best)
    finds = f"{found} of its {size:,} points" if size > 1 else f"its one point in {found} of the runs"
    return f"{who} reaches {volume} of the exact front's hypervolume and finds {finds}."


def study_headline(summary: pd.DataFrame) -> str:
    """The answer for each set of instances that several algorithms share, or else for the best algorithm."""
    rivals: dict[tuple[str, ...], dict[str, float]] = defaultdict(dict)
    for algorithm, rows in summary.dropna(subset="hv_ratio").groupby("algorithm", sort=False):
        rivals[tuple(rows["instance"])][algorithm] = rows["hv_ratio"].mean()
    if not rivals:
        return "There is no ratio to report: no feasible solution is known, or no run has ended well."
    instances, means = max(rivals.items(), key=lambda each: len(each[0]) * len(each[1]))
    leaders = [name for name, mean in means.items() if mean == max(means.values())]
    of_all = "" if len(instances) == (total := summary["instance"].nunique()) else f" of the {total}"
    at_least = "at least " * bool((summary["hv_ratio_upper"] > summary["hv_ratio"] + 1e-12).any())
    return (
        f"On {counted(len(instances), 'instance')}{of_all}, {_who(leaders, len(means))} reaches "
        f"{at_least}{share(means[leaders[0]])} of the true front's hypervolume on average."
    )


def _who(leaders: Sequence[str], contenders: int) -> str:
    ties = f", tied with {counted(len(leaders) - 1, 'other')}," if len(leaders) > 1 else ""
    return f"{leaders[0]}{ties} comes closest: it" if contenders > 1 else leaders[0]


def across_instances(summary: pd.DataFrame, ranks: pd.DataFrame) -> pd.DataFrame:
    """A row of text per algorithm, with means over a study's instances."""
    rank_of = dict(zip(ranks["algorithm"], ranks["mean_rank"].map("{:.2f}".format)))
    table = pd.DataFrame(
        {
            "algorithm": algorithm,
            "instances": str(len(rows)),
            "hypervolume ratio": ratio(rows["hv_ratio"].mean()),
            "on its worst": ratio(rows["hv_ratio"].min()),
            "coverage": share(rows["coverage"].mean()),
            "rank": rank_of.get(algorithm, ""),
            "time": duration(rows["seconds"].mean()),
            "failed runs": str(rows["failed"].sum()),
        }
        for algorithm, rows in summary.groupby("algorithm", sort=False)
    )
    return table if summary["failed"].any() else table.drop(columns="failed runs")


def readable(summary: pd.DataFrame) -> pd.DataFrame:
    """A summary's main columns, as text."""
    rows = [dict(_cells(row, summary)) for row in summary.to_dict("records")]
    return pd.DataFrame(rows)


def with_exact_row(table: pd.DataFrame, exact: Result) -> pd.DataFrame:
    """The readable table, with the exact method's time under the heuristics'."""
    note = "exact" if exact.status != "incomplete" else "exact, stopped"
    row = {"algorithm": f"{EXACT[exact.problem.kind]} ({note})", "time": duration(exact.seconds)}
    return pd.concat([table, pd.DataFrame([row])], ignore_index=True).fillna("")


def _cells(row: dict[str, Any], summary: pd.DataFrame) -> Iterator[tuple[str, str]]:
    def has(name: str) -> bool:
        return name in summary and summary[name].notna().any()

    def with_interval(name: str, written: Any) -> str:
        if row["runs"] < 2 or math.isnan(row[name]):
            return str(written(row[name]))
        return f"{written(row[name])} [{written(row[name + '_low'])}, {written(row[name + '_high'])}]"

    if "instance" in row:
        yield "instance", row["instance"]
    yield "algorithm", row["algorithm"] + ("" if row["verified"] else " (unverified)")
    if has("gap"):
        yield "gap", with_interval("gap", percent)
    yield "hypervolume ratio", with_interval("hv_ratio", ratio)
    if (summary["hv_ratio_upper"] > summary["hv_ratio"] + 1e-12).any():
        yield "proven range", f"{ratio(row['hv_ratio'])} to {ratio(row['hv_ratio_upper'])}"
    yield "coverage", with_interval("coverage", share)
    if "instance" not in row and (summary["hv_ratio"] < TELLING_RATIO).any():
        for name in (name for name in summary if name.startswith("gap_") and "candidates" not in name):
            yield f"gap in best {name.removeprefix('gap_')}", percent(row[name])
    if has("hv_ratio_on_slice"):
        yield "on fewest rejections", with_interval("hv_ratio_on_slice", ratio)
    if has("gap_on_candidates"):
        yield "gap on candidates", percent(row["gap_on_candidates"])
    elif has("hv_ratio_on_candidates"):
        yield "on candidates", ratio(row["hv_ratio_on_candidates"])
    if has("feasible_rate") and (summary["feasible_rate"] < 1).any():
        yield "feasible", share(row["feasible_rate"])
    if summary["failed"].any():
        yield "failed", f"{row['failed']} of {row['failed'] + row['runs']}"
    yield "time", duration(row["seconds"])


def legend(scorer: Scorer) -> list[str]:
    """How to read the table."""
    if (frame := scorer.whole.frame) is None:
        return []
    point = ", ".join(f"{each:g}" for each in dict.fromkeys(frame.reference_point))
    if len(set(frame.reference_point)) > 1:
        point = ", ".join(f"{each:g}" for each in frame.reference_point)
    front = "exact front" if scorer.whole.is_exact else "best front known"
    lines = [
        "Means per run, with 95% intervals in brackets.",
        f"Hypervolume ratio: 1 is as good as the true front (reference point {point}; ideal 0, nadir 1).",
        f"Coverage: the share of the points of the {front} that a run found.",
    ]
    if len(frame.ideal) == 1:
        lines.append(
            f"Gap: how far above the {'optimum' if scorer.whole.is_exact else 'bound'} the feasible runs end."
        )
    return lines


def caveats(scorer: Scorer, runs: Sequence[Run]) -> list[str]:
    """What a reader must know before blaming or praising an algorithm."""
    notes = [*scorer.exact.notes, *_on_the_reference(scorer)]
    traits = {run.algorithm: run.traits for run in runs}
    size = len(scorer.whole.best)
    for most in sorted({each.most_points for each in traits.values() if each.most_points}):
        if most < size:
            names = _listed([name for name, each in traits.items() if each.most_points == most])
            notes.append(
                f"A population of {most} cannot hold all {size} points ({names}). "
                "archive=true keeps all that a run finds."
            )
    for k in scorer.on_candidates:
        notes.append(
            _on_candidates(scorer, k, _listed([name for name in traits if traits[name].candidates == k]))
        )
    if scorer.whole.is_exact and size and any(name.startswith("weighted-sum") for name in traits):
        reachable = sum(supported(scorer.whole.best_values))
        notes.append(
            f"A weighted sum can be optimal at {reachable} of the exact front's {counted(size, 'point')} "
            f"({share(reachable / size)}): those on its convex hull."
        )
    feasible = (run.result.values for run in runs if run.result and run.result.points)
    if beyond := sum(scorer.whole.hv_ratio(values) == 0 for values in feasible):
        notes.append(
            f"Every point of {counted(beyond, 'feasible run')} lies beyond the reference point, which "
            "scores 0 however near it comes. --reference-point 2 looks further."
        )
    if not all(run.verified for run in runs if run.result):
        notes.append("Unverified results came as objective values alone, with no routes to check.")
    sayers: dict[str | None, dict[str, None]] = defaultdict(dict)
    for run in runs:
        for note in run.result.notes if run.result else [run.failure]:
            sayers[note][run.algorithm] = None
    return [*notes, *(f"{_listed(list(names))}: {note}" for note, names in list(sayers.items())[:10])]


def _on_the_reference(scorer: Scorer) -> Iterator[str]:
    if not scorer.whole.is_exact and (frame := scorer.whole.frame):
        ideal, nadir = (", ".join(f"{each:.6g}" for each in corner) for corner in (frame.ideal, frame.nadir))
        yield (
            "The front is not proven, so each ratio is a range that holds the true one; the single figure is "
            f"its lower end. Objectives are normalised from the bound's ideal ({ideal}) to the best known "
            f"nadir ({nadir})."
        )
    if scorer.on_slice:
        yield (
            "Onety's methods reject a demand only when it does not fit, so they cannot reach most of the "
            "whole front. Each run is also scored on the slice with the fewest rejections possible "
            f"({scorer.on_slice.best[0][REJECTED]})."
        )


def _on_candidates(scorer: Scorer, k: int, names: str) -> str:
    restricted, routes = scorer.on_candidates[k], f"{counted(k, 'candidate route')} a demand ({names})"
    if not restricted.bound:
        return f"Nothing fits on {routes}: the search is not to blame. Raise k."
    known = "optimum" if restricted.is_exact else "best known"
    if not restricted.best:
        return f"It is not known whether anything fits on {routes}."
    if len(scorer.problem.axes) == 1:
        cost = f"lies {percent(scorer.whole.gaps(restricted.best_values).item())} above that on all routes"
    else:
        cost = f"has a ratio of {ratio(scorer.whole.hv_ratio(restricted.best_values))} to that on all routes"
    return f"The {known} on {routes} {cost}. The column on candidates measures the search alone."


def _listed(names: Sequence[str]) -> str:
    listed = ", ".join(names)
    return listed if len(listed) <= 70 or len(names) < 3 else f"{names[0]} and {len(names) - 1} more"
