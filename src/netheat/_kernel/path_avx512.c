/* Eight lanes, with AVX-512 F, DQ, BW and VL. */
#include "kernel.h"

#ifdef NH_X86_PATHS
#include <immintrin.h>

#define PATH nh_avx512
#define TARGET __attribute__((target("avx512f,avx512dq,avx512bw,avx512vl")))
#define INLINE static inline TARGET __attribute__((always_inline))
#define LANES 8
#define ALL ((mask)0xFF)

typedef __m512d vec;
typedef __mmask8 mask;
typedef __m128i flagset;
typedef uint32_t words __attribute__((vector_size(64)));

INLINE vec splat(double x) { return _mm512_set1_pd(x); }
INLINE vec load(const double *p) { return _mm512_loadu_pd(p); }
INLINE void store(double *p, vec x) { _mm512_storeu_pd(p, x); }
INLINE vec divide(vec a, vec b) { return _mm512_div_pd(a, b); }
INLINE vec least(vec a, vec b) { return _mm512_min_pd(a, b); }
INLINE vec magnitude(vec x) { return _mm512_abs_pd(x); }
INLINE vec nearest(vec x) { return _mm512_roundscale_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC); }
INLINE vec whole_part(vec x) { return _mm512_roundscale_pd(x, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC); }
INLINE vec fused(vec a, vec b, vec c) { return _mm512_fmadd_pd(a, b, c); }
INLINE vec choose(mask m, vec yes, vec no) { return _mm512_mask_blend_pd(m, no, yes); }
INLINE vec unless(mask m, vec x) { return _mm512_maskz_mov_pd((mask)~m, x); }

INLINE mask both(mask a, mask b) { return a & b; }
INLINE mask either(mask a, mask b) { return a | b; }
INLINE mask except(mask a, mask b) { return a & (mask)~b; }
INLINE mask and_le(mask m, vec a, vec b) { return _mm512_mask_cmp_pd_mask(m, a, b, _CMP_LE_OQ); }
INLINE mask and_lt(mask m, vec a, vec b) { return _mm512_mask_cmp_pd_mask(m, a, b, _CMP_LT_OQ); }
INLINE mask is_nan(vec x) { return _mm512_cmp_pd_mask(x, x, _CMP_UNORD_Q); }
INLINE unsigned to_bits(mask m) { return m; }
INLINE mask from_bits(unsigned bits) { return (mask)bits; }

INLINE flagset no_flags(void) { return _mm_setzero_si128(); }

INLINE flagset with_flag(flagset flags, mask m, unsigned flag)
{
    return flags | _mm_maskz_mov_epi16(m, _mm_set1_epi16((short)flag));
}

INLINE void store_flags(uint16_t *p, flagset flags) { _mm_storeu_si128((__m128i *)p, flags); }

INLINE words words_of(const vec *x)
{
    __m512i odd = _mm512_set_epi32(31, 29, 27, 25, 23, 21, 19, 17, 15, 13, 11, 9, 7, 5, 3, 1);
    return (words)_mm512_permutex2var_epi32((__m512i)x[0], odd, (__m512i)x[1]);
}

INLINE words splat_word(uint32_t x) { return (words)_mm512_set1_epi32((int)x); }
INLINE words least_word(words a, words b) { return (words)_mm512_min_epi32((__m512i)a, (__m512i)b); }
INLINE words spread_sign(words x) { return (words)_mm512_srai_epi32((__m512i)x, 31); }
INLINE unsigned any_sign(words x) { return _mm512_movepi32_mask((__m512i)x); }
INLINE void store_words(uint16_t *p, words x) { _mm256_storeu_si256((__m256i *)p, _mm512_cvtepi32_epi16((__m512i)x)); }

#include "x86.h"

INLINE void load_patches(const double (*table)[4], vec index, vec *out)
{
    __m256i rows = _mm512_cvttpd_epi32(index);
    __m256d low[4], high[4];
    load_four_patches(table, _mm256_castsi256_si128(rows), low);
    load_four_patches(table, _mm256_extracti128_si256(rows, 1), high);
    for (int k = 0; k < 4; k++)
        out[k] = _mm512_insertf64x4(_mm512_castpd256_pd512(low[k]), high[k], 1);
}

#include "path.h"
#endif
