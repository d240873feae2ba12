from typing import TYPE_CHECKING, Annotated

from typer import Option

import routefront as rf

from .console import print_json, print_table, status_line
from .options import Evaluations, Json, Seed, Solver, TimeLimit, takes_problem

if TYPE_CHECKING:
    from ..instances.problems import Problem


@takes_problem
def command(
    problem: "Problem",
    algorithm: Annotated[str | None, Option(metavar="A", help="By default the exact one.")] = None,
    seed: Seed = 0,
    time_limit: TimeLimit = None,
    evaluations: Evaluations = None,
    memory_limit: Annotated[float | None, Option(metavar="MB", help="Stop a search at this size.")] = None,
    solver: Solver = None,
    as_json: Json = False,
) -> None:
    """Compute a problem's Pareto front."""
    with status_line() as show:
        budget = rf.Budget(seconds=time_limit, evaluations=evaluations, memory=memory_limit, progress=show)
        result = rf.solve(problem, algorithm, seed=seed, budget=budget, solver=solver)
    if as_json:
        print_json(result.to_dict())
    else:
        print(result, *result.notes)
        print_table(problem.objectives, map(problem.values, result.scores))
