/* All that depends on the compiler. INRC2_PLAIN_C asks any compiler for standard C alone. */
#ifndef INRC2_PORTABLE_H
#define INRC2_PORTABLE_H

#include <stdint.h>

#ifndef INRC2_PLAIN_C
#ifdef __GNUC__
#define GNU_C 1
#endif
#if defined(__aarch64__) || defined(_M_ARM64)
#define WITH_NEON 1
/* GCC on Windows does not align the stack for wide vectors, so the assembler must not rely on it.
 * setup.py asks for that, and then defines INRC2_UNALIGNED_MOVES. */
#elif defined(_WIN32) && defined(__GNUC__) && !defined(__clang__) && !defined(INRC2_UNALIGNED_MOVES)
#elif defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define WITH_X86 1
#endif
#if defined(WITH_X86) && defined(GNU_C) && !defined(_WIN32)
#define WITH_AVX512 1
#endif
#endif

/* USING lets a function use an instruction set. MSVC needs no such leave for intrinsics. */
#if defined(GNU_C) || (defined(__clang__) && !defined(INRC2_PLAIN_C))
#define INLINE __attribute__((always_inline)) static inline
#define USING(set) __attribute__((target(set)))
#elif defined(_MSC_VER) && !defined(INRC2_PLAIN_C)
#define INLINE static __forceinline
#define USING(set)
#else
#define INLINE static inline
#endif

#if defined(WITH_X86) && defined(_WIN32)
#include <intrin.h>

/* The processor must have it, and the system must save its registers. */
USING("xsave") static inline int asks_for_avx2(void) {
    enum { EAX, EBX, ECX, SAVES = 1 << 27, AVX = 1 << 28, AVX2 = 1 << 5, XMM_AND_YMM = 6 };
    int highest[4], features[4], extended[4];
    __cpuid(highest, 0);
    __cpuid(features, 1);
    if (highest[EAX] < 7 || (features[ECX] & (SAVES | AVX)) != (SAVES | AVX)) return 0;
    __cpuidex(extended, 7, 0);
    return (_xgetbv(0) & XMM_AND_YMM) == XMM_AND_YMM && (extended[EBX] & AVX2);
}

static inline int has_avx2(void) {
    static int known = -1; /* Asking is slow. */
    if (known < 0) known = asks_for_avx2();
    return known;
}
#elif defined(WITH_X86)
static inline int has_avx2(void) { return __builtin_cpu_supports("avx2") != 0; }
#endif

/* Defines `name` from `name_body`, with a copy for AVX2 that is chosen at run time. */
#if defined(WITH_X86) && defined(GNU_C)
#define WITH_AVX2(Result, name, parameters, arguments)                                           \
    USING("avx2") static inline Result name##_avx2 parameters { return name##_body arguments; } \
    static inline Result name parameters {                                                       \
        return has_avx2() ? name##_avx2 arguments : name##_body arguments;                       \
    }
#else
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
