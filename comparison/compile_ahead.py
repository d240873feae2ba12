"""While this process compiles one algorithm, spare cores compile those that it will need later."""

import pickle
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache

from ..core.clock import Budget
from ..core.compiling.progress import watching_compiling
from ..core.cores import cores
from ..instances.algorithm import Algorithm
from ..instances.problems import Problem
from .study.plan import InstancePlan

# Long enough to reach an algorithm's kernels. Compiling does not count.
TRIAL = Budget(seconds=0.5, generations=1)
# Each holds a copy of its problem, and few comparisons have more to compile.
MOST_HELPERS = 4

_in_charge = threading.Lock()


@contextmanager
def compiling_ahead(plans: Callable[[], Iterable[InstancePlan]]) -> Iterator[None]:
    """Nothing is done, and `plans` is not called, unless a kernel has to be compiled in here.

    Helpers only fill the cache, so whatever they do not get to is compiled when it is needed.
    """
    if not _in_charge.acquire(blocking=False):
        yield
        return
    with ExitStack() as stack:
        stack.callback(_in_charge.release)
        once = threading.Lock()

        def begin(ready: int, most: int) -> None:
            if once.acquire(blocking=False):
                # A problem of a user's own class may not pickle, and compiling goes on without helpers.
                with suppress(Exception):
                    _start_helpers([each for plan in plans() for each in _trials(plan)][1:], stack)

        with watching_compiling(begin):
            yield


def _trials(plan: InstancePlan) -> list[tuple[Problem, Algorithm]]:
    """In the order of their first runs. Users' code is not run, nor any solver that they have named."""
    ours = [each.algorithm for each in (*plan.contenders.values(), plan.exact) if each.entry]
    return [(plan.problem, each) for each in ours if getattr(each, "solver", None) is None]


def _start_helpers(trials: list[tuple[Problem, Algorithm]], stack: ExitStack) -> None:
    from .study.workers.pools import local_pool
    from .study.workers.worker import Job

    if helpers := min(cores() - 1, len(trials), MOST_HELPERS):
        pool = stack.enter_context(local_pool(helpers, is_quiet=True))
        pickled = cache(pickle.dumps)
        # From the far end, so as to meet this process and not to wait for it.
        for problem, algorithm in reversed(trials):
            pool.submit(pickled(problem), pickle.dumps(algorithm), Job(TRIAL, 0, None))
