"""Tunes the five parameters of the one-fifth rule on OneMax. It needs optuna."""

import numpy as np
import optuna

import onell

PROBLEM = onell.OneMax(500)
RANGES = {
    "p_scale": (0.2, 3),
    "children_scale": (0.5, 4),
    "c_scale": (0.2, 3),
    "factor": (1.05, 3),  # a success divides λ by it
    "growth": (1.01, 1.5),  # a failure multiplies λ by it
}


def cost(seeds: range, **settings: float) -> float:
    """The mean evaluations. A budget cuts hopeless settings short."""
    algorithm = onell.OneFifthGA(counting="skip", rounding="nearest", **settings)
    return np.mean([algorithm.run(PROBLEM, seed=s, budget=10_000).evaluations for s in seeds])


def objective(trial: optuna.Trial) -> float:
    settings = {name: trial.suggest_float(name, *ends, log=True) for name, ends in RANGES.items()}
    return cost(range(30), **settings)


optuna.logging.set_verbosity(optuna.logging.WARNING)
study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=1))
study.optimize(objective, n_trials=100)

fresh = range(1000, 2000)  # the best trial was lucky with its own seeds
print(", ".join(f"{name}={value:.2f}" for name, value in study.best_params.items()))
print(f"default: {cost(fresh):.0f} evaluations; tuned: {cost(fresh, **study.best_params):.0f}")
