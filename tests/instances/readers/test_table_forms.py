"""Tables as programs and other projects write them: with no header, with remarks, as matrices."""

import random
from contextlib import suppress

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import routefront as rf
from routefront.comparison.adapters.content import Content
from routefront.instances.instance import stated_problem
from routefront.instances.readers.tabular import delimited
from tests.instances.readers.samples import workbook
from tests.instances.readers.test_damage import ODD_WORDS, damaged

LINKS = [(1, 2, 30), (2, 5, 40), (1, 3, 50), (3, 5, 60), (2, 3, 10), (1, 4, 20), (4, 3, 70)]
BOTH_WAYS = sorted((str(a), str(b), x) for u, v, x in LINKS for a, b in ((u, v), (v, u)))
MATRIX = nx.to_pandas_adjacency(nx.Graph((u, v, {"weight": x}) for u, v, x in LINKS), [1, 2, 3, 4, 5], int)


def written(form, links=LINKS):
    return "".join(form.format(*link, row=row) + "\n" for row, link in enumerate(links, 1))


def arcs_of(network):
    """With the first metric."""
    values = next(iter(network.metrics.values())).given.tolist()
    return sorted(
        (network.nodes[u], network.nodes[v], x) for u, v, x in zip(network.tails, network.heads, values)
    )


BARE = written("{} {} {}")
NODES = "".join(f"{node} {10 * node} 70\n" for node in range(1, 6))
NETWORKS = {
    "bare": BARE,
    "counts in two lines": "# A backbone\n5\n7\n" + BARE,
    "counts in one line": "5 7\n" + BARE,
    "counts with remarks": "5 # nodes\n7 # links\n" + written("{} {} {} # km"),
    "counts with words": "5 nodes\nlinks 7\n" + BARE,
    "count of links first": "7 5\n" + BARE,
    "counts in capitals": "NODES 5\nLINKS 7\n" + BARE,
    "sections": "[nodes]\n" + NODES + "[links]\n" + BARE,
    "sections behind remarks": "# nodes\n" + NODES + "# links\n" + BARE,
    "sections with counts and headers": "NODES 5\nid x y\n" + NODES + "LINKS 7\nfrom to km\n" + BARE,
    "sections after counts": "5 7\n" + NODES + BARE,
    "sections each under its count": "5\n" + NODES + "7\n" + BARE,
    "rows with keywords": "".join(f"router {node}\n" for node in range(1, 6)) + written("link {} {} {}"),
    "nodes by place": "5\nBonn\nLinz\nGraz\nWien\nBern\n7\n" + BARE,
    "Pajek": "*Vertices 5\n*Edges\n" + BARE,
    "count of nodes": "5\n" + BARE,
    "count of links, and an end": "7\n" + BARE + "-1\n",
    "text after the rows counted": "5 7\n" + BARE + "1 1 0 1 1\nThe first line counts\n",
    "each way a row, counted once": "5 7\n" + written("{} {} {}", BOTH_WAYS),
    "each way a row": "5 14\n" + written("{} {} {}", BOTH_WAYS),
    "Matrix Market": "%%MatrixMarket matrix coordinate real symmetric\n% made up\n5 5 7\n" + BARE,
    "ns-3": "5 5 7\n1 2 3 4 5\n" + written("{} {} {}ms 1Gbps 0"),
    "title": "Backbone\n" + BARE,
    "sentence": "The links of our backbone in 2020\n" + BARE,
    "remark with from and to": "# from Bonn to\n" + BARE,
    "many remarks": "// licence\n" * 150 + BARE,
    "lone quote": '# 19" racks, "new\n' + BARE,
    "link left out": BARE + "#4 5 10\n",
    "keyword": written("e {} {} {}"),
    "ids": written("L{row} {} {} {}"),
    "savetxt": "# source target delay\n" + written("{:.18e} {:.18e} {:.18e}"),
    "format line": "# Format: <from> <to> <delay>\n" + BARE,
    "remarks around a header": "# Delays from here to there\nfrom to delay\n# spare links\n" + BARE,
    "sentence above a header": "Delays from here to there\nfrom to delay\n" + BARE,
    "row names": "from to delay\n" + written('"{row}" {} {} {}'),
    "row names under letters": "i j d\n" + written("{row} {} {} {}"),
    "letters": "i j d c\n" + written("{} {} {} 1"),
    "s d t": "s d t\n" + BARE,
    "source of the data": "from to delay source\n" + written("{} {} {} survey"),
    "start and end": "from_node_id to_node_id delay start end\n" + written("{} {} {} 1 2"),
    "floats": "from to delay\n" + written("{} {}.0 {}"),
    "exponents": "from to delay\n" + written("{:.0E} {} {}"),
    "quoted counts": '"5" "7"\n' + NODES + BARE,
    "Gephi": "Source Target Type Weight\n" + written("{} {} Undirected {}"),
    "OSMnx": "u v oneway length\n" + written("{} {} False {}", BOTH_WAYS),
    "same way back": "source target cost reverse_cost\n" + written("{0} {1} {2} {2}"),
    "matrix": MATRIX.to_csv(sep=" ", index_label="node"),
    "matrix without a corner": MATRIX.to_csv(sep=" ", index_label=False),
    "matrix under names": MATRIX.to_csv(sep=" ", index=False),
    "matrix beside names": MATRIX.to_csv(sep=" ", header=False),
    "R's matrix": "V1 V2 V3 V4 V5\n" + MATRIX.to_csv(sep=" ", header=False),
    "R's matrix without row names": "V1 V2 V3 V4 V5\n" + MATRIX.to_csv(sep=" ", header=False, index=False),
    "matrix with inf": MATRIX.replace(0, np.inf).to_csv(sep=" ", index_label="node"),
}
SAVED = {
    "spaces": lambda text: text,
    "commas": lambda text: text.replace(" ", ",").replace("\n", "\r\n").encode("utf-8-sig"),
    "tabs": lambda text: text.replace(" ", "\t").encode("utf-16"),
    "semicolons": lambda text: text.replace(" ", ";").replace("\n", "\r"),
    "capitals": lambda text: text.upper().replace(" ", "   ").replace("GBPS", "Gbps"),
}


