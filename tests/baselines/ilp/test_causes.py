import pytest

import routefront as rf
from tests.support import demands_of, network_of

NETWORK = network_of(
    [("a", "b", 5, 1), ("b", "c", 9, 1), ("b", "c", 9, 2), ("x", "y", 5, 1)], "capacity", "cost"
)


def note_of(problem):
    result = rf.solve(problem, "ilp")
    assert result.status == "infeasible"
    return result.notes[0]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([("a", "b", 1), ("a", "x", 1)], "no route for demand 2 (a -> x)."),
        ([("a", "x", 1), ("a", "y", 1)], "In all, 2 demands cannot be routed."),
        ([("b", "c", 9.5)], "is 9.5: larger than any link's capacity, which is at most 9."),
        ([("a", "c", 6)], "larger than some link's capacity on each of its routes"),
        ([("a", "b", 3), ("a", "c", 3)], "demands from a add up to 6, and its links hold only 5"),
        ([("b", "c", 6)] * 3, "Each demand fits alone, but not all together"),
    ],
)
def test_lsp_names_the_cause(rows, words):
    assert words in note_of(rf.LspProblem(NETWORK, demands_of(NETWORK, rows)))


def test_mpls_counts_the_rejections_allowed():
    demands = demands_of(NETWORK, [("a", "x", 1), ("a", "b", 4), ("a", "b", 4)])
    assert "no route for demand 1" in note_of(rf.MplsProblem(NETWORK, demands, max_rejected=0))
    assert "with at most 1 rejected" in note_of(rf.MplsProblem(NETWORK, demands, max_rejected=1))


def test_rsa_names_a_demand_wider_than_the_spectrum():
    problem = rf.RsaProblem(NETWORK, demands_of(NETWORK, [("a", "c", 7)]), slots=6)
    assert note_of(problem) == "The 7 slots of demand 1 (a -> c) are more than the spectrum of 6."


def test_path_tells_bounds_from_bandwidth():
    assert "bounds" in note_of(rf.PathProblem(NETWORK, "a", "c", "cost", bounds={"cost": 1}))
    assert "with the bandwidth" in note_of(rf.PathProblem(NETWORK, "a", "c", "cost", bandwidth=6))
