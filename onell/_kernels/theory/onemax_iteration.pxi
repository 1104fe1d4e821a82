# The exact outcome of one iteration on OneMax, for the search for the best policy.
#
# It uses no other kernel, so that it and the samplers check each other. It checks its own
# arguments. Most calls take microseconds, so it holds the GIL, and only long ones yield it.

cdef struct Masses:
    double* at      # indexed by the outcome, and valid from low to high
    int64_t low
    int64_t high


cdef void normalise_masses(Masses* row) noexcept nogil:
    cdef double total = 0
    cdef int64_t k
    for k in range(row.low, row.high + 1):
        total += row.at[k]
    total = 1 / total
    for k in range(row.low, row.high + 1):
        row.at[k] *= total


cdef void binomial_masses(Masses* row, int64_t n, double p, int64_t least,
                          double cut) noexcept nogil:
    """Bin(n, p) given at least `least`, outwards from the mode until a mass is under `cut`."""
    cdef int64_t mode = max(least, min(n, <int64_t>((n + 1) * p))), k = mode
    row.at[mode] = 1
    while k < n and row.at[k] > cut:
        row.at[k + 1] = row.at[k] * ((n - k) * p / ((k + 1) * (1 - p)))
        k += 1
    row.high, k = k, mode
    while k > least and row.at[k] > cut:
        row.at[k - 1] = row.at[k] * (k * (1 - p) / ((n - k + 1) * p))
        k -= 1
    row.low = k
    normalise_masses(row)


cdef void hypergeometric_masses(Masses* row, int64_t zeros, int64_t ones, int64_t flips,
                                double cut) noexcept nogil:
    """The same for the number of zeros among so many flipped bits."""
    cdef int64_t mode = (flips + 1) * (zeros + 1) // (zeros + ones + 2), k = mode
    row.at[mode] = 1
    while k < min(zeros, flips) and row.at[k] > cut:
        row.at[k + 1] = row.at[k] * (
            <double>((zeros - k) * (flips - k)) / ((k + 1) * (ones - flips + k + 1)))
        k += 1
    row.high, k = k, mode
    while k > max(0, flips - ones) and row.at[k] > cut:
        row.at[k - 1] = row.at[k] * (
            <double>(k * (ones - flips + k)) / ((zeros - k + 1) * (flips - k + 1)))
        k -= 1
    row.low = k
    normalise_masses(row)


cdef void sum_to_tails(Masses* row) noexcept nogil:
    """P(X = k) becomes P(X ≥ k)."""
    cdef int64_t k
    for k in range(row.high - 1, row.low - 1, -1):
        row.at[k] += row.at[k + 1]


cdef void tails_of_best(const Masses* one, double offspring, double* best) noexcept nogil:
    """1 − (1 − tail)^offspring, by squaring in a form that keeps the digits of a small tail.

    A fraction of `offspring` is the probability of one more.
    """
    cdef int64_t whole = <int64_t>offspring, bit = 1, k
    cdef const double* tail = one.at
    while 2 * bit <= whole:
        bit *= 2
    for k in range(one.low, one.high + 1):
        best[k] = tail[k]
    best[one.high + 1] = 0
    while bit > 1:
        bit >>= 1
        for k in range(one.low, one.high + 1):
            best[k] *= 2 - best[k]
        if whole & bit:
            for k in range(one.low, one.high + 1):
                best[k] += tail[k] * (1 - best[k])
    if offspring > whole:
        for k in range(one.low, one.high + 1):
            best[k] += (offspring - whole) * tail[k] * (1 - best[k])


cdef void tails_of_difference(Masses* out, Masses* good, const Masses* bad,
                              int64_t least) noexcept nogil:
    """P(good − bad ≥ k) from `least` on, and at least for that one. It overwrites `good`."""
    cdef int64_t b, k
    cdef double mass
    sum_to_tails(good)
    for k in range(least, good.low):
        good.at[k] = 1
    out.low, out.high = least, max(least, good.high - bad.low)
    for k in range(out.low, out.high + 1):
        out.at[k] = 0
    for b in range(bad.low, bad.high + 1):
        mass = bad.at[b]
        for k in range(least, good.high - b + 1):
            out.at[k] += mass * good.at[k + b]


