"""The algorithms as their definitions read, on Python integers as strings. Slow, and plain."""

import math

import onell


def power_law(rng, beta, limit):
    values = range(1, limit + 1)
    return rng.choices(values, [i**-beta for i in values])[0]


def coins(rng, positions, p, if_none="keep"):
    """`if_none` says what becomes of a draw with no heads."""
    while True:
        heads = [i for i in positions if rng.random() < p]
        if heads or if_none == "keep":
            return heads
        if if_none == "shift":
            return [rng.choice(positions)]


def flipped(x, positions):
    return x ^ sum(1 << i for i in positions)


def choose(a, n, rng, lam, improved, fitness, gap):
    """λ, children, p and c. `lam` is None in the first iteration."""
    limit = getattr(a, "limit", "n")
    limit = {"n": n, "sqrt": n**0.5, "log": 2 * math.log(n + 1)}.get(limit, limit)
    match a:
        case onell.DoubleFastGA():
            rate = math.sqrt(power_law(rng, a.beta_s, n) / n)
            return *2 * [power_law(rng, a.beta_lambda, math.ceil(limit))], rate, rate
        case onell.LazyGA():
            p, c = (power_law(rng, b, math.isqrt(n)) / n**0.5 for b in (a.beta_p, a.beta_c))
            return *2 * [power_law(rng, a.beta_lambda, math.ceil(limit))], p, c
        case onell.PolicyGA():
            return a.lam[fitness], a.children[fitness], a.p[fitness], a.c[fitness]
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
            lam = min(lam * (a.growth or a.factor**0.25), limit)
    lam = min(lam, n)
    return lam, max(1, a.children_scale * lam), a.p_scale * lam / n, a.c_scale / lam


def run(a, f, n, optimum, rng):
    """Evaluations, iterations and found_at of one run to the optimum."""
    values = []
    counting = getattr(a, "counting", "textbook")
    no_flips = {"practical": "redraw", "skip": "redraw", "shift": "shift"}.get(counting, "keep")

    def evaluated(x):
        values.append(f(x))
        return values[-1], x

    def best(pairs):
        top = max(value for value, _ in pairs)
        return rng.choice([pair for pair in pairs if pair[0] == top])

    def rounded(lam):
        at_random = math.floor(lam + rng.random())
        sizes = {"down": math.floor(lam), "up": math.ceil(lam), "nearest": math.floor(lam + 0.5)}
        return range(sizes.get(a.rounding, at_random))

    def offspring_of_ga(lam, size, p, c):
        flips = len(coins(rng, range(n), p, no_flips))
        mutant = best([evaluated(flipped(x, rng.sample(range(n), flips))) for _ in rounded(lam)])
        differences = [i for i in range(n) if (x ^ mutant[1]) >> i & 1]
        children = []
        for _ in rounded(size):
            taken = coins(rng, differences, c, "keep" if counting == "skip" else no_flips)
            child = flipped(x, taken)
            if counting == "textbook" or child not in (x, mutant[1]):
                children.append(evaluated(child))
            elif child == x:
                children.append((fitness, x))
            elif counting == "skip" or not a.keep_mutant:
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
            y = evaluated(flipped(x, rng.sample(range(n), a.flips)))
        elif isinstance(a, onell.OnePlusOneEA | onell.OnePlusLambdaEA | onell.FastEA):
            rate = getattr(a, "rate", None) or power_law(rng, a.beta, a.limit or max(1, n // 2))
            mutants = (
                coins(rng, range(n), rate / n, no_flips) for _ in range(getattr(a, "lam", 1))
            )
            y = best([evaluated(flipped(x, flips)) for flips in mutants])
        else:
            lam, *others = choose(a, n, rng, lam, improved, fitness, optimum - fitness)
            y = offspring_of_ga(lam, *others)
        improved = y[0] > fitness
        gained_at = len(values) if improved else gained_at
        if y[0] >= fitness:
            fitness, x = y
    return len(values), iterations, values.index(optimum) + 1