def saved(text, how):
    """Remarks and sentences keep their spaces."""
    lines = text.split("\n")
    kept = [line.replace(" ", "\1") if line[:1] in "#%/TD" or "#" in line else line for line in lines]
    if how != "spaces" and "# km" in text:
        kept = [line.replace(" #", "\1#").replace("# ", "#\1") for line in lines]
    content = SAVED[how]("\n".join(kept))
    return content.replace("\1", " ") if isinstance(content, str) else content.replace(b"\1", b" ")


@pytest.mark.parametrize("how", SAVED)
@pytest.mark.parametrize("form", NETWORKS)
def test_each_form_gives_the_same_network(load, form, how):
    assert arcs_of(load(saved(NETWORKS[form], how))) == BOTH_WAYS


@pytest.mark.parametrize(
    "content",
    [
        written("{} {} {{'delay': {}, 'kind': 'a, b'}}"),
        written("{},{},{{'delay': np.float64({})}}"),
        "from to delay (ms)\n" + BARE,
        "#\tfrom\tto\tdelay\n" + written("{}\t{}\t{}"),
        "# from to delay\n" + written("{},{},{}"),
        "from,to,delay\n# spare, for now\n" + written("{},{},{}"),
        written("{} {} {},0"),
        BARE.replace(" ", "\t", 9),
        written("{}\t{}\t{} 1"),
        MATRIX.to_csv(),
        MATRIX.replace(0, "").to_csv(),
        MATRIX.mask(np.eye(5, dtype=bool)).to_csv(sep="\t"),
        MATRIX.iloc[::-1].to_csv(),
        MATRIX.where(np.tri(5, dtype=bool)).to_csv(),
        workbook(Sheet=[[5, 7], *LINKS]),
    ],
    ids=lambda content: repr(content[:24]) if isinstance(content, str) else "workbook",
)
def test_forms_of_one_separator(load, content):
    assert arcs_of(load(content)) == BOTH_WAYS


