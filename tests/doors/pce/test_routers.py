import dataclasses

import pytest

import routefront as rf
from routefront.pce.routers import routers, with_router_table
from tests.doors.pce.router import diamond


def listed(network):
    return [(str(address), label) for address, label in routers(network)]


def test_a_table_wins_over_attributes_and_those_over_the_default(tmp_path):
    attributes = {
        "router_id": ["192.0.2.1", "192.0.2.2", None, None, None],
        "sr_label": ["20", "21", None, None, None],
    }
    (tmp_path / "routers.csv").write_text("Node;Router ID;SR label\nb;198.51.100.2;\nc;;99\n")
    network = with_router_table(
        dataclasses.replace(diamond(), node_attributes=attributes), tmp_path / "routers.csv"
    )
    assert listed(network)[:4] == [
        ("192.0.2.1", 20),
        ("198.51.100.2", 21),
        ("10.0.0.3", 99),
        ("10.0.0.4", 16004),
    ]


def test_defaults_count_on_beyond_255():
    assert listed(rf.load("grid:rows=20,columns=20"))[299] == ("10.0.1.44", 16300)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("node,router_id\na,192.0.2\n", "line 2: the router_id '192.0.2' is not an IPv4 address"),
        ("node,sr_label\na,20\nb,3\n", "line 3: the sr_label '3' is not a whole number from 16"),
        ("node,sr_label\na,20\nx,21\n", "line 3: There is no node 'x'"),
        ("node,sr_label\na,20\na,21\n", "line 3: a is listed twice"),
        ("node,router_id\na,10.0.0.2\n", "a and b both have the router id 10.0.0.2"),
        ("node,colour\na,red\n", "needs the column node, and router_id or sr_label"),
    ],
)
def test_a_bad_table(tmp_path, table, message):
    (tmp_path / "routers.csv").write_text(table)
    with pytest.raises(rf.InputError, match=message):
        routers(with_router_table(diamond(), tmp_path / "routers.csv"))
