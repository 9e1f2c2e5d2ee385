/* The loops of the pricing problem and the shortlists, and the choice of their instruction set.
 *
 * A node is a vector of lanes: the cost to go, for each combination of a nurse's counts. Narrow
 * lanes are 16-bit and saturate, and wide lanes are doubles. Every set gives the same bits. */
#ifndef INRC2_LANES_H
#define INRC2_LANES_H

#include <stdint.h>
#include <string.h>

#include "portable.h"

#define BLOCK 32 /* A node's lanes are a multiple of this. */
#define SATURATED 65535

/* The states that one value leads to, with equal counts. Each becomes a leaf. */
typedef struct {
    int32_t value, increment, stop; /* `stop` ends the entry's range in `targets`. */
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

/* One step on a shortlist. It sets `node` to the cheaper of `so_far` and the way over `next`. */
typedef struct {
    uint16_t node, next, so_far;
    uint16_t next_arc; /* The first that leaves `next`. */
    uint16_t taken;    /* When a path last took it, in the nurse's whole searches. */
    uint16_t day, state;
    uint8_t value, increment;
} Arc;

/* What a walk over arcs must know of the corridor. */
typedef struct {
    int32_t width, values;
    const int32_t *followed; /* [day]: the present path's place in shifts and masks. */
    const int32_t *shifts;
} Corridor;

/* `shifts` and `masks` are by increment: how far the lanes move, and which leave the corridor.
 * A day computes only the first `used` lanes, a multiple of BLOCK. */
#define DAY_PARAMETERS(Lane)                                                                   \
    const Program *program, int used, const Lane *prices, const int32_t *shifts,               \
        const Lane *masks, const Lane *after, Lane *scratch, Lane *nodes
#define WALK_PARAMETERS(Lane)                                                                  \
    const Arc *arc, const Arc *stop, const Lane *costs, const Corridor *corridor,              \
        const Lane *prices, const Lane *masks, Lane *nodes

#include "lanes_plain.h"
#ifdef WITH_X86
#include "lanes_x86.h"
#endif
#ifdef WITH_NEON
#include "lanes_neon.h"
#endif

typedef struct {
    const char *name;
    void (*narrow_day)(DAY_PARAMETERS(uint16_t));
    void (*narrow_walk)(WALK_PARAMETERS(uint16_t));
    void (*wide_day)(DAY_PARAMETERS(double));
    void (*wide_walk)(WALK_PARAMETERS(double));
} Kernels;

/* Those of this build, the fastest last. */
static const Kernels KERNELS[] = {
    {"plain", plain_narrow_day, plain_narrow_walk, plain_wide_day, plain_wide_walk},
#ifdef WITH_NEON
    {"neon", neon_narrow_day, neon_narrow_walk, neon_wide_day, neon_wide_walk},
#endif
#ifdef WITH_X86
    {"avx2", avx2_narrow_day, avx2_narrow_walk, avx2_wide_day, avx2_wide_walk},
#endif
#ifdef WITH_AVX512
    {"avx512", avx512_narrow_day, avx512_narrow_walk, avx2_wide_day, avx2_wide_walk},
#endif
};

/* The last place in KERNELS that this processor can run. */
static inline int best_instruction_set(void) {
#if defined(WITH_AVX512)
    return __builtin_cpu_supports("avx512bw") ? 2 : has_avx2();
#elif defined(WITH_X86)
    return has_avx2();
#elif defined(WITH_NEON)
    return 1;
#else
    return 0;
#endif
}

#endif
