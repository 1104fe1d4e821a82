"""What a user might keep. `python recipe.py` stores it with the onell that is installed."""

import pickle
from pathlib import Path

import numpy as np

import onell


def rule(step):
    return step.rng.integers(2, 9)


def fitness(strings):
    return strings @ np.arange(1, 71)


def finished(search):
    while not search.done:
        search.tell(fitness(search.ask()))
    return search.result


def excess(x):
    return int(x.sum()) - 40


def since_0_2(version):
    return tuple(map(int, version.split(".")[:2])) >= (0, 2)


def values(version):
    """Objects that equal their copies."""
    return first_values() + (second_values() if since_0_2(version) else [])


def first_values():
    formula = onell.MaxSat([[1, -2], [2, 3], [-1]], [3, 2, 1], [False, False, True])
    return [
        onell.FastGA(2.1, "log", counting="textbook"),
        onell.OneFifthGA(reset=True, rounding="up"),
        *(onell.StaticGA(3), onell.FitnessDependentGA(), onell.DoubleFastGA(), onell.LazyGA()),
        *(onell.CustomGA(rule), onell.RLS(), onell.OnePlusOneEA(2), onell.FastEA()),
        *(onell.OneMax(9), onell.Jump(9, 2), onell.Unitation([3, 0, 1.5]), onell.LeadingOnes(9)),
        *(onell.Linear([1, -(2**70)]), onell.Linear([0.5, 2]), onell.RandomLinear(9)),
        *(formula, onell.PlantedSat(9), onell.Function(fitness, 70, 2485)),
        onell.Step(9, 2.0, 4, True, 7, None),
        onell.theory.Best(2.5, 100.0),
        onell.theory.asymptotic_bounds(),
        *(onell.FastGA, onell.maximize, onell.experiment, onell.load, onell.expected_evaluations),
    ]


def second_values():
    edges = [(0, 1, 2.5), (1, 2, -1), (2, 3, 1)]
    return [
        *(onell.MaxCut(edges), onell.VertexCover(edges), onell.Quadratic({(0, 1): 0.1}, 2)),
        *(onell.Knapsack([3, 4], [[1, 2], [2, 0.5]], [2, 2]), onell.PolicyGA([2.5, 1, 4])),
        *(onell.OnePlusLambdaEA(3, restart="auto"), onell.RLS(flips=2, restart=1.5)),
        onell.StaticGA(3, counting="skip", rounding="random", c_scale=1.5),
        onell.Parameters(3, 5, 0.1, 0.4),
    ]


def second_searches():
    return [
        (onell.FastGA(restart=0.2), {"cache": True, "constraint": excess}),
        (onell.OnePlusLambdaEA(4, counting="shift", restart="auto"), {"trace": True}),
        (onell.RLS(flips=3), {"constraint": excess}),
        (onell.FastEA(counting="textbook"), {"cache": True}),
    ]


def searches():
    """Some of these wait between ask and tell, among the mutants or the children."""
    for steps, (algorithm, options) in enumerate(
        [
            (onell.RLS(), {"time_limit": 1e6}),
            (onell.OnePlusOneEA(), {"start": [0] * 70}),
            (onell.FastEA(), {"minimize": True, "optimum": 0}),
            (onell.StaticGA(5), {"trace": True}),
            (onell.StaticGA(5), {"target": 2000}),
            (onell.OneFifthGA(), {"trace": True}),
            (onell.FitnessDependentGA(), {"optimum": 2485}),
            (onell.LazyGA(), {"minimize": True}),
            (onell.CustomGA(rule), {}),
            *(second_searches() if since_0_2(onell.__version__) else ()),
        ]
    ):
        search = algorithm.search(70, seed=steps, budget=300, **options)
        for _ in range(3 * steps):
            search.tell(fitness(search.ask()))
        yield search, search.ask() if steps % 3 else None


def keepsakes():
    run = onell.FastGA().run
    results = [run(onell.OneMax(70), seed=1, budget=99, engine=e) for e in ("counts", "patch")]
    results += [run(onell.RandomLinear(70), seed=1, trace=True), run(onell.OneMax(9), budget=0)]
    runs = onell.experiment([onell.FastGA(), onell.RLS()], onell.OneMax(20), 3, budget=1000)
    return {
        "values": values(onell.__version__),
        "results": [(pickle.loads(pickle.dumps(r)), r.x, r.evaluations) for r in results],
        "searches": list(searches()),
        "endings": [finished(search) for search, _ in searches()],
        "runs": (runs, [tuple(row) for row in runs], runs[0]),
        "table": (runs.summary(), str(runs.summary())),
        "errors": (onell.Interrupted(results[0]), onell.FormatError("a cause")),
        "ioh": onell.IohAlgorithm(onell.RLS(), 50, 1),
    }


def experiment(folder, runs):
    """It goes on with the results file and the logs that the folder has."""
    algorithms = {"λ ~ pow": onell.FastGA(2.1, "log"), "RLS": onell.RLS()}
    problems = {"ones": onell.OneMax(12), "reals": onell.Linear([0.5, -2.25, 1e-3] * 4)}
    files = {"out": folder / "runs.csv", "ioh": folder / "logs"}
    return onell.experiment(algorithms, problems, runs, budget=30, jobs=1, **files)


if __name__ == "__main__":
    (folder := Path(__file__).with_name(onell.__version__)).mkdir()
    experiment(folder, 2)
    kept = __import__("recipe").keepsakes()  # so that `rule` is not in __main__
    (folder / "keepsakes.pickle").write_bytes(pickle.dumps(kept))
