"""One run of one algorithm, verified."""

import dataclasses
from typing import Any

from ..instances.budget import Budget
from ..instances.messages import require
from ..instances.problems import Problem
from ..instances.result import Algorithm, Result
from ..instances.verifier import verify
from .registry import EXACT, built_in, is_built_in

AlgorithmLike = Any
"""`NAME:key=value,...`, or a user's own heuristic in any form that `own.adapt` takes."""


def solve(
    problem: Problem,
    algorithm: AlgorithmLike = None,
    *,
    seed: int = 0,
    budget: Budget | None = None,
    solver: str | None = None,
) -> Result:
    """Run an algorithm, by default the exact one, and verify all that it returns."""
    require(0 <= seed < 2**32, f"A seed is a whole number from 0 to {2**32 - 1}, not {seed}.")
    chosen = resolve(EXACT[problem.kind] if algorithm is None else algorithm, problem.kind)
    if solver is not None:
        require(hasattr(chosen, "solver"), "--solver is for the algorithm ilp. Add --algorithm ilp.")
        chosen = dataclasses.replace(chosen, solver=solver)  # type: ignore[type-var]
    return verify(chosen.solve(problem, budget or Budget(), seed))


def resolve(algorithm: AlgorithmLike, kind: str) -> Algorithm:
    if is_built_in(algorithm):
        return built_in(algorithm, kind)
    from .own import adapt

    return adapt(algorithm)