def test_names_with_spaces_and_commas_without_a_header(load):
    assert load("Node 1,Node 2\nNode 2,Node 3\n").nodes == ("Node 1", "Node 2", "Node 3")
    assert load("Bonn,+DE Linz,+AT 3\nLinz,+AT Graz,+AT 4\n").nodes == ("Bonn,+DE", "Linz,+AT", "Graz,+AT")
    assert load("a b\nb c\n").arc_count == load("source sink 3\nsource a 4\n").arc_count == 4


def test_a_first_link_that_looks_like_titles(load, caplog):
    assert load("n1 n2\nn3 n4\nn4 n5\n").arc_count == load("s d 1\nd e 2\ne f 3\n").arc_count == 6
    assert load("s d\na b\nb c\n").arc_count == 4 and "give --no-header" in caplog.text
    assert load("s d\na b\nb c\n", header=False).arc_count == 6


def test_a_section_of_nodes_adds_those_without_links(load):
    assert load("nodes\na\nb\nc\nlinks\na b 3\n").nodes == ("a", "b", "c")


@pytest.mark.parametrize("title", ["Standort Ost Nord", "router"])
def test_a_title_in_a_section_of_nodes_is_no_node(load, title):
    assert load(f"nodes\n{title}\na 1 2\nb 3 4\nlinks\na b 4\n").nodes == ("a", "b")


def test_a_count_and_a_line_of_names(load):
    network = load("4\nA B C D\nA B 4\nA C 2\nB C 1\nEND\n")
    assert (network.nodes, network.arc_count) == (("A", "B", "C", "D"), 6)


def test_demands_below_the_links_are_no_links(load, file):
    path = file("# links\n1 2 5\n2 3 6\n# demands\n1 3 40\n", "both")
    network = rf.load(path)
    assert (network.arc_count, rf.load_demands(path, network).sizes.tolist()) == (4, [40])
    with pytest.raises(rf.InputError, match="line 5 opens a second table"):
        load("from,to,km\n1,2,5\n2,3,6\n\nfrom,to,demand\n1,3,40\n")


def test_links_under_a_header_may_add_nodes(load, caplog):
    assert load("nodes\nP\nQ\nlinks\nsource,target\nP,Q\nQ,R\n").nodes == ("P", "Q", "R")
    assert "links end at R" in caplog.text


def test_a_table_of_demands_is_not_taken_for_the_links(file):
    path = file(
        "INTERFACES_TABLE\nnode_object_name\tremote_node_object_name\tcost\nP\tQ\t4\nQ\tP\t5\n\n"
        "NODES_TABLE\nname\tlon\tlat\nP\t5\t0\nQ\t0\t5\n\n"
        "DEMANDS_TABLE\nsource\tdest\ttraffic\nP\tQ\t50\n\nLSP_TABLE\nsource\tdest\tname\nQ\tP\tx\n"
    )
    network = rf.load(path)
    assert network.metric("cost").given.tolist() == [4, 5]
    assert rf.load_demands(path, network).sizes.tolist() == [50]


@pytest.mark.parametrize(
    "row", ["({}, {}, {})", "({},{}) {}", "{}: {} {}", "{} {}: {}", "{}-{} {}", "{2} UP {0} {1}"]
)
def test_punctuation_makes_no_nodes(load, row):
    with pytest.raises(rf.InputError, match="another notation"):
        load(written(row))


def test_a_link_s_field_that_contradicts_the_format_is_refused(load):
    graph = "graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 bidirectional 1 ] ]"
    with pytest.raises(rf.InputError, match="--directed or --undirected"):
        load(graph)
    assert load(graph, directed=False).arc_count == 2


def test_counts_as_wide_as_the_rows_and_nodes_without_links(load):
    assert load("5 7\n" + written("{} {}")).arc_count == 14
    assert load("4 2\n0 1 5\n1 3 5\n").nodes == ("0", "1", "2", "3")


def test_a_matrix_whose_header_is_in_capitals(load):
    assert load(",BONN,LINZ\nBonn,0,1\nLinz,1,0\n").nodes == ("Bonn", "Linz")


def test_a_matrix_without_names(load):
    assert arcs_of(load("0 2 0\n0 0 3\n4 4 0\n")) == [
        ("0", "1", 2),
        ("1", "2", 3),
        ("2", "0", 4),
        ("2", "1", 4),
    ]


