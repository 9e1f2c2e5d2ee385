/* The weekly solver's loops that must vectorise. They are in C because Cython cannot ask for one
 * copy of a function per instruction set. Lengths are multiples of LANES, and every sum keeps LANES
 * partial sums in a fixed order, so all copies give the same bits. */
#ifndef INRC2_VECTOR_H
#define INRC2_VECTOR_H

#include <stdint.h>
#include <string.h>

#include "portable.h"

#define LANES 8

#ifdef GNU_C
typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));
typedef float Eight __attribute__((vector_size(32), aligned(4), may_alias));
#endif

/* out = the sum of weights[k] * rows[k]. Returns out's product with `other`, if there is one. */
INLINE double combine_body(double *out, const double **rows, const double *weights, int count,
                         int length, const double *other) {
#ifdef GNU_C
    Four low = {0}, high = {0};
    int i = 0;
    for (; i + 2 * LANES <= length; i += 2 * LANES) {
        Four a = {0}, b = {0}, c = {0}, d = {0}, *to = (Four *)(out + i);
        for (int k = 0; k < count; k++) {
            const Four *path = (const Four *)(rows[k] + i);
            a += weights[k] * path[0], b += weights[k] * path[1];
            c += weights[k] * path[2], d += weights[k] * path[3];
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
            const Four *path = (const Four *)(rows[k] + i);
            a += weights[k] * path[0], b += weights[k] * path[1];
        }
        to[0] = a, to[1] = b;
        if (other) low += a * *(const Four *)(other + i), high += b * *(const Four *)(other + i + 4);
    }
    low += high;
    return (low[0] + low[2]) + (low[1] + low[3]);
#else
    double sum[LANES] = {0};
    for (int i = 0; i < length; i += LANES) {
        double part[LANES] = {0};
        for (int k = 0; k < count; k++)
            for (int j = 0; j < LANES; j++) part[j] += weights[k] * rows[k][i + j];
        memcpy(out + i, part, sizeof part);
    }
    for (int i = 0; other && i < length; i += 2 * LANES)
        for (int j = 0; j < LANES; j++) {
            double pair = out[i + j] * other[i + j];
            if (i + LANES < length) pair += out[i + LANES + j] * other[i + LANES + j];
            sum[j] += pair;
        }
    return ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]));
#endif
}
WITH_AVX2(double, combine,
          (double *out, const double **rows, const double *weights, int count, int length,
           const double *other),
          (out, rows, weights, count, length, other))

/* Multiplies by positive normal numbers, keeping the binary exponents apart so nothing underflows. */
INLINE int multiply_apart_body(double *restrict mantissas, int64_t *restrict exponents,
                             const double *restrict factors, int length) {
    for (int i = 0; i < length; i++) {
        uint64_t bits;
        double mantissa;
        memcpy(&bits, factors + i, sizeof bits);
        exponents[i] += (int64_t)(bits >> 52) - 1023;
        bits = (bits & 0xFFFFFFFFFFFFFull) | 0x3FF0000000000000ull;
        memcpy(&mantissa, &bits, sizeof bits);
        mantissas[i] *= mantissa;
    }
    return 0; /* Standard C cannot pass on a void result. */
}
WITH_AVX2(int, multiply_apart,
          (double *mantissas, int64_t *exponents, const double *factors, int length),
          (mantissas, exponents, factors, length))

/* How much half the squared length of `excess` grows when a0 becomes a1 and b0 becomes b1. */
INLINE float square_growth_body(const float *excess, const float *a0, const float *a1,
                              const float *b0, const float *b1, int length) {
#ifdef GNU_C
    Eight sum = {0};
    for (int i = 0; i < length; i += LANES) {
        Eight step = (*(const Eight *)(a1 + i) - *(const Eight *)(a0 + i))
                   + (*(const Eight *)(b1 + i) - *(const Eight *)(b0 + i));
        sum += step * (*(const Eight *)(excess + i) + 0.5f * step);
    }
#else
    float sum[LANES] = {0};
    for (int i = 0; i < length; i += LANES)
        for (int j = 0; j < LANES; j++) {
            float step = (a1[i + j] - a0[i + j]) + (b1[i + j] - b0[i + j]);
            sum[j] += step * (excess[i + j] + 0.5f * step);
        }
#endif
    return ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]));
}
WITH_AVX2(float, square_growth,
          (const float *excess, const float *a0, const float *a1, const float *b0, const float *b1,
           int length),
          (excess, a0, a1, b0, b1, length))

#endif
