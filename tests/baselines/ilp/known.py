"""Small instances with their enumerated fronts, each made once for all the tests of the exact methods."""

from functools import cache

from tests.support import enumerated_front, small_problem

KINDS = ("path", "mpls", "lsp", "rsa")
COLD = "ilp:warm_start=false"


@cache
def instance(kind, seed):
    problem = small_problem(kind, seed)
    return problem, enumerated_front(problem)
