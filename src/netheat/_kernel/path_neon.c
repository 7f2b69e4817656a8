/* Two lanes, on any 64-bit ARM. */
#include "kernel.h"

#ifdef NH_NEON_PATH
#include <arm_neon.h>

#define PATH nh_neon
#define TARGET
#define INLINE static inline __attribute__((always_inline))
#define LANES 2
#define ALL vdupq_n_u64(UINT64_MAX)

typedef float64x2_t vec;
typedef uint64x2_t mask;
typedef uint64x2_t flagset;
typedef uint32x4_t words;

INLINE vec splat(double x) { return vdupq_n_f64(x); }
INLINE vec load(const double *p) { return vld1q_f64(p); }
INLINE void store(double *p, vec x) { vst1q_f64(p, x); }
INLINE vec divide(vec a, vec b) { return vdivq_f64(a, b); }
INLINE vec least(vec a, vec b) { return vminq_f64(a, b); }
INLINE vec magnitude(vec x) { return vabsq_f64(x); }
INLINE vec nearest(vec x) { return vrndnq_f64(x); }
INLINE vec whole_part(vec x) { return vrndq_f64(x); }
INLINE vec fused(vec a, vec b, vec c) { return vfmaq_f64(c, a, b); }
INLINE vec choose(mask m, vec yes, vec no) { return vbslq_f64(m, yes, no); }
INLINE vec unless(mask m, vec x) { return (vec)((mask)x & ~m); }

INLINE mask both(mask a, mask b) { return a & b; }
INLINE mask either(mask a, mask b) { return a | b; }
INLINE mask except(mask a, mask b) { return a & ~b; }
INLINE mask and_le(mask m, vec a, vec b) { return m & vcleq_f64(a, b); }
INLINE mask and_lt(mask m, vec a, vec b) { return m & vcltq_f64(a, b); }
INLINE mask is_nan(vec x) { return ~vceqq_f64(x, x); }
INLINE unsigned to_bits(mask m) { return (unsigned)vaddvq_u64(m & (mask){1, 2}); }
INLINE mask from_bits(unsigned bits) { return vtstq_u64(vdupq_n_u64(bits), (mask){1, 2}); }

INLINE flagset no_flags(void) { return vdupq_n_u64(0); }
INLINE flagset with_flag(flagset flags, mask m, unsigned flag) { return flags | (m & vdupq_n_u64(flag)); }

INLINE void store_flags(uint16_t *p, flagset flags)
{
    p[0] = (uint16_t)flags[0];
    p[1] = (uint16_t)flags[1];
}

INLINE words words_of(const vec *x) { return vuzp2q_u32((words)x[0], (words)x[1]); }
INLINE words splat_word(uint32_t x) { return vdupq_n_u32(x); }
INLINE words least_word(words a, words b) { return (words)vminq_s32((int32x4_t)a, (int32x4_t)b); }
INLINE words spread_sign(words x) { return vcltzq_s32((int32x4_t)x); }
INLINE unsigned any_sign(words x) { return vmaxvq_u32(x) >> 31; }
INLINE void store_words(uint16_t *p, words x) { vst1_u16(p, vmovn_u32(x)); }

#include "vector.h"

INLINE void load_patches(const double (*table)[4], vec index, vec *out)
{
    const double *first = table[(int)index[0]], *second = table[(int)index[1]];
    for (int k = 0; k < 4; k += 2) {
        out[k] = vzip1q_f64(load(first + k), load(second + k));
        out[k + 1] = vzip2q_f64(load(first + k), load(second + k));
    }
}

#include "path.h"
#endif
