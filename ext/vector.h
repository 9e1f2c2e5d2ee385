/* The loops that must vectorise. They are in C because Cython cannot ask for one clone of a
 * function per instruction set. Lengths are multiples of LANES, and every sum keeps LANES partial
 * sums in a fixed order, so all clones give the same bits. */
#include <stdint.h>
#include <string.h>

#define LANES 8

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__)
#define CLONED __attribute__((target_clones("avx512f", "avx2", "default"), unused))
#else
#define CLONED
#endif

/* out = the sum of weights[k] * rows[k] */
CLONED static void combine(double *__restrict out, const double **rows, const double *weights,
                           int count, int length) {
    for (int i = 0; i < length; i += LANES) {
        double sum[LANES] = {0};
        for (int k = 0; k < count; k++) {
            const double *row = rows[k] + i, weight = weights[k];
#pragma GCC unroll 1
            for (int lane = 0; lane < LANES; lane++) sum[lane] += weight * row[lane];
        }
        for (int lane = 0; lane < LANES; lane++) out[i + lane] = sum[lane];
    }
}

/* sums[lane] += a * b, lane by lane */
CLONED static void add_products(double *__restrict sums, const double *__restrict a,
                                const double *__restrict b, int length) {
    for (int i = 0; i < length; i += LANES)
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; lane++) sums[lane] += a[i + lane] * b[i + lane];
}

/* Multiplies by positive normal numbers, keeping the binary exponents apart so nothing underflows. */
CLONED static void multiply_apart(double *__restrict mantissas, int64_t *__restrict exponents,
                                  const double *__restrict factors, int length) {
    for (int i = 0; i < length; i++) {
        uint64_t bits;
        double mantissa;
        memcpy(&bits, factors + i, sizeof bits);
        exponents[i] += (int64_t)(bits >> 52) - 1023;
        bits = (bits & 0xFFFFFFFFFFFFFull) | 0x3FF0000000000000ull;
        memcpy(&mantissa, &bits, sizeof bits);
        mantissas[i] *= mantissa;
    }
}

/* How much half the squared length of `excess` grows when a0 becomes a1 and b0 becomes b1. */
CLONED static float square_growth(const float *excess, const float *a0, const float *a1,
                                  const float *b0, const float *b1, int length) {
    float sum[LANES] = {0};
    for (int i = 0; i < length; i += LANES)
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; lane++) {
            int j = i + lane;
            float step = (a1[j] - a0[j]) + (b1[j] - b0[j]);
            sum[lane] += step * (excess[j] + 0.5f * step);
        }
    return ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]));
}

static inline int lowest_bit(uint64_t bits) {
#ifdef __GNUC__
    return __builtin_ctzll(bits);
#else
    int index = 0;
    for (; !(bits & 1); bits >>= 1) index++;
    return index;
#endif
}
