"""Edge lists with no header of counts, as other programs write them."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.files import SAVED, assert_fault, named_edges, read_graph

from onell._formats import text

pytestmark = pytest.mark.filterwarnings("error")

NUMBERED = [(2, 0, 2), (0, 1, 4.5), (1, 2, -3), (2, 3, 1)]
NAMED = [("cy", "Zoé", 2), ("Zoé", "p", 4.5), ("p", "cy", -3), ("cy", "a_rather_long_name", 1)]
WITH_GAPS = [(10**12, 70, 2), (70, 500, 4.5), (500, 10**12, -3), (10**12, 9, 1)]


def by_networkx(edges, **options):
    graph, file = nx.Graph(), io.BytesIO()
    graph.add_weighted_edges_from(edges, colour="{'weight': 9}", more={"weight": 8})
    nx.write_edgelist(graph, file, **options)
    return file.getvalue()


def by_pandas(edges, columns=("source", "target", "weight"), **options):
    return pd.DataFrame(edges, columns=columns).to_csv(**options)


WRITERS = {
    "NetworkX": by_networkx,
    "NetworkX, NumPy's weights": lambda e: by_networkx((u, v, np.float64(w)) for u, v, w in e),
    "NetworkX, weights": lambda e: by_networkx(e, data=["weight"]),
    "NetworkX, commas": lambda e: by_networkx(e, delimiter=","),
    "NetworkX, tabs": lambda e: by_networkx(e, delimiter="\t"),
    "pandas": by_pandas,
    "no index": lambda e: by_pandas(e, index=False),
    "no heading": lambda e: by_pandas(e, header=False),
    "neither": lambda e: by_pandas(e, header=False, index=False),
    "unnamed columns": lambda e: by_pandas(e, None),
    "other names": lambda e: by_pandas(e, ("u", "v", "cost"), index=False),
    "tabs": lambda e: by_pandas(e, sep="\t"),
    "R's write.csv": lambda e: by_pandas(e, ("from", "to", "weight"), quoting=2),
    "R's write.csv2": lambda e: by_pandas(e, quoting=2, sep=";", decimal=",", float_format=None),
    "R's write.table": lambda e: by_pandas(e, quoting=2, sep=" ", index_label=False),
    "spreadsheet": lambda e: ("sep=;\n" + by_pandas(e, sep=";", decimal=",") + ";;;\n").encode(
        "cp1252"
    ),
    "weight first": lambda e: by_pandas([r[::-1] for r in e], ("Weight", "Target", "Source")),
    "Gephi": lambda e: by_pandas(
        [(u, v, "Undirected", 7, "", w) for u, v, w in e],
        ("Source", "Target", "Type", "Id", "Label", "Weight"),
        index=False,
    ),
}


def undirected(edges):
    return sorted((*sorted([u, v]), w) for u, v, w in edges)


@pytest.mark.parametrize("edges", [NUMBERED, NAMED, WITH_GAPS], ids=["numbers", "names", "gaps"])
@pytest.mark.parametrize("writer", WRITERS)
def test_what_a_program_writes_gives_its_edges(monkeypatch, writer, edges):
    content = WRITERS[writer](edges)
    assert undirected(named_edges(content)) == undirected(edges)
    monkeypatch.setattr(text, "_PIECE", 4)
    assert undirected(named_edges(content)) == undirected(edges)


@pytest.mark.parametrize("edges", [NUMBERED, NAMED], ids=["numbers", "names"])
def test_edges_with_no_weight_weigh_1(edges):
    pairs = [edge[:2] for edge in edges]
    for content in (
        by_networkx(edges, data=False),
        "\n".join(nx.generate_edgelist(nx.Graph(pairs))),
        by_pandas(pairs, ("from", "to")),
        by_pandas(pairs, ("from", "to"), index=False),
        by_pandas(pairs, None),
    ):
        assert undirected(named_edges(content)) == undirected((u, v, 1) for u, v in pairs)


@pytest.mark.parametrize("saved", SAVED)
def test_every_way_of_saving_a_file_of_snap_gives_one_graph(saved):
    content = "# A path\n# Nodes: 3 Edges: 2\n# FromNodeId ToNodeId\n2 1\n1 0\n"
    assert named_edges(SAVED[saved](content)) == [(2, 1, 1), (1, 0, 1)]


@pytest.mark.parametrize(
    ("content", "vertices"),
    [
        ("0 2\n2 3\n", range(4)),
        ("2 6\n6 3\n", range(1, 7)),  # half of the bits have no edge
        ("2 7\n7 3\n", (2, 3, 7)),
        ("b a\nc b\n", ("b", "a", "c")),
        ("1 b\nb a\n", ("1", "b", "a")),
        ("(0, 1) (0, 0) {}\n(0, 0) (1, 0) {}\n", ("(0, 1)", "(0, 0)", "(1, 0)")),
        ('from,to\n"Lee, A.",B C\n#tag,"""D"""\n', ("Lee, A.", "B C", "#tag", '"D"')),
        ("node1 node2\nnode3 node4\n", ("node1", "node2", "node3", "node4")),
        (f"{2**64} {2**64 + 1}\n", (str(2**64), str(2**64 + 1))),
    ],
)
def test_each_bit_has_its_vertex(content, vertices):
    assert read_graph(content).vertices == vertices


NAMES = st.text("ab é漢,\"'", min_size=1, max_size=12).map(lambda name: f"x{name}x")


@given(st.lists(st.tuples(NAMES, NAMES, st.integers(2, 9)), min_size=1, max_size=9))
def test_names_come_back_from_csv_as_they_went_in(edges):
    edges = [*edges, ("one", "way", 1)]
    assert named_edges(by_pandas(edges)) == edges


@pytest.mark.parametrize("form", ["{}000", "v{}", "a_long_name_{}"])
def test_many_vertices_keep_apart_over_many_pieces(form):
    pairs = np.random.default_rng(1).integers(1, 30_000, (40_000, 2)).tolist()
    rows = [(form.format(u), form.format(v)) for u, v in pairs]
    graph = read_graph("".join(f"{u} {v}\n" for u, v in rows), "edges")
    assert [(str(graph.vertices[u]), str(graph.vertices[v])) for u, v in graph.ends] == rows
    assert graph.n == len(np.unique(pairs))


DOUBTS = {
    "both ways": ("0 1\n1 0\n", "counts twice"),
    "missing vertex": ("from,to\n1,2\n2,3\n3,NA\n", "'NA' is not a number"),
    "spreadsheet's error": ("from,to\n1,2\n#N/A,3\n2,3\n", "'#N/A' is not a number"),
    "unknown column": ("from,to,year\n1,2,1999\n", "'year' is read as the weights"),
    "weights of vertices": ("from,to,weight,from_weight\n1,2,3,4\n", "'from_weight' is ignored"),
    "heading of pandas": ("0,1\n2,3\n3,4\n", "if pandas wrote it"),
    "the same with weights": ("0,1,2\n1,3,5\n", "if pandas wrote it"),
    "path with times": ("1 2 1 1999\n2 3 1 2000\n", "read as an index"),
    "matrix": ("0 2 1\n3 0 1\n1 1 0\n", "adjacency matrix"),
    "matrix with labels": (",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n", "adjacency matrix"),
    "bipartite": ("% bip unweighted\n1 1\n1 2\n2 3\n", "'bip'"),
    "more rows than declared": ("# Nodes: 3 Edges: 2\n0 1\n1 2\n0 2\n", "declares 2 edges"),
    "header that is too low": ("800 2\n1 2\n2 3\n1 3\n", "looks like the header"),
    "header, vertex too high": (
        "10 10\n" + "".join(f"{i} {i + 1}\n" for i in range(1, 11)),
        "looks like the header",
    ),
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_a_doubtful_list_is_read_with_a_warning(doubt):
    content, cause = DOUBTS[doubt]
    with pytest.warns(UserWarning, match=f"^data.txt: .*{cause}"):
        read_graph(content)


FAULTS = {
    "short row": ("0 1 2\n1 2\n", 2, "'U V WEIGHT' with as many cells"),
    "long row": ("a b\nb c d\n", 2, "needs quotes"),
    "empty weight": ("from,to,weight\n1,2,3\n2,3,\n", 3, "has no weight"),
    "empty vertex": ("from,to,weight\n1,,3\n", 2, "expected an edge"),
    "nan": ("a,b,1\nb,c,NaN\n", 2, "'NaN' is not a finite number"),
    "nan in a dict": ("0 1 {'weight': nan}\n", 1, "finite number"),
    "open dict": ("0 1 {}\n1 2 {'weight': 2", 2, "whole dict"),
    "open quote": ('from,to\na,"b\n', 2, "expected an edge"),
    "point and comma": ("a;b;0,5\nb;c;1.000\n", 2, "decimal commas"),
    "negative vertex": ("0 1\n-1 2\n", 2, "vertex -1"),
    "real vertex": ("0 1\n1 2.5\n", 2, "vertex 2.5"),
    "binary": ("a b\nb \x01\n", 2, "not be a text file"),
    "no index": ("0 1 2 3\n5 1 2 3\n", 2, "index that counts"),
    "many columns": ("a b 1 2 3\n", 1, "need a heading"),
    "unknown columns": ("a,b,c,d\n1,2,3,4\n", 1, "name the columns"),
    "two weights": ("from,to,cost,time\n1,2,3,4\n", 1, "the weight may be any of"),
    "table of vertices": ("id,weight\n1,5\n", 1, "not two columns of vertices"),
    "only a heading": ("source,target\n", 1, "expected an edge"),
    "SNAP, cut short": ("# Nodes: 3 Edges: 3\n0 1\n1 2\n", 3, "declares 3 edges.*cut short"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_with_its_file_and_line(fault):
    assert_fault(read_graph, *FAULTS[fault])
