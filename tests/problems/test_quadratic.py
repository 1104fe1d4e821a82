"""Quadratic, MaxCut and VertexCover, against sums of Fractions."""

import itertools
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from support.oracles import assert_deltas_are_right, decimal

import onell
from onell import MaxCut, Quadratic, VertexCover
from onell._running.options import checked_options
from onell._running.run import Run

# Random graphs have loops, and some tests are about them.
pytestmark = pytest.mark.filterwarnings("ignore:.*(loops with weights|both directions)")

N = 100
TERMS = {
    Quadratic: lambda a, b: a and b,
    MaxCut: lambda a, b: a != b,
}


def random_ends(shape, rng):
    """Each has loops and parallel edges."""
    count = {"sparse": N, "middling": 8 * N, "dense": 20 * N, "hubs": 3 * N}[shape]
    ends = rng.integers(N, size=(count, 2))
    if shape == "hubs":  # with full rows, and with sparse ones whose filters are crowded
        ends[: 2 * N, 0] = rng.choice([0, 0, 0, 0, 50, 50, 50, 50, 7, 99], 2 * N)
    return [*ends.tolist(), [3, 3], [4, 5], [5, 4], [4, 5]]


def random_weights(kind, count, rng):
    if kind == "decimal":
        return (rng.integers(-999, 1000, count) / 1000).tolist()
    most = 3 if kind == "small" else 2**63 // count
    return rng.integers(-most, most + 1, count).tolist()


@pytest.mark.parametrize("shape", ["sparse", "middling", "dense", "hubs"])
@pytest.mark.parametrize("weights", ["small", "huge", "decimal"])
@pytest.mark.parametrize("kind", TERMS, ids=lambda kind: kind.__name__)
def test_deltas_equal_full_reevaluation(kind, weights, shape):
    rng = np.random.default_rng(1)
    ends = random_ends(shape, rng)
    edges = [(*e, w) for e, w in zip(ends, random_weights(weights, len(ends), rng), strict=True)]
    u, v, values = zip(*edges, strict=True)
    q = sparse.coo_array((values, (u, v)), shape=(N, N))
    problem = MaxCut(edges, N) if kind is MaxCut else Quadratic(q)
    for x in rng.integers(2, size=(3, N)).tolist():
        exact = sum(decimal(w) for u, v, w in edges if TERMS[kind](x[u], x[v]))
        assert problem(x) == (float(exact) if weights == "decimal" else exact)
    assert_deltas_are_right(problem)


@pytest.mark.parametrize("shape", ["sparse", "middling", "dense", "hubs"])
def test_vertex_cover_equals_full_reevaluation(shape):
    rng = np.random.default_rng(2)
    problem = VertexCover(ends := random_ends(shape, rng), N)
    for x in rng.integers(2, size=(3, N)).tolist():
        assert problem(x) == -sum(x) - N * sum(not (x[u] or x[v]) for u, v in ends)
    assert_deltas_are_right(problem)


@pytest.mark.parametrize("n", [N, 20 * N], ids=["exact filters", "crowded filters"])
@pytest.mark.parametrize("kind", [MaxCut, VertexCover])
def test_a_simple_graph_with_no_weights_equals_full_reevaluation(kind, n):
    ends = np.random.default_rng(3).integers(n, size=(5 * n, 2))
    assert_deltas_are_right(kind(np.unique(np.sort(ends), axis=0), n))


@pytest.mark.parametrize("n", [64, 150])
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("density", [0.05, 0.25, 0.9], ids=["sparse", "mixed", "full"])
def test_large_patches_of_every_size_equal_full_reevaluation(n, weighted, density):
    rng = np.random.default_rng(4)
    ends = np.argwhere(np.triu(rng.random((n, n)) < density, 1))
    weights = rng.integers(-9, 10, len(ends)) if weighted else np.full(len(ends), 3)
    problem = MaxCut(np.column_stack([ends, weights]), n)
    for flips in range(8, n + 1):
        options = {"algorithm": onell.RLS(flips), "seed": flips, "budget": 12, "trace": True}
        assert onell.maximize(problem, **options) == onell.maximize(problem.__call__, n, **options)


