"""One small query is answered in plain Python long before its kernels would be compiled."""

from contextlib import AbstractContextManager, nullcontext

from ...core.compiling.uncompiled import uncompiled
from ...instances.problems import Problem
from . import short_search, simd, trees

# Python then needs a few tenths of a second at most.
MOST_ARCS = 2_000
NOTE = (
    "To spare you the wait for compiling, the search begins in plain Python, so it is slower than it can be. "
    "To time it, add --algorithm samcra-la-mo."
)


def without_compiling(problem: Problem) -> AbstractContextManager[None]:
    """For a process that solves only this. A query that proves long is still compiled."""
    if problem.network.arc_count > MOST_ARCS:
        return nullcontext()
    kernels = trees.clear_tree, trees.grow_tree, short_search.search_briefly
    return uncompiled(kernels, NOTE, hints=[simd.prefetch], gives_up=lambda answer: answer == -1)
