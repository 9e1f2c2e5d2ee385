/* Lanes in NEON, which every 64-bit ARM processor has. */

#include <arm_neon.h>

typedef uint16x8_t neon_narrow_Vector;
#define neon_narrow_load vld1q_u16
#define neon_narrow_store vst1q_u16
#define neon_narrow_add vqaddq_u16
#define neon_narrow_min vminq_u16
#define neon_narrow_spread vdupq_n_u16
#define neon_narrow_spread_cost(cost) vreinterpretq_u16_u32(vdupq_n_u32(cost))

#define NAME(x) neon_narrow_##x
#define Lane uint16_t
#define COST(x) narrow##x
#define STEP 8
#define TARGET
#include "lane_loops.h"

typedef float64x2_t neon_wide_Vector;
#define neon_wide_load vld1q_f64
#define neon_wide_store vst1q_f64
#define neon_wide_add vaddq_f64
#define neon_wide_min vminq_f64
#define neon_wide_spread vdupq_n_f64
#define neon_wide_spread_cost vdupq_n_f64

#define NAME(x) neon_wide_##x
#define Lane double
#define COST(x) wide##x
#define STEP 2
#define TARGET
#include "lane_loops.h"
