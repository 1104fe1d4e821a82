"""Prints the mean gap to the best known cut at equal time, beside dwave-samplers' annealing."""

import argparse
import time
from pathlib import Path
from statistics import fmean

import dimod
from dwave.samplers import SimulatedAnnealingSampler

import onell

ALGORITHMS = {
    "RLS": onell.RLS(restart="auto"),
    "EA": onell.OnePlusOneEA(restart="auto"),
    "FastGA, limit log": onell.FastGA(limit="log", restart="auto"),
}


def ising_model(graph: onell.MaxCut) -> dimod.BinaryQuadraticModel:
    """Its energy is the weight of all edges less twice that of the cut."""
    model = dimod.BinaryQuadraticModel(graph.n, "SPIN")
    model.add_quadratic_from(zip(*graph._data.ends.T.tolist(), graph._weights, strict=True))
    return model


def anneal(
    graph: onell.MaxCut, model: dimod.BinaryQuadraticModel, sweeps: int, seed: int
) -> tuple[int, float]:
    """The cut of one read with the default schedule, and its seconds."""
    began = time.perf_counter()
    spins = SimulatedAnnealingSampler().sample(model, num_sweeps=sweeps, seed=seed).first.sample
    seconds = time.perf_counter() - began
    return graph([spins[v] > 0 for v in range(graph.n)]), seconds


def gaps(graph: onell.MaxCut, best: int, seconds: float, runs: int) -> list[float]:
    """Each run of ours gets the time that the annealing before it took."""
    model, sweeps = ising_model(graph), 1000
    for _ in range(3):
        sweeps = round(sweeps * seconds / anneal(graph, model, sweeps, 0)[1])
    rows = []
    for seed in range(runs):
        cut, taken = anneal(graph, model, sweeps, seed)
        results = (a.run(graph, seed=seed, time_limit=taken) for a in ALGORITHMS.values())
        rows.append([cut, *(result.fitness for result in results)])
    return [1 - fmean(cuts) / best for cuts in zip(*rows, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="+", metavar="FILE=BEST", help="such as g1.rud=11624")
    parser.add_argument("--seconds", type=float, default=1, help="of a run")
    parser.add_argument("--runs", type=int, default=10)
    options = parser.parse_args()
    print("| Graph | Best known | Annealing |", " | ".join(ALGORITHMS), "|")
    print("|---|--:|--:|" + "--:|" * len(ALGORITHMS))
    for path, _, best in (graph.rpartition("=") for graph in options.graphs):
        found = gaps(onell.MaxCut.read(path), int(best), options.seconds, options.runs)
        print(f"| {Path(path).stem} | {best} |", " | ".join(f"{gap:.2%}" for gap in found), "|")


if __name__ == "__main__":
    main()
