"""A new λ rule beside FastGA, ending in a figure. It needs Matplotlib."""

import math

import onell


def patience(step: onell.Step) -> float:
    """Add 1 to λ after a failure, up to 2·ln n, and halve it after a success."""
    if step.improved:
        return max(1, step.lam / 2)
    return min(step.lam + 1, 2 * math.log(step.n))


runs = onell.experiment(
    {"patience": onell.CustomGA(patience), "FastGA": onell.FastGA()},
    [onell.OneMax(2**k) for k in range(5, 12)],
    runs=20,
)
print(runs.compare())
runs.plot().figure.savefig("new_rule.png")
print("the figure is in new_rule.png")
