"""Feature selection: which of 30 measurements tell tumours apart? It needs scikit-learn."""

import numpy as np
from sklearn.datasets import load_breast_cancer
from sklearn.model_selection import cross_val_score, train_test_split
from sklearn.naive_bayes import GaussianNB

import onell

data = load_breast_cancer()
train, test, train_labels, test_labels = train_test_split(data.data, data.target, random_state=1)


def quality(chosen: np.ndarray) -> float:
    """Accuracy under cross-validation, less a small price for each feature."""
    if not chosen.any():
        return 0.0
    accuracy = cross_val_score(GaussianNB(), train[:, chosen], train_labels, cv=3).mean()
    return accuracy - 0.001 * chosen.sum()


result = onell.maximize(quality, train.shape[1], budget=200, seed=1)
print("chosen:", ", ".join(data.feature_names[result.x]))
for name, columns in (("all", slice(None)), ("the chosen", result.x)):
    model = GaussianNB().fit(train[:, columns], train_labels)
    print(f"held-out accuracy with {name}: {model.score(test[:, columns], test_labels):.3f}")
