import os
import signal
import subprocess
import sys

import pytest
from support.experiments import command, refusal

from onell import Knapsack, MaxCut, MaxSat, PlantedSat, VertexCover
from onell._cli import main
from onell._cli.arguments import sizes


def lines_of(output):
    kinds = {"c": [], "o": [], "s": [], "v": []}
    for line in output.splitlines():
        kinds[line[0]].append(line[2:])
    return (
        [float(cost) if "." in cost else int(cost) for cost in kinds["o"]],
        kinds["s"],
        kinds["v"],
    )


def assert_consistent(formula, output, status):
    costs, statuses, (digits,) = lines_of(output)
    x = [int(digit) for digit in digits]
    assert statuses == [status]
    assert costs == sorted(set(costs), reverse=True)
    assert (formula.cost(x), formula.violated(x)) == (costs[-1], 0)


@pytest.fixture
def solve(tmp_path, capsys):
    def solve(formula, *arguments):
        formula.write(tmp_path / "formula")
        return command(capsys, "solve", tmp_path / "formula", "--seed", 1, *arguments)[:2]

    return solve


@pytest.mark.parametrize(
    ("formula", "status", "code"),
    [
        (PlantedSat(200).instance(1), "OPTIMUM FOUND", 30),
        (MaxSat([[1], []], [2, 5], hard=[[2], [3]]), "OPTIMUM FOUND", 30),
        (MaxSat([[1], [-1]], [2, 5], hard=[[2], [3]]), "SATISFIABLE", 10),
    ],
)
def test_an_optimum_is_claimed_only_when_it_is_certain(solve, formula, status, code):
    exit_status, output = solve(formula, "--budget", "1e5")
    assert exit_status == 0
    assert_consistent(formula, output, status)
    assert solve(formula, "--budget", "1e5", "--exit-codes")[0] == code


@pytest.mark.parametrize(("hard", "status"), [([[2], [-2]], "UNKNOWN"), ([[]], "UNSATISFIABLE")])
def test_no_solution_is_shown_while_a_hard_clause_is_violated(solve, hard, status):
    assert lines_of(solve(MaxSat([[1]], hard=hard), "--budget", "999")[1]) == ([], [status], [])


@pytest.mark.parametrize(
    ("name", "status"),
    [("cnf/uf50-01.cnf", "OPTIMUM FOUND"), ("wcnf/54.wcsp.log.wcnf", "SATISFIABLE")],
)
def test_public_formulas_are_solved(instances, solve, name, status):
    formula = MaxSat.read(instances / name)
    budget = "3e7" if status == "OPTIMUM FOUND" else "1e5"
    assert_consistent(formula, solve(formula, "--budget", budget)[1], status)


@pytest.mark.parametrize(
    ("file", "best"),
    [
        ("cnf/aim-200-6_0-yes1-1.cnf", 0),
        ("wcnf/t3g3-5555.spn.wcnf", 1100610),
        ("maxcut/w01_100.0 --as max-cut", 651),
    ],
)
def test_the_default_reaches_the_optimum_of_a_rugged_instance(instances, capsys, file, best):
    name, *kind = file.split()
    _, output, _ = command(capsys, "solve", instances / name, *kind, "--seed", 1, "--budget", "2e7")
    assert lines_of(output)[0][-1] == best


def test_the_default_is_auto_and_a_given_algorithm_restarts_only_if_it_says_so(solve):
    assert ", auto, seed" in solve(MaxSat([[1]]))[1]
    assert "restart" not in solve(MaxSat([[1]]), "-a", "fast-ga")[1]


@pytest.mark.parametrize(
    ("kind", "text", "best", "status"),
    [
        (MaxCut, "4 3\n1 2 5\n2 3 1\n3 4 -2\n", 6, "OPTIMUM FOUND"),
        (MaxCut, "3 3\n1 2 0.1\n2 3 0.2\n1 3 0.05\n", 0.3, "SATISFIABLE"),
        (VertexCover, "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n", 3, "SATISFIABLE"),
        (Knapsack, "4 10\n10 5\n40 4\n30 6\n50 3\n", 90, "SATISFIABLE"),
        (Knapsack, "3 1\n10 5\n40 4\n30 6\n", 0, "SATISFIABLE"),
    ],
)
def test_graphs_and_knapsacks_are_solved(tmp_path, capsys, kind, text, best, status):
    (path := tmp_path / "file").write_text(text)
    options = "--seed", 1, "--budget", 9999
    code, output, _ = command(capsys, "solve", path, "--as", kind._name, *options)
    values, statuses, (digits,) = lines_of(output)
    assert (code, values[-1], statuses) == (0, best, [status])
    assert values == sorted(set(values), reverse=kind is VertexCover)
    assert kind is MaxCut or min(values) >= 0
    assert abs(kind.read(path)([int(digit) for digit in digits])) == best


