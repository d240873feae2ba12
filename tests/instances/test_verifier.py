from fractions import Fraction

import pytest

import routefront as rf
from routefront.instances.solution import Point
from routefront.instances.verifier import score_of, verify
from tests.support import demands_of, network_of

NETWORK = network_of([("a", "b", 1, 10), ("b", "c", 2, 10), ("a", "c", 5, 4)], "cost", "capacity")
AB, BA, BC, CB, AC, CA = range(6)
DEMANDS = demands_of(NETWORK, [("a", "c", 3), ("a", "c", 2)])
PATH = rf.PathProblem(NETWORK, "a", "c", "cost,hops")
MPLS = rf.MplsProblem(NETWORK, DEMANDS, max_rejected=1)
LSP = rf.LspProblem(NETWORK, DEMANDS, objectives="cost,utilisation")
RSA = rf.RsaProblem(NETWORK, DEMANDS, slots=6)


@pytest.mark.parametrize(
    ("problem", "routes", "slots", "score"),
    [
        (PATH, [(AB, BC)], None, (3, 2)),
        (MPLS, [(AB, BC), None], None, (2, 1, Fraction(3, 10))),
        (LSP, [(AC,), (AB, BC)], None, (3 * 5 + 2 * 3, Fraction(3, 4))),
        (RSA, [(AC,), (AC,)], (1, 4), (5, 5)),
        (RSA, [(AC,), (AB, BC)], (1, 1), (3, 7)),
    ],
)
def test_scores_worked_out_on_paper(problem, routes, slots, score):
    assert score_of(problem, rf.Solution(routes, slots)) == score


@pytest.mark.parametrize(
    ("problem", "routes", "slots", "complaint"),
    [
        (PATH, [(AB,)], None, "ends at b"),
        (PATH, [(BC,)], None, "is at a but goes on with b -> c"),
        (PATH, [(AB, BA, AC)], None, "visits a twice"),
        (PATH, [(-2,)], None, "does not exist"),
        (PATH, [], None, "one route per demand"),
        (rf.PathProblem(NETWORK, "a", "c", "hops", bounds={"cost": 4}), [(AC,)], None, "cost 5, above"),
        (rf.PathProblem(NETWORK, "a", "c", "hops", bandwidth=5), [(AC,)], None, "below the bandwidth"),
        (MPLS, [None, None], None, "rejects 2 demands"),
        (MPLS, [(AC,), (AC,)], None, "demand 2 .* a -> c to 5, above its capacity of 4"),
        (LSP, [(AC,), None], None, "demand 2 .* is missing"),
        (LSP.on_candidates(1), [(AC,), (AB, BC)], None, "demand 1 .* not among its 1 candidate"),
        (RSA, [(AC,), (AC,)], (1, 3), "both use slot 3 on a -> c"),
        (RSA, [(AC,), (AC,)], (1, 6), "outside the spectrum"),
        (RSA, [(AC,), (AC,)], (0, 4), "outside the spectrum"),
        (RSA, [(AC,), (AC,)], None, "needs a first slot"),
    ],
)
def test_each_broken_constraint_is_named(problem, routes, slots, complaint):
    with pytest.raises(rf.InvalidSolution, match=complaint):
        score_of(problem, rf.Solution(routes, slots))


def test_the_two_arcs_of_a_link_have_a_capacity_and_a_spectrum_each():
    both_ways = demands_of(NETWORK, [("a", "c", 4), ("c", "a", 4)])
    solution = rf.Solution([(AC,), (CA,)], (1, 1))
    assert score_of(rf.MplsProblem(NETWORK, both_ways), solution) == (2, 0, 1)
    assert score_of(rf.RsaProblem(NETWORK, both_ways, slots=4), solution) == (4, 8)


def test_a_misstated_score_is_refused():
    with pytest.raises(rf.InvalidSolution, match=r"claims \(4, 1\) but has \(5, 1\)"):
        verify(rf.Result(PATH, "heuristic", (Point((4, 1), rf.Solution([(AC,)])),), 0.0))


def test_a_repeated_point_is_no_front():
    with pytest.raises(rf.InvalidSolution, match="not a front"):
        verify(rf.Result(PATH, "heuristic", (Point((5, 1), rf.Solution([(AC,)])),) * 2, 0.0))
