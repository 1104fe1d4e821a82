"""Slow, plain models of the algorithms, to compare `onell.theory` with. They use none of it.

`over_strings` follows real strings and meets the offspring one by one. `in_decimals` follows
the number of ones with the textbook formulas, in so many digits that they may cancel.
`in_fractions` does that with no rounding at all, for the algorithms that accept a worse parent.
"""

import math
from collections import Counter
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import onell
from onell.theory import progress_probability
from onell.theory._chains.runtime import expected_runtime

COUNTINGS = ("practical", "textbook", "skip", "shift")


class _Exactly(int):
    """A number of flips, which a local search has in place of p."""


def power_law(beta, limit):
    weights = {i: i**-beta for i in range(1, limit + 1)}
    return [(i, weight / sum(weights.values())) for i, weight in weights.items()]


def rounded(number, rounding):
    """Every (probability, whole number) that a number is rounded to."""
    low = math.floor(number)
    part = number - low
    up = {"down": 0, "up": part > 0, "nearest": part >= 0.5, "random": part}[rounding]
    return [(w, whole) for w, whole in ((1 - up, low), (up, low + 1)) if w]


def _coupled(ga, n, lam, children=None, p=None, c=None):
    lam = lam if p else min(lam, n)
    p, c = p or min(1.0, ga.p_scale * lam / n), c or min(1.0, ga.c_scale / lam)
    return [
        (v * w, mutants, p, offspring, c)
        for v, mutants in rounded(lam, ga.rounding)
        for w, offspring in rounded(children or max(1, ga.children_scale * lam), ga.rounding)
    ]


