from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest

import routefront as rf
from routefront.comparison.registry import ENTRIES
from tests.doors.pce.router import diamond
from tests.support import network_of, simple_routes, small_network


def test_requests_take_what_is_left_and_a_release_gives_it_back():
    ted = rf.Ted(diamond())
    first, *others = (ted.request("a", "d", 60) for _ in range(4))
    assert (first.route, first.values["delay"], first.values["loss"]) == (("a", "b", "d"), 20, 0.19)
    assert [each and each.route for each in others] == [("a", "c", "d"), ("a", "d"), None]
    assert ted.request("d", "a", 100).route == ("d", "b", "a")
    ted.release(first)
    assert ted.request("a", "d", 100).route == first.route
    assert sorted(set(ted.utilisation)) == [0, 0.6, 1]


def test_a_refused_reservation_or_release_changes_nothing():
    ted = rf.Ted(diamond())
    gone = ted.reserve(["a", "b"], 5)
    ted.release(gone)
    kept, before = ted.reserve(["b", "d"], 70), ted.free
    for refused, message in [
        (lambda: ted.reserve(["a", "b", "d"], 31), "b -> d has 30 free, not 31"),
        (lambda: ted.reserve(["a", "b", "c"], 1), "no link from b to c"),
        (lambda: ted.reserve(["a", "b", "a", "b"], 60), "twice"),
        (lambda: ted.reserve(["a", "b"], -1), "0 or more"),
        (lambda: ted.request("a", "b", float("nan")), "0 or more"),
        (lambda: ted.request("a", "x", 1), "no node 'x'"),
        (lambda: ted.release(gone), "released already"),
    ]:
        with pytest.raises(rf.InputError, match=message):
            refused()
    assert (ted.reservations, list(ted.free)) == ([kept], list(before))


def test_accounting_is_exact():
    ted = rf.Ted(network_of([("a", "b", 0.3), ("c", "d", 1e12)], "capacity"))
    assert [bool(ted.request("a", "b", size)) for size in (0.1, 0.1, 0.1, 1e-300)] == [
        True,
        True,
        True,
        False,
    ]
    speck = ted.request("c", "d", 1e-9)
    assert ted.request("c", "d", 1e12) is None
    ted.release(speck)
    assert ted.request("c", "d", 1e12)


def test_parallel_links_are_counted_apart():
    ted = rf.Ted(network_of([("a", "b", 5), ("a", "b", 9)], "capacity"))
    assert [ted.reserve(["a", "b"], size).arcs for size in (4, 4, 1)] == [(0,), (2,), (0,)]


@pytest.mark.parametrize("seed", range(8))
def test_against_enumeration_and_fractions(seed):
    rng = np.random.default_rng(seed)
    network = small_network(rng, 6, 5)
    ted, free = rf.Ted(network), [Fraction(int(capacity)) for capacity in network.capacity]
    cost = network.metrics["cost"].given
    for _ in range(80):
        if ted.reservations and rng.random() < 0.25:
            ted.release(held := ted.reservations[rng.integers(len(ted.reservations))])
            change = Fraction(str(held.bandwidth))
        else:
            (source, target), size = rng.choice(6, 2, replace=False), int(rng.integers(1, 40)) / 10
            change = -Fraction(str(size))
            fitting = [
                r for r in simple_routes(network, source, target) if all(free[arc] >= -change for arc in r)
            ]
            held = ted.request(f"n{source}", f"n{target}", size, "cost")
            assert (held and held.values["cost"]) == min((cost[[*r]].sum() for r in fitting), default=None)
        for arc in held.arcs if held else ():
            free[arc] += change
        assert list(ted.free) == [*map(float, free)] and min(free) >= 0


@pytest.mark.parametrize(
    ("rule", "via"),
    [("first", "p"), ("balanced", "q"), ("widest", "r"), ("fewest-hops", "t"), (lambda result: 2, "r")],
)
def test_each_rule(rule, via):
    middles = {"p": (1, 10, 5), "q": (4, 4, 5), "r": (8, 2, 9)}
    links = [link for node, row in middles.items() for link in (("s", node, *row), (node, "t", 0, 0, 9))]
    ted = rf.Ted(network_of([*links, ("s", "t", 10, 1, 5)], "cost", "delay", "capacity"), rule=rule)
    assert ted.request("s", "t", 1, ["cost", "delay"]).route[1] == via


def test_a_bad_rule():
    with pytest.raises(rf.InputError, match="no rule 'best'"):
        rf.Ted(diamond(), rule="best")
    with pytest.raises(rf.InputError, match="from 0 to 0, not 3"):
        rf.Ted(diamond(), rule=lambda result: 3).request("a", "d", 1)


@pytest.mark.parametrize("name", [entry.name for entry in ENTRIES if "path" in entry.problems])
def test_every_path_algorithm_sees_only_what_is_free(name):
    ted = rf.Ted(diamond(), name)
    granted = [ted.request("a", "d", 60, ["weight", "delay"], bounds={"delay": 50}) for _ in range(4)]
    assert sorted("".join(each.route) for each in granted if each) == ["abd", "acd", "ad"]


def test_a_users_route_over_a_full_link_is_refused():
    ted = rf.Ted(diamond(), lambda problem: [["a", "b", "d"]])
    assert ted.request("a", "d", 60)
    with pytest.raises(rf.InvalidSolution, match="a -> b"):
        ted.request("a", "d", 60)


def test_searches_share_the_networks_graph():
    network, graphs = diamond(), []
    ted = rf.Ted(network, rule=lambda result: graphs.append(result.problem.network.graph) or 0)
    assert ted.request("a", "d", 1) and graphs[0] is network.graph


def test_threads_never_overbook():
    ted = rf.Ted(diamond())
    with ThreadPoolExecutor(8) as pool:
        assert sum(map(bool, pool.map(lambda _: ted.request("a", "d", 3), range(150)))) == 3 * 33