def test_equal_cuts_have_one_optimum():
    parallel, merged = MaxCut([(0, 1, 3), (1, 0, -1), (1, 1, 9)]), MaxCut([(0, 1, 2), (1, 1, 9)])
    assert parallel == merged and parallel.optimum == merged.optimum == 2


def test_every_form_of_a_matrix_gives_one_problem():
    q = np.array([[1, -2, 0], [5, 0, 0], [0, 7, 0]])
    forms = [q, q.tolist(), q / 1, q.T, {(2, 1): 7, (0, 0): 1, (0, 1): 3}]
    forms += [
        sparse.csr_matrix(q),
        *(sparse.coo_array(q).asformat(f) for f in ("dok", "lil", "dia")),
    ]
    for problem in (Quadratic(form, -4) for form in forms):
        assert problem == Quadratic(q, -4) != Quadratic(q) and problem.optimum is None
        for x in map(np.array, itertools.product([0, 1], repeat=3)):
            assert problem(x) == x @ q @ x - 4


def test_repeated_entries_of_a_narrow_type_do_not_overflow():
    q = sparse.coo_array((np.int8([100, 100]), ([0, 0], [1, 1])), shape=(2, 2))
    assert Quadratic(q)([1, 1]) == 200 and q.nnz == 2


def test_every_form_of_a_graph_gives_one_problem():
    edges = [(0, 1, 1), (2, 1, 1), (2, 3, -4)]
    forms = [
        np.array(edges),
        np.array(edges, float),
        iter(edges),
        set(edges),
        list(np.array(edges)),
    ]
    forms += [[[1, 2], (0, 1), (np.int8(3), 2.0, Fraction(-4))]]
    assert {MaxCut(form) for form in forms} == {MaxCut(edges)}
    assert MaxCut(edges) != MaxCut(edges, 5)
    plain = [edge[:2] for edge in edges]
    assert VertexCover(edges) == VertexCover(plain) != MaxCut(plain) != MaxCut(edges)


def test_a_networkx_graph_keeps_its_order_weights_and_isolated_nodes():
    for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph):
        graph = kind()
        graph.add_nodes_from(["z", 0, (1, 2), "alone"])
        graph.add_edges_from([((1, 2), "z", {"weight": -0.5}), (0, "z")])
        assert MaxCut(graph) == MaxCut([(0, 2, -0.5), (0, 1)], 4)
        assert VertexCover(graph, 6) == VertexCover([(0, 2), (0, 1)], 6)
    graph.add_edge("z", 0)
    assert MaxCut(graph)([0, 1, 0, 0]) == 2
    assert MaxCut(nx.path_graph(3).edges) == MaxCut([(0, 1), (1, 2)])
    with pytest.raises(ValueError, match="n must be an integer from 4"):
        MaxCut(graph, 3)


def test_lists_need_neither_networkx_nor_scipy():
    code = "import onell, sys; onell.MaxCut([(0, 1)]); onell.Quadratic([[1]]); print(*sys.modules)"
    words = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"networkx", "scipy"} & set(words)


def test_a_loop_is_never_cut_and_needs_its_vertex():
    cut = MaxCut([(0, 0, 9), (0, 1, 2), (1, 0, 3), (1, 2, -1)])
    assert (cut.optimum, cut.n_edges, onell.FastGA().run(cut, seed=1).fitness) == (5, 4, 5)
    best = onell.FastGA().run(VertexCover([(1, 1)], 3), seed=1, budget=200)
    assert (best.fitness, best.x.tolist()) == (-1, [0, 1, 0])


@pytest.mark.parametrize("n", [1, 70])
def test_a_graph_may_have_no_edges(n):
    for problem in (MaxCut([], n), VertexCover([], n), Quadratic(np.zeros((n, n)))):
        assert onell.FastGA().run(problem, seed=1, target=0).fitness == 0 and problem.digest


