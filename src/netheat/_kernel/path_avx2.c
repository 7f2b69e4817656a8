/* Four lanes, with AVX2 and FMA. */
#include "kernel.h"

#ifdef NH_X86_PATHS
#include <immintrin.h>

#define PATH nh_avx2
#define TARGET __attribute__((target("avx2,fma")))
#define INLINE static inline TARGET __attribute__((always_inline))
#define LANES 4
#define ALL _mm256_castsi256_pd(_mm256_set1_epi64x(-1))

typedef __m256d vec;
typedef __m256d mask;
typedef __m256i flagset;
typedef uint32_t words __attribute__((vector_size(32)));

INLINE vec splat(double x) { return _mm256_set1_pd(x); }
INLINE vec load(const double *p) { return _mm256_loadu_pd(p); }
INLINE void store(double *p, vec x) { _mm256_storeu_pd(p, x); }
INLINE vec divide(vec a, vec b) { return _mm256_div_pd(a, b); }
INLINE vec least(vec a, vec b) { return _mm256_min_pd(a, b); }
INLINE vec magnitude(vec x) { return _mm256_andnot_pd(splat(-0.0), x); }
INLINE vec nearest(vec x) { return _mm256_round_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC); }
INLINE vec whole_part(vec x) { return _mm256_round_pd(x, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC); }
INLINE vec fused(vec a, vec b, vec c) { return _mm256_fmadd_pd(a, b, c); }
INLINE vec choose(mask m, vec yes, vec no) { return _mm256_blendv_pd(no, yes, m); }
INLINE vec unless(mask m, vec x) { return _mm256_andnot_pd(m, x); }

INLINE mask both(mask a, mask b) { return (mask)((flagset)a & (flagset)b); }
INLINE mask either(mask a, mask b) { return (mask)((flagset)a | (flagset)b); }
INLINE mask except(mask a, mask b) { return (mask)((flagset)a & ~(flagset)b); }
INLINE mask and_le(mask m, vec a, vec b) { return both(m, _mm256_cmp_pd(a, b, _CMP_LE_OQ)); }
INLINE mask and_lt(mask m, vec a, vec b) { return both(m, _mm256_cmp_pd(a, b, _CMP_LT_OQ)); }
INLINE mask is_nan(vec x) { return _mm256_cmp_pd(x, x, _CMP_UNORD_Q); }
INLINE unsigned to_bits(mask m) { return (unsigned)_mm256_movemask_pd(m); }

INLINE mask from_bits(unsigned bits)
{
    flagset lane = _mm256_setr_epi64x(1, 2, 4, 8);
    return (mask)_mm256_cmpeq_epi64(_mm256_set1_epi64x(bits) & lane, lane);
}

INLINE flagset no_flags(void) { return _mm256_setzero_si256(); }
INLINE flagset with_flag(flagset flags, mask m, unsigned flag) { return flags | ((flagset)m & flag); }

INLINE void store_flags(uint16_t *p, flagset flags)
{
    __m128i pairs = _mm_packus_epi32(_mm256_castsi256_si128(flags), _mm256_extracti128_si256(flags, 1));
    _mm_storel_epi64((__m128i *)p, _mm_packus_epi32(pairs, pairs));
}

/* The shuffle leaves the rows in the order 0 1 4 5 2 3 6 7, and store_words puts them back. */
INLINE words words_of(const vec *x) { return (words)_mm256_shuffle_ps((__m256)x[0], (__m256)x[1], 0xDD); }
INLINE words splat_word(uint32_t x) { return (words)_mm256_set1_epi32((int)x); }
INLINE words least_word(words a, words b) { return (words)_mm256_min_epi32((__m256i)a, (__m256i)b); }
INLINE words spread_sign(words x) { return (words)_mm256_srai_epi32((__m256i)x, 31); }
INLINE unsigned any_sign(words x) { return (unsigned)_mm256_movemask_ps((__m256)x); }

INLINE void store_words(uint16_t *p, words x)
{
    __m128i packed = _mm_packus_epi32(_mm256_castsi256_si128((__m256i)x), _mm256_extracti128_si256((__m256i)x, 1));
    _mm_storeu_si128((__m128i *)p, _mm_shuffle_epi32(packed, 0xD8));
}

#include "x86.h"

INLINE void load_patches(const double (*table)[4], vec index, vec *out)
{
    load_four_patches(table, _mm256_cvttpd_epi32(index), out);
}

#include "path.h"
#endif
