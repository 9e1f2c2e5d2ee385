/* Lanes in AVX2 and AVX-512. */

#include <immintrin.h>

typedef __m256i avx2_narrow_Vector;
#define avx2_narrow_load(from) _mm256_loadu_si256((const __m256i *)(from))
#define avx2_narrow_store(to, lanes) _mm256_storeu_si256((__m256i *)(to), lanes)
#define avx2_narrow_add _mm256_adds_epu16
#define avx2_narrow_min _mm256_min_epu16
#define avx2_narrow_spread _mm256_set1_epi16
#define avx2_narrow_spread_cost _mm256_set1_epi32

#define NAME(x) avx2_narrow_##x
#define Lane uint16_t
#define COST(x) narrow##x
#define STEP 16
#define TARGET USING("avx2")
#include "lane_loops.h"

typedef __m256d avx2_wide_Vector;
#define avx2_wide_load _mm256_loadu_pd
#define avx2_wide_store _mm256_storeu_pd
#define avx2_wide_add _mm256_add_pd
#define avx2_wide_min _mm256_min_pd
#define avx2_wide_spread _mm256_set1_pd
#define avx2_wide_spread_cost _mm256_set1_pd

#define NAME(x) avx2_wide_##x
#define Lane double
#define COST(x) wide##x
#define STEP 4
#define TARGET USING("avx2")
#include "lane_loops.h"

#ifdef WITH_AVX512
typedef __m512i avx512_narrow_Vector;
#define avx512_narrow_load _mm512_loadu_si512
#define avx512_narrow_store _mm512_storeu_si512
#define avx512_narrow_add _mm512_adds_epu16
#define avx512_narrow_min _mm512_min_epu16
#define avx512_narrow_spread _mm512_set1_epi16
#define avx512_narrow_spread_cost _mm512_set1_epi32

#define NAME(x) avx512_narrow_##x
#define Lane uint16_t
#define COST(x) narrow##x
#define STEP 32
#define TARGET USING("avx512bw")
#include "lane_loops.h"
#endif
