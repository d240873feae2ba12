"""Stopping a run at a moment that is the same on every machine."""

import itertools
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from routefront.baselines.ilp.backends import cp_sat, pulp_solvers
from routefront.baselines.ilp.backends.interrupt import wait_for

ENDLESS = SimpleNamespace(expired=False)


@contextmanager
def ticking():
    """A second passes at each look at the clock, and none inside a solver."""
    tick = itertools.count().__next__
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("routefront.core.clock.time", SimpleNamespace(perf_counter=tick, process_time=float))
        # It never looks at the clock, and would finish every small path problem.
        patch.setattr("routefront.baselines.search.samcra_la_mo.short_search", lambda *_: None)
        for module in (cp_sat, pulp_solvers):
            patch.setattr(module, "wait_for", lambda work, stop, clock: wait_for(work, stop, ENDLESS))
        yield
