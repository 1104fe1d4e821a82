"""Graphs and knapsacks that are read from files, in runs, experiments and on the command line."""

import csv
import gzip
import pickle
from pathlib import Path

import numpy as np
import pytest

import onell
from onell import RLS, Knapsack, MaxCut, VertexCover, experiment
from onell._cli import main
from onell._results.names import name_of, parse_problem

GRAPH = "4 4\n1 2 0.5\n3 4 0.6\n4 1 -1.2\n2 3 -2\n"
KNAPSACKS = "".join(
    f"knapPI_{c}\nn 3\nc {c}\nz 0\ntime 0\n1,3,4,0\n2,4,5,0\n3,5,6,0\n-----\n\n" for c in (9, 11)
)
READERS = {"maxcut": MaxCut, "graphs": VertexCover, "knapsack": Knapsack}
NAMES = ["max-cut:file=G,1.rud", "vertex-cover:file=G,1.rud", "knapsack:file=K=.csv,instance=2"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("G,1.rud").write_text(GRAPH)
    Path("K=.csv").write_text(KNAPSACKS)


def test_each_public_file_gives_its_row(instances):
    with open(instances / "graphs-and-knapsacks.csv") as table:
        rows = list(csv.DictReader(table))
    assert len(rows) >= 15
    for row in rows:
        problem = READERS[row["file"].partition("/")[0]].read(instances / row["file"])
        n = problem.n
        found = [n, getattr(problem, "n_edges", n)]
        found += map(problem, [np.zeros(n), np.ones(n), np.arange(n) % 2 == 0])
        columns = "n", "terms", "all_zeros", "all_ones", "alternating"
        assert found == [float(row[column]) for column in columns], row["file"]
        if n <= 25:
            best = onell.FastGA(restart="auto").run(problem, seed=1, budget=2 * 10**5)
            assert best.fitness == float(row["optimum"]), row["file"]


def test_each_further_public_file_gives_its_row(instances):
    with open(instances / "more.csv") as table:
        rows = list(csv.DictReader(table))
    assert len(rows) >= 7
    for row in rows:
        path, is_graph = instances / row["file"], row["read_as"] == "max-cut"
        problem = (MaxCut if is_graph else Knapsack).read(path)
        found = [problem.n, getattr(problem, "n_edges", "")]
        found += (problem(np.arange(problem.n) % step == 0) for step in (2, 3))
        assert list(map(str, found)) == [
            row[k] for k in ("n", "edges", "alternating", "every_third")
        ]
        with pytest.raises(onell.FormatError):
            (Knapsack if is_graph else MaxCut).read(path)
        with pytest.raises(onell.FormatError, match="--as"):
            onell.MaxSat.read(path)


def test_a_stated_format_and_the_vertices_outlast_a_name_and_a_pickle():
    Path("list").write_text("30 20\n20 10\n")
    problem = pickle.loads(pickle.dumps(MaxCut.read("list", format="edges")))
    assert name_of(problem) == "max-cut:file=list,format=edges"
    assert problem.vertices == parse_problem(name_of(problem)).vertices == (10, 20, 30)
    with pytest.raises(ValueError, match="format must be one of 'gset'"):
        MaxCut.read("list", format="csv")


@pytest.mark.parametrize("kind", [MaxCut, VertexCover])
def test_weighted_loops_draw_a_warning_that_names_qubo(kind):
    Path("qubo").write_text("2 3\n1 1 5\n2 2 3\n1 2 -1\n")
    with pytest.warns(UserWarning, match="^qubo has loops.*QUBO") as caught:
        assert kind.read("qubo").n_edges == 3
    assert [warning.filename for warning in caught] == [__file__]


def test_a_file_gives_what_its_lists_give():
    edges = [(0, 1, 0.5), (2, 3, 0.6), (3, 0, -1.2), (1, 2, -2)]
    assert MaxCut.read("G,1.rud") == MaxCut(edges)
    assert VertexCover.read(Path("G,1.rud")) == VertexCover(edges)
    assert Knapsack.read("K=.csv") == Knapsack([3, 4, 5], [4, 5, 6], 9)
    assert Knapsack.read("K=.csv", 2) == Knapsack([3, 4, 5], [4, 5, 6], 11)


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        (MaxCut, f"4 2\n1 2 {2**62}\n2 3 {2**62}\n", "add up"),
        (Knapsack, f"2 9\n{2**61} 1\n{2**61} 1\n", "add up"),
        (Knapsack, "2 9\n4 1\n5 -1\n", "0 or more"),
    ],
    ids=["total weight", "total profit", "negative weight"],
)
def test_numbers_that_a_problem_refuses_are_the_fault_of_their_file(kind, text, cause):
    Path("bad").write_text(text)
    with pytest.raises(onell.FormatError, match=f"^bad.*{cause}"):
        kind.read("bad")


