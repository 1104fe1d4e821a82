/* The pass of lanes_pass.h, compiled once for each instruction set and chosen at run time. */
#include <stddef.h>
#include <string.h>

#include "portable.h"

typedef void (*onell_pass)(const uint64_t *table, const uint32_t *literals, const uint32_t *starts,
                           const char *weights, ptrdiff_t stride, int64_t clauses, int planes,
                           int used, int64_t *lost);

/* Two words fill a register of SSE2 or NEON. Without vector types, one is a plain integer. */
#if defined(__GNUC__)
#define PORTABLE_WORDS 2
#else
#define PORTABLE_WORDS 1
#endif

#define PASS onell_pass_portable
#define WORDS PORTABLE_WORDS
#define TARGET
#include "lanes_pass.h"

#if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)
#define ONELL_X86 1

#define PASS onell_pass_avx2
#define WORDS 4
#define TARGET __attribute__((target("avx2")))
#include "lanes_pass.h"

#define PASS onell_pass_avx512
#define WORDS 8
#define TARGET __attribute__((target("avx512f")))
#include "lanes_pass.h"
#endif

/* The pass for so many words of lanes, or NULL if this processor has none. */
static onell_pass onell_pass_for(int words) {
#ifdef ONELL_X86
    if (words == 8 && __builtin_cpu_supports("avx512f")) return onell_pass_avx512;
    if (words == 4 && __builtin_cpu_supports("avx2")) return onell_pass_avx2;
#endif
    return words == PORTABLE_WORDS ? onell_pass_portable : NULL;
}
