"""Where jobs run: in worker processes on this machine, or in such processes under Dask's workers."""

import queue
import tempfile
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import cache
from typing import Any, Protocol

from ....core.clock import silent
from ....core.compiling.progress import report_compiling
from ....core.cores import cores
from ....core.errors import notify
from ..store.packed_results import PackedRun
from .supervisor import Supervisor
from .worker import Job


class Pool(Protocol):
    @property
    def size(self) -> int:
        """How many jobs can run at once."""

    def share(self, pickled: bytes) -> Any:
        """A handle on a problem or an algorithm, for all the jobs that use it."""

    def submit(self, problem: Any, algorithm: Any, job: Job) -> "Future[PackedRun]": ...


class LocalPool:
    """Threads that only wait for their processes. A process starts at its first job."""

    def __init__(self, size: int, scratch: str, is_quiet: bool = False) -> None:
        self.size, self._threads = size, ThreadPoolExecutor(size)
        listeners = (silent, silent) if is_quiet else (cache(notify), report_compiling)
        self._all = [Supervisor(scratch, *listeners) for _ in range(size)]
        self._idle: queue.LifoQueue[Supervisor] = queue.LifoQueue()
        for supervisor in self._all:
            self._idle.put(supervisor)

    def share(self, pickled: bytes) -> bytes:
        return pickled

    def submit(self, problem: bytes, algorithm: bytes, job: Job) -> "Future[PackedRun]":
        return self._threads.submit(self._perform, problem, algorithm, job)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for supervisor in self._all:
            supervisor.close()
        self._threads.shutdown()

    def _perform(self, problem: bytes, algorithm: bytes, job: Job) -> PackedRun:
        supervisor = self._idle.get()
        try:
            return supervisor.perform(problem, algorithm, job)
        finally:
            self._idle.put(supervisor)


@contextmanager
def local_pool(jobs: int | None, is_quiet: bool = False) -> Iterator[Pool]:
    folder = tempfile.TemporaryDirectory(prefix="routefront-", ignore_cleanup_errors=True)
    with folder as scratch, closing(LocalPool(jobs or cores(), scratch, is_quiet)) as pool:
        yield pool
