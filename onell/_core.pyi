from collections.abc import Callable, Sequence
from typing import Any, Literal, final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

_Words = Sequence[int]
_Array = NDArray[Any]

HARD_WEIGHT: int

def seed_words(seed: int) -> list[int]: ...

@final
class PowerLaw:
    def __init__(self, beta: float, limit: int) -> None: ...

@disjoint_base
class Job:
    checkpoint: Callable[[], None] | None
    def __init__(self, checkpoint: Callable[[], None]) -> None: ...

@disjoint_base
class Engine(Job):
    sorted_values: list[Any] | None
    saw_nan: bool
    saw_noise: bool
    def restate(self, minimize: bool, optimum: Any) -> None: ...
    def set_target(self, target: Any) -> None: ...
    def set_parent(self, string: Any) -> None: ...
    def best_fitness(self) -> Any: ...
    def check_best(self, at_rest: bool) -> None: ...
    def best_string(self) -> tuple[Any, ...]: ...

@final
class UnitationFunction:
    def __init__(
        self, n: int, k: int = 0, ranks: Any = ..., sorted_values: Any = ..., levels: Any = ...
    ) -> None: ...

@final
class CountsEngine(Engine):
    def __init__(self, function: UnitationFunction) -> None: ...

@disjoint_base
class PatchEngine(Engine):
    def __init__(self, n: int, optimum: int) -> None: ...

@final
class UnitationEngine(PatchEngine):
    def __init__(self, function: UnitationFunction) -> None: ...

@final
class LeadingOnesEngine(PatchEngine): ...

def draw_weights(job: Job, words: _Words, n: int, low: float, high: float) -> _Array: ...
def split_integers(weights: Sequence[float]) -> NDArray[np.int32]: ...
def split_reals(job: Job, weights: _Array) -> tuple[NDArray[np.int32], int]: ...

@final
class LinearEngine(PatchEngine):
    def __init__(self, digits: NDArray[np.int32], exponent: int | None = None) -> None: ...

@final
class CompiledFunction:
    def __init__(
        self,
        owner: Any,
        address: int,
        in_c: bool,
        data: int = 0,
        whole: bool = False,
        base: int = 0,
        single: bool = False,
        needs_gil: bool = False,
    ) -> None: ...
    needs_gil: bool
    def __call__(self, *arguments: Any, **named: Any) -> Any: ...

@disjoint_base
class UserEngine(PatchEngine):
    def agree(self, total: Any, value: Any, parent: Any, drifted: bool = ...) -> bool: ...

@final
class FunctionEngine(UserEngine):
    def __init__(self, n: int, f: Any, delta: Any, optimum: Any, minimize: bool) -> None: ...

@final
class CompiledEngine(UserEngine):
    def __init__(self, n: int, f: Any, delta: Any, optimum: Any, minimize: bool) -> None: ...

def plus(fitness: Any, delta: Any) -> Any: ...
def as_fitness(value: Any) -> Any: ...
def lane_widths() -> list[int]: ...

@disjoint_base
class Formula: ...

@final
class Lanes:
    def __init__(self, formula: Formula, width: int, flip_cost: float) -> None: ...
    passes: int

@disjoint_base
class MaxSatEngine(PatchEngine):
    lanes: Lanes

@final
class WeightedFormula(Formula):
    def __init__(
        self, job: Job, n: int, dimacs: _Array, starts: _Array, weights: _Array
    ) -> None: ...
    def engine(self, width: int) -> WeightedEngine: ...

@final
class WeightedEngine(MaxSatEngine): ...

@disjoint_base
class Triples: ...

@final
class GivenTriples(Triples):
    def __init__(self, n: int, dimacs: _Array, starts: _Array) -> None: ...
    def fit(self, job: Job) -> bool: ...

@final
class PlantedTriples(Triples):
    def __init__(self, words: _Words, n: int, count: int) -> None: ...
    def dimacs(self, job: Job) -> NDArray[np.int32]: ...

@final
class ThreeSatFormula(Formula):
    def __init__(self, job: Job, triples: Triples, large: int, room: int | None = ...) -> None: ...
    def engine(self, width: int) -> ThreeSatEngine: ...

@final
class ThreeSatEngine(MaxSatEngine): ...

@disjoint_base
class ScaledEngine(PatchEngine):
    def __init__(self, n: int, optimum: int | None, scale: Any) -> None: ...

@final
class QuadraticForm:
    positive_weight: int
    def __init__(
        self,
        job: Job,
        n: int,
        ends: _Array,
        weights: _Array,
        constant: int = 0,
        per_one: int = 0,
        per_end: int = 0,
        per_pair: int = 1,
    ) -> None: ...

@final
class QuadraticEngine(ScaledEngine):
    def __init__(self, form: QuadraticForm, optimum: int | None, scale: Any) -> None: ...

@final
class KnapsackEngine(ScaledEngine):
    def __init__(self, items: _Array, capacities: _Array, scale: Any) -> None: ...

@disjoint_base
class Strategy:
    def __init__(self, n: int) -> None: ...

@final
class StaticStrategy(Strategy):
    def __init__(self, n: int, lam: float, p: float = 0) -> None: ...

@final
class PowerLawStrategy(Strategy):
    def __init__(self, n: int, lambdas: PowerLaw) -> None: ...

@final
class FreeRatesStrategy(Strategy):
    def __init__(
        self, n: int, lambdas: PowerLaw, rates: PowerLaw, biases: PowerLaw | None = None
    ) -> None: ...

@final
class OneFifthStrategy(Strategy):
    memory: int
    def __init__(self, n: int, limit: float, factor: float, reset: bool, growth: Any) -> None: ...

