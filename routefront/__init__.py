"""How far is this routing heuristic from the true optimum?

The names here are the public API. Each loads at first use, so that importing the package costs nothing.
"""

import importlib
from typing import TYPE_CHECKING, Any

_EXPORTS = {
    "instances.budget": ("Budget",),
    "instances.demands": ("Demands",),
    "instances.description": ("describe",),
    "instances.messages": ("InputError", "InvalidSolution"),
    "instances.network": ("Network",),
    "instances.problems": ("LspProblem", "MplsProblem", "PathProblem", "RsaProblem"),
    "instances.readers": ("load", "load_demands"),
    "instances.result": ("Result",),
    "instances.solution": ("Solution",),
    "instances.zoo": ("fetch_zoo",),
    "comparison.comparing": ("Comparison", "compare"),
    "baselines.ilp": ("export_model",),
    "comparison.gate": ("CheckFailed", "check"),
    "comparison.own.elsewhere": ("score",),
    "comparison.report": ("report",),
    "comparison.claims.reproducing": ("Reproduction", "reproduce"),
    "comparison.solutions": ("write_solutions",),
    "comparison.study": ("Study", "StudyResult", "open_results", "run"),
    "comparison.solving": ("solve",),
    "pce.replaying": ("replay",),
    "pce.ted": ("Ted",),
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names}

__all__ = sorted(_HOMES)

if TYPE_CHECKING:
    from .comparison.solving import solve as solve


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
