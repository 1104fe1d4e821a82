"""Gset and DIMACS."""

from itertools import combinations, permutations

import numpy as np
import pytest
from support.files import SAVED, assert_fault, listed, read_graph

from onell import FormatError
from onell._formats import text

pytestmark = pytest.mark.filterwarnings("error")

LIST = "# a comment\n5 3\n1 2 7\n4 2 -1\n3 4 0\n"
DIMACS = "c a comment\np edge 5 3\ne 1 2 7\ne 4 2 -1\ne 3 4 0\n"
GRAPH = (5, [[0, 1], [3, 1], [2, 3]], [7, -1, 0])


def read(content):
    return listed(read_graph(content))


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("piece", [4, 1 << 18])
def test_every_way_of_saving_gives_one_graph(monkeypatch, saved, piece):
    monkeypatch.setattr(text, "_PIECE", piece)
    assert read(SAVED[saved](LIST)) == read(SAVED[saved](DIMACS)) == GRAPH


LAYOUTS = {
    "from 0": "5 3\n0 1 7\n3 1 -1\n2 3 0\n",
    "comments": "% one\n5 3 # two\nc three\n1 2 7#four\n # é\0\n4 2 -1\n3 4 0\n# five",
    "savetxt": "5 3\n1.0e+00 2.0e+00 7.0e+00\n4. 2.00 -1.0\n+3 04 -0.0\n",
    "p col": DIMACS.replace("edge", "col"),
    "p edges": DIMACS.replace("edge", "edges"),
    "DIMACS from 0": "p edge 5 3\ne 0 1 7\ne 3 1 -1\ne 2 3 0\n",
    "both ways, edges counted": DIMACS + "e 2 1 7\ne 2 4 -1\ne 4 3 0\n",
    "both ways, lines counted": DIMACS.replace("5 3", "5 6") + "e 2 1 7\ne 2 4 -1\ne 4 3 0\n",
    "one repeated": DIMACS.replace("5 3", "5 4") + "e 1 2 7\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_one_graph(layout):
    assert read(LAYOUTS[layout]) == GRAPH


@pytest.mark.parametrize(
    "content",
    [
        "3 2\n1 2\n2 3\n",
        "3 2\n1 2 1\n2 3 1.0\n",
        "p td 3 2\n1 2\n2 3\n",
        "p col 3 3\ne 1 2\ne 2 1\ne 2 3",
    ],
)
def test_weights_that_are_all_1_are_left_out(content):
    assert read(content) == (3, [[0, 1], [1, 2]], None)


def test_the_arrays_have_their_stated_types():
    _, ends, weights, _ = read_graph(LIST)
    assert (ends.dtype, weights.dtype) == (np.uint32, np.int64) and ends.flags.c_contiguous
    assert read_graph(LIST.replace("7", "7.5")).weights.dtype == np.float64


@pytest.mark.parametrize("content", ["2 0\n", "p edge 2 0\n"])
def test_a_graph_may_have_no_edges(content):
    n, ends, weights, _ = read_graph(content)
    assert (n, ends.shape, weights) == (2, (0, 2), None)


def test_an_edge_list_keeps_loops_and_parallel_edges():
    assert read("2 3\n1 2 4\n1 1 5\n1 2 6\n") == (2, [[0, 1], [0, 0], [0, 1]], [4, 5, 6])
    with pytest.warns(UserWarning, match="data.txt: every edge .* counts twice"):
        assert read("3 2\n1 2\n2 1\n") == (3, [[0, 1], [1, 0]], None)


def test_a_cycle_is_not_taken_for_metis():
    assert read("4 4\n1 2\n2 3\n3 4\n4 1\n")[1] == [[0, 1], [1, 2], [2, 3], [3, 0]]


FAULTS = {
    "empty": ("", 1, "expected a header.*the file ends"),
    "only comments": ("# one\n# two\n", 2, "expected a header"),
    "title": ("G1\n3 1\n1 2\n", 1, "'G1'; a title needs a #"),
    "edges first": ("3 4\n1 2 5\n2 3 5\n3 1 5\n", 4, "EDGES VERTICES"),
    "count too low": ("3 1\n1 2 5\n2 3 5\n", 3, "end of the file.*VERTICES EDGES"),
    "index column": ("3 2\n1 1 2 5\n2 2 3 5\n", 2, "'U V' or 'U V WEIGHT', not '1 1 2 5'"),
    "0 and n": ("3 2\n1 3 5\n0 1 5\n", 2, "vertex 3 is not one of 0 to 2.*line 3 has a vertex 0"),
    "vertex too high": ("3 2\n1 2 5\n\n2 4 5\n", 4, "vertex 4 is not one of 1 to 3"),
    "vertex beyond 32 bits": (f"3 1\n1 {2**32 + 2} 5\n", 2, "vertex 4294967298"),
    "negative vertex": ("3 1\n-1 2\n", 2, "vertex -1"),
    "real vertex": ("3 1\n1 5e-324\n", 2, "vertex 5e-324"),
    "weight missing": ("3 2\n1 2 5\n2 3\n", 3, "'U V WEIGHT' like those before it"),
    "decimal comma": ("3 1\n1 2 0,5\n", 2, "'0,5' is not a number"),
    "nan": ("3 1\n1 2 nan\n", 2, "'nan' is not a finite number"),
    "typeset minus": ("3 1\n1 2 −1\n", 2, "beyond ASCII"),
    "huge weight": (f"3 1\n1 2 {2**63}\n", 2, "limit of 2\\^63 - 1"),
    "inexact weight": (f"3 2\n1 2 0.5\n1 3 {2**53 + 1}\n", 3, "no double holds"),
    "inexact, largest": (f"3 2\n1 2 {2**63 - 1}\n1 3 0.5\n", 2, "no double holds"),
    "many vertices": (f"{2**27 + 1} 1\n1 2 5\n", 1, "vertices.*limit"),
    "many edges": (f"p edge 5 {2**30 + 1}\n", 1, "edges.*limit"),
    "knapsack": ("2 10\n5 4\n6 7\n", 1, "Knapsack.read"),
    "kplib": ("2\n10\n\n5 4\n6 7\n", 1, "Knapsack.read"),
    "Pisinger": ("knapPI_1_2_10_1\nn 2\n", 1, "Knapsack.read"),
    "CNF": ("c one\np cnf 2 1\n1 2 0\n", 2, "MaxSat.read"),
    "directed": ("p sp 2 1\na 1 2 5\n", 1, "expected the header"),
    "DIMACS, no header": ("e 1 2\n", 1, "expected the header"),
    "DIMACS, no letter": ("p edge 2 1\n1 2\n", 2, "'e U V'"),
    "two headers": ("p edge 3 2\ne 1 2\np edge 3 2\n", 3, "expected an edge"),
    "vertex weights": ("p edge 2 1\nn 1 5\nn 2 6\ne 1 2\n", 2, "weights of vertices"),
    "two weights": ("p edge 2 1\ne 1 2 5\ne 2 1 6\n", 3, "another weight on line 2"),
    "count doubled": ("p edge 3 4\ne 1 2\ne 2 3\n", 3, "declares 4 edges.* has 2.*twice"),
    "count low": ("p edge 3 2\ne 1 2\ne 2 3\ne 1 3\n", 4, "declares 2 edges.* has 3"),
    "count far too low": ("p edge 3 1\ne 1 2\ne 2 3\ne 1 3\n", 4, "end of the file"),
    "damaged": (SAVED["gzip"](LIST)[:-5], 1, "damaged"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_with_its_file_and_line(fault):
    assert_fault(read, *FAULTS[fault])


@pytest.mark.parametrize("content", [LIST, DIMACS], ids=range(2))
def test_a_file_that_is_cut_anywhere_is_refused(content):
    for length in range(content.index("\n"), len(content) - 1):
        with pytest.raises(FormatError):
            read(content[:length])


def test_a_cut_list_of_both_directions_is_refused_until_every_edge_has_come():
    rows = ["p edge 6 15\n"] + [f"e {u} {v}\n" for u, v in permutations(range(1, 7), 2)]
    for count in range(rows.index("e 5 6\n") + 1):
        with pytest.raises(FormatError, match="cut short"):
            read("".join(rows[:count]))
    assert read("".join(rows))[1] == [list(edge) for edge in combinations(range(6), 2)]


def test_a_file_of_many_pieces_is_read_whole_and_its_lines_are_counted():
    rows = np.random.default_rng(1).integers(1, 1000, (50_000, 3))
    content = "1000 50000\n" + "".join(f"{u} {v} {w}\n\n" for u, v, w in rows.tolist())
    assert read(content) == (1000, (rows[:, :2] - 1).tolist(), rows[:, 2].tolist())
    with pytest.raises(FormatError, match="line 100002: vertex 1001"):
        read(content.replace("50000", "50001") + "1 1001 1\n")