@final
class FitnessDependentStrategy(Strategy): ...

@final
class PolicyStrategy(Strategy):
    def __init__(self, n: int, table: _Array) -> None: ...

@final
class CustomStrategy(Strategy):
    memory: Any
    step: Any
    def __init__(self, n: int, rule: Any, step_class: type, generator: Any) -> None: ...
    def answer(self, lam: float, children: float, p: float, c: float) -> None: ...

@disjoint_base
class StagnationStrategy(Strategy):
    def __init__(self, n: int, log_safety: float) -> None: ...

@final
class StagnationRateStrategy(StagnationStrategy): ...

@final
class StagnationRadiusStrategy(StagnationStrategy):
    memory: float

@final
class CommaStrategy(Strategy):
    def __init__(
        self, n: int, factor: float, success: float, limit: float, reset: bool
    ) -> None: ...

@final
class ClimbStrategy(Strategy):
    memory: Any
    def __init__(self, n: int) -> None: ...

@disjoint_base
class Mutation: ...

@final
class ExactMutation(Mutation): ...

@final
class BinomialMutation(Mutation): ...

@final
class SpreadMutation(Mutation):
    def __init__(self, gamma: float, power_law: Callable[[int], PowerLaw]) -> None: ...

@final
class SweepMutation(Mutation):
    memory: Any
    def __init__(self, n: int, swaps: bool) -> None: ...

@disjoint_base
class Selection: ...

@final
class NotWorseSelection(Selection): ...

@final
class StagnationSelection(Selection): ...

@final
class MetropolisSelection(Selection):
    def __init__(self, alpha: float) -> None: ...

class ClimbSelection(Selection): ...

@final
class AnnealingSelection(ClimbSelection):
    memory: Any
    def __init__(self, began: int, length: int, first_share: float, last_share: float) -> None: ...

@final
class Trace:
    def __init__(self, rows: _Array = ...) -> None: ...
    def view(self) -> _Array: ...

@final
class Loop:
    def __init__(self, engine: Engine, words: Any, budget: int, trace: bool) -> None: ...
    def set_parts(
        self, strategy: Strategy, mutation: Mutation, selection: Selection, scheme: Any
    ) -> None: ...
    strategy: Strategy
    parts: tuple[Any, Any, Any]
    trace: Trace
    evaluations: int
    finished: bool
    is_timed: bool
    def force_shortcuts(self, bits: int, least_chance: float) -> None: ...
    def set_restarts(self, patience: int, varies: bool) -> None: ...
    def set_stages(self, stages: Callable[[int, int], tuple[Any, ...]]) -> None: ...
    def set_filter(self, evaluation_filter: Any, stall: int) -> None: ...
    def set_callback(self, on_best: Callable[[], None] | None) -> None: ...
    def halt(self, budget: int) -> None: ...
    def begin(self, placed: bool, distance: int) -> None: ...
    def run(self) -> None: ...
    def report(
        self,
    ) -> tuple[Any, int, int, int, Literal["optimum", "target", "stalled"] | None]: ...

def forget_tables() -> None: ...
def table_bytes() -> int: ...

@final
class AskTell:
    def __init__(self, loop: Loop) -> None: ...
    def ask(self, most: int) -> NDArray[np.bool_]: ...
    def tell(self, outcomes: list[Any]) -> None: ...
    def save(self) -> tuple[Any, ...]: ...
    def load(self, saved: tuple[Any, ...]) -> None: ...

def weight_refusal(soft_total: int, hard_count: int) -> str: ...

@disjoint_base
class DimacsScanner:
    weighted: bool
    declared: int
    top: int
    def __init__(self, most_variables: int) -> None: ...
    line: int
    clauses: int
    size: int
    largest: int
    tokens: int
    clause_line: int
    token_line: int
    def feed(self, text: bytes) -> tuple[_Array, _Array, _Array]: ...
    def close(self) -> tuple[_Array, _Array, _Array]: ...

@final
class NameTable:
    @property
    def count(self) -> int: ...
    def number(self, text: bytes, spans: _Array) -> _Array: ...
    def number_integers(self, values: _Array) -> _Array: ...
    def joined(self) -> bytes: ...

def parse_number(word: bytes) -> int | float | None: ...
def split_cells(line: bytes, delimiter: int) -> list[bytes]: ...
def skip_comments(
    text: bytes, start: int, line: int, marks: bytes, delimiter: int
) -> tuple[int, int]: ...
def scan_rows(
    text: bytes, start: int, line: int, marks: bytes, delimiter: int, form: bytes, most: int
) -> tuple[list[_Array], int, int]: ...
def scan_lists(
    text: bytes, start: int, line: int, marks: bytes, most: int
) -> tuple[list[_Array], int, int]: ...
def probe_words(words: _Words, count: int) -> _Array: ...
def probe_binomial(words: _Words, size: int, p: float, least: int, count: int) -> _Array: ...
def probe_hypergeometric(
    words: _Words, total: int, good: int, draws: int, tabulate: bool, count: int
) -> _Array: ...
def probe_best_of(
    words: Any, total: int, good: int, draws: int, offspring: int, count: int
) -> NDArray[np.int64]: ...
def probe_alias(weights: Any) -> NDArray[np.float64]: ...
def probe_ratio_of_uniforms(
    parameters: Sequence[float], values: Sequence[int]
) -> tuple[_Array, int, float, float]: ...
def probe_power_law(words: _Words, power_law: PowerLaw, count: int) -> _Array: ...
def onemax_iteration(
    remaining: _Array,
    ones: int,
    mutants: float,
    children: float,
    p: float,
    c: float,
    counting: str,
    keep_mutant: bool,
    cut: float,
) -> tuple[float, float, float]: ...
