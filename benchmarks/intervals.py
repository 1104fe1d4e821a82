"""Prints how often the 95% interval of a summary holds the exact mean."""

import numpy as np

import onell
from onell._results.statistics import interval

TRIALS = 4000
SIZES = (3, 5, 10, 30)
CASES = [
    (onell.FastGA(), onell.Jump(8, 2)),
    (onell.OnePlusOneEA(), onell.Jump(8, 2)),
    (onell.FastGA(), onell.OneMax(100)),
    (onell.RLS(), onell.OneMax(100)),
]

if __name__ == "__main__":
    rows = []
    for algorithm, problem in CASES:
        exact = onell.expected_evaluations(algorithm, problem)
        runs = onell.experiment(algorithm, problem, TRIALS * max(SIZES), jobs=1)
        times = np.array([row.evaluations for row in runs], float).reshape(TRIALS, -1)
        ends = ([interval(trial[:size], 0.95) for trial in times] for size in SIZES)
        shares = (np.mean([low <= exact <= high for low, high in found]) for found in ends)
        rows.append((runs[0].algorithm, repr(problem), *(f"{share:.1%}" for share in shares)))
    columns = "Algorithm", "Problem", *(f"{size} runs" for size in SIZES)
    print(onell.Table(columns, rows).format("markdown"))
