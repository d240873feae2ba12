import gzip

import networkx as nx
import pytest

import routefront as rf
from tests.instances.readers import samples
from tests.instances.readers.samples import links_of, rows_of

PARALLEL = [("Köln", "Bonn", 1), ("Köln", "Bonn", 4), ("Trier", "Bonn", 2.5)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize("sample", ["GML", "GRAPHML", "NODE_LINK", "SNDLIB", "SNDLIB_XML"])
def test_the_format_is_told_from_the_content(load, sample, encoding):
    network = load(getattr(samples, sample).encode(encoding))
    assert links_of(network, "cost") == PARALLEL and not network.directed


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, None])
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_a_networkx_graph_and_the_files_that_it_writes(tmp_path, kind, write):
    graph = kind()
    graph.add_weighted_edges_from([("Köln", "A & B", 1), ("Köln", "A & B", 1e-7), ("A & B", "007", 3)])
    if write:
        write(graph, tmp_path / "graph")
    network = rf.load(tmp_path / "graph" if write else graph)
    assert links_of(network, "weight") == list(graph.edges(data="weight"))
    assert network.directed == graph.is_directed()


def test_the_zoo_s_speeds_and_the_routers_attributes(load):
    network = load(samples.GML)
    assert network.capacities()[::2].tolist() == [1e10, 1e9, 155e6] and network.capacity_unit == "bit/s"
    assert list(network.metrics) == ["cost", "length", "delay", "hops"]
    assert network.node_attributes["router_id"] == ["192.0.2.1", None, None]
    assert network.node_attributes["sr_label"] == [None, "17000", None]


def test_labels_name_the_nodes_only_if_all_are_unique(load):
    unique, repeated = load(samples.GML), load(samples.GML.replace("Trier", "Bonn"))
    assert unique.nodes == ("Köln", "Bonn", "Trier") and unique.node("2") == 2
    assert repeated.nodes == ("0", "1", "2") and repeated.node("Köln") == 0
    with pytest.raises(rf.InputError, match="no node 'Bonn'"):
        repeated.node("Bonn")


def test_graphml_may_mix_arcs_and_links(load):
    network = load(samples.GRAPHML.replace('<edge source="2"', '<edge directed="true" source="2"'))
    assert network.directed and network.arc_count == 5


@pytest.mark.parametrize("sample", [samples.SNDLIB, samples.SNDLIB_XML], ids=["native", "xml"])
def test_sndlib_has_capacities_and_demands(load, sample):
    network = load(sample)
    assert network.capacities()[::2].tolist() == [40, 10, 10] and network.capacity_unit == "Mbit/s"
    assert rows_of(network.demands, network) == [("Trier", "Köln", 7.5)]
    assert network.geographic and "setup_cost" not in network.metrics


def test_repetita_s_demands_go_by_number_even_where_a_label_is_one(load, file):
    network = load(samples.REPETITA)
    links = [("2", "0", 10, 250, 1000), ("0", "2", 10, 250, 1000), ("Trier", "0", 20, 900, 500)]
    assert links_of(network, "weight", "delay", "capacity") == links
    assert (network.metric("delay").unit, network.capacity_unit) == ("us", "kbit/s")
    assert network.metric("length").given[2] == 0, "0.0 0.0 is no place"
    demands = rf.load_demands(file(samples.REPETITA_DEMANDS, "demands"), network)
    assert rows_of(demands, network) == [("2", "0", 300), ("Trier", "2", 40)]


def test_gnpy_s_fibres_add_up_between_roadms(load):
    assert links_of(load(samples.GNPY), "length") == [("A", "B", 0.3), ("B", "A", 80)]


def test_dimacs_with_several_costs_on_a_line(load):
    network = load(samples.DIMACS)
    assert links_of(network, "c1", "c2") == [("1", "2", 5, 7), ("2", "3", 1200, 1), ("3", "1", 4, 0)]
    assert network.nodes == ("1", "2", "3", "4")


def test_dimacs_with_a_file_per_metric(file):
    first = file(gzip.compress(b"p sp 2 2\na 1 2 5\na 2 1 6\n"), "NY-d.gr.gz")
    second = file("p sp 2 2\na 1 2 7\na 2 1 8\n", "distance.gr")
    places = file("p aux sp co 2\nv 1 0 0\nv 2 0 1000000\n", "NY.co")
    links = links_of(rf.load(first, second, places), "NY-d", "distance", "length")
    assert links == [("1", "2", 5, 7, 111.195), ("2", "1", 6, 8, 111.195)]
    with pytest.raises(rf.InputError, match="other.gr, line 2: this is not the arc"):
        rf.load(first, file("p sp 2 2\na 2 1 8\na 1 2 7\n", "other.gr"))
    with pytest.raises(rf.InputError, match="bad.gr, line 3: the bad is -8"):
        rf.load(first, file("p sp 2 2\na 1 2 7\na 2 1 -8\n", "bad.gr")).metric("bad")
    with pytest.raises(rf.InputError, match="Only a DIMACS network comes in several files"):
        rf.load(first, file(samples.CSV))


@pytest.mark.parametrize(
    ("sample", "old", "new", "cause"),
    [
        ("GML", "target 1 cost 4", "target 9 cost 4", "link number 2 ends at '9'"),
        ("GML", "id 1", "id 0", "two nodes have the id '0'"),
        ("GML", "0.0 ]\n]", "0.0 ]", "line 9: the file ends before"),
        ("GRAPHML", "</graphml>", "", "not valid XML"),
        ("NODE_LINK", '"links"', '"wires"', "'edges' must be a list"),
        ("SNDLIB", "10.00 0.00 4.00", "10.00 4.00", "line 12: a line of LINKS"),
        ("SNDLIB", "D1 ( Trier", "D1 ( Treir", "line 16: There is no node 'Treir'"),
        ("REPETITA", "EDGES 3", "EDGES 4", "4 EDGES are announced, but 3 follow"),
        ("REPETITA_DEMANDS", "", "", "give it with --demands"),
        ("DIMACS", "4 3", "4 5", "announces 5 lines of 'a', but has 3"),
        ("DIMACS", "1200 1", "1200", "line 5: expected 'a' and 4 numbers"),
        ("DIMACS", "a 3 1", "a 3 9", "line 7: there is no node 9"),
        ("GNPY", '"length": 80', '"loss": 80', "the fibre 'back' needs a length"),
        ("GNPY", '"to_node": "roadm B"', '"to_node": "out 1"', "branches, merges or ends at 'out 1'"),
    ],
)
def test_a_fault_is_named(load, sample, old, new, cause):
    with pytest.raises(rf.InputError, match=cause):
        load(getattr(samples, sample).replace(old, new))


def test_topohub():
    network = rf.load("topohub:sndlib/polska")
    assert links_of(network, "length", "delay")[0] == ("Gdansk", "Warsaw", 273.93, 1.36965)
    assert rows_of(network.demands, network)[0] == ("Gdansk", "Bydgoszcz", 195)
    with pytest.raises(rf.InputError, match="pixels"):
        rf.load("topohub:sndlib/atlanta").metric("length")


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("topohub:sndlib/polsca", "Did you mean 'sndlib/polska'"),
        ("USNET", "Did you mean 'usnet'"),
        ("absent.csv", "There is no file absent.csv"),
        (".", "is a folder"),
        (7, "not int"),
    ],
)
def test_a_wrong_source(source, cause):
    with pytest.raises(rf.InputError, match=cause):
        rf.load(source)