@pytest.mark.parametrize(
    ("titles", "rows"),
    [
        ("Type", ["Directed", "Undirected"]),
        ("directed", ["TRUE", "false"]),
        ("oneway", ["yes", ""]),
        ("bidirectional", ["0", "1"]),
        ("duplex", ["no", "yes"]),
        ("direction", ["->", "<->"]),
        ("reverse_cost", ["-1", "4"]),
    ],
)
def test_columns_of_directions(load, titles, rows):
    network = load(f"from,to,cost,{titles}\na,b,3,{rows[0]}\nb,c,4,{rows[1]}\n")
    assert arcs_of(network) == [("a", "b", 3), ("b", "c", 4), ("c", "b", 4)]
    assert list(network.metrics) == ["cost", "hops"]


def test_letters_for_undirected_and_directed(load):
    assert arcs_of(load("a b 3 D\nb c 4 U\n")) == [("a", "b", 3), ("b", "c", 4), ("c", "b", 4)]


def test_a_cost_below_0_leaves_only_the_way_back(load):
    assert arcs_of(load("source,target,cost,reverse_cost\na,b,-1,2.5\n")) == [("b", "a", 2.5)]


def test_reverse_cost_settles_what_a_code_leaves_open(load):
    network = load("source,target,cost,reverse_cost,one_way\na,b,3,-3,1\nb,c,4,4,2\n")
    assert arcs_of(network) == [("a", "b", 3), ("b", "c", 4), ("c", "b", 4)]


@pytest.mark.parametrize(("back", "arcs"), [(1, 2), (5, 4)])
def test_an_undirected_link_that_is_listed_again_with_another_value_is_another_link(load, back, arcs):
    assert (
        load(f"Source,Target,Type,Id,Weight\na,b,Undirected,0,1\nb,a,Undirected,1,{back}\n").arc_count == arcs
    )


@pytest.mark.parametrize("index", [True, False])
def test_a_matrix_whose_nodes_look_like_titles(load, index):
    names = [f"n{node}" for node in MATRIX]
    network = load(pd.DataFrame(MATRIX.to_numpy(), names, names).to_csv(index=index))
    assert arcs_of(network) == [(f"n{u}", f"n{v}", x) for u, v, x in BOTH_WAYS]


def test_mixed_units_become_the_smallest(load):
    network = load("a b 1.5Gbps 2ms\nb c 100Mbps 500us\n", directed=True)
    assert (network.capacity.tolist(), network.capacity_unit) == ([1500, 100], "Mbit/s")
    assert (network.metric("delay").given.tolist(), network.metric("delay").unit) == ([2000, 500], "us")


THREE = {"columns": "source,target,cost"}
HEADER, NO_HEADER = {"header": True}, {"header": False}


