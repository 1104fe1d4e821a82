# Windows on single kernels, through which the tests hold each against an outside reference.

def probe_words(words, int64_t count):
    cdef Rng rng = seeded(words)
    return np.array([random_word(&rng) for _ in range(count)], np.uint64)


def probe_binomial(words, int64_t size, double p, int least, int64_t count):
    cdef Rng rng = seeded(words)
    cdef Binomial law
    set_binomial(&law, size, p, least)
    return np.array([draw_binomial(&law, &rng) for _ in range(count)])


def probe_hypergeometric(
    words, int64_t total, int64_t good, int64_t draws, bint tabulate, int64_t count
):
    cdef Rng rng = seeded(words)
    cdef Urn urn = Urn()
    if not tabulate:
        return np.array([draw_hypergeometric(&rng, total, good, draws) for _ in range(count)])
    if not urn.fill(total, good, draws, count):
        raise ValueError("this law is too wide for a table")
    return np.array([urn.draw(&rng) for _ in range(count)])


def probe_bell(law, values):
    """ln(P(k) / P(mode)) for each k, the mode, and the centre and the width of the hat."""
    cdef Bell bell
    if len(law) == 2:
        bell = binomial_bell(law[0], law[1])
    else:
        bell = hypergeometric_bell(law[0], law[1], law[2])
    heights = np.array([log_height(&bell, k - bell.mode) for k in values])
    return heights, bell.mode, bell.offset + 0.5, hat_width(&bell)


def probe_power_law(words, PowerLaw law not None, int64_t count):
    cdef Rng rng = seeded(words)
    return np.array([law.draw(&rng) for _ in range(count)])
