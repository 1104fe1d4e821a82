"""What lies between the user and the core."""

import numpy as np

import onell


def time_own_function() -> None:
    onell.maximize(np.count_nonzero, 100, budget=100_000, seed=1)


def timeraw_import() -> str:
    return "import onell"


class Reading:
    def setup_cache(self) -> None:
        onell.PlantedSat(2**13).instance(1).write("formula.cnf")

    def time_read(self) -> None:
        onell.MaxSat.read("formula.cnf")