@pytest.mark.parametrize(
    ("content", "cause", "options", "arcs"),
    [
        ("from to link cost\n" + BARE, "header has 4 words.*--columns", THREE, 14),
        ("Node A Node B km\n" + BARE, "remark, or a header.*--columns", THREE, 14),
        ("here there km\n" + BARE, "needs a header.*--columns", THREE, 14),
        ("# link id from to\n" + BARE, "remark, or a header.*--columns", THREE, 14),
        ("Backbone 5 7\n" + BARE, "line 1 may be a title", HEADER, 14),
        (BARE + "Total 7 280\n", "line 8 may be a title", NO_HEADER, 16),
        ("0 1 2\n" + BARE, "line 1 may be a title", NO_HEADER, 16),
        ("0,1\n" + written("{},{}"), "--header.*--no-header", HEADER, 14),
        ("0,1\n0,1\n0,2\n1,2\n", "--header.*--no-header", HEADER, 6),
        ("my network\n" + written("n{} n{}"), "--header.*--no-header", HEADER, 14),
        ("1 2\n2 3\nspare links\n3 4\n4 1\n", "line 3 may be a title or a remark", NO_HEADER, 10),
        ("5 7\n" + written("{} {}", LINKS[:1]), "above 1 row", HEADER, 2),
        ("1 50 20\n2 10 30\n3 40 44\n1 2 5\n2 3 6\n1 3 7\n", "may list the nodes", NO_HEADER, 12),
        ("New York Boston\nSan Jose Boston\n", "one name of two words", {"columns": "source,target,-"}, 4),
        (
            "0 1 2 9\n1 1 3 8\n2 2 3 7\n3 3 4 6\n4 4 5 9\n5 5 1 9\n",
            "number the rows",
            {"columns": "-,u,v,km"},
            12,
        ),
        ("from,to,km,reverse_cost\na,b,1,-1\n", "no column cost", {"columns": "u,v,cost,reverse_cost"}, 1),
        ("from,to,Type\na,b,Directed\nb,c,\nc,d,\n", "one way or both", {"directed": True}, 3),
        (",a,b,c\na,0,1,999\nb,1,0,2\nc,999,2,0\n", "--no-link 999", {"no_link": 999}, 4),
        (",a,b,c\na,0,1,999\nb,1,0,2\nc,999,2,0\n", "--no-link 0", {"no_link": 0}, 6),
        ("0 1 50 50\n1 0 2 50\n50 2 0 3\n50 50 3 0\n", "--no-link 50", {"no_link": 50}, 6),
        ("a,b 1 0\nb,c 2 0\n", "or a name and values", {"columns": "source,target"}, 4),
        (written("{} {} {}", BOTH_WAYS[1:]), "12 of 13.*--directed.*--undirected", {"directed": True}, 13),
        ("1.1 1.2\n1.1 2.1\n", "nodes or values", {"columns": "source,target"}, 4),
        (written("{row} {} {}"), "sources, or number the rows", {"columns": "-,source,target"}, 14),
        ("0 1 5\n1 0 6\n1 2 0\n", "a matrix or a list", THREE, 6),
        ("0 1 5\n1 0 6\n1 2 0\n", "--columns weight", {"columns": "weight"}, 6),
        ("3 2\n1 2\n2 3\n", "may count the nodes", NO_HEADER, 6),
        ("s t\ns a\na t\n", "may be a header", {"columns": "source,target"}, 6),
        ("here there\nx y\ny z\n", "may be a header", {"columns": "source,target"}, 4),
        ("src,dst,from,to\na,b,1,2\n", "src and dst, or from and to", {"columns": "source,target,-,-"}, 2),
        (",x,y\nx,0,1\ny,0,0\n", "one side of its diagonal", {"directed": True}, 1),
        ("from,to,Type\na,b,Drected\nb,c,Directed\n", "one way or both", {"directed": True}, 2),
        ("from,to,direction\na,b,1\nb,c,2\n", "one way or both", {"directed": False}, 4),
    ],
)
def test_two_readings_are_refused_until_an_option_settles_it(load, content, cause, options, arcs):
    with pytest.raises(rf.InputError, match=cause):
        load(content)
    assert load(content, **options).arc_count == arcs


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("5 8\n" + BARE, "opens with 5, 8, but 7 rows follow"),
        ("5 8\n" + written("{} {}"), "opens with 5, 8, but 7 rows follow"),
        ("5\n7\n" + written("{} {} {}", LINKS[:5]), "opens with 5, 7, but 5 rows follow"),
        ("3 3\n1 50 20\n2 10 30\n3 40 44\n1 2 5\n2 3 6\n1 3 7\n", "may list the nodes"),
        ("# nodes by x\n1 50 20\n2 10 30\n# links by km\n1 2 5\n", "line 4 may open the links"),
        ("nodes\n1\n2\nlinks\n1 2 5\n2 3 4\n", "links end at 3, which the section of nodes lacks"),
        ("nodes 2\n1 a\n2 b\nlinks 2\n1 2 5\n", "2 links are announced, but 1 follow"),
        ("3 3\n1 2 2\n2 3 3\n3 1 1\n1 2 5\n2 3 6\n3 1 7\n", "opens with 3, 3, but 6 rows follow"),
        ("*Vertices 999999999\n*Edges\n1 2\n", "limit of 1,000,000 nodes"),
        (BARE + "4 5\n", "line 8 has 2 cells"),
        ("a b\nb c 3\nc d 4\n", "line 1 has 2 cells"),
        ("from to cost delay\na b 1 2\nb c 3\n", "line 3 has 3 cells, but the header has 4"),
        ("from,to,cost\n1,2,5,7\n2,3,4,4\n3,1,2,2\n", "has 4 cells, but the header has 3"),
        ("from,to\n2,2.1\n2.0,3\n", "one node or two"),
        ("0 1 1 0 1\n1 0 1 1 0\n1 1 0 1 0\n", "looks like a matrix"),
        ("a b {'x': 1}\nb c {'x': open()}\n", "line 2: the attributes"),
        ("a b {'x': " + "[" * 5000 + "]" * 5000 + "}\n", "line 1: the attributes"),
        ("source,target,cost,reverse_cost\na,b,1,\n", "write -1"),
    ],
    ids=lambda each: each[:24],
)
def test_what_cannot_be_read_is_refused(load, content, cause):
    with pytest.raises(rf.InputError, match=cause):
        load(content)


