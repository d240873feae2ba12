"""One run, seen from Python: it calls the compiled loop in short slices, and keeps the time and the trace."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Ints
from ...core.clock import Budget, Clock
from ...core.errors import InputError, require
from ...instances.problems import Problem
from ...instances.solution import Point, front_of
from ..rng import seeded
from .archive import Front, empty_front, offer, with_room
from .genome import Encoding
from .loop import STOCK_TAKING, TALLY, GaLimits, GaRun, is_within_limits, take_stock
from .population import Population, population_of
from .selection import Selection, tournament
from .survival import Survival
from .trace import Checkpoint

UNLIMITED = 2**62
SLICE_SECONDS = 0.02
PROGRESS_SECONDS = 0.5
# The trace looks at each of the first generations, then whenever their number has grown by this share.
LOOK_EVERY = 1 / 16


class GaPlan(NamedTuple):
    """A method's wishes. `offspring` is a generation's most evaluations, if not the population's size."""

    survival: Survival
    generations: int
    archive: bool = False
    selection: Selection = Selection(tournament)
    stagnation: int | None = None
    offspring: int | None = None

    def limits(self, budget: Budget) -> GaLimits:
        """A budget in evaluations, generations or equal time replaces the method's own rules to stop."""
        own = budget.evaluations is None and budget.generations is None and not budget.uses_all_seconds
        wanted = (
            self.generations if own else budget.generations,
            budget.evaluations,
            self.stagnation if own else None,
            self.offspring or self.survival.size,
        )
        return GaLimits(*(UNLIMITED if limit is None else int(min(limit, UNLIMITED)) for limit in wanted))


class Evolution:
    def __init__(
        self, problem: Problem, encoding: Encoding, plan: GaPlan, budget: Budget, seed: int, clock: Clock
    ) -> None:
        self.problem, self.encoding, self.budget, self.clock = problem, encoding, budget, clock
        self.plan, self.run = plan, _new_run(plan, budget, encoding.width, len(problem.objectives), seed)
        self.checkpoints: list[Checkpoint] = []
        self._pace = 1
        self._changed_at = self._reported_at = 0.0

    @property
    def generations(self) -> int:
        return int(self.run.tally["generations"])

    @property
    def evaluations(self) -> int:
        return int(self.run.tally["evaluations"])

    @property
    def answer(self) -> Front:
        return self.run.archive if len(self.run.archive.scores) else self.run.front

    def complete(self) -> None:
        """Run from the first population to the first limit."""
        self.start()
        self._checkpoint(0, self.evaluations, self.clock.elapsed)
        while self._goes_on():
            self._advance_in_slices(self.generations + max(1, int(self.generations * LOOK_EVERY)))
            tally = self.run.tally
            if tally["changed_in"] > self.checkpoints[-1].generations:
                self._checkpoint(int(tally["changed_in"]), int(tally["changed_after"]), self._changed_at)
        if self.generations > self.checkpoints[-1].generations:
            self._checkpoint(self.generations, self.evaluations, self.clock.elapsed)

    def points(self) -> tuple[Point, ...]:
        return front_of(map(self.encoding.decode, self.answer.genomes[: self.answer.size[0]]))

    def start(self) -> None:
        self.settle(self.populate())

    def settle(self, count: int) -> None:
        """End generation 0, of the first `count` rows."""
        run, rows = self.run, self.run.population.rows[:count]
        self.take_stock(rows[: self.plan.survival.rule(run.survival, run.population, rows, run.rng)])

    def take_stock(self, rows: Ints) -> None:
        run = self.run
        take_stock(run.tally, run.front, self.plan.archive, run.population, rows)

    def populate(self) -> int:
        """Sample and score the first population, or as many as the budget allows, and at least one."""
        run, encoding, population = self.run, self.encoding, self.run.population
        for row in range(min(run.survival.size, run.limits.evaluations)):
            encoding.sample(encoding.data, population.genomes[row], run.rng)
            self.assess(population, row)
            if self.clock.expired:
                break
        return self.evaluations

    def assess(self, population: Population, row: int) -> None:
        """As the loop's `assess`, for individuals that come from outside it."""
        run, genome, score = self.run, population.genomes[row], population.scores[row]
        population.violations[row] = self.encoding.evaluate(self.encoding.data, genome, score)
        run.tally["evaluations"] += 1
        if self.plan.archive and offer(run.archive, population, row):
            run.tally["archive_grew"] = 1

    def advance(self, until: int) -> None:
        self.encoding.advance(self.encoding.data, self.run, until)

    def archive_with_room(self, more: int) -> Front:
        if len(self.run.archive.scores):
            self.run = self.run._replace(archive=with_room(self.run.archive, more))
        return self.run.archive

    def _goes_on(self) -> bool:
        tally, limits = self.run.tally, self.run.limits
        archive = self.archive_with_room(limits.offspring)
        return not self.clock.expired and is_within_limits(tally, limits, archive, UNLIMITED)

    def _advance_in_slices(self, until: int) -> None:
        """Slices are short enough for the time limit and Ctrl-C. Their length changes no result."""
        while True:
            first, began = self.generations, self.clock.elapsed
            self.advance(min(until, first + self._pace))
            last, ended = self.generations, self.clock.elapsed
            each = max(ended - began, 1e-9) / max(last - first, 1)
            self._pace = max(1, int(min(SLICE_SECONDS, self.clock.remaining) / each))
            if (changed_in := int(self.run.tally["changed_in"])) > first:
                self._changed_at = began + each * (changed_in - first)
            if ended > self._reported_at + PROGRESS_SECONDS:
                self._reported_at = ended
                self.budget.progress(f"generation {last:,}, {self.evaluations:,} evaluations")
            if last >= until or not self._goes_on():
                return

    def _checkpoint(self, generations: int, evaluations: int, seconds: float) -> None:
        scores = self.answer.scores[: self.answer.size[0]].copy()
        self.checkpoints.append(Checkpoint(generations, evaluations, seconds, scores))


def _new_run(plan: GaPlan, budget: Budget, width: int, objectives: int, seed: int) -> GaRun:
    size, limits = plan.survival.size, plan.limits(budget)
    # An odd population's last pair needs a row for the child that it does not keep.
    rows, archive_rows = size + limits.offspring + 1, max(size, limits.offspring) * plan.archive
    megabytes = (rows + size + archive_rows) * width * 8 / 1e6
    needs = f"A population of {size:,} needs {megabytes:,.1f} MB here"
    require(budget.memory is None or megabytes <= budget.memory, f"{needs}, more than the memory limit.")
    try:
        genomes = np.zeros((rows, width), np.int64)
        front, archive = (empty_front(room, width, objectives) for room in (size + 1, archive_rows))
    except MemoryError:
        raise InputError(f"{needs}, more than this machine has.") from None
    tally = np.zeros(1, TALLY)[0]
    tally["generations"], tally["least_violation"] = -1, np.inf
    population = population_of(genomes, np.zeros((rows, objectives)), np.zeros(rows))
    parents = np.zeros(size + size % 2, np.int64)
    rules = plan.selection.linked(), plan.survival.linked(), STOCK_TAKING.address_of(take_stock)
    return GaRun(population, parents, *rules, front, archive, limits, tally, seeded(seed))
