/* The loops that must vectorise. They are in C because Cython cannot ask for one clone of a
 * function per instruction set. Lengths are multiples of LANES, and every sum keeps LANES partial
 * sums in a fixed order, so all clones give the same bits. */
#include <stdint.h>
#include <string.h>

#define LANES 8

#if defined(__x86_64__) && defined(__GLIBC__)
#define CLONED __attribute__((target_clones("avx2", "default"), unused))
#else
#define CLONED __attribute__((unused))
#endif

typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));
typedef float Eight __attribute__((vector_size(32), aligned(4), may_alias));

/* out = the sum of weights[k] * rows[k]. Returns out's product with `other`, if there is one. */
CLONED static double combine(double *out, const double **rows, const double *weights, int count,
                             int length, const double *other) {
    Four low = {0}, high = {0};
    int i = 0;
    for (; i + 2 * LANES <= length; i += 2 * LANES) {
        Four a = {0}, b = {0}, c = {0}, d = {0}, *to = (Four *)(out + i);
        for (int k = 0; k < count; k++) {
            const Four *row = (const Four *)(rows[k] + i);
            a += weights[k] * row[0], b += weights[k] * row[1];
            c += weights[k] * row[2], d += weights[k] * row[3];
        }
        to[0] = a, to[1] = b, to[2] = c, to[3] = d;
        if (other) {
            const Four *with = (const Four *)(other + i);
            low += a * with[0] + c * with[2], high += b * with[1] + d * with[3];
        }
    }
    if (i < length) {
        Four a = {0}, b = {0}, *to = (Four *)(out + i);
        for (int k = 0; k < count; k++) {
            const Four *row = (const Four *)(rows[k] + i);
            a += weights[k] * row[0], b += weights[k] * row[1];
        }
        to[0] = a, to[1] = b;
        if (other) low += a * *(const Four *)(other + i), high += b * *(const Four *)(other + i + 4);
    }
    low += high;
    return (low[0] + low[2]) + (low[1] + low[3]);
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
    Eight sum = {0};
    for (int i = 0; i < length; i += LANES) {
        Eight step = (*(const Eight *)(a1 + i) - *(const Eight *)(a0 + i))
                   + (*(const Eight *)(b1 + i) - *(const Eight *)(b0 + i));
        sum += step * (*(const Eight *)(excess + i) + 0.5f * step);
    }
    return ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]));
}