def test_a_run_with_no_known_optimum_needs_a_limit():
    for problem in (Quadratic([[1]]), VertexCover([(0, 1)])):
        with pytest.raises(ValueError, match="budget"):
            onell.RLS().run(problem)


def test_the_largest_total_weight_is_exact_and_more_is_refused():
    star = [(0, 1, 2**62), (0, 2, 2**62 - 2), (0, 3, 1.0)]
    assert onell.FastGA().run(MaxCut(star), seed=1).fitness == 2**63 - 1
    assert_deltas_are_right(MaxCut([(u, v, -int(w)) for u, v, w in star]))
    assert Quadratic([[2**62 + 1]], 2.0)([1]) == 2**62 + 3
    for make in (lambda: MaxCut([*star, (1, 2, -1)]), lambda: Quadratic([[2**62]], -(2**62))):
        with pytest.raises(ValueError, match=r"less than 2\^63"):
            make()


@pytest.mark.parametrize(
    ("kind", "arguments", "cause"),
    [
        (MaxCut, [[]], "n must be given"),
        (MaxCut, [[(0, -1)]], "each vertex"),
        (MaxCut, [[(0, 3)], 3], "from 0 to 2"),
        (MaxCut, [np.array([[0, 2**32]])], "each vertex"),
        (MaxCut, [np.array([[0, 1.5]])], "each vertex"),
        (MaxCut, [np.array([[0, np.nan]])], "each vertex"),
        (MaxCut, [[(0, 2**70)]], "each vertex"),
        (MaxCut, [[("a", "b")]], "each vertex"),
        (MaxCut, [[(0, 1, 2, 3)]], "each edge"),
        (MaxCut, [np.eye(4)], "each edge"),
        (MaxCut, [sparse.csr_array(np.eye(2))], "each edge"),
        (MaxCut, [{(0, 1): 5}], "graph must be a sequence"),
        (MaxCut, [[(0, 1, np.inf)]], "finite"),
        (MaxCut, [[(0, 1, {"weight": 2})]], "real number"),
        (MaxCut, [[(0, 1, [2])]], "one number"),
        (MaxCut, [[(0, 1, 2**63)]], r"2\^63"),
        (MaxCut, [np.array([[0, 1, 2**63]], np.uint64)], r"2\^63"),
        (MaxCut, [np.array([[0, 1, -(2**63)]])], r"2\^63"),
        (MaxCut, [[(0, 1, 1e308), (1, 2, 1e308)]], "within"),
        (Quadratic, [np.zeros((2, 3))], "square"),
        (Quadratic, [np.zeros((0, 0))], "square"),
        (Quadratic, [sparse.coo_array((2**28, 2**28))], "square"),
        (Quadratic, [[[1, 2], [3]]], "one length"),
        (Quadratic, [np.eye(2) * 1j], "real number"),
        (Quadratic, [{}], "at least one"),
        (Quadratic, [{0: 1}], r"\(i, j\)"),
        (Quadratic, [{(0, -1): 1}], "each index"),
        (Quadratic, [[[1]], np.nan], "constant"),
    ],
)
def test_bad_input_is_refused_with_its_cause(kind, arguments, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        kind(*arguments)


def test_a_sparse_matrix_that_has_lost_some_of_its_data_is_refused():
    q = sparse.coo_array(np.ones((3, 3)))
    q.data = q.data[:5]
    with pytest.raises(ValueError, match="9 entries, but 5 weights"):
        Quadratic(q)


def test_ctrl_c_gets_into_the_building_of_the_index():
    def watch(run):
        raise KeyboardInterrupt

    problem = MaxCut(np.random.default_rng(1).integers(10**4, size=(10**5, 2)))
    run = Run(onell.RLS(), problem, checked_options(onell.RLS(), problem, budget=9), watch)
    with pytest.raises(onell.Interrupted):
        run.finish()
    assert not hasattr(run, "engine")
    result = onell.RLS().run(problem, seed=1, budget=99)
    assert problem(result.x) == result.fitness
