/* All that depends on the compiler. INRC2_PLAIN_C asks any compiler for standard C alone. */
#ifndef INRC2_PORTABLE_H
#define INRC2_PORTABLE_H

#include <stdint.h>

#if defined(__GNUC__) && !defined(INRC2_PLAIN_C)
#define GNU_C 1
/* GCC on Windows does not align the stack for wide vectors. */
#if defined(__x86_64__) && !defined(_WIN32)
#define X86_DISPATCH 1
#endif
#endif

/* Defines `name` from `name_body`, with a copy for AVX2 that is chosen at run time. */
#ifdef X86_DISPATCH
#define BODY __attribute__((always_inline)) static inline
#define WITH_AVX2(Result, name, parameters, arguments)                                          \
    __attribute__((target("avx2"))) static inline Result name##_avx2 parameters {               \
        return name##_body arguments;                                                           \
    }                                                                                           \
    static inline Result name parameters {                                                      \
        return __builtin_cpu_supports("avx2") ? name##_avx2 arguments : name##_body arguments;  \
    }
#else
#define BODY static inline
#define WITH_AVX2(Result, name, parameters, arguments) \
    static inline Result name parameters { return name##_body arguments; }
#endif

/* The index of the lowest 1 in `bits`, which is not 0. */
static inline int lowest_bit(uint64_t bits) {
#ifdef GNU_C
    return __builtin_ctzll(bits);
#else
    /* Counts the ones below it, in pairs, nibbles and bytes. */
    bits = ~bits & (bits - 1);
    bits -= (bits >> 1) & 0x5555555555555555ull;
    bits = (bits & 0x3333333333333333ull) + ((bits >> 2) & 0x3333333333333333ull);
    return (int)((((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0Full) * 0x0101010101010101ull) >> 56);
#endif
}

#endif
