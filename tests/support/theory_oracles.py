"""Two slow, plain models of the algorithms, which share nothing with `onell.theory`.

`over_strings` follows real strings and meets the offspring one by one. `in_decimals` follows
the number of ones with the textbook formulas, in so many digits that they may cancel.
"""

import math
from collections import Counter
from decimal import Decimal, localcontext
from functools import cache

import numpy as np

import onell


def power_law(beta, limit):
    weights = {i: i**-beta for i in range(1, limit + 1)}
    return [(i, weight / sum(weights.values())) for i, weight in weights.items()]


def choices(algorithm, n, gap):
    """Every (probability, λ, p, c) of an iteration. RLS has no p, and the EAs have no c."""
    limit = getattr(algorithm, "limit", 1)
    limit = math.ceil({"n": n, "sqrt": n**0.5, "log": 2 * math.log(n + 1)}.get(limit, limit))
    match algorithm:
        case onell.RLS():
            return [(1, 1, None, None)]
        case onell.OnePlusOneEA(rate=rate):
            return [(1, 1, min(rate / n, 1), None)]
        case onell.FastEA(beta=beta):
            return [(w, 1, rate / n, None) for rate, w in power_law(beta, max(1, n // 2))]
        case onell.DoubleFastGA():
            return [
                (v * w, lam, math.sqrt(s / n), math.sqrt(s / n))
                for lam, v in power_law(algorithm.beta_lambda, limit)
                for s, w in power_law(algorithm.beta_s, n)
            ]
        case onell.LazyGA():
            return [
                (u * v * w, lam, p / math.sqrt(n), c / math.sqrt(n))
                for lam, u in power_law(algorithm.beta_lambda, limit)
                for p, v in power_law(algorithm.beta_p, math.isqrt(n))
                for c, w in power_law(algorithm.beta_c, math.isqrt(n))
            ]
        case onell.FastGA(beta=beta):
            lams = power_law(beta, min(limit, n))
        case onell.StaticGA(lam=lam):
            lams = [(min(lam, n), 1)]
        case onell.FitnessDependentGA():
            lams = [(min(max(math.sqrt(n / gap), 1), n), 1)]
    rounded = {"down": math.floor, "up": math.ceil, "nearest": lambda lam: math.floor(lam + 0.5)}
    return [(w, rounded[algorithm.rounding](lam), lam / n, 1 / lam) for lam, w in lams]


def _best_of(count, chance, fitness):
    """The law of the first best of `count` independent draws from `chance`."""
    beats = fitness[:, None] > fitness
    best = chance
    for _ in range(count - 1):
        best = chance * (beats @ best) + best * (chance @ ~beats)
    return best


def string_steps(algorithm, problem):
    """[parent, next parent], the cost of an iteration, the fitness, and the strings.

    A string is an integer. An iteration that evaluates an optimum leads to an optimum.
    """
    n = problem.n
    strings = np.arange(2**n)
    bits = strings[:, None] >> np.arange(n) & 1
    ones, values = bits.sum(axis=1), [problem(x) for x in bits]
    fitness = np.array([sorted(set(values)).index(value) for value in values])
    optimal = fitness == fitness.max()
    practical = getattr(algorithm, "counting", "practical") == "practical"
    steps, costs = np.zeros((2**n, 2**n)), np.zeros(2**n)

    def crossover(x, mutant, lam, c):
        """The law of the string that faces the parent, and the mean number of evaluations."""
        taken, flips = ones[strings ^ x], ones[mutant ^ x]
        between = (strings ^ x) & ~(mutant ^ x) == 0
        child = between * c**taken * (1 - c) ** np.maximum(flips - taken, 0)
        rivals = fitness.copy()
        if practical:
            child[x] = 0
            child /= child.sum()
            if algorithm.keep_mutant:
                rivals[mutant] = -1
        best = _best_of(lam, child, rivals)
        if algorithm.keep_mutant or optimal[mutant]:
            lost = best * (rivals < fitness[mutant])
            best = best - lost
            best[mutant] += lost.sum()
        return best, lam * (1 - practical * child[mutant])

    for x in np.flatnonzero(~optimal):
        away = ones[strings ^ x]
        for weight, lam, p, c in choices(algorithm, n, max(values) - values[x]):
            mutation = 1.0 * (away == 1) if p is None else p**away * (1 - p) ** (n - away)
            mutation[x] *= not practical
            mutation *= weight / mutation.sum()
            costs[x] += weight * lam
            if c is None:
                steps[x] += mutation
                continue
            for flips in np.unique(away[mutation > 0]):
                shell = mutation * (away == flips)
                winners = shell.sum() * _best_of(lam, shell / shell.sum(), fitness)
                for mutant in np.flatnonzero(winners):
                    best, evaluations = crossover(x, mutant, lam, c)
                    steps[x] += winners[mutant] * best
                    costs[x] += winners[mutant] * evaluations
        steps[x, fitness < fitness[x]] = steps[x, x] = 0
        steps[x, x] = 1 - steps[x].sum()
    return steps, costs, fitness, bits


def over_strings(algorithm, problem):
    """{distance or None: (evaluations, iterations, probability of progress)}."""
    steps, costs, fitness, bits = string_steps(algorithm, problem)
    live = fitness < fitness.max()
    totals = np.zeros((len(bits), 3))
    each = np.column_stack([costs, np.ones(len(bits))])[live]
    totals[live, :2] = np.linalg.solve(np.eye(live.sum()) - steps[np.ix_(live, live)], each)
    totals[:, 0] += 1
    totals[:, 2] = (steps * (fitness > fitness[:, None])).sum(axis=1)
    away = (bits != (np.arange(problem.n) < problem._best_ones)).sum(axis=1)
    means = {d: totals[away == d].mean(axis=0) for d in range(problem.n + 1)}
    return {None: totals.mean(axis=0), **means}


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
