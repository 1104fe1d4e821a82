# Single kernels as Python functions, so that the tests can compare each with an outside reference.

def probe_words(words, int64_t count):
    cdef Rng rng = seeded(words)
    return np.array([random_word(&rng) for _ in range(count)], np.uint64)


def probe_binomial(words, int64_t size, double p, int least, int64_t count):
    cdef Rng rng = seeded(words)
    cdef Binomial binomial
    set_binomial(&binomial, size, p, least)
    return np.array([draw_binomial(&binomial, &rng) for _ in range(count)])


def probe_hypergeometric(
    words, int64_t total, int64_t good, int64_t draws, bint tabulate, int64_t count
):
    cdef Rng rng = seeded(words)
    cdef HypergeometricTable table = HypergeometricTable()
    if not tabulate:
        return np.array([draw_hypergeometric(&rng, total, good, draws) for _ in range(count)])
    if not table.fill(total, good, draws, count):
        raise ValueError("this distribution is too wide for a table")
    return np.array([table.draw(&rng) for _ in range(count)])


def probe_best_of(
    words, int64_t total, int64_t good, int64_t draws, int64_t offspring, int64_t count
):
    """Rows of the best of so many hypergeometrics, how many come before it, and their best."""
    cdef Rng rng = seeded(words)
    cdef Distribution distribution = Distribution()
    distribution.set_hypergeometric(total, good, draws, NEGLIGIBLE / offspring)
    rows = []
    for _ in range(count):
        best = distribution.best_of(offspring, uniform(&rng))
        before = distribution.draws_before(best, offspring, &rng)
        rows.append((best, before, distribution.best_below(best, before, &rng) if before else -1))
    return np.array(rows)


def probe_alias(weights):
    """The chance of each index, as the cells of their table give it."""
    cdef AliasTable table = AliasTable(NULL, 0)
    cdef uint32_t[::1] indices = np.arange(len(weights), dtype=np.uint32)
    cdef double[::1] room = np.tile(weights, 2)
    set_alias(&table, &indices[0], &room[0], len(weights))
    chances = [0] * len(weights)
    for cell in range(1 << table.bits):
        chances[table.cells[cell].values[0]] += table.cells[cell].threshold
        chances[table.cells[cell].values[1]] += 2**64 - <object>table.cells[cell].threshold
    free(table.cells)
    return np.array([chance / 2**(64 + <object>table.bits) for chance in chances])


def probe_ratio_of_uniforms(parameters, values):
    """ln(P(k) / P(mode)) for each k, the mode, and the centre and the width of the hat."""
    cdef RatioOfUniforms sampler
    if len(parameters) == 2:
        sampler = binomial_sampler(parameters[0], parameters[1])
    else:
        sampler = hypergeometric_sampler(parameters[0], parameters[1], parameters[2])
    heights = np.array([log_height(&sampler, k - sampler.mode) for k in values])
    return heights, sampler.mode, sampler.offset + 0.5, hat_width(&sampler)


def probe_power_law(words, PowerLaw power_law not None, int64_t count):
    cdef Rng rng = seeded(words)
    return np.array([power_law.draw(&rng) for _ in range(count)])
