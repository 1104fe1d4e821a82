"""Matrix Market and METIS, the two formats that list a matrix."""

import io

import numpy as np
import pytest
from scipy import sparse
from scipy.io import mmwrite
from support.files import SAVED, assert_fault, named_edges, read_graph

from onell import FormatError
from onell._formats import text

pytestmark = pytest.mark.filterwarnings("error")

BANNER = "%%MatrixMarket matrix coordinate real general\n"
MTX = BANNER.replace("general", "symmetric") + "% a comment\n5 5 3\n2 1 7\n4 2 5\n5 4 6\n"
METIS = "% a comment\n5 3 1\n2 7\n1 7 4 5\n\n2 5 5 6\n4 6\n"
EDGES = [(1, 2, 7), (2, 4, 5), (4, 5, 6)]


def read(content):
    return sorted((min(u, v), max(u, v), w) for u, v, w in named_edges(content))


@pytest.mark.parametrize("kind", [np.array, sparse.coo_array], ids=["array", "coordinate"])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("unit", [1, 0.25])
def test_a_symmetric_matrix_gives_each_edge_once_however_it_is_stored(kind, symmetry, unit):
    upper = np.triu(np.random.default_rng(1).integers(-2, 3, (9, 9))) * unit
    mmwrite(file := io.BytesIO(), kind(upper + np.triu(upper, 1).T), symmetry=symmetry)
    assert read(file.getvalue()) == [(i + 1, j + 1, upper[i, j]) for i, j in np.argwhere(upper)]


LAYOUTS = {
    "capitals": MTX.upper(),
    "upper triangle": BANNER + "5 5 3\n1 2 7\n2 4 5\n4 5 6\n",
    "symmetric, but with both triangles": MTX.replace("5 5 3", "5 5 6") + "1 2 7\n2 4 5\n4 5 6\n",
    "stored zero": MTX.replace("5 5 3", "5 5 4") + "3 1 0\n",
    "mirror in two parts": MTX.replace("5 5 3", "5 5 7") + "1 2 3\n1 2 4\n2 4 5\n4 5 6\n",
    "sizes in a comment": MTX.replace("5 5 3", "%5 5 3"),
    "converted to Gset": MTX.replace("5 5 3", "%5 5 3\n5 3"),
    "METIS, three digits": METIS.replace("5 3 1", "5 3 001"),
    "METIS, comment inside": METIS.replace("\n\n", "\n% no vertex\n\n"),
    "METIS, blank lines after": METIS + "\n\n",
    "METIS, last blank line lost": METIS.replace("5 3 1", "6 3 1"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_one_graph(layout):
    assert read(LAYOUTS[layout]) == EDGES


@pytest.mark.parametrize("saved", SAVED)
def test_every_way_of_saving_gives_one_graph(monkeypatch, saved):
    monkeypatch.setattr(text, "_PIECE", 4)
    assert read(SAVED[saved](MTX)) == EDGES
    if saved != "blanks":  # a blank line is a vertex
        assert read(SAVED[saved](METIS)) == EDGES


def test_a_pattern_and_plain_metis_have_no_weights():
    for content in BANNER.replace("real", "pattern") + "4 4 2\n2 1\n4 2\n", "4 2\n2\n1 4\n\n2\n":
        assert read(content) == [(1, 2, 1), (2, 4, 1)]
        assert read_graph(content).vertices == range(1, 5)


@pytest.mark.parametrize(
    ("flags", "own"), [("11", "9"), ("101", "9"), ("011 2", "9 0"), ("111 2", "9 8 7")]
)
def test_weights_of_vertices_are_passed_over_with_a_warning(flags, own):
    content = f"5 3 {flags}\n" + "".join(f"{own} {row}\n" for row in METIS.splitlines()[2:])
    with pytest.warns(UserWarning, match="weights and sizes of its vertices are ignored"):
        assert read(content) == EDGES


def test_a_directed_graph_draws_a_warning():
    with pytest.warns(UserWarning, match="not symmetric"):
        assert read(BANNER + "5 5 4\n2 1 7\n1 2 7\n2 4 5\n5 4 6\n") == EDGES


FAULTS = {
    "complex": (MTX.replace("real", "complex"), 3, "complex.* is not a graph"),
    "skew": (MTX.replace("symmetric", "skew-symmetric"), 3, "skew.* is not a graph"),
    "not square": (MTX.replace("5 5 3", "5 6 3"), 3, "square"),
    "from 0": (MTX.replace("2 1 7", "2 0 7"), 4, "vertex 0 is not one of 1 to 5"),
    "no value": (MTX.replace("4 2 5", "4 2"), 5, "'ROW COLUMN VALUE'"),
    "more entries": (MTX + "3 1 1\n", 7, "end of the file"),
    "two weights": (BANNER + "2 2 2\n2 1 7\n1 2 8\n", 3, r"\(2, 1\) and \(1, 2\) differ"),
    "huge array": (BANNER.replace("coordinate", "array") + "99999 99999\n", 2, "limit"),
    "one end": ("4 2\n2\n1 4\n2\n\n", 3, "vertex 2 lists 4, but the line of vertex 4 lacks 2"),
    "ends differ": (METIS.replace("\n4 6", "\n4 9"), 6, "with the same weight"),
    "loop": ("3 2\n2\n1 2 3\n2\n", 3, "lists itself"),
    "neighbour too high": ("3 2\n2\n1 4\n2\n", 3, "vertex 4 is not one of 1 to 3"),
    "weight missing": (METIS.replace("1 7 4 5", "1 7 4"), 4, "a weight after each"),
    "wrong count": (METIS.replace("5 3 1", "5 4 1"), 7, "declares 4 edges"),
    "more lines": (METIS + "1 1\n", 8, "end of the file"),
    "unknown format": (METIS.replace("5 3 1", "5 3 2"), 2, "FORMAT such as 011"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_with_its_file_and_line(fault):
    assert_fault(read, *FAULTS[fault])


@pytest.mark.parametrize("content", [MTX, METIS], ids=["mtx", "metis"])
def test_a_file_that_is_cut_anywhere_is_refused(content):
    for length in range(len(content) - 1):
        with pytest.raises(FormatError):
            read(content[:length])
