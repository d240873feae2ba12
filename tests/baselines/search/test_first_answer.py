"""The short search as plain Python, against its machine code."""

import pytest

import routefront as rf
from routefront.baselines.search import lookahead, short_search, workspace
from routefront.baselines.search.first_answer import without_compiling
from routefront.core.compiling.uncompiled import stand_ins
from tests.baselines.search.rules import random_case
from tests.baselines.search.support import grid_problem
from tests.baselines.search.test_short import random_queries

CALLED = ((lookahead, "grow_tree"), (workspace, "clear_tree"), (short_search, "search_briefly"))


def answers(problems):
    return [(result.status, result.points, result.notes) for result in map(rf.solve, problems)]


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_python_gives_the_same_routes_and_notes_and_never_overflows(monkeypatch):
    problems = [*random_queries(10, 12, 24), *(random_case(seed).problem for seed in range(100))]
    compiled = answers(problems)
    with without_compiling(problems[0]):
        for module, name in CALLED:
            monkeypatch.setattr(module, name, stand_ins[getattr(module, name)]())
    assert answers(problems) == compiled
    assert {type(radius) for radius in lookahead.PathQuery(problems[0]).radii} == {int}


def test_a_query_that_proves_long_goes_on_in_machine_code(monkeypatch):
    problem = grid_problem(0, 4, 2)
    for cost, is_python in ((4, True), (10**6, False)):
        monkeypatch.setattr(short_search, "ARCS_PER_LABEL", cost)
        query = lookahead.PathQuery(problem)
        with without_compiling(problem), monkeypatch.context() as patch:
            patch.setattr(short_search, "search_briefly", stand_ins[short_search.search_briefly]())
            short_search.short_search(query, rf.Budget())
            assert bool(stand_ins) == is_python