cdef int yield_to_python(int64_t* work) except -1:
    """Let other threads and Ctrl-C in, once `work` amounts to some milliseconds."""
    if work[0] > 1 << 24:
        work[0] = 0
        with nogil:
            pass
        PyErr_CheckSignals()
    return 0


def onemax_iteration(const double[::1] remaining, int64_t ones, double mutants, double children,
                     double p, double c, str counting not None, bint keep_mutant, double cut):
    """One iteration from a parent with so many ones, where `remaining` is indexed by the gain.

    Returns the mean evaluations, the probability of a gain, and the sum over the gains of
    probability times `remaining`. Only events with a probability under `cut` each are dropped.
    """
    cdef int64_t zeros = -1 if remaining is None else remaining.shape[0] - 1
    if not (0 < zeros <= 1 << 24 and 0 <= ones <= 1 << 24 and 0 < p <= 1 and 0 < c <= 1
            and 1 <= mutants <= 1 << 25 and 1 <= children <= 1 << 25 and 0 <= cut < 1
            and counting in ("practical", "textbook", "skip", "shift")):
        raise ValueError("an argument of onemax_iteration is out of range")
    cdef bint textbook = counting == "textbook", shift = counting == "shift"
    cdef bint practical = counting == "practical", skip = counting == "skip"
    cdef double[:, ::1] scratch = np.empty((7, zeros + ones + 3))
    cdef Masses flips, mutant, good, bad, child
    flips.at, mutant.at, child.at = &scratch[0, 0], &scratch[1, 0], &scratch[2, 0]
    good.at, bad.at = &scratch[3, 0], &scratch[4, 0]
    cdef double* best_mutant = &scratch[5, 0]
    cdef double* best_child = &scratch[6, 0]
    cdef double counted = 0, progress = 0, after = 0, takes_any, copies, weight, rare, chance
    cdef int64_t ell, g, kept, k, work = 0

    binomial_masses(&flips, zeros + ones, p, practical or skip, cut)
    if shift and flips.low == 0:  # the row reaches 1, as cut < 1
        flips.at[1] += flips.at[0]
    for ell in range(max(1, flips.low), flips.high + 1):
        if not flips.at[ell] > cut:
            continue
        takes_any, copies = -expm1(ell * log1p(-c)), pow(c, ell)
        if ell > 1:  # a child of one flip is the parent or the mutant
            counted += flips.at[ell] * (
                takes_any - copies if skip else 1 - copies / (takes_any if practical else 1))
        hypergeometric_masses(&mutant, zeros, ones, ell, cut / (flips.at[ell] * (mutants + 1)))
        sum_to_tails(&mutant)
        tails_of_best(&mutant, mutants, best_mutant)
        for g in range(max(1, mutant.low), mutant.high + 1):  # the zeros that the winner flips
            work += 16
            yield_to_python(&work)
            weight = flips.at[ell] * (best_mutant[g] - best_mutant[g + 1])
            if not weight > cut:
                continue
            kept = max(0, 2 * g - ell) if keep_mutant or 2 * g - ell == zeros else 0
            rare = cut * takes_any / (weight * (children + 1))
            binomial_masses(&good, g, c, 0, rare)
            work += 8 * (good.high - good.low)
            best_child[kept + 1] = 0
            if good.high > kept or shift:
                binomial_masses(&bad, ell - g, c, 0, rare)
                tails_of_difference(&child, &good, &bad, kept + 1)
                work += (bad.high - bad.low + 8) * (child.high - child.low + 8)
                if practical:
                    for k in range(child.low, child.high + 1):
                        child.at[k] /= takes_any
                elif shift and kept == 0:
                    child.at[1] += (1 - takes_any) * g / ell
                tails_of_best(&child, children, best_child)
                for k in range(child.low, min(child.high, zeros) + 1):
                    chance = weight * (best_child[k] - best_child[k + 1])
                    progress += chance
                    after += chance * remaining[k]
            if kept:
                chance = weight * (1 - best_child[kept + 1])
                progress += chance
                after += chance * remaining[kept]
    return mutants + children * (1 if textbook else counted), progress, after
