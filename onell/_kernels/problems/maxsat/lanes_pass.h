/* One pass over clauses for many strings at once: a string in each bit (lane) of a vector.
 *
 * A row of `table` holds one variable of all the strings, so a clause is an AND of rows. The
 * falsified weight is summed in binary, a vector for each digit (plane), by trees of carry-save
 * adders: about two instructions a clause for each bit that the weights use.
 *
 * lanes.h defines PASS, WORDS and TARGET. Without `starts`, every clause has three literals. The
 * first `used` lanes are added to `lost`; their sums must fit in `planes` bits.
 */
#define BLOCK_BITS 5
#define BLOCK (1 << BLOCK_BITS)

TARGET static void PASS(const uint64_t *table, const uint32_t *literals, const uint32_t *starts,
                        const char *weights, ptrdiff_t stride, int64_t clauses, int planes,
                        int used, int64_t *lost) {
#if WORDS > 1
    typedef uint64_t vector __attribute__((vector_size(8 * WORDS), may_alias));
#else
    typedef uint64_t vector;
#endif
    const vector *rows = (const vector *)table, none = {0}, signs[2] = {~none, none};
    vector sum[64 + BLOCK_BITS], falsified[BLOCK], addend[BLOCK];
    uint64_t weight[BLOCK] = {0}, words[WORDS];
    memset(sum, 0, sizeof sum);

    for (int64_t first = 0; first < clauses; first += BLOCK) {
        int size = clauses - first < BLOCK ? (int)(clauses - first) : BLOCK;
        uint64_t in_any = 0, in_all = ~(uint64_t)0;
        /* Rows are asked for early. No clause is empty, so two more blocks have the literals. */
        const int64_t ahead = clauses - first < 3 * BLOCK ? 0 : 3 * BLOCK / 2;
#define FALSE_IN(i)                                     \
    (ONELL_PREFETCH(&rows[literals[(i) + ahead] >> 1]), \
     rows[literals[i] >> 1] ^ signs[literals[i] & 1])
        if (starts) {
            for (int c = 0; c < size; c++) {
                uint32_t length = starts[first + c + 1] - starts[first + c];
                vector all = ~none;
                for (uint32_t i = 0; i < length; i++) all &= FALSE_IN(i);
                falsified[c] = all;
                literals += length;
            }
        } else {
            for (int c = 0; c < size; c++, literals += 3)
                falsified[c] = FALSE_IN(0) & FALSE_IN(1) & FALSE_IN(2);
        }
#undef FALSE_IN
        for (int c = size; c < BLOCK; c++) falsified[c] = none;
        for (int c = 0; c < (stride ? size : 1); c++) {
            weight[c] = *(const uint64_t *)(weights + (first + c) * stride);
            in_any |= weight[c];
            in_all &= weight[c];
        }

        for (; in_any; in_any &= in_any - 1) {
            int plane = onell_lowest_one(in_any);
            const vector *from = falsified;
            if (!(in_all >> plane & 1)) {
                for (int c = 0; c < BLOCK; c++)
                    addend[c] = falsified[c] & (0 - (weight[c] >> plane & 1));
                from = addend;
            }
            for (int pairs = BLOCK / 2; pairs; pairs /= 2, plane++, from = addend) {
                vector digit = sum[plane];
                for (int c = 0; c < pairs; c++) {
                    vector a = from[2 * c], b = from[2 * c + 1];
                    addend[c] = (a & b) | ((a ^ b) & digit);
                    digit ^= a ^ b;
                }
                sum[plane] = digit;
            }
            for (vector carry = addend[0]; plane < planes; plane++) {
                vector digit = sum[plane];
                sum[plane] = digit ^ carry;
                carry &= digit;
            }
        }
    }

    for (int plane = 0; plane < planes; plane++) {
        memcpy(words, &sum[plane], sizeof words);
        for (int lane = 0; lane < used; lane++)
            lost[lane] += (int64_t)((words[lane >> 6] >> (lane & 63) & 1) << plane);
    }
}

#undef BLOCK
#undef BLOCK_BITS
#undef PASS
#undef WORDS
#undef TARGET
