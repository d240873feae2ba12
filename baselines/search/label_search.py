"""One search, run in short slices between which it finds room, collects points and looks at the clock."""

import math
import sys
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Floats, Ints
from ...core.clock import Budget, Clock
from ...core.errors import counted
from ...instances.solution import Point, Solution
from ..memory import allowance
from . import label_loop
from .label_layout import KEY, STEP, WORDS, Packing, unpack
from .label_loop import ARRIVALS, STEPS, Corridor, Rules, Trail
from .lookahead import Links, PathQuery
from .node_fronts import MOST_ROOM, empty_fronts
from .radix_queue import free_rows_from, queue_with
from .simd import LANES

# A slice's work, in entries of fronts compared: some milliseconds. Following a link is as much as LINK_WORK.
SLICE = 30_000_000
LINK_WORK = 200
# Smaller searches for one route make do with one copy of the kernel, and so never wait for the other to
# compile. A search for the front has proved long before it gets here.
LABELS_WORTH_A_COPY = 10_000
FIRST_ROWS = 2048
ARRIVALS_AT_ONCE = 1024
CHUNK = 2**13
# Rows are numbered in 32 bits.
MOST_ROWS = 2**31 - 1
BYTES_PER_POINT = 400
# About what it takes to sort a point into the result, kept back from a time limit.
SECONDS_PER_POINT = 1e-5
NO_CORRIDOR = Corridor(np.empty((2, 0)), np.empty((0, 0)), np.empty(0))
NO_SHARES = np.empty(0)


