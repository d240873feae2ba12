import json

import routefront as rf
from tests.instances.readers.samples import GML


def test_the_document(routefront, tmp_path):
    rows = ["from,to,delay_us,bw,note", "a,b,0,10,x", "b,a,5,10,y", "b,b,7.5,40,", "c,d,2,10,"]
    (tmp_path / "net.csv").write_text("\n".join(rows))
    facts = json.loads(routefront("info", tmp_path / "net.csv", "--json").out)
    counts = [facts[key] for key in ("nodes", "links", "arcs", "parallel_links", "self_loops", "components")]
    assert counts == [4, 4, 8, 1, 1, 2] and facts["metrics"] == ["delay", "hops"]
    assert facts["ranges"]["delay"] == {"min": 0, "max": 7.5, "unit": "us", "zeros": 1}
    assert facts["capacity"]["max"] == 40 and set(facts["unusable"]) == {"note", "length"}
    assert any("--directed" in text for text in facts["assumptions"])


def test_the_text_with_nodes_and_a_figure(routefront, tmp_path):
    (tmp_path / "net.gml").write_text(GML.replace("Trier", "$x^$"))
    done = routefront("info", tmp_path / "net.gml", "--nodes", "--figure", tmp_path / "net.svg")
    assert done.code == 0 and "3 nodes, 3 links (6 arcs), undirected" in done.out
    assert all(text in done.out for text in ("192.0.2.1", "17000", "bit/s", "great-circle"))
    assert "<svg" in (tmp_path / "net.svg").read_text("utf-8")


def test_random_demands_follow_the_instance_seed(routefront):
    spec = "random:count=9,sizes=1..1000"
    facts = json.loads(routefront("info", "cost239", "--demands", spec, "--instance-seed", 4, "--json").out)
    assert facts["demands"]["total"] == rf.load_demands(spec, rf.load("cost239"), seed=4).sizes.sum()


def test_a_refusal_is_one_message(routefront, tmp_path):
    (tmp_path / "net.csv").write_bytes("from;to\nKöln;\n".encode("cp1252"))
    done = routefront("info", tmp_path / "net.csv")
    assert (done.code, done.err) == (2, f"error: {tmp_path / 'net.csv'}, line 2: the target is empty.\n")
