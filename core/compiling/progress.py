"""News of compiling, for whoever waits for it. This imports no numba."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

from ..errors import notify

Watcher = Callable[[int, int], None]
"""Is told how many kernels are ready, and of how many at most. The two are equal when compiling pauses."""

_watchers: list[Watcher] = []


@contextmanager
def watching_compiling(watcher: Watcher) -> Iterator[None]:
    _watchers.append(watcher)
    try:
        yield
    finally:
        _watchers.remove(watcher)


def report_compiling(ready: int, most: int) -> None:
    for watcher in tuple(_watchers):
        watcher(ready, most)


@cache
def say_once(text: str) -> None:
    notify(text)
