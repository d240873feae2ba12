import networkx as nx
import numpy as np
import pytest

import routefront as rf
from routefront.instances.layout import layout


@pytest.mark.parametrize("side", [4, 20])
def test_without_coordinates_linked_nodes_lie_near(side):
    network = rf.load(nx.grid_2d_graph(side, side))
    places = layout(network)
    lengths = np.linalg.norm(places[network.tails] - places[network.heads], axis=1)
    assert lengths.max() < 2 * np.ptp(places) / (side - 1)


@pytest.mark.parametrize("placed", [0, 1, 2])
def test_every_node_gets_a_place_of_its_own(placed):
    graph = nx.Graph([(0, 1), (1, 2), (1, 3), (4, 5)])
    for node in range(placed):
        graph.nodes[node].update(longitude=7.5 + node, latitude=50.5)
    places = layout(rf.load(graph))
    assert np.isfinite(places).all() and len(np.unique(places.round(3), axis=0)) == 6