def test_only_covers_are_shown_even_where_the_empty_set_ties_with_one(tmp_path, capsys):
    seen = set()
    for text in ("p edge 2 1\ne 1 2\n", "p edge 3 2\ne 1 2\ne 2 3\n"):
        (path := tmp_path / "graph").write_text(text)
        for seed in range(30):
            options = "--as", "vertex-cover", "--seed", seed, "--budget", 1
            values, _, solutions = lines_of(command(capsys, "solve", path, *options)[1])
            assert values == [digits.count("1") for digits in solutions]
            seen |= {*solutions} or {None}
    assert seen == {"01", "10", "11", "010", "011", "101", "110", "111", None}


def test_a_later_knapsack_of_a_file_is_solved(instances, capsys):
    path = instances / "knapsack/knapPI_11_20_1000.csv"
    options = "--as", "knapsack", "--instance", 7, "--seed", 1, "--budget", "1e6"
    _, output, _ = command(capsys, "solve", path, *options)
    published = [line for line in path.read_text().splitlines() if line.startswith("z ")]
    assert lines_of(output)[0][-1] == int(published[6][2:])


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_brings_the_best_so_far(tmp_path, number):
    formula = MaxSat([[v] for v in range(1, 99)] + [[-1]])
    formula.write(tmp_path / "formula")
    line = [sys.executable, "-m", "onell", "solve", tmp_path / "formula", "--time-limit", "inf"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
        first = next(line for line in process.stdout if line.startswith("o"))
        process.send_signal(number)
        assert_consistent(formula, first + process.stdout.read(), "SATISFIABLE")
    assert process.returncode == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "COMMAND"),
        ("solve absent.cnf", "absent.cnf"),
        ("solve .", "error: .: "),
        ("solve f -a slow-ga", "fast-ga"),
        ("solve f -a fast-ga:gamma=2", "beta"),
        ("solve f -a fast-ga:beta=high", "beta"),
        ("solve f -a fast-ga:beta", "beta=VALUE"),
        ("solve f --budget -1", "whole number"),
        ("solve f --as clique", "max-cut"),
        ("solve f --as max-cut --instance 2", "knapsack"),
        ("solve f --as knapsack --instance 0", "instance"),
        ("solve f --as knapsack --lenient", "formulas"),
        ("run -a rls -p jump -n 9", "jump needs k"),
        ("run -a rls -p onemax -n 9..3", "rising"),
        ("run -a rls -p onemax -n 2^99", "n must"),
    ],
)
def test_a_mistake_gives_one_line_and_status_2(capsys, arguments, cause):
    assert cause in refusal(capsys, *arguments.split())


def test_sizes_are_spelled_in_many_ways():
    assert sizes("1000,2^3..2^5, 1e2,3..13,8") == [1000, 8, 16, 32, 100, 3, 6, 12]


def shell(*words, text=b"", **environment):
    line = [sys.executable, "-m", "onell", *words]
    return subprocess.run(line, input=text, capture_output=True, env=os.environ | environment)


@pytest.mark.parametrize(
    ("text", "lines", "code"),
    [
        (b"p cnf 0 0\n", ([0], ["OPTIMUM FOUND"], [""]), 30),
        (b"", ([0], ["OPTIMUM FOUND"], [""]), 30),
        (b"5 0\n", ([5], ["OPTIMUM FOUND"], [""]), 30),
        (b"h 0\n", ([], ["UNSATISFIABLE"], []), 20),
    ],
)
def test_a_formula_with_no_variables_is_answered_from_standard_input(text, lines, code):
    done = shell("solve", "-", "--exit-codes", text=text)
    assert (lines_of(done.stdout.decode()), done.returncode) == (lines, code)


def test_redirected_output_is_utf_8():
    assert "λ" in shell("--help", PYTHONIOENCODING="cp1252").stdout.decode()


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    pytest.importorskip("matplotlib")
    (home := tmp_path / "home").mkdir()
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    MaxSat([[1], [2]]).write("~/f.cnf")
    assert main(["run", "-p", "~/f.cnf", "--runs", "2", "--out", "~/r.csv", "--ioh", "~/logs"]) == 0
    assert main(["plot", "~/r.csv", "-o", "~/p.png"]) == 0
    assert list(tmp_path.iterdir()) == [home]
    assert {"f.cnf", "r.csv", "logs", "p.png"} <= {path.name for path in home.iterdir()}
    assert b"f.cnf" in shell("summary", "-", text=(home / "r.csv").read_bytes()).stdout
