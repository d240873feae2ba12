"""What the benchmarks share. Each is a module with `measure(options) -> Iterator[Figure]`."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Figure(NamedTuple):
    """One row of the table. `met` is None for a figure that has no target."""

    what: str
    measured: str
    target: str = ""
    met: bool | None = None


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest of several timings, as noise only ever adds."""
    timings = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        timings.append(time.perf_counter() - start)
    return min(timings)
