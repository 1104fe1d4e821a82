"""Feature selection with a costly function: which 10 of 100 features? It needs scikit-learn.

Both searches may fit 1000 models. The first spends most of them on strings that it has seen, or
that choose too many features. The second fits only new strings that are feasible.
"""

import numpy as np
from sklearn.datasets import make_regression
from sklearn.linear_model import Ridge
from sklearn.model_selection import train_test_split

import onell

MOST = 10
data, target = make_regression(600, 100, n_informative=MOST, noise=50, random_state=1)
train, held_out, train_target, held_out_target = train_test_split(data, target, random_state=1)


def r_squared(chosen: np.ndarray) -> float:
    if not chosen.any():
        return 0.0
    model = Ridge().fit(train[:, chosen], train_target)
    return model.score(held_out[:, chosen], held_out_target)


def excess(chosen: np.ndarray) -> int:
    return chosen.sum() - MOST


def penalised(chosen: np.ndarray) -> float:
    return r_squared(chosen) if excess(chosen) <= 0 else -excess(chosen)


plain = onell.maximize(penalised, 100, budget=1000, seed=1)
careful = onell.maximize(r_squared, 100, constraint=excess, cache=True, budget=1000, seed=1)
for name, result in (("a penalty", plain), ("a constraint and a cache", careful)):
    print(f"R² with {name}: {result.fitness:.3f}, from features {np.flatnonzero(result.x)}")
