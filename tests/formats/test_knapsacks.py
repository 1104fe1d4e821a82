import numpy as np
import pytest
from support.files import SAVED, assert_fault, listed, read_knapsack

from onell import FormatError
from onell._formats import text

PLAIN = "3 10\n5 4\n6 7\n2 1\n"
KPLIB = "\n3\n10\n\n5 4\n6 7\n2 1\n"
JOOKEN = "3\n1 5 4\n2 6 7\n3 2 1\n9\n"
PISINGER = (
    "knapPI_1_3_10_1\nn 3\nc 10\nz 8\ntime 0.00\n1,5,4,0\n2,6,7,1\n3,2,1,1\n-----\n\n"
    "knapPI_1_3_10_2\nn 2\nc 4\nz 9\ntime 0.01\n1,9,3,1\n2,8,2,0\n-----\n\n"
)
MKNAP1 = "2\n4 2 0\n5 6 2 3\n4 7 1 1\n1 0 1 1\n10 2\n2 1 7\n1.5 2\n3 4\n5\n"
MKNAP2 = "2 4\n5 6 2 3\n10 2\n4 7 1 1\n1 0 1 1\n8\n"
TWO_DIMENSIONS = ([5, 6, 2, 3], [[4, 7, 1, 1], [1, 0, 1, 1]], [10, 2])
ITEMS = ([5, 6, 2], [[4, 7, 1]], [10])


def read(content, instance=1):
    return listed(read_knapsack(content, instance))


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("piece", [4, 1 << 18])
def test_every_way_of_saving_gives_one_knapsack(monkeypatch, saved, piece):
    monkeypatch.setattr(text, "_PIECE", piece)
    assert all(read(SAVED[saved](content)) == ITEMS for content in (PLAIN, KPLIB, PISINGER))


