"""solve's --format and --target, and the vertices that it prints."""

import pytest
from support.experiments import command

RING = "".join(f"{i} {(i + 1) % 24}\n" for i in range(24))


@pytest.fixture
def solve(tmp_path, capsys):
    def solve(content, *arguments):
        (path := tmp_path / "data").write_text(content, "utf-8")
        options = "--seed", 1, "--budget", 20_000
        status, out, err = command(capsys, "solve", path, *options, *arguments)
        assert status == (2 if "error" in err else 0)
        return out.splitlines(), err

    return solve


def values(lines):
    return [int(line[2:]) for line in lines if line[0] == "o"]


def test_format_settles_a_file_that_fits_two(solve):
    assert "--format" in solve("5 9\n1 2\n2 3\n", "--as", "max-cut")[1]
    assert values(solve("5 9\n1 2\n2 3\n", "--as", "max-cut", "--format", "edges")[0])[-1] == 3
    assert "--format needs --as" in solve(RING, "--format", "edges")[1]


@pytest.mark.parametrize(
    ("content", "chosen"),
    [
        ("from,to\nAnn,Zoé Lee\nZoé Lee,Bob\n", ['c chosen: "Zoé Lee"']),
        ("10 500\n500 20\n", ["c chosen: 500"]),
        ("0 1\n1 2\n", []),
    ],
)
def test_the_chosen_vertices_are_printed_where_the_bits_do_not_show_them(solve, content, chosen):
    lines, _ = solve(content, "--as", "vertex-cover")
    assert [line for line in lines if "chosen" in line] == chosen


@pytest.mark.parametrize(
    ("content", "kind", "target", "sign"),
    [
        (RING, ["--as", "vertex-cover"], 14, -1),
        (RING, ["--as", "max-cut"], 18, 1),
        ("24 20\n" + "1 1\n" * 24, ["--as", "knapsack"], 18, 1),
        ("".join(f"1 {i} 0\n" for i in range(1, 25)), [], 3, -1),
    ],
    ids=["cover", "cut", "knapsack", "formula"],
)
def test_a_target_ends_the_search_at_the_first_o_line_that_meets_it(
    solve, content, kind, target, sign
):
    unlimited = values(solve(content, *kind, "-a", "rls:restart=auto")[0])
    stopped = values(solve(content, *kind, "-a", "rls:restart=auto", "--target", str(target))[0])
    met = next(i for i, value in enumerate(unlimited) if sign * value >= sign * target)
    assert stopped == unlimited[: met + 1] != unlimited


def test_a_target_is_never_met_by_what_is_no_cover(solve):
    lines, _ = solve(RING, "--as", "vertex-cover", "--target", "1000")
    assert len(values(lines)) == 1 and "s SATISFIABLE" in lines


def test_a_negative_size_of_a_cover_is_explained(solve):
    assert "the size of a cover" in solve(RING, "--as", "vertex-cover", "--target", "-12")[1]
