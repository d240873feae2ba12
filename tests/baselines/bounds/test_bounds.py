import itertools
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import routefront as rf
from routefront.baselines.bounds.bound_set import LEAST_AT_ONCE, BoundSet, is_below
from routefront.baselines.bounds.column_generation import Relaxation
from routefront.baselines.bounds.multicommodity import Multicommodity
from routefront.baselines.bounds.pricing import Pricer
from routefront.core.clock import Clock
from routefront.core.dominance import minimal
from tests.baselines.ilp.known import instance
from tests.support import data, demands_of, network_of


@given(st.lists(st.tuples(*[st.integers(0, 4)] * 3), max_size=8))
def test_a_bound_set_keeps_just_what_no_box_holds(boxes):
    # So large that neighbours are one float.
    offset = 2**60
    bound = BoundSet((offset,) * 3, (offset + 4,) * 3)
    for box in boxes:
        bound.remove_below(tuple(offset + side for side in box))
    left = [
        cell for cell in itertools.product(range(4), repeat=3) if not any(is_below(cell, b) for b in boxes)
    ]
    assert sorted(bound.scores) == [tuple(offset + side for side in cell) for cell in minimal(left)]


@pytest.mark.parametrize("axes", [1, 2, 3, 4])
def test_boxes_taken_out_at_once_leave_the_same_as_one_by_one(axes):
    rng, offset = np.random.default_rng(axes), 2**70 + Fraction(1, 3)
    singly, at_once = (BoundSet((offset,) * axes, (offset + 11,) * axes) for _ in range(2))
    for reach in (8, 10):
        sides = (reach * rng.dirichlet([2] * axes, LEAST_AT_ONCE) * axes**0.5).astype(int).tolist()
        boxes = [tuple(offset + side for side in box) for box in sides]
        at_once.remove_all_below(boxes)
        for box in boxes:
            singly.remove_below(box)
        assert sorted(at_once.scores) == sorted(singly.scores) != []


def test_limits_are_the_largest_loads_strictly_below_a_level():
    network = network_of([("a", "b", 999), ("a", "b", 1000), ("a", "b", 0)], "capacity", directed=True)
    traffic = Multicommodity(rf.MplsProblem(network, demands_of(network, [("a", "b", 1)])))
    assert traffic.limits(Fraction(1, 2)).tolist() == [499, 499, 0]
    assert traffic.limits(Fraction(500, 999)).tolist() == [499, 500, 0]
    assert traffic.limits(traffic.top.level).tolist() == [999, 1000, 0]


@pytest.mark.parametrize("kind", ["mpls", "lsp", "rsa"])
def test_no_prices_however_wrong_cut_off_a_true_point(kind):
    for seed in range(10):
        (problem, front), rng = instance(kind, seed), np.random.default_rng(seed)
        traffic = Multicommodity(problem)
        relaxation = Relaxation(traffic)
        assert all(traffic.box(score).level >= relaxation.least_level(Clock()) for score in front)
        relaxation.survey(Clock())
        for with_cost in [True, False] * 10:
            limits = traffic.limits(traffic.level_from(rng.random() * traffic.full * 1.2))
            prices = rng.exponential(size=len(limits)) * (rng.random(len(limits)) < 0.3)
            relaxation.found.append(Pricer(traffic).at(prices, np.array([1.0 * with_cost]), limits)[0])
        for box in relaxation.spread(200):
            assert not any(is_below(score, traffic.score(box)) for score in front)


@pytest.mark.parametrize(
    ("name", "width"),
    [("ATT", 20), ("EON", 22), ("Finland", 46), ("NSF.1", 22), ("NSF.3", 22), ("NSF2.1", 21)],
)
def test_the_bound_on_width_is_the_published_optimum(name, width):
    network = rf.load(data(f"rwa/{name.split('.')[0]}.csv"), directed=True)
    problem = rf.RsaProblem(network, rf.load_demands(data(f"rwa/{name}.demands.csv"), network), slots=100)
    assert Relaxation(Multicommodity(problem)).least_level(Clock()) == width


@pytest.mark.parametrize(("name", "split"), [("Geant2012", 0.899994), ("Colt", 0.898647)])
def test_the_bound_on_utilisation_is_that_of_split_flows(name, split):
    network = rf.load(data(f"repetita/{name}.graph"))
    problem = rf.LspProblem(network, rf.load_demands(data(f"repetita/{name}.0000.demands"), network))
    assert Relaxation(Multicommodity(problem)).least_level(Clock()) == pytest.approx(split, abs=2e-6)
