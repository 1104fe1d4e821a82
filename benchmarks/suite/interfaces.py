"""What lies between the user and the core."""

import numpy as np

import onell


def time_own_function() -> None:
    onell.maximize(np.count_nonzero, 100, budget=100_000, seed=1)


def time_own_delta() -> None:
    onell.maximize(lambda x: 0, 10**5, delta=lambda x, flips: 0, budget=100_000, seed=1)


def time_control() -> None:
    control = onell.Control(onell.OneMax(2**13), seed=1)
    while not control.done:
        control.advance(2)


def timeraw_import() -> str:
    return "import onell"


class Reading:
    def setup_cache(self) -> None:
        onell.PlantedSat(2**13).instance(1).write("formula.cnf")

    def time_read(self) -> None:
        onell.MaxSat.read("formula.cnf")
