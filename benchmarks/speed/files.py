"""Reading files."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import onell

from ..harness import alternate, command, heading, median_seconds, row
from .graphs import peak_bytes, random_edges

SYMMETRIES = {"Matrix Market, symmetric": "symmetric", "Matrix Market, general": "general"}


def write_graphs(folder: Path, count: int) -> dict[str, Path]:
    """One weighted graph with a mean degree of 20, in each format."""
    import pandas as pd
    from scipy.io import mmwrite
    from scipy.sparse import coo_array

    n = count // 10
    u, v, w = random_edges(n, count).T
    matrix = coo_array((np.tile(w, 2), (np.hstack([u, v]), np.hstack([v, u])))).tocsr()
    lower = (arcs := matrix.tocoo()).row > arcs.col
    order = np.random.default_rng(1).permutation(np.flatnonzero(lower))
    u, v, w = arcs.row[order] + 1, arcs.col[order] + 1, arcs.data[order]
    names, sizes = np.char.add("v", np.arange(n + 1).astype(str)).astype(object), f"{n} {len(w)}"
    attributes = np.array([str({"weight": i}) for i in range(w.max() + 1)], object)
    tables = {
        "Gset": (f"{sizes}\n", u, v, w),
        "DIMACS": (f"p edge {sizes}\n", "e", u, v, w),
        "No header": ("", u, v, w),
        "No header, numbers with gaps": ("", 1009 * u.astype(int), 1009 * v.astype(int), w),
        "No header, names": ("", names[u], names[v], w),
        "NetworkX, with attributes": ("", u, v, attributes[w]),
        "CSV, with an index": (",source,target,weight\n", np.arange(len(w)), u, v, w),
    }
    paths = {name: folder / f"{i}.mtx" for i, name in enumerate([*tables, "METIS", *SYMMETRIES])}
    for name, (head, *columns) in tables.items():
        text = pd.DataFrame(dict(enumerate(columns))).to_csv(header=False, index=False)
        paths[name].write_text(head + (text if "CSV" in name else text.replace(",", " ")))
    pairs = np.split(np.column_stack([matrix.indices + 1, matrix.data]), matrix.indptr[1:-1])
    lists = (" ".join(map(str, row.ravel().tolist())) for row in pairs)
    paths["METIS"].write_text("\n".join([f"{sizes} 1", *lists, ""]))
    for name, symmetry in SYMMETRIES.items():
        mmwrite(paths[name], matrix, symmetry=symmetry)
    return paths


@command
def graph_files() -> None:
    """The time and memory of reading a graph in each format. The ratio is to a Gset file."""
    columns = []
    for count in (10**6, 10**7):
        with TemporaryDirectory() as folder:
            paths = write_graphs(Path(folder), count)
            reads = [partial(onell.MaxCut.read, path) for path in paths.values()]
            times = alternate(*reads, repeats=3, warm=False).min(axis=0)
            columns.append([f"{1e9 * t / count:.0f} ({t / times[0]:.1f})" for t in times])
            columns.append([f"{peak_bytes(read) / count:.0f}" for read in reads])
    titles = "10⁶ edges: ns an edge (ratio)", "Peak, bytes an edge", "10⁷ edges: ns", "Peak"
    heading("File", *titles)
    for cells in zip(paths, *columns, strict=True):
        row(*cells)


@command
def formula_files() -> None:
    """The speed of reading and indexing DIMACS files."""
    shapes = {
        "planted": lambda m: onell.PlantedSat(m // 40, m).instance(1),
        "one clause": lambda m: onell.MaxSat([range(1, m // 10 + 1)]),
        "a variable in every clause": lambda m: onell.MaxSat([[1, -v] for v in range(2, m // 10)]),
    }
    heading("Formula", "Clauses", "MB", "Read, MB/s", "Indexed and run, s")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "formula"
        for name, make in shapes.items():
            for size in (10**6, 10**7):
                make(size).write(path)
                megabytes, formula = path.stat().st_size / 1e6, onell.MaxSat.read(path)
                reading = median_seconds(partial(onell.MaxSat.read, path), 3, warm=False)
                first = onell.RLS().run(formula, seed=1, budget=1000).seconds
                row(name, formula.n_clauses, megabytes, megabytes / reading, first)
