"""Jobs that run beside the main thread, one after another. Their compiled code releases the GIL."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self, TypeVar

from ...core.clock import Budget, Clock, CpuBudget, Share, untimed
from ...core.cores import cores

Outcome = TypeVar("Outcome")


def has_second_core(budget: Budget) -> bool:
    """Where CPU time is counted, a second thread would only take it from the first."""
    return cores() > 1 and not isinstance(budget, CpuBudget)


class _Recall(Clock):
    """Another thread's clock. `is_heard` is set once that thread has seen it expire."""

    def __init__(self) -> None:
        super().__init__()
        self.is_heard = threading.Event()

    @property
    def remaining(self) -> float:
        if not self.interrupted:
            return math.inf
        self.is_heard.set()
        return 0.0


class SecondCore:
    """When its block ends, the jobs' clocks expire, and they are waited for."""

    def __init__(self) -> None:
        self._thread, self._recall = ThreadPoolExecutor(1), _Recall()

    def start(self, job: Callable[[Clock], Outcome], seconds: float | None = None) -> Future[Outcome]:
        return self._thread.submit(lambda: job(Share(self._recall, seconds)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._recall.interrupted = True
        with self._thread:
            self._thread.submit(self._recall.is_heard.set)
            # A job looks at its clock many times a second, unless it is compiling.
            with untimed():
                self._recall.is_heard.wait()
