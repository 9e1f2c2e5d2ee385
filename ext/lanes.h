/* One day of the row finder's dynamic program, for each instruction set.
 *
 * A node is a vector of lanes: the cost to go, for each combination of a nurse's counts. Narrow
 * lanes are 16-bit and saturate, so every path gives the same bits. Wide lanes are doubles. */
#ifndef INRC2_LANES_H
#define INRC2_LANES_H

#include <stdint.h>
#include <string.h>

#include "portable.h"

#define BLOCK 32 /* A node's lanes are a multiple of this. */
#define SATURATED 65535

/* The states that one value leads to, with equal counts. Each becomes a leaf. */
typedef struct {
    int32_t value, tally, stop; /* `stop` ends the entry's range in `targets`. */
} Entry;

/* The cheaper of two leaves or earlier merges, each at a cost. Places count lanes. */
typedef struct {
    int32_t a, b;
    uint32_t narrow_a, narrow_b; /* In both halves, as a 32-bit broadcast is the cheaper one. */
    double wide_a, wide_b;
} Merge;

/* The last `states` merges are the day's nodes. Those before them are shared by several. */
typedef struct {
    int32_t entry_count, shared, states, width;
    const Entry *entries;
    const int32_t *targets;
    const Merge *merges;
} Program;

/* `shifts` and `masks` are by tally: how far the lanes move, and which leave the corridor.
 * WIDTH and USED are constants for nodes of one block, whose inner loops then vanish. */
#define DAY(Lane, Vector, STEP, WIDTH, USED, LOAD, STORE, ADD, MIN, SPREAD, PRICE, COST)       \
    const int width = WIDTH, length = USED;                                                    \
    const Program own = *program; /* A copy, which no store can be thought to change. */       \
    const int32_t *target = own.targets;                                                       \
    const Merge *merge = own.merges;                                                           \
    Lane *to = scratch;                                                                        \
    for (int e = 0; e < own.entry_count; e++) {                                                \
        const Entry entry = own.entries[e];                                                    \
        const Lane *from = after + shifts[entry.tally], *mask = masks + entry.tally * width;   \
        const Vector price = PRICE(prices[entry.value]);                                       \
        const Vector first = ADD(LOAD(mask), price);                                           \
        for (const int32_t *stop = own.targets + entry.stop; target < stop; target++) {        \
            const Lane *node = from + *target;                                                 \
            for (int i = 0; i < length; i += STEP)                                             \
                STORE(to + i, ADD(LOAD(node + i),                                              \
                                  STEP > 1 && !i ? first : ADD(LOAD(mask + i), price)));       \
            to += width;                                                                       \
        }                                                                                      \
    }                                                                                          \
    for (int part = 0; part < 2; part++, to = nodes) {                                         \
        const Merge *stop = merge + (part ? own.states : own.shared);                          \
        for (; merge < stop; merge++, to += width) {                                           \
            const Lane *a = scratch + merge->a, *b = scratch + merge->b;                       \
            const Vector cost_a = SPREAD(merge->COST##_a), cost_b = SPREAD(merge->COST##_b);   \
            for (int i = 0; i < length; i += STEP)                                             \
                STORE(to + i, MIN(ADD(LOAD(a + i), cost_a), ADD(LOAD(b + i), cost_b)));        \
        }                                                                                      \
    }

/* Only the first `used` lanes, a multiple of BLOCK, are computed. */
#define PARAMETERS(Lane)                                                                       \
    const Program *program, int used, const Lane *prices, const int32_t *shifts,               \
        const Lane *masks, const Lane *after, Lane *scratch, Lane *nodes
#define ARGUMENTS program, used, prices, shifts, masks, after, scratch, nodes

#define NARROW_DAY(Vector, STEP, ...)                                                          \
    if (program->width == BLOCK) {                                                             \
        EXPAND(DAY(uint16_t, Vector, STEP, BLOCK, BLOCK, __VA_ARGS__, narrow))                 \
    } else {                                                                                   \
        EXPAND(DAY(uint16_t, Vector, STEP, program->width, used, __VA_ARGS__, narrow))         \
    }
#define EXPAND(code) code /* MSVC would pass __VA_ARGS__ on as one argument. */

#define PLAIN_LOAD(from) (*(from))
#define PLAIN_STORE(to, lane) (*(to) = (lane))
#define PLAIN_ADD(a, b) ((a) + (b))

static inline double wide_min(double a, double b) { return a < b ? a : b; }

/* A block of lanes in plain C. Compilers turn these loops into the processor's own vectors. */
typedef struct {
    uint16_t lane[BLOCK];
} Narrow;

#define EACH_LANE(expression)                                                \
    Narrow result;                                                           \
    for (int i = 0; i < BLOCK; i++) result.lane[i] = (uint16_t)(expression); \
    return result;

static inline uint16_t lesser(uint16_t a, uint16_t b) { return a < b ? a : b; }
static inline Narrow narrow_load(const uint16_t *from) { EACH_LANE(from[i]) }
static inline Narrow narrow_spread(uint32_t cost) { EACH_LANE(cost) }
static inline Narrow narrow_min(Narrow a, Narrow b) { EACH_LANE(lesser(a.lane[i], b.lane[i])) }
static inline Narrow narrow_add(Narrow a, Narrow b) {
    EACH_LANE(lesser(a.lane[i], (uint16_t)~b.lane[i]) + b.lane[i])
}
static inline void narrow_store(uint16_t *to, Narrow lanes) { memcpy(to, &lanes, sizeof lanes); }

BODY int wide_day_body(PARAMETERS(double)) {
    DAY(double, double, 1, program->width, used, PLAIN_LOAD, PLAIN_STORE, PLAIN_ADD, wide_min,
        (double), (double), wide)
    return 0;
}
WITH_AVX2(int, wide_day, (PARAMETERS(double)), (ARGUMENTS))

static inline void plain_day(PARAMETERS(uint16_t)) {
    NARROW_DAY(Narrow, BLOCK, narrow_load, narrow_store, narrow_add, narrow_min, narrow_spread,
               narrow_spread)
}

#ifdef X86_DISPATCH
#include <immintrin.h>

#define LOAD_256(from) _mm256_loadu_si256((const __m256i *)(from))
#define STORE_256(to, lanes) _mm256_storeu_si256((__m256i *)(to), lanes)

__attribute__((target("avx2"))) static inline void avx2_day(PARAMETERS(uint16_t)) {
    NARROW_DAY(__m256i, 16, LOAD_256, STORE_256, _mm256_adds_epu16, _mm256_min_epu16,
               _mm256_set1_epi32, _mm256_set1_epi16)
}

__attribute__((target("avx512bw"))) static inline void avx512_day(PARAMETERS(uint16_t)) {
    NARROW_DAY(__m512i, 32, _mm512_loadu_si512, _mm512_storeu_si512, _mm512_adds_epu16,
               _mm512_min_epu16, _mm512_set1_epi32, _mm512_set1_epi16)
}
#endif

/* 0 is plain C, 1 AVX2 and 2 AVX-512. */
static inline int best_instruction_set(void) {
#ifdef X86_DISPATCH
    return __builtin_cpu_supports("avx512bw") ? 2 : __builtin_cpu_supports("avx2") != 0;
#else
    return 0;
#endif
}

static inline void narrow_day(int instruction_set, PARAMETERS(uint16_t)) {
#ifdef X86_DISPATCH
    if (instruction_set) {
        (instruction_set == 2 ? avx512_day : avx2_day)(ARGUMENTS);
        return;
    }
#endif
    plain_day(ARGUMENTS);
}

#endif
