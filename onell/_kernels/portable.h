/* The few things that compilers spell differently. */
#ifndef ONELL_PORTABLE_H
#define ONELL_PORTABLE_H

#include <stdint.h>
#include <time.h>

#if defined(__GNUC__)
#define ONELL_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define ONELL_NOINLINE __attribute__((noinline))
#define ONELL_PREFETCH(address) __builtin_prefetch(address)
#define ONELL_PREFETCH_FAR(address) __builtin_prefetch(address, 0, 2) /* to the second cache */
#else
#define ONELL_UNLIKELY(condition) (condition)
#define ONELL_NOINLINE
#define ONELL_PREFETCH(address) ((void)(address))
#define ONELL_PREFETCH_FAR(address) ((void)(address))
#endif

/* A kernel marked `inline` must be: the loop is too large for the compiler's own limits. */
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(ONELL_CHECKED)
#undef CYTHON_INLINE
#define CYTHON_INLINE __inline__ __attribute__((always_inline))
#endif

/* A clock that needs no GIL. On Windows it can be set back. */
static inline double onell_seconds(void) {
    struct timespec now;
#ifdef _MSC_VER
    timespec_get(&now, TIME_UTC);
#else
    clock_gettime(CLOCK_MONOTONIC, &now);
#endif
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* By hand, as baseline x86-64 turns the builtin into a library call. */
static inline int onell_count_ones(uint64_t word) {
    word -= (word >> 1) & 0x5555555555555555u;
    word = (word & 0x3333333333333333u) + ((word >> 2) & 0x3333333333333333u);
    return (int)((((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fu) * 0x0101010101010101u) >> 56);
}

/* The position of the lowest one of a word that is not 0. */
static inline int onell_lowest_one(uint64_t word) {
#if defined(__GNUC__)
    return __builtin_ctzll(word);
#else
    return onell_count_ones(~word & (word - 1));
#endif
}

#endif
