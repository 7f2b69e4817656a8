/* What the AVX2 and AVX-512 paths share. */
#include "vector.h"

/* Plain loads and a transpose beat four gathers. */
INLINE void load_four_patches(const double (*table)[4], __m128i rows, __m256d *out)
{
    uint64_t first = (uint64_t)_mm_cvtsi128_si64(rows), second = (uint64_t)_mm_extract_epi64(rows, 1);
    const double *a = table[(uint32_t)first], *b = table[first >> 32];
    const double *c = table[(uint32_t)second], *d = table[second >> 32];
    for (int k = 0; k < 4; k += 2) {
        __m256d even = _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(a + k)), _mm_loadu_pd(c + k), 1);
        __m256d odd = _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(b + k)), _mm_loadu_pd(d + k), 1);
        out[k] = _mm256_unpacklo_pd(even, odd);
        out[k + 1] = _mm256_unpackhi_pd(even, odd);
    }
}