class LabelSetting:
    """`points` grows as it runs."""

    def __init__(
        self,
        query: PathQuery,
        packed: tuple[Packing, Links],
        budget: Budget,
        *,
        corridor: Corridor = NO_CORRIDOR,
        shares: Floats = NO_SHARES,
        most_labels: int = sys.maxsize,
    ) -> None:
        self.query, self.budget, (self.packing, self.links) = query, budget, packed
        self.points: list[Point] = []
        self.is_finished = self.is_out_of_memory = False
        start, columns = self.links.start, len(self.packing.root)
        most_links = int((start[1:] - start[:-1]).max())
        self._rules = Rules(query.problem.target, most_labels, most_links, shares, corridor)
        self._queue = queue_with(self.packing.root, FIRST_ROWS)
        self._fronts = empty_fronts(len(start) - 1, columns - WORDS, FIRST_ROWS)
        arrivals = np.empty((ARRIVALS_AT_ONCE, columns), np.int64)
        self._trail = Trail(np.empty(8 * FIRST_ROWS, np.int64), arrivals, np.zeros(2, np.int64))
        self._route_arcs = 0

    @property
    def settled(self) -> int:
        return self._trail.state.item(STEPS)

    def run(self, clock: Clock, *, most_settled: float = math.inf, seconds_to_spare: float = 0.0) -> None:
        """Go on to the end, or to a limit."""
        while not (self.is_finished or self.is_out_of_memory):
            seconds_left = clock.remaining - seconds_to_spare - SECONDS_PER_POINT * len(self.points)
            if self.settled >= most_settled or seconds_left <= 0:
                return
            is_long = self.settled > LABELS_WORTH_A_COPY or not len(self._rules.shares)
            one_word = (is_long and len(self.packing.root) == WORDS + 1) or None
            quota = math.ceil(min(self._labels_per_slice, 2 * (most_settled - self.settled)))
            state = self._queue, self._fronts, self._trail
            outcome = label_loop.settle(self.links, self.packing, self._rules, *state, one_word, quota)
            self._collect_points()
            if outcome == label_loop.FINISHED:
                self.is_finished = True
            else:
                self._make_room(outcome)
                self.budget.progress(f"{counted(len(self.points), 'point')} from {self.settled:,} labels")

    def open_scores(self) -> Iterator[Ints]:
        """The least objectives that each open label could end with, some thousand labels at a time."""
        rows, fields = self._queue.labels, self.packing.fields[: self.query.objectives]
        for start in range(0, len(rows), CHUNK):
            chunk = rows[start : start + CHUNK]
            if len(chunk := chunk[chunk[:, KEY] >= 0]):
                yield unpack(fields, chunk)

    @property
    def _labels_per_slice(self) -> float:
        """By work and not by the clock, so that where a search pauses is the same in every run."""
        links_per_node = len(self.links.rows) / self.query.nodes
        longest_scan = self._fronts.state.item(MOST_ROOM) * self._fronts.blocks.shape[1]
        return SLICE / ((1 + links_per_node) * (LINK_WORK + longest_scan))

    def _collect_points(self) -> None:
        steps, arrivals, state = self._trail
        if not state[ARRIVALS]:
            return
        arrivals, state[ARRIVALS] = arrivals[: state[ARRIVALS]], 0
        last_steps, lengths = arrivals[:, STEP].copy(), np.zeros(len(arrivals), np.int64)
        label_loop.count_arcs(steps, last_steps.copy(), lengths)
        ends = lengths.cumsum()
        arcs = np.empty(ends[-1], np.int64)
        label_loop.write_arcs(steps, last_steps, ends, self.links.arcs, arcs)
        self._route_arcs += len(arcs)
        numbers = tuple(
            (self._arc_numbers[arcs] if self._route_arcs > len(self.links.arcs) else arcs).tolist()
        )
        scores = zip(*unpack(self.packing.fields[: self.query.objectives], arrivals).T.tolist())
        solutions = [Solution((numbers[start:end],)) for start, end in pairwise([0, *ends.tolist()])]
        self.points.extend(map(Point, scores, solutions))

    @cached_property
    def _arc_numbers(self) -> NDArray[np.object_]:
        """Python's integers for routes to share, as one each would take five times the memory."""
        return np.arange(len(self.links.arcs)).astype(object)

    def _make_room(self, shortage: int) -> None:
        queue, fronts, trail = self._queue, self._fronts, self._trail
        try:
            if shortage == label_loop.OUT_OF_LABELS:
                rows = self._enlarged(queue.labels)
                free_rows_from(len(queue.labels), rows)
                heap = np.empty(len(rows), np.uint32)
                heap[: len(queue.heap)] = queue.heap
                self._queue = queue._replace(labels=rows, heap=heap)
            elif shortage == label_loop.OUT_OF_BLOCKS:
                self._fronts = fronts._replace(blocks=self._enlarged(fronts.blocks))
            elif shortage == label_loop.OUT_OF_STEPS:
                self._trail = trail._replace(steps=self._enlarged(trail.steps))
            else:
                self.is_out_of_memory = self._free_bytes < 0
        except MemoryError:
            self.is_out_of_memory = True

    def _enlarged(self, array: Ints) -> Ints:
        """A longer copy. While it is made, it must fit beside the original."""
        rows = int(min(2 * len(array), self._free_bytes / array[:1].nbytes, MOST_ROWS))
        if rows <= len(array):
            raise MemoryError
        longer = _aligned(rows, array.shape[1:])
        longer[: len(array)] = array
        return longer

    @property
    def _free_bytes(self) -> float:
        arrays = self._queue.labels, self._queue.heap, self._fronts.blocks, self._trail.steps
        in_points = BYTES_PER_POINT * len(self.points) + 8 * self._route_arcs
        in_arrays = sum(array.nbytes for array in (*arrays, self._rules.corridor.detours))
        return allowance(self.budget.memory) - in_points - in_arrays


def _aligned(rows: int, shape: tuple[int, ...]) -> Ints:
    """An empty array that begins where a cache line does, so that no row or block needs one line more."""
    words = np.empty(rows * math.prod(shape) + LANES, np.int64)
    return words[-words.ctypes.data // 8 % LANES :][: len(words) - LANES].reshape(rows, *shape)
