"""Heuristics against the exact front of one problem: a study of one instance, made in this process."""

import dataclasses
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.clock import Budget, silent
from ..core.errors import InvalidSolution, notify, require
from ..instances.problems import Problem
from ..instances.result import Result
from .adapters.faults import described
from .compile_ahead import compiling_ahead
from .fitness import FitnessLike
from .indicators import REFERENCE_POINT, ReferencePoint
from .measurements import Measurements
from .measures import Scorer
from .runs import Progress, Run, unsolved
from .settings import TARGET_RATIO
from .solve import NEEDS_ILP, AlgorithmLike, run_verified
from .study.grids import as_listed
from .study.options import read_options
from .study.plan import InstancePlan

if TYPE_CHECKING:
    from matplotlib.figure import Figure

NOT_SOLVED = "The exact method had no result yet, so nothing but 0 bounds the front."


class Comparison(Measurements):
    """Runs on one problem, measured against its `reference`, the exact method's result."""

    def plot(self, kind: str = "fronts") -> "Figure":
        """One of the figures: fronts, attainment, ratios, convergence, progress or effort."""
        from .figures.gallery import draw

        return draw(self, kind)

    def save(self, folder: str | Path) -> Path:
        """Write the runs, tables, figures and report into a folder, and return the report's path."""
        from .report import report
        from .study.store.save import store_comparison

        store_comparison(self, Path(folder))
        return report(folder)


def compare(
    problem: Problem,
    algorithms: Iterable[AlgorithmLike] | Mapping[str, AlgorithmLike] | None = None,
    *,
    runs: int = 30,
    seed: int = 0,
    budget: Budget | None = None,
    seconds: float | None = None,
    solver: str | None = None,
    reference_point: ReferencePoint = REFERENCE_POINT,
    target_ratio: float = TARGET_RATIO,
    fitness: FitnessLike | None = None,
    whole_front: bool = False,
    progress: Progress | None = None,
) -> Comparison:
    """Compute the exact front, run each algorithm with the seeds from `seed` on, and measure the gaps.

    The budget's seconds and memory also limit the exact method. A mapping gives the algorithms their names.
    `seconds` is an equal time for each heuristic run, in place of its own stop. Runs are ordered by
    `fitness`, a formula or a function of the objectives; else by rejections first, unless `whole_front`.

    The other runs go on after one fails, and then its error is raised. That error, like a KeyboardInterrupt,
    has the runs that ended as its `comparison`, if any of them worked.
    """
    require(runs >= 1, f"There must be at least one run, not {runs}.")
    options: dict[str, object] = {"runs": runs, "seed": seed, "solver": solver}
    options |= {"reference_point": reference_point, "target_ratio": target_ratio}
    options |= {"fitness": fitness, "whole_front": whole_front, **read_options({"seconds": seconds})}
    budget = budget or Budget()
    options |= {"time_limit": budget.seconds, "memory_limit": budget.memory}
    options |= {"evaluations": budget.evaluations, "generations": budget.generations}
    if algorithms is not None:
        options["algorithms"] = as_listed(algorithms)
    plan = InstancePlan.of(problem, options, rivals_solver=solver)
    entries = [each.entry for each in (plan.exact, *plan.contenders.values()) if each.entry]
    require(solver is None or any(entry.takes_solver for entry in entries), NEEDS_ILP)
    budget = budget if seconds is None else dataclasses.replace(plan.budget, progress=budget.progress)
    with compiling_ahead(lambda: [plan]):
        return _Performance(dataclasses.replace(plan, budget=budget), progress or silent).comparison()


class _Performance:
    """The runs of a plan, which go on after one has failed."""

    def __init__(self, plan: InstancePlan, progress: Progress) -> None:
        self.plan, self.progress = plan, progress
        self.runs: list[Run] = []
        self.errors: list[BaseException] = []
        self.exact: dict[int | None, Result] = {}

    def comparison(self) -> Comparison:
        """Raises Ctrl-C, or else the first error, with the `comparison` of what has ended if any run has."""
        try:
            self._perform()
        except KeyboardInterrupt as interrupt:
            self.errors.insert(0, interrupt)
        if not self._has_result:
            raise self.errors[0]
        reference = self.exact.pop(None, None) or unsolved(self.plan.problem, "interrupt", NOT_SOLVED)
        self.runs.sort(key=lambda run: list(self.plan.contenders).index(run.algorithm))
        on_candidates = {k: each for k, each in self.exact.items() if k}
        comparison = Comparison(reference, self.runs, on_candidates, self.plan.settings)
        if self.errors:
            self.errors[0].comparison = comparison  # type: ignore[attr-defined]
            raise self.errors[0]
        return comparison

    @property
    def _has_result(self) -> bool:
        return any(run.result for run in self.runs)

    def _perform(self) -> None:
        plan, seeds = self.plan, iter(self.plan.seeds)
        problems = plan.exact_problems
        # The exact method waits for a run that works, so that a faulty heuristic costs no long solve.
        for seed in seeds:
            self._round(seed)
            if self._has_result:
                break
        else:
            return
        if failed := next((run for run in self.runs if run.failure), None):
            notify(f"A run of {failed.algorithm} failed, and the others go on. {failed.failure}")
        for k, problem in problems.items():
            self._show("exact front")
            budget = dataclasses.replace(plan.exact_budget, progress=self._show)
            self.exact[k] = result = run_verified(plan.exact.algorithm, problem, budget, 0)
            if result.stopped_by == "interrupt":
                raise KeyboardInterrupt
        if plan.settings.fitness:
            # A fitness that breaks its condition is refused now, and not after all the runs.
            Scorer(self.exact[None], {}, self.runs, plan.settings)
        for seed in seeds:
            self._round(seed)

    def _round(self, seed: int) -> None:
        """Algorithms take turns, so that a slow spell of the machine falls on all of them alike."""
        for label, traits in self.plan.traits.items():
            self._show(label)
            try:
                self.runs.append(Run(label, seed, _result(self.plan, label, seed), traits))
            except Exception as error:
                self.errors.append(error)
                self.runs.append(Run(label, seed, None, traits, described(error)))

    def _show(self, what: str) -> None:
        self.progress(what, len(self.runs), len(self.plan.seeds) * len(self.plan.contenders))


def _result(plan: InstancePlan, label: str, seed: int) -> Result:
    try:
        result = run_verified(plan.contenders[label].algorithm, plan.problem, plan.budget, seed)
    except InvalidSolution as error:
        raise InvalidSolution(f"{label}, seed {seed}: {error}") from error
    if result.stopped_by == "interrupt":
        # A run that was cut short would be scored as if it were whole.
        raise KeyboardInterrupt
    return result
