import pytest

import routefront as rf
from tests.hunt.combinations import combination
from tests.hunt.hunt import check_stopped, enumeration_of, problem_of
from tests.support import demands_of, network_of

NETWORK = network_of(
    [("a", "b", 1, 9, 5), ("a", "c", 2, 3, 5), ("c", "b", 2, 3, 5), ("a", "d", 4, 1, 9), ("d", "b", 4, 1, 9)],
    *("cost", "delay", "capacity"),
)


def routes(rows, algorithm="cspf", **options):
    result = rf.solve(rf.LspProblem(NETWORK, demands_of(NETWORK, rows), **options), algorithm)
    return [route and "".join(route) for route in result.routes(0)]


def test_each_demand_takes_the_shortest_route_that_the_earlier_ones_leave():
    rows = [("a", "b", 2), ("a", "b", 4), ("a", "b", 5), ("a", "b", 1)]
    assert routes(rows) == ["ab", "acb", "adb", "ab"]
    assert routes(rows, "cspf:order=largest") == ["adb", "acb", "ab", "acb"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["ab", "ba"]),
        ({"shared": True}, ["ab", "bca"]),
        ({"bounds": {"delay": 6}}, ["acb", "bca"]),
        ({"objectives": "utilisation,delay,cost"}, ["adb", "bda"]),
        ({"objectives": "utilisation"}, ["ab", "ba"]),
        ({"candidates": 1, "shared": True, "max_rejected": 1}, ["ab", None]),
        ({"candidates": 1, "shared": True, "overload": True}, ["ab", "ba"]),
        ({"candidates": 2, "bounds": {"delay": 2}, "objectives": "rejected_volume"}, [None, None]),
    ],
)
def test_options(options, expected):
    assert routes([("a", "b", 3), ("b", "a", 3)], **options) == expected


def test_overload_is_the_last_resort():
    assert routes([("a", "b", 5)] * 4, overload=True) == ["ab", "acb", "adb", "ab"]


def test_sizes_are_not_rounded():
    assert routes([("a", "b", 5), ("a", "b", 1e-30)]) == ["ab", "acb"]


def test_it_names_the_demand_that_does_not_fit():
    result = rf.solve(rf.LspProblem(NETWORK, demands_of(NETWORK, [("a", "b", 5)] * 4)), "cspf")
    assert (result.status, result.points) == ("heuristic", ())
    assert "no route left for demand 4 (a -> b), and no demand may be rejected" in result.notes[0]


@pytest.mark.parametrize("order", ["given", "largest"])
def test_random_combinations_get_real_points_and_a_lone_demand_any_route_there_is(order):
    sizes = set()
    for seed in range(80):
        case = combination("lsp", seed)
        result = rf.solve(problem_of(case), f"cspf:order={order}")
        check_stopped(enumeration_of(case), [], result)
        sizes.add(len(result.points))

        del case.demands[1:]
        for column in case.own_bounds.values():
            del column[1:]
        case.options.update(objectives=["rejected"], max_rejected=1)
        found = rf.solve(problem_of(case), f"cspf:order={order}").scores
        assert found == enumeration_of(case).front()
    assert sizes == {0, 1}


@pytest.mark.parametrize("rule", ["cspf", "ecmp"])
def test_a_rule_that_is_out_of_time_has_a_point_only_if_it_has_routed_all(rule):
    def hurried(count):
        problem = rf.LspProblem(NETWORK, demands_of(NETWORK, [("a", "b", 1)] * count), split=True)
        return rf.solve(problem, rule, budget=rf.Budget(seconds=1e-9))

    whole, cut = hurried(1), hurried(2)
    assert (len(whole.points), whole.stopped_by) == (1, None)
    assert (cut.points, cut.stopped_by) == ((), "time")
    assert cut.notes == (f"{rule} was stopped before it had routed all demands.",)
