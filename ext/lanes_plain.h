/* Lanes in standard C. Compilers turn some of these loops into the processor's own vectors. */

typedef struct {
    uint16_t lane[BLOCK];
} plain_narrow_Vector;

#define EACH_LANE(expression)                                                \
    plain_narrow_Vector result;                                              \
    for (int i = 0; i < BLOCK; i++) result.lane[i] = (uint16_t)(expression); \
    return result;

static inline uint16_t lesser(uint16_t a, uint16_t b) { return a < b ? a : b; }
static inline plain_narrow_Vector plain_narrow_load(const uint16_t *from) { EACH_LANE(from[i]) }
static inline plain_narrow_Vector plain_narrow_spread(uint32_t cost) { EACH_LANE(cost) }
static inline plain_narrow_Vector plain_narrow_min(plain_narrow_Vector a, plain_narrow_Vector b) {
    EACH_LANE(lesser(a.lane[i], b.lane[i]))
}
static inline plain_narrow_Vector plain_narrow_add(plain_narrow_Vector a, plain_narrow_Vector b) {
    EACH_LANE(lesser(a.lane[i], (uint16_t)~b.lane[i]) + b.lane[i])
}
static inline void plain_narrow_store(uint16_t *to, plain_narrow_Vector lanes) {
    memcpy(to, &lanes, sizeof lanes);
}
#define plain_narrow_spread_cost plain_narrow_spread

#define NAME(x) plain_narrow_##x
#define Lane uint16_t
#define COST(x) narrow##x
#define STEP BLOCK
#define TARGET
#include "lane_loops.h"

typedef double plain_wide_Vector;
static inline double plain_wide_min(double a, double b) { return a < b ? a : b; }
#define plain_wide_load(from) (*(from))
#define plain_wide_store(to, lane) (*(to) = (lane))
#define plain_wide_add(a, b) ((a) + (b))
#define plain_wide_spread(cost) (cost)
#define plain_wide_spread_cost(cost) (cost)

#define NAME(x) plain_wide_##x
#define Lane double
#define COST(x) wide##x
#define STEP 1
#define TARGET
#include "lane_loops.h"