LAYOUTS = {
    "capacity last": "3\n5 4\n6 7\n2 1\n10\n",
    "Jooken": JOOKEN.replace("9", "10"),
    "index from 0": "3 10\n0 5 4\n1 6 7\n2 2 1\n",
    "index, two lines": "3\n10\n1 5 4\n2 6 7\n3 2 1\n",
    "solution": PLAIN + "0 1 1\n",
    "comments": "# profit weight\n3 10 # the weight limit\n% one\n5 4\n6 7 # two\n2 1\n",
    "heading": "3 10\nValue Weight\n5 4\n6 7\n2 1\n",
    "heading, weight first": "# weight, profit\n3 10\nweight profit\n4 5\n7 6\n1 2\n",
    "heading with index": "3 10\ni w_i p_i\n1 4 5\n2 7 6\n3 1 2\n",
    "spreadsheet": "".join(f"{r}{',' * (3 - r.count(','))}\n" for r in PISINGER.splitlines()),
    "semicolons": PISINGER.replace(",", ";"),
    "quotes": '"' + PISINGER.replace(",", '","').replace("\n", '"\n"') + '"',
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_one_knapsack(layout):
    assert read(LAYOUTS[layout]) == ITEMS


NAMED = (
    "+++++\nA preface, with an example:\n1 2 // its sizes\n3 4\n\n"
    f"problem ONE.DAT\n+++++\n{MKNAP2}+++++\n\n"
    "problem TWO.DAT\n+++++\n1 2\n1.5 2\n5\n3 4\n2\n+++++ EOF\n"
)


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("content", [MKNAP1, NAMED], ids=["mknap1", "mknap2"])
def test_or_library_gives_each_of_its_instances(monkeypatch, saved, content):
    monkeypatch.setattr(text, "_PIECE", 4)
    assert read(SAVED[saved](content)) == TWO_DIMENSIONS
    assert read(SAVED[saved](content), 2) == ([1.5, 2], [[3, 4]], [5])


@pytest.mark.parametrize(
    "content", [MKNAP2, "4 2 0\n5 6 2 3 4 7\n\n1\n1 1 0 1 1 10\n2\n"], ids=["mknap2", "wrapped"]
)
def test_an_instance_of_or_library_may_stand_alone(content):
    assert read(content) == TWO_DIMENSIONS


def test_each_array_is_whole_or_real_by_itself():
    items = read_knapsack(f"2 2.5\n0.1 {2**53 + 1}\n3 4.0\n")
    assert listed(items) == ([0.1, 3], [[2**53 + 1, 4]], [2.5])
    assert [array.dtype for array in items] == [np.float64, np.int64, np.float64]
    assert read_knapsack("1 1e3\n1 1\n").capacities.dtype == np.int64


def test_an_instance_is_chosen_by_its_place():
    assert read(PISINGER, 2) == ([9, 8], [[3, 2]], [4])
    with pytest.raises(FormatError, match="no instance 3, as the file holds 2"):
        read(PISINGER, 3)
    with pytest.raises(FormatError, match="no instance 2, as the file holds 1"):
        read(PLAIN, 2)


FAULTS = {
    "empty": ("", 1, "expected the header"),
    "title": ("\nMy items\n" + PLAIN, 2, "expected the header.*'My items'"),
    "no items": ("0 10\n", 1, "items must be"),
    "many items": (f"{2**27 + 1} 10\n", 1, "items.*limit"),
    "no header": ("2 4\n6 7\n2 1\n3 3\n", 4, "end of the file"),
    "no header, index": ("1 5 4\n2 6 7\n", 1, "no header"),
    "no capacity": ("2\n5 4\n6 7\n", 3, "expected the capacity"),
    "two capacities": (PLAIN + "12\n", 5, "end of the file"),
    "capacity first": ("10 3\n5 4\n6 7\n2 1\n", 4, "item 4 of 10.*before the capacity"),
    "weight first": ("# weight, value\n" + PLAIN, 3, "a comment says 'weight, value'"),
    "weight first, beside": ("1 5\n2 3 # w_i p_i\n", 2, "a comment says"),
    "unknown heading": ("1 5\ncost gain\n2 3\n", 2, "'cost' is no"),
    "third column": ("2 10\n5 4 1\n6 7 2\n", 2, "expected the index 1"),
    "index skips": ("2 10\n1 5 4\n3 6 7\n", 3, "expected the index 2"),
    "rows": ("4\n10\n5 6 2 3\n4 7 1 1\n", 3, "all profits in a row"),
    "short solution": (PLAIN + "0 1", 5, "end of the file"),
    "negative weight": ("2 5\n1 2\n3 -4\n", 3, "0 or more"),
    "negative capacity": ("1\n1 2\n-0.5\n", 3, "capacity must be 0 or more"),
    "inf": ("1 inf\n5 4\n", 1, "'inf' is not a finite number"),
    "overflow": ("1 5\n1e999 4\n", 2, "'1e999' is not a finite number"),
    "decimal comma": ("1 5\n1,5 4\n", 2, "'1,5' is not a number"),
    "profit missing": (MKNAP1.replace("5 6 2 3", "5 6 2"), 7, "more numbers than it declares"),
    "profit too many": (MKNAP2.replace("2 3", "2 3 1"), 6, "more numbers follow"),
    "instance missing": (MKNAP1.replace("2", "3", 1), 10, "instance 3 of 3.*cut short"),
    "instance too many": (MKNAP1.replace("2", "1", 1), 7, "more numbers follow"),
    "no dimensions": ("1\n4 0 0\n5 6 2 3\n", 2, "integers from 1"),
    "empty claim": (f"1\n{2**27} {2**27} 0\n5\n", 3, "cut short"),
    "negative in OR-Library": (MKNAP2.replace("7", "-7"), 4, "weights must be 0 or more"),
    "word in OR-Library": (MKNAP2.replace("7", "x"), 4, "'x' is no"),
    "Matrix Market": ("%%MatrixMarket matrix coordinate\n3 3 1\n2 1\n", 2, "MaxCut.read"),
    "path": ("3 2\n1 2 1\n2 3 1\n", 3, "MaxCut.read"),
    "cycle": ("3 3\n1 2 1\n2 3 1\n3 1 1\n", 2, "MaxCut.read"),
    "graph": ("3 4\n1 2\n2 3\n1 3\n1 1\n", 5, "MaxCut.read"),
    "DIMACS graph": ("c one\np edge 2 1\ne 1 2\n", 2, "MaxCut.read"),
    "CNF": ("p cnf 2 1\n1 2 0\n", 1, "MaxSat.read"),
    "Pisinger, no capacity": (PISINGER.replace("c 10\n", ""), 3, "'c NUMBER'"),
    "Pisinger, more items": (PISINGER.replace("n 3", "n 2"), 8, "'-----' after the 2 items"),
    "Pisinger, no solution": (PISINGER.replace("7,1", "7,5"), 7, "0 or 1, not 5"),
    "Pisinger, thousands": (PISINGER.replace("2,6,7", "2;1.020;7"), 7, "only integers"),
    "Pisinger, later fault": (PISINGER.replace("2,8,2", "2,x,2"), 17, "'x'"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_with_its_file_and_line(fault):
    assert_fault(read, *FAULTS[fault])


@pytest.mark.parametrize("content", [PLAIN, KPLIB, JOOKEN, PISINGER, MKNAP1, MKNAP2], ids=range(6))
def test_a_file_that_is_cut_anywhere_but_between_instances_is_refused(content):
    for length in range(len(content.rstrip())):
        if not content[:length].rstrip().endswith("-----"):
            with pytest.raises(FormatError):
                read(content[:length])
