"""Inside a worker process: jobs come in on standard input, and outcomes go out on standard output."""

import faulthandler
import logging
import os
import pickle
import queue
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import lru_cache, partial
from typing import IO, NamedTuple

from ....core.clock import Budget, CpuBudget, on_cpu_time, pauses
from ....core.compiling.progress import watching_compiling
from ....core.errors import logger
from ....instances.problems import Problem
from ...adapters.faults import described
from ...adapters.programs import stop_programs
from ...solve import run_verified
from ..store.packed_results import PackedRun

MARK = b"\0"
"""Says that the process is ready, and comes before each message. Anything else is its last words."""


class Job(NamedTuple):
    """`timeout` is when the run counts as hung."""

    budget: Budget
    seed: int
    timeout: float | None


Request = tuple[bytes | None, bytes | None, Job]
"""A pickled problem and a pickled algorithm, each None if it is that of the job before, and the job."""


class Watchdog:
    """Ends this process, with a traceback, when a run overstays. It needs no GIL, and stops as clocks do."""

    def __init__(self, last_words: IO[bytes]) -> None:
        self.last_words = last_words
        self.deadline: float | None = None
        pauses.begin = partial(self._follow, pauses.begin)  # type: ignore[method-assign]
        pauses.end = partial(self._follow, pauses.end)  # type: ignore[method-assign]

    @contextmanager
    def watching(self, seconds: float | None) -> Iterator[None]:
        self.deadline = None if seconds is None else time.perf_counter() - pauses.total + seconds
        self._set()
        try:
            yield
        finally:
            self.deadline = None
            self._set()

    def _follow(self, change: Callable[[], None]) -> None:
        change()
        self._set()

    def _set(self) -> None:
        if self.deadline is None or pauses.depth:
            faulthandler.cancel_dump_traceback_later()
        else:
            left = self.deadline + pauses.total - time.perf_counter()
            faulthandler.dump_traceback_later(min(max(left, 1e-3), 1e9), exit=True, file=self.last_words)


class _Notices(logging.Handler):
    def __init__(self, replies: IO[bytes]) -> None:
        super().__init__()
        self.replies = replies

    def emit(self, record: logging.LogRecord) -> None:
        _send(self.replies, record.getMessage())


def serve(scratch: str) -> None:
    requests, replies = _private_pipes()
    tempfile.tempdir = scratch
    logger.handlers, logger.propagate = [_Notices(replies)], False
    faulthandler.enable(replies, all_threads=False)
    waiting: queue.SimpleQueue[Request] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, waiting), daemon=True).start()
    # From here on, compiling stops the clocks, even for a heuristic that imports numba as it runs.
    from ....core import kernels  # noqa: F401

    watchdog = Watchdog(replies)
    replies.write(MARK)
    replies.flush()
    problem, algorithm = b"", b""
    while True:
        new_problem, new_algorithm, job = waiting.get()
        problem, algorithm = new_problem or problem, new_algorithm or algorithm
        with watching_compiling(lambda *counts: _send(replies, counts)):
            outcome = outcome_of(problem, algorithm, job, watchdog)
        _send(replies, outcome)


@lru_cache(maxsize=1)
def _unpickled(problem: bytes) -> Problem:
    return pickle.loads(problem)


def outcome_of(problem: bytes, algorithm: bytes, job: Job, watchdog: Watchdog) -> PackedRun:
    try:
        # Each run gets a fresh algorithm, so that none depends on the runs that its worker made before.
        given = pickle.loads(algorithm), _unpickled(problem)
        with (
            watchdog.watching(job.timeout),
            on_cpu_time() if isinstance(job.budget, CpuBudget) else nullcontext(),
        ):
            result = run_verified(*given, job.budget, job.seed)
        return PackedRun.of(result)
    except BaseException as error:
        return PackedRun.of(None, described(error))


def _private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Take the pipes out of reach of a heuristic that prints, reads or forks."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=lambda: os.dup2(2, replies.fileno()))
    return requests, replies


def _listen(requests: IO[bytes], waiting: "queue.SimpleQueue[Request]") -> None:
    """The pipe closes however the study ends, so no worker outlives it."""
    try:
        while True:
            waiting.put(pickle.load(requests))
    finally:
        stop_programs()
        os._exit(0)


def _send(replies: IO[bytes], message: PackedRun | str | tuple[int, ...]) -> None:
    """An outcome, a notice, or how far compiling has come."""
    replies.write(MARK + pickle.dumps(message))
    replies.flush()
