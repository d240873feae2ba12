import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import routefront as rf


def graph_of(network):
    return nx.Graph(zip(network.tails.tolist(), network.heads.tolist()))


@given(st.sampled_from(["waxman", "ring"]), st.integers(3, 25), st.floats(0, 1), st.integers(0, 99))
def test_exact_counts_and_a_simple_connected_graph(kind, nodes, density, seed):
    least = nodes - (kind == "waxman")
    links = least + round(density * (nodes * (nodes - 1) // 2 - least))
    network = rf.load(f"{kind}:nodes={nodes},links={links}", seed=seed)
    graph = graph_of(network)
    assert network.nodes == tuple(str(node) for node in range(1, nodes + 1))
    assert (len(graph), graph.size(), network.arc_count) == (nodes, links, 2 * links)
    assert nx.is_connected(graph) and not nx.number_of_selfloops(graph)
    assert kind == "waxman" or all(graph.has_edge(node, (node + 1) % nodes) for node in graph)


def test_a_grid():
    graph = graph_of(rf.load("grid:rows=3,columns=5"))
    assert nx.is_isomorphic(graph, nx.grid_2d_graph(3, 5)) and set(graph[0]) == {1, 5}


def test_waxman_s_links_are_short():
    network = rf.load("waxman:nodes=200,links=600")
    lengths = np.linalg.norm(network.positions[network.tails] - network.positions[network.heads], axis=1)
    assert lengths.mean() < 0.35, "two random points of a square lie 0.52 apart"


@pytest.mark.parametrize(
    ("relation", "correlation"), [("independent", 0), ("correlated", 0.89), ("opposed", -0.89)]
)
def test_metrics(relation, correlation):
    network = rf.load(f"grid:rows=50,columns=50,metrics={relation}")
    cost, delay = (network.metric(name).given for name in ("cost", "delay"))
    assert (cost.min(), cost.max(), delay.min(), delay.max()) == (10, 250, 5, 200)
    assert np.corrcoef(cost, delay)[0, 1] == pytest.approx(correlation, abs=0.05)


def test_the_seed_decides():
    first, again, other = (
        rf.load("waxman:nodes=20,links=48", seed=seed).heads.tolist() for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    ("sizes", "values"), [("200/400", {200, 400}), ("1..4", {1, 2, 3, 4}), ("0.5", {0.5})]
)
def test_fewer_random_demands_are_the_first_of_more(sizes, values):
    network = rf.load("cost239")
    few, many = (
        rf.load_demands(f"random:count={count},sizes={sizes}", network, seed=3) for count in (10, 2000)
    )
    assert set(many.sizes) == values and len(set(zip(many.sources, many.targets))) == 11 * 10
    for field in ("sources", "targets", "sizes"):
        assert getattr(few, field).tolist() == getattr(many, field)[:10].tolist()


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("waxman", "write waxman:nodes=N,links=N"),
        ("waxman:nodes=5,links=3", "from 4 to 10 links"),
        ("ring:nodes=5,links=11", "from 5 to 10 links"),
        ("ring:nodes=5,link=6", "Did you mean 'links'"),
        ("grid:rows=2,columns=x", "whole number"),
        ("grid:rows=2,columns=2,metrics=oposed", "Did you mean 'opposed'"),
        ("grid:rows=999999,columns=999999", "limit of 1,000,000 nodes"),
        ("waxman:nodes=99999,links=999999", "limit of 5,000 nodes"),
        ("random:count=999999999", "limit of 1,000,000 demands"),
        ("random:count=5,sizes=0/1", "numbers above 0"),
        ("random:count=5,sizes=9..1", "from low to high"),
    ],
)
def test_a_wrong_generator(spec, cause):
    with pytest.raises(rf.InputError, match=cause):
        rf.load_demands(spec, rf.load("nsfnet")) if spec.startswith("random") else rf.load(spec)
