"""Many instances, algorithms and seeds, run on all cores into a store that survives a crash.

Each name loads at first use, so that a worker process starts without pandas and scipy.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .planning import Study
    from .results import StudyResult, open_results
    from .running import run
    from .saving import store_comparison

__all__ = ["Study", "StudyResult", "open_results", "run", "store_comparison"]

_HOMES = dict(zip(__all__, ("planning", "results", "results", "running", "saving")))


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)
