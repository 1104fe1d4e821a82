/* A weighted Ising ring: the sum of the weights of the neighbours that are equal.
   Edge i joins bits i and i + 1. `data` points to the n weights. ring.py builds and runs this. */
#include <stdint.h>

static double edge(const uint8_t *x, intptr_t n, const double *weights, intptr_t i) {
    return x[i] == x[(i + 1) % n] ? weights[i] : 0;
}

double f(uint8_t *x, intptr_t n, void *data) {
    double total = 0;
    for (intptr_t i = 0; i < n; i++) total += edge(x, n, data, i);
    return total;
}

/* One flip after another, so that each sees those before it. C may do that in x itself, as long as
   it leaves x as it found it. */
double delta(uint8_t *x, intptr_t n, uint32_t *flips, intptr_t count, void *data) {
    double total = 0;
    for (intptr_t k = 0; k < count; k++) {
        intptr_t i = flips[k], left = (i + n - 1) % n;
        total -= edge(x, n, data, left) + edge(x, n, data, i);
        x[i] ^= 1;
        total += edge(x, n, data, left) + edge(x, n, data, i);
    }
    for (intptr_t k = 0; k < count; k++) x[flips[k]] ^= 1;
    return total;
}