def test_no_number_of_a_short_row_is_trusted(load, caplog):
    network = load("from,to,cost,delay\na,b,1,2\nb,c,3\n")
    assert "line 3 has 3 cells" in caplog.text
    with pytest.raises(rf.InputError, match="line 3: the cost is empty, or under another title"):
        network.metric("cost")


def test_columns_for_a_data_frame_and_for_no_table(load):
    assert arcs_of(rf.load(pd.DataFrame(LINKS), columns=["source", "target", "km"])) == BOTH_WAYS
    with pytest.raises(rf.InputError, match="gives 2 titles, but .* has 3 columns"):
        load(BARE, columns="source,target")
    with pytest.raises(rf.InputError, match="is for a table"):
        rf.load("nsfnet", columns="source,target")
    assert list(rf.load("nsfnet", **THREE).metrics) == ["cost", "hops"]


@pytest.mark.parametrize("form", NETWORKS)
def test_the_reader_of_large_files_agrees(load, monkeypatch, form):
    monkeypatch.setattr(delimited, "LARGE_BYTES", 0)
    assert arcs_of(load(NETWORKS[form])) == BOTH_WAYS


DEMANDS = {
    "bare": "1 5 4\n4 2 3\n",
    "count": "2\n1 5 4\n4 2 3\n",
    "slots and count": "# slots, demands\n320 2\n1 5 4\n4 2 3\n",
    "ids": "d1 1 5 4\nd2 4 2 3\n",
    "floats": "1.0 5.0 4.0\n4.0 2.0 3.0\n",
    "times": "src_node dst_node start end bandwidth\n1 5 1 2 4\n4 2 2 3 3\n",
    "zones": "o_zone_id d_zone_id volume\n1 5 4\n4 2 3\n",
    "rate among others": "id source target gbps holding\n1 1 5 4 9\n2 4 2 3 9\n",
    "row names": 'from to size\n"1" 1 5 4\n"2" 4 2 3\n',
    "matrix": "0 0 0 0 4\n0 0 0 0 0\n0 0 0 0 0\n0 3 0 0 0\n0 0 0 0 0\n",
    "matrix under its size": "5\n0 0 0 0 4\n0 0 0 0 0\n0 0 0 0 0\n0 3 0 0 0\n0 0 0 0 0\n",
    "matrix of some nodes": "x 1 2 4 5\n1 0 0 0 4\n2 0 0 0 0\n4 0 3 0 0\n5 0 0 0 0\n",
}


def rows_of(demands, network):
    ends = ([network.nodes[node] for node in end] for end in (demands.sources, demands.targets))
    return list(zip(*ends, demands.sizes.tolist()))


@pytest.mark.parametrize("how", SAVED)
@pytest.mark.parametrize("form", DEMANDS)
def test_each_form_gives_the_same_demands(load, file, form, how):
    network = load(BARE)
    demands = rf.load_demands(file(saved(DEMANDS[form], how)), network)
    assert rows_of(demands, network) == [("1", "5", 4), ("4", "2", 3)]


