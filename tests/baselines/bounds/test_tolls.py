"""The bound with a knapsack for each arc, against enumeration."""

import contextlib
import itertools
import random
from fractions import Fraction

import numpy as np
import pytest

import routefront as rf
from routefront.baselines.bounds.column_generation import Relaxation
from routefront.baselines.bounds.knapsack import Items, Packings, pack_all
from routefront.baselines.bounds.multicommodity import Multicommodity
from routefront.baselines.bounds.multipliers import adjusted
from routefront.baselines.bounds.recent_routes import RecentRoutes
from routefront.baselines.bounds.route_pool import RoutePool
from routefront.baselines.bounds.tightening import Tightener
from routefront.baselines.bounds.tolls import Weights, tolls_from
from routefront.core.clock import Clock
from routefront.core.dominance import minimal
from routefront.core.errors import InvalidSolution
from routefront.instances.solution import Solution
from routefront.instances.verifier import score_of
from tests.hunt.hunt import check_tightened, known_combination
from tests.support import demands_of, network_of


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
    for _ in range(40):
        sizes = [int(each) for each in rng.integers(2**55, 2**60, rng.choice([2, 100]))]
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


CROWDED = [
    {"objectives": "cost,utilisation"},
    {"objectives": "cost,utilisation", "max_rejected": 1, "shared": True},
    {"objectives": "links,rejected,utilisation"},
    {"objectives": "cost,rejected,utilisation", "candidates": 2},
    {"objectives": "cost,utilisation", "bounds": {"delay": 2}, "overload": True},
    {"objectives": "cost,rejected_volume,utilisation"},
    {"objectives": "rejected,utilisation"},
    {"objectives": "utilisation"},
]


@pytest.mark.parametrize("options", CROWDED, ids=str)
def test_tolls_beat_the_relaxation_on_crowded_links_and_cut_off_nothing(options):
    gains = 0
    for seed, unit in enumerate([1, 1, 10**17 + 3]):
        rng = random.Random(seed)
        links = [
            ("a", "b", rng.randrange(20 * unit, 40 * unit), cost, 1 + 2 * (cost == 1)) for cost in (1, 2, 4)
        ]
        network = network_of(links, "capacity", "cost", "delay")
        ends = [("a", "b")] * 4 + [("b", "a") if options.get("shared") else ("a", "b")]
        demands = demands_of(network, [(*each, rng.randrange(5 * unit, 16 * unit)) for each in ends])
        problem = rf.MplsProblem(network, demands, **options)
        relaxation, boxes = check_tightened(problem, front_on_parallel_links(problem), seed, ticks=400)
        gains += any(box.cost > relaxation.least_cost(box, Clock())[0] for box in boxes)
    assert gains


def front_on_parallel_links(problem):
    arcs, scores = range(problem.network.arc_count), []
    choices = [
        [None, *((arc,) for arc in arcs if problem.network.tails[arc] == each)] for each in problem.sources
    ]
    for routes in itertools.product(*choices):
        with contextlib.suppress(InvalidSolution):
            scores.append(score_of(problem, Solution(routes)))
    return minimal(scores)


def test_adjusted_prices_come_near_the_linear_program():
    network = rf.load("nsfnet", capacity=200)
    problem = rf.MplsProblem(network, rf.load_demands("random:count=80,sizes=1..60", network))
    relaxation = Relaxation(traffic := Multicommodity(problem))
    near, box = (traffic.top._replace(rejected=30, level=Fraction(each, 10)) for each in (8, 4))
    start, limits = relaxation.least_cost(near, Clock())[1], traffic.limits(box.level)
    pool = RoutePool(traffic, np.random.default_rng(0))
    pool.add(relaxation.uncongested.distances, relaxation.shortest)
    prices = start
    for _ in range(4):
        prices = adjusted(relaxation.pricer, pool, prices, box, is_counting=False)
    best = relaxation.least_cost(box, Clock())[1]
    was, found, most = (each.least_sums(0, [0], limits, 29) for each in (start, prices, best))
    assert 0 <= most - found + 1e-6 < (most - was) / 4