def choices(algorithm, n, value, optimum):
    """Every (probability, mutants, p, children, c). Only a GA has a c."""
    limit = getattr(algorithm, "limit", None) or max(1, n // 2)
    limit = math.ceil({"n": n, "sqrt": n**0.5, "log": 2 * math.log(n + 1)}.get(limit, limit))
    match algorithm:
        case onell.RLS(flips=flips):
            return [(1, 1, _Exactly(flips), 0, None)]
        case onell.Metropolis(rate=None):
            return [(1, 1, _Exactly(1), 0, None)]
        case onell.PolicyRLS(flips=flips):
            return [(1, 1, _Exactly(min(flips[int(value)], n)), 0, None)]
        case onell.FastRLS(beta=beta):
            return [(w, 1, _Exactly(k), 0, None) for k, w in power_law(beta, min(limit, n))]
        case onell.OnePlusOneEA(rate=rate) | onell.Metropolis(rate=rate):
            return [(1, 1, min(rate / n, 1), 0, None)]
        case onell.OnePlusLambdaEA(lam, rate) | onell.OneCommaLambdaEA(lam, rate):
            return [(1, lam, min(rate / n, 1), 0, None)]
        case onell.FastEA(beta=beta):
            return [(w, 1, rate / n, 0, None) for rate, w in power_law(beta, min(limit, n))]
        case onell.DoubleFastGA():
            return [
                (v * w, lam, math.sqrt(s / n), lam, math.sqrt(s / n))
                for lam, v in power_law(algorithm.beta_lambda, limit)
                for s, w in power_law(algorithm.beta_s, n)
            ]
        case onell.LazyGA():
            return [
                (u * v * w, lam, p / math.sqrt(n), lam, c / math.sqrt(n))
                for lam, u in power_law(algorithm.beta_lambda, limit)
                for p, v in power_law(algorithm.beta_p, math.isqrt(n))
                for c, w in power_law(algorithm.beta_c, math.isqrt(n))
            ]
        case onell.FastGA(beta=beta):
            return [
                (v * w, *rest)
                for lam, v in power_law(beta, min(limit, n))
                for w, *rest in _coupled(algorithm, n, lam)
            ]
        case onell.StaticGA(lam=lam):
            return _coupled(algorithm, n, lam)
        case onell.FitnessDependentGA():
            return _coupled(algorithm, n, max(math.sqrt(n / (optimum - value)), 1))
        case onell.PolicyGA():
            columns = algorithm.lam, algorithm.children, algorithm.p, algorithm.c
            return _coupled(algorithm, n, *(column and column[int(value)] for column in columns))


def _best_of(count, chance, fitness):
    """The distribution of the first best of `count` independent draws from `chance`."""
    beats = fitness[:, None] > fitness
    best = chance
    for _ in range(count - 1):
        best = chance * (beats @ best) + best * (chance @ ~beats)
    return best


def _accepted(algorithm, loss):
    if loss <= 0 or isinstance(algorithm, onell.OneCommaLambdaEA):
        return 1
    return algorithm.alpha**-loss if isinstance(algorithm, onell.Metropolis) else 0


def string_steps(algorithm, problem, target=math.inf):
    """[parent, next parent], an iteration's cost, the fitness, the strings, and which end a run.

    A string is an integer. An iteration that evaluates one that ends the run leads to such a one.
    """
    n = problem.n
    strings = np.arange(2**n)
    bits = strings[:, None] >> np.arange(n) & 1
    ones, values = bits.sum(axis=1), [problem(x) for x in bits]
    fitness = np.array([sorted(set(values)).index(value) for value in values])
    ends = np.array([value >= min(target, max(values)) for value in values])
    counting = getattr(algorithm, "counting", "textbook")
    steps, costs = np.zeros((2**n, 2**n)), np.zeros(2**n)

    def without_parent(x, chance):
        """Draw a copy of the parent again, or shift it to one of the possible single flips."""
        single = (ones[strings ^ x] == 1) & (chance > 0)
        if counting == "shift" and chance[x]:
            chance[single] += chance[x] / single.sum()
        chance[x] = 0
        chance /= chance.sum()

    def crossover(x, mutant, children, c):
        """The distribution of the string that faces the parent, and the mean evaluations."""
        taken, flips = ones[strings ^ x], ones[mutant ^ x]
        between = (strings ^ x) & ~(mutant ^ x) == 0
        child = between * c**taken * (1 - c) ** np.maximum(flips - taken, 0)
        rivals = fitness.copy()
        if counting in ("practical", "shift"):
            without_parent(x, child)
            if algorithm.keep_mutant:
                rivals[mutant] = -1
        best = _best_of(children, child, rivals)
        if algorithm.keep_mutant or ends[mutant]:
            lost = best * (rivals < fitness[mutant])
            best = best - lost
            best[mutant] += lost.sum()
        return best, children * (1 if counting == "textbook" else 1 - child[mutant] - child[x])

    for x in np.flatnonzero(~ends):
        away = ones[strings ^ x]
        for weight, mutants, p, children, c in choices(algorithm, n, values[x], max(values)):
            mutation = 1.0 * (
                away == p if isinstance(p, _Exactly) else p**away * (1 - p) ** (n - away)
            )
            if counting != "textbook":
                without_parent(x, mutation)
            mutation /= mutation.sum()
            costs[x] += weight * mutants
            if c is None:
                steps[x] += weight * _best_of(mutants, mutation, fitness)
                continue
            for flips in np.unique(away[mutation > 0]):
                shell = mutation * (away == flips)
                winners = weight * shell.sum() * _best_of(mutants, shell / shell.sum(), fitness)
                for mutant in np.flatnonzero(winners):
                    best, evaluations = crossover(x, mutant, children, c)
                    steps[x] += winners[mutant] * best
                    costs[x] += winners[mutant] * evaluations
        steps[x] *= [_accepted(algorithm, values[x] - value) for value in values]
        steps[x, x] = 0
    return steps, costs, fitness, bits, ends


def over_strings(algorithm, problem, target=math.inf):
    """{distance or None: (evaluations, iterations, probability of progress)}."""
    steps, costs, fitness, bits, ends = string_steps(algorithm, problem, target)
    leads_to = (steps > 0) | np.eye(len(bits), dtype=bool)
    for _ in range(problem.n):
        leads_to = leads_to @ leads_to
    endless = leads_to @ ~(leads_to @ ends)
    live = ~ends & ~endless
    totals = np.zeros((len(bits), 3))
    each = np.column_stack([costs, np.ones(len(bits))])[live]
    leaving = np.diag(steps.sum(axis=1)) - steps
    totals[live, :2] = np.linalg.solve(leaving[np.ix_(live, live)], each)
    totals[endless, :2] = math.inf
    totals[:, 0] += 1
    totals[:, 2] = (steps * (fitness > fitness[:, None])).sum(axis=1)
    away = (bits != (np.arange(problem.n) < problem._best_ones)).sum(axis=1)
    means = {d: totals[away == d].mean(axis=0) for d in range(problem.n + 1)}
    return {None: totals.mean(axis=0), **means}


def precisely(value):
    return pytest.approx(value, rel=1e-10, abs=0)


def assert_matches_strings(algorithm, problem, distances, target=None):
    means = over_strings(algorithm, problem, math.inf if target is None else target)
    for distance in distances:
        evaluations, iterations, progress = means[distance]
        runtime = expected_runtime(algorithm, problem, distance, 60, target)
        assert runtime == precisely((evaluations, iterations))
        if distance is not None and target is None:
            assert progress_probability(algorithm, problem, distance) == precisely(progress)


def in_decimals(n, values, lam, p, c):
    """Mean iterations from a random start, for distinct `values` that are highest at n ones.

    It is the textbook GA with the mutant kept. With λ = c = 1 that is the (1+1) EA.
    """

    def binomial(trials, rate):
        if rate == 1:
            return {trials: Decimal(1)}
        return {
            k: math.comb(trials, k) * rate**k * (1 - rate) ** (trials - k)
            for k in range(trials + 1)
        }

    @cache
    def child(good, bad):
        changes = Counter()
        for up, v in binomial(good, c).items():
            for down, w in binomial(bad, c).items():
                changes[up - down] += v * w
        return changes

    def best(ones, changes):
        below = Decimal(0)
        for change in sorted(changes, key=lambda change: values[ones + change]):
            yield change, (below + changes[change]) ** lam - below**lam
            below += changes[change]

    with localcontext(prec=70):
        p, c = (Decimal(rate.numerator) / rate.denominator for rate in (p, c))
        left = {n: 0}
        for ones in sorted(range(n), key=lambda ones: -values[ones]):
            moves = Counter()
            for flips, u in binomial(n, p).items():
                mutants = {
                    2 * good - flips: Decimal(math.comb(n - ones, good))
                    * math.comb(ones, flips - good)
                    / math.comb(n, flips)
                    for good in range(max(0, flips - ones), min(flips, n - ones) + 1)
                }
                for first, v in best(ones, mutants):
                    for second, w in best(ones, child((flips + first) // 2, (flips - first) // 2)):
                        moves[max(ones + first, ones + second, key=values.__getitem__)] += u * v * w
            gains = {to: chance for to, chance in moves.items() if values[to] > values[ones]}
            left[ones] = (1 + sum(w * left[to] for to, w in gains.items())) / sum(gains.values())
        return float(sum(math.comb(n, ones) * left[ones] for ones in left) / 2**n)


def in_fractions(values, p, lam=1, alpha=1):
    """Mean iterations from each number of ones, for distinct whole `values`, the last the highest.

    The best of `lam` textbook mutants is accepted with probability alpha^−loss.
    """
    n = len(values) - 1
    rows = []
    for ones in range(n):
        mutant = Counter()
        for good in range(n - ones + 1):
            for bad in range(ones + 1):
                ways = math.comb(n - ones, good) * math.comb(ones, bad)
                mutant[ones + good - bad] += ways * p ** (good + bad) * (1 - p) ** (n - good - bad)
        row, below = [Fraction(0)] * (n + 1), 0
        for to in sorted(mutant, key=values.__getitem__):
            chance = (below + mutant[to]) ** lam - below**lam
            chance /= alpha ** max(values[ones] - values[to], 0)
            row[ones], below = row[ones] + chance, below + mutant[to]
            row[to] -= chance
        rows.append([*row[:n], Fraction(1)])
    rows = np.array(rows)
    for pivot in range(n):
        unit = rows[pivot] / rows[pivot, pivot]
        rows -= np.outer(rows[:, pivot], unit)
        rows[pivot] = unit
    return [float(mean) for mean in rows[:, n]]