@pytest.mark.parametrize("name", [*NAMES, "knapsack:file=K=.csv"])
def test_a_name_gives_its_file_again_and_outlasts_a_pickle(name):
    problem = parse_problem(name)
    RLS().run(problem, budget=9)
    assert b"onell._" not in (pickled := pickle.dumps(problem))
    assert name_of(pickle.loads(pickled)) == name


def test_a_names_settings_come_in_any_order():
    assert parse_problem("Knapsack:instance=2,file=K=.csv") == parse_problem(NAMES[2])


@pytest.mark.parametrize(
    "name", ["max-cut", "max-cut:G,1.rud", "max-cut:file=", "knapsack:file=a,file=b"]
)
def test_a_name_needs_one_file(name):
    with pytest.raises(ValueError, match="file=PATH"):
        parse_problem(name, 5)


def test_a_formula_may_still_lie_in_a_file_called_knapsack():
    (formula := onell.MaxSat([[1, -2]])).write("knapsack")
    assert parse_problem("knapsack") == formula


def test_results_files_hold_these_digests():
    problems = [*map(parse_problem, NAMES), onell.Quadratic([[1, 2], [3, 4]], 0.5)]
    digests = ["d45ea1775d0aec9c", "d4fda6e6084b0cd3", "cc73e482d718031b", "71aca6967ac6ae2c"]
    assert [problem.digest[:16] for problem in problems] == digests


def test_the_command_line_runs_them_and_each_row_replays():
    problems = [word for name in NAMES for word in ("-p", name)]
    options = ["--runs", "3", "--budget", "60", "--jobs", "1", "--out", "out.csv", "--ioh", "logs"]
    assert main(["run", *problems, *options]) == 0
    runs = onell.load("out.csv")
    assert {row.problem for row in runs} == set(NAMES) and len(runs) == 9
    assert all(row.replay().fitness == row.fitness for row in runs)
    assert len(list(Path("logs").glob("*/*.json"))) == 3
    assert main(["plot", "out.csv", "--kind", "convergence", "--out", "out.png"]) == 0


def test_an_experiment_recognises_a_file_by_its_content():
    old = experiment(RLS(), MaxCut.read("G,1.rud"), 3, budget=50, out="out.csv")
    Path("moved.gz").write_bytes(gzip.compress(GRAPH.encode()))
    experiment(RLS(), MaxCut.read("moved.gz"), 3, budget=50, out="out.csv")
    assert len(onell.load("out.csv")) == 3
    Path("G,1.rud").write_text(GRAPH.replace("0.6", "0.7"))
    with pytest.raises(ValueError, match="not the max-cut"):
        old[0].replay()
    assert old[0].replay(problem=MaxCut.read("moved.gz")).fitness == old[0].fitness
    with pytest.warns(UserWarning, match="other content"):
        experiment(RLS(), MaxCut.read("G,1.rud"), 3, budget=50, out="out.csv")
    assert len(onell.load("out.csv")) == 6


def test_an_instance_with_no_file_needs_a_label():
    problem = onell.Quadratic([[1, -2], [0, 0.5]])
    with pytest.raises(ValueError, match="label"):
        experiment(RLS(), problem, 2, budget=9)
    row = experiment(RLS(), {"mine": problem}, 2, budget=9)[0]
    assert row.digest and row.replay(problem=problem).fitness == row.fitness
