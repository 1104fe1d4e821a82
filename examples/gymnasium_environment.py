"""The control of λ as a Gymnasium environment, for reinforcement learning. It needs gymnasium."""

from typing import Any

import gymnasium
import numpy as np
from gymnasium.utils.env_checker import check_env

import onell


class LambdaControl(gymnasium.Env):
    """The agent sees the parent's fitness and picks λ from 1, 2, 4, … Each evaluation costs 1."""

    def __init__(self, n: int = 100) -> None:
        self.problem = onell.OneMax(n)
        self.observation_space = gymnasium.spaces.Discrete(n + 1)
        self.action_space = gymnasium.spaces.Discrete(n.bit_length())

    def reset(self, *, seed: int | None = None, options: Any = None) -> tuple[int, dict]:
        super().reset(seed=seed)
        n = self.problem.n
        self.control = onell.Control(
            self.problem, counting="skip", distance=n // 2, budget=n * n, seed=self.np_random
        )
        return self.control.step.fitness, {}

    def step(self, action: int) -> tuple[int, float, bool, bool, dict]:
        before = self.control.step.evaluations
        self.control.advance(2 ** int(action))
        now = self.control.result if self.control.done else self.control.step
        stop = self.control.result.stop if self.control.done else None
        return now.fitness, before - now.evaluations, stop == "optimum", stop == "budget", {}


gymnasium.register("LambdaControl-v0", LambdaControl)
environment = gymnasium.make("LambdaControl-v0")
check_env(environment.unwrapped)

policies = {
    "λ = 1": lambda fitness: 0,
    "the square root": lambda fitness: round(np.log2(100 / (100 - fitness)) / 2),
}
for name, policy in policies.items():
    total = 0.0
    for episode in range(50):
        (fitness, _), over = environment.reset(seed=episode), False
        while not over:
            fitness, reward, solved, cut_short, _ = environment.step(policy(fitness))
            total, over = total + reward, solved or cut_short
    print(f"mean return of {name}: {total / 50:.0f}")