@pytest.mark.parametrize(
    ("network", "content", "cause"),
    [
        (BARE, "demand,source,target,gbps\n1,1,5,40\n2,4,2,30\n", "demand, gbps could each be"),
        (BARE, "demand,source,target,load\n7,1,5,40\n9,4,2,30\n", "demand may hold.*in load"),
        (BARE, "request,source,target\n1,1,5\n2,4,2\n", "number the rows"),
        (BARE, "request_id,source,target\n17,1,5\n21,4,2\n", "no column size"),
        (BARE, "Unnamed: 0,source,target\n3,1,5\n7,4,2\n", "no column size"),
        ("from to\nu v\nv w\nw x\n", "u v\nw x\n", "the header, or a demand"),
        (BARE, "source,target,max_delay\n1,5,20\n", "no column size"),
        (BARE, "3\n1 5 4\n4 2 3\n", "opens with 3"),
        (BARE, "0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 1 0\n", "matrix of 4 nodes"),
        ("c b\nb a\n", "0 1 1\n1 0 1\n1 1 0\n", "or in sorted order"),
    ],
)
def test_demands_with_two_readings(load, file, network, content, cause):
    network = load(network)
    with pytest.raises(rf.InputError, match=cause):
        rf.load_demands(file(content), network)


def test_one_demand_file_keeps_to_ids_or_to_labels(load, file):
    network = load("\n".join(nx.generate_gml(nx.path_graph([1, 2, 3]))))
    assert rows_of(rf.load_demands(file("from,to\n0,2\n"), network), network) == [("1", "3", 1)]
    assert rows_of(rf.load_demands(file("from,to\n1,3\n"), network), network) == [("1", "3", 1)]
    with pytest.raises(rf.InputError, match="mixes"):
        rf.load_demands(file("from,to\n0,2\n1,3\n"), network)
    either = file("from,to\n1,2\n")
    with pytest.raises(rf.InputError, match="--demand-nodes ids or --demand-nodes labels"):
        rf.load_demands(either, network)
    assert rows_of(rf.load_demands(either, network, nodes="ids"), network) == [("2", "3", 1)]
    assert rows_of(rf.load_demands(either, network, nodes="labels"), network) == [("1", "2", 1)]


@pytest.mark.parametrize(
    "sizes",
    ["bandwidth_gbps\n1,5,40", "Gbps\n1,5,40", "bitrate\n1,5,40", "size\n1,5,40G", "size,unit\n1,5,40,Gbps"],
)
def test_a_bit_rate_is_no_count_of_slots(load, file, sizes):
    network = load(BARE)
    with pytest.raises(rf.InputError, match="needs sizes in slots"):
        rf.RsaProblem(network, rf.load_demands(file(f"from,to,{sizes}\n"), network), slots=80)


def test_one_line_says_how_the_files_were_read(file, caplog):
    links = file("i,j,latency_us\n" + written("{},{},{}"), "links")
    demands = file("a,b,c,d\n1,5,4,20\n", "demands")
    given = {
        "demands": str(demands),
        "demand_columns": ["from", "to", "size (Gbps)", "max_delay"],
        "capacity": 9,
    }
    stated_problem("lsp", [str(links)], given)
    (line,) = caplog.messages
    for words in ("column i to j", "both ways", "delay (latency_us) in us", "size (Gbps)", "Gbit/s"):
        assert words in line


def test_how_a_file_was_read_is_no_part_of_a_key(load, file):
    network = load("from,to\n1,2\n")
    demands = rf.load_demands(file("from,to,size_gbps,max_delay\n1,2,3,4\n"), network)
    assert Content(demands, "").key == Content(type(demands)([0], [1], [3]), "").key


@pytest.mark.filterwarnings("error")
def test_damaged_forms_get_a_message(load, file):
    rng, network = random.Random(0), load(BARE)
    for content in [*NETWORKS.values(), *DEMANDS.values(), written("{} {} {{'delay': {}}}")] * 8:
        edits = [
            (
                rng.choice(["replace", "insert", "copy", "cut", "end"]),
                rng.randrange(9999),
                rng.choice(ODD_WORDS),
            )
            for _ in range(rng.randint(1, 3))
        ]
        path = file(damaged(content.replace(" ", rng.choice(" ,\t")).encode(), edits))
        with suppress(rf.InputError):
            assert rf.describe(rf.load(path))["arcs"]
        with suppress(rf.InputError):
            assert len(rf.load_demands(path, network))
