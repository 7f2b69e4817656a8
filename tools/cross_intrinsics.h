/* Stands for <immintrin.h> in cross_check.py: SIMDe, and the few names that its 0.7.4 lacks. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#define target(features) unused
#define __mmask8 simde__mmask8

#undef _MM_FROUND_NO_EXC
#define _MM_FROUND_NO_EXC SIMDE_MM_FROUND_NO_EXC

typedef int32_t eight_int32 __attribute__((vector_size(32)));
typedef int32_t sixteen_int32 __attribute__((vector_size(64)));
typedef int16_t sixteen_int16 __attribute__((vector_size(32)));

#undef _mm512_mask_cmp_pd_mask
#undef _mm512_srai_epi32
#undef _mm512_cvtepi32_epi16
#undef _mm512_cvttpd_epi32
#define _mm512_mask_cmp_pd_mask(m, a, b, test) ((m) & _mm512_cmp_pd_mask(a, b, test))
#define _mm512_srai_epi32(x, count) ((__m512i)((sixteen_int32)(x) >> (count)))
#define _mm512_cvtepi32_epi16(x) ((__m256i)__builtin_convertvector((sixteen_int32)(x), sixteen_int16))
#define _mm512_cvttpd_epi32(x) ((__m256i)__builtin_convertvector(x, eight_int32))

/* SIMDe's own rounds twice. */
static inline __m512d truly_fused(__m512d a, __m512d b, __m512d c)
{
    for (int lane = 0; lane < 8; lane++)
        c[lane] = fma(a[lane], b[lane], c[lane]);
    return c;
}
#undef _mm512_fmadd_pd
#define _mm512_fmadd_pd truly_fused

/* SIMDe's own forgets the brackets around `mode`. */
#undef _mm512_roundscale_pd
#define _mm512_roundscale_pd(x, mode) simde_mm512_roundscale_pd(x, (mode))
