"""The algorithms as their definitions read, on Python integers as strings. Slow, and plain."""

import math

import onell


def power_law(rng, beta, limit):
    values = range(1, limit + 1)
    return rng.choices(values, [i**-beta for i in values])[0]


def coins(rng, positions, p, at_least_one):
    while True:
        heads = [i for i in positions if rng.random() < p]
        if heads or not at_least_one:
            return heads


def flipped(x, positions):
    return x ^ sum(1 << i for i in positions)


def choose(a, n, rng, lam, improved, gap):
    """λ, p and c. `lam` is None in the first iteration."""
    limit = getattr(a, "limit", "n")
    limit = {"n": n, "sqrt": n**0.5, "log": 2 * math.log(n + 1)}.get(limit, limit)
    match a:
        case onell.DoubleFastGA():
            rate = math.sqrt(power_law(rng, a.beta_s, n) / n)
            return power_law(rng, a.beta_lambda, math.ceil(limit)), rate, rate
        case onell.LazyGA():
            p, c = (power_law(rng, b, math.isqrt(n)) / n**0.5 for b in (a.beta_p, a.beta_c))
            return power_law(rng, a.beta_lambda, math.ceil(limit)), p, c
        case onell.FastGA():
            lam = power_law(rng, a.beta, min(math.ceil(limit), n))
        case onell.StaticGA():
            lam = a.lam
        case onell.FitnessDependentGA():
            lam = max(1, math.sqrt(n / gap))
        case onell.OneFifthGA() if improved:
            lam = max(1, lam / a.factor)
        case onell.OneFifthGA() if lam is None or (a.reset and lam == min(limit, n)):
            lam = 1
        case onell.OneFifthGA():
            lam = min(lam * a.factor**0.25, limit)
    lam = min(lam, n)
    return lam, lam / n, 1 / lam


def run(a, f, n, optimum, rng):
    """Evaluations, iterations and found_at of one run to the optimum."""
    values = []
    practical = getattr(a, "counting", None) == "practical"

    def evaluated(x):
        values.append(f(x))
        return values[-1], x

    def best(pairs):
        top = max(value for value, _ in pairs)
        return rng.choice([pair for pair in pairs if pair[0] == top])

    def offspring_of_ga(lam, p, c):
        size = {"down": math.floor(lam), "up": math.ceil(lam), "nearest": math.floor(lam + 0.5)}
        offspring = range(size[a.rounding])
        flips = len(coins(rng, range(n), p, practical))
        mutant = best([evaluated(flipped(x, rng.sample(range(n), flips))) for _ in offspring])
        differences = [i for i in range(n) if (x ^ mutant[1]) >> i & 1]
        children = []
        for _ in offspring:
            child = flipped(x, coins(rng, differences, c, practical))
            if not practical or child != mutant[1]:
                children.append(evaluated(child))
            elif not a.keep_mutant:
                children.append(mutant)
        if a.keep_mutant and (not children or mutant[0] > best(children)[0]):
            return mutant
        return best(children)

    fitness, x = evaluated(rng.getrandbits(n))
    iterations, seen, lam, improved = 0, 0, None, False
    gained_at = 1
    while optimum not in values[seen:]:
        seen = len(values)
        if a.restart and seen - gained_at >= a.restart * n:
            fitness, x = evaluated(rng.getrandbits(n))
            gained_at, lam, improved = seen + 1, None, False
            continue
        iterations += 1
        if isinstance(a, onell.RLS):
            y = evaluated(flipped(x, [rng.randrange(n)]))
        elif isinstance(a, onell.OnePlusOneEA | onell.FastEA):
            rate = getattr(a, "rate", None) or power_law(rng, a.beta, max(1, n // 2))
            y = evaluated(flipped(x, coins(rng, range(n), rate / n, practical)))
        else:
            lam, p, c = choose(a, n, rng, lam, improved, optimum - fitness)
            y = offspring_of_ga(lam, p, c)
        improved = y[0] > fitness
        gained_at = len(values) if improved else gained_at
        if y[0] >= fitness:
            fitness, x = y
    return len(values), iterations, values.index(optimum) + 1
