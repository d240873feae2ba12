import csv

import pytest

import routefront as rf
from tests.instances.readers.samples import links_of, rows_of
from tests.support import data


def test_the_zoo_loads_alike_from_both_formats():
    with data("zoo/counts.csv").open() as counts:
        rows = list(csv.DictReader(counts))
    assert len(rows) == 276
    for row in rows:
        both = [rf.load(data(f"zoo/{row['name']}.{suffix}")) for suffix in ("gml", "graphml")]
        for network in both:
            counted = len(network.nodes), network.arc_count // 2, (network.tails == network.heads).sum() // 2
            assert counted == (int(row["nodes"]), int(row["links"]), int(row["self_loops"])), row["name"]
        gml, graphml = (
            [(*sorted(link[:2]), *link[2:]) for link in links_of(each, *each.metrics)] for each in both
        )
        assert sorted(gml) == sorted(graphml), row["name"]


def test_sndlib_is_the_same_from_native_and_xml():
    files = sorted(data("sndlib").glob("*.txt"))
    assert files
    for file in files:
        native, xml = rf.load(file), rf.load(file.with_suffix(".xml"))
        names = [*native.metrics, *["capacity"] * (native.capacity is not None)]
        assert list(native.metrics) == list(xml.metrics) and native.unusable.keys() == xml.unusable.keys()
        assert links_of(native, *names) == links_of(xml, *names)
        assert rows_of(native.demands, native) == rows_of(xml.demands, xml)


def test_sndlib_s_matrices():
    def demands(matrix, network):
        return rf.load_demands(
            data(f"sndlib/demandMatrix-{matrix}.xml"), rf.load(data(f"sndlib/{network}.txt"))
        )

    assert len(demands("abilene-zhang-5min-20040301-0000", "abilene")) == 132
    assert len(demands("germany50-DFN-1day-20050201", "germany50")) > 1000
    with pytest.raises(rf.InputError, match="has no demands"):
        demands("geant-uhlig-15min-20050504-1500", "geant")


@pytest.mark.parametrize(
    ("pattern", "suffix"), [("repetita/*.demands", "graph"), ("rwa/*.demands.csv", "csv")]
)
def test_demand_files_load_with_their_networks(pattern, suffix):
    files = sorted(data("").glob(pattern))
    assert files
    for file in files:
        network = rf.load(file.with_name(f"{file.name.partition('.')[0]}.{suffix}"))
        assert network.directed and len(rf.load_demands(file, network)) > 100


def test_gnpy():
    networks = [rf.load(file) for file in sorted(data("gnpy").glob("*.json"))]
    assert [(len(each.nodes), each.arc_count) for each in networks] == [(75, 198), (5, 12)]


@pytest.mark.parametrize("name", ["cost239", "nsfnet", "usnet"])
def test_the_built_in_networks_match_their_source(name):
    assert links_of(rf.load(name), "length") == links_of(rf.load(data(f"topologies/{name}.csv")), "length")


def test_hai_s_matrix_matches_its_source():
    network = rf.load("cost239")
    matrix = rf.load_demands(data("topologies/cost239-hai-matrix.csv"), network)
    assert rows_of(network.demands, network) == rows_of(matrix, network)
