"""`onell expect`: exact expected runtimes."""

import argparse
from typing import Any

from .arguments import SIZES_HELP, add_grid, count, number, sizes

_HEADINGS = ("n", "evaluations", "evaluations/n", "iterations")
_NUMBER_WIDTH = 16


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "expect",
        help="compute exact expected runtimes",
        description="Compute the exact mean of what `onell run` measures, with no sampling. "
        "The problem must be onemax, jump or cliff. The algorithm must have no memory, which "
        "excludes one-fifth-ga, self-adjusting-comma-ea, sd-ea, sd-rls, sd-fea and restarts.",
    )
    add_grid(parser, "onemax, jump:k=K or cliff:m=M")
    add = parser.add_argument
    add("-n", type=sizes, required=True, metavar="SIZES", help=SIZES_HELP)
    about = "start D flips from the optimum, not at a random string"
    add("--distance", type=count, metavar="D", help=about)
    add("--target", type=number, metavar="FITNESS", help="end a run at this fitness")
    about = "refuse a value whose computation is estimated to take longer (default: 120)"
    add("--max-seconds", type=float, metavar="S", help=about)
    parser.set_defaults(command=_expect)


def _expect(options: argparse.Namespace) -> None:
    from .._results.names import is_file, name_of, parse_algorithm, parse_problem
    from ..theory._chains.runtime import expected_runtime
    from ..theory._limits import MAX_SECONDS

    named = options.problem or ["onemax"]
    for text in named:
        if is_file(text):
            raise ValueError(f"exact values need onemax, jump or cliff, not the file {text!r}")
    algorithms = [parse_algorithm(text) for text in options.algorithm or ["fast-ga"]]
    problems = [parse_problem(text, n) for text in named for n in options.n]
    seconds = MAX_SECONDS if options.max_seconds is None else options.max_seconds
    problem_width = max(len("problem"), *(len(name_of(p) or "") for p in problems))
    algorithm_width = max(len("algorithm"), *(len(name_of(a) or "") for a in algorithms))

    def show(problem: str | None, algorithm: str | None, n: str, *means: str) -> None:
        names = f"{problem:<{problem_width}}", f"{algorithm:<{algorithm_width}}"
        numbers = n.rjust(len(str(max(options.n)))), *(m.rjust(_NUMBER_WIDTH) for m in means)
        print(*names, *numbers, sep="  ", flush=True)  # the next row may take a minute

    rows = [(problem, algorithm) for algorithm in algorithms for problem in problems]
    for row, (problem, algorithm) in enumerate(rows):
        evaluations, iterations = expected_runtime(
            algorithm, problem, options.distance, seconds, options.target
        )
        if row == 0:  # only now, so that a refusal leaves standard output empty
            show("problem", "algorithm", *_HEADINGS)
        means = (f"{mean:.10g}" for mean in (evaluations, evaluations / problem.n, iterations))
        show(name_of(problem), name_of(algorithm), str(problem.n), *means)
