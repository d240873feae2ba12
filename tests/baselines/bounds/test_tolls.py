"""The bound with a knapsack for each arc, against enumeration."""

import itertools

import numpy as np
import pytest

import routefront as rf
from routefront.baselines.bounds.bound_set import is_below
from routefront.baselines.bounds.column_generation import Relaxation
from routefront.baselines.bounds.knapsack import Items, Packings, pack_all
from routefront.baselines.bounds.multicommodity import Multicommodity
from routefront.baselines.bounds.recent_routes import RecentRoutes
from routefront.baselines.bounds.tightening import Tightener
from routefront.baselines.bounds.tolls import Weights, tolls_from
from routefront.core.clock import Clock
from tests.hunt.hunt import check_tightened, known_combination
from tests.support import demands_of, enumerated_front, network_of


def packed(weights, values, capacity):
    items = Items.of(np.array([0, len(values)]), weights, values)
    return pack_all(items, np.array([capacity]), Packings.empty()), items.is_packed


def test_a_knapsack_holds_what_the_best_subset_does():
    rng, subsets = np.random.default_rng(0), np.array([*itertools.product((0, 1), repeat=10)])
    for _ in range(500):
        weights = rng.integers(0, rng.choice([4, 100, 10**14]), 10)
        values = (weights + rng.choice([0, 0.1, 3]) * weights.mean() * rng.normal(size=10)).clip(min=0)
        capacity = int(weights.sum() * rng.random())
        most, is_packed = packed(weights, values, capacity)
        assert most == pytest.approx((subsets @ values)[subsets @ weights <= capacity].max(), rel=1e-12)
        assert is_packed @ weights <= capacity
        assert is_packed @ values == pytest.approx(most, rel=1e-12)


@pytest.mark.parametrize(("count", "largest"), [(40, 10**12), (300, 3)])
def test_a_knapsack_that_is_given_up_on_is_still_bounded(count, largest):
    """A subset fills it exactly, and is out of reach: among too many packings, or too many items."""
    rng = np.random.default_rng(1)
    weights = np.append(2 * rng.integers(1, largest, count), 1 + 2 * largest)
    values = weights * np.append(np.ones(count), 1 - 1e-3 / largest)
    best = np.append(rng.random(count) < 0.5, True)
    most, is_packed = packed(weights, values, weights[best].sum())
    assert is_packed @ values < values[best].sum() <= most


def test_sizes_with_more_digits_than_a_float_fit_where_they_did():
    rng = np.random.default_rng(0)
    for _ in range(100):
        sizes = [int(each) for each in rng.integers(2**55, 2**60, 2)]
        network = network_of([("a", "b", sum(sizes))], "capacity", directed=True)
        traffic = Multicommodity(rf.MplsProblem(network, demands_of(network, [("a", "b", s) for s in sizes])))
        weights = Weights(traffic)
        assert weights.sizes.sum() <= weights.within(traffic.limits(traffic.top.level)).item() < 2**53


def three_on_two_links(kind, **options):
    network = network_of([("a", "b", 10, 1), ("a", "b", 10, 2)], "capacity", "cost", directed=True)
    return Relaxation(
        Multicommodity(kind(network, demands_of(network, [("a", "b", 6)] * 2 + [("a", "b", 1)]), **options))
    )


def test_tolls_prove_a_cost_that_split_flows_beat():
    relaxation = three_on_two_links(rf.LspProblem)
    split, prices = relaxation.least_cost(relaxation.traffic.top, Clock())
    tolls = tolls_from(relaxation.pricer, RecentRoutes(relaxation.traffic), prices, np.inf, 10, Clock())
    assert (split, np.ceil(tolls.least_sums(0, [0], prices.limits, 0))) == (10 + 2 * 3, 7 + 2 * 6)


def test_tightening_ends_by_itself_with_the_bound_at_the_known_point():
    tightener = Tightener(three_on_two_links(rf.LspProblem))
    tightener.tighten(np.array([[19.0]]), Clock())
    assert [box.cost for box in tightener.spread(10)] == [19]


@pytest.mark.parametrize("kind", ["mpls", "lsp"])
def test_tolls_cut_off_no_true_point_under_any_options(kind):
    for seed in range(kind == "lsp", 40, 2):
        problem = known_combination(kind, seed)[2]
        check_tightened(problem, rf.solve(problem).scores, seed)


@pytest.mark.parametrize("objectives", ["cost,utilisation", "links,rejected,utilisation", "utilisation"])
def test_tolls_beat_the_relaxation_on_crowded_links_and_cut_off_nothing(objectives):
    """With parallel links alone, a routing is a link or none for each demand."""
    gains = 0
    for seed in range(4):
        rng = np.random.default_rng(seed)
        links = [("a", "b", int(capacity), cost) for cost, capacity in enumerate(rng.integers(20, 40, 3), 1)]
        network = network_of(links, "capacity", "cost", directed=True)
        demands = demands_of(network, [("a", "b", int(size)) for size in rng.integers(5, 16, 6)])
        problem = rf.MplsProblem(network, demands, objectives=objectives)
        traffic, front = Multicommodity(problem), enumerated_front(problem)
        relaxation = Relaxation(traffic)
        relaxation.least_level(Clock())
        tightener = Tightener(relaxation)
        tightener.tighten(np.array(front, float).reshape(-1, len(problem.axes)), Clock(0.2))
        for box in tightener.spread(1000):
            assert not any(is_below(score, traffic.score(box)) for score in front)
            gains += box.cost > relaxation.least_cost(box, Clock())[0]
    assert gains
