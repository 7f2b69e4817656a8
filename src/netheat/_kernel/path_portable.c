/* One lane in plain C, for any compiler and processor. It also finishes the wider paths' tails. */
#include <math.h>
#include <string.h>

#include "kernel.h"

#define PATH nh_portable
#define TARGET
#if defined(__GNUC__)
#define INLINE static inline __attribute__((always_inline))
#elif defined(_MSC_VER)
#define INLINE static __forceinline
#else
#define INLINE static inline
#endif
#define LANES 1
#define ALL 1u

typedef double vec;
typedef unsigned mask;
typedef unsigned flagset;
typedef uint32_t words;

INLINE vec splat(double x) { return x; }
INLINE vec load(const double *p) { return *p; }
INLINE vec reload(const double *p) { return *p; }
INLINE void store(double *p, vec x) { *p = x; }
INLINE vec add(vec a, vec b) { return a + b; }
INLINE vec sub(vec a, vec b) { return a - b; }
INLINE vec mul(vec a, vec b) { return a * b; }
INLINE vec fused(vec a, vec b, vec c) { return a * b + c; } /* fma() may be a slow library call */
INLINE vec divide(vec a, vec b) { return a / b; }
INLINE vec least(vec a, vec b) { return a < b ? a : b; }
INLINE vec magnitude(vec x) { return fabs(x); }
/* Adding 1.5 * 2^52 pushes the fraction out; rint() is a library call on baseline x86-64. */
INLINE vec nearest(vec x) { return (x + 6755399441055744.0) - 6755399441055744.0; }
INLINE vec whole_part(vec x) { return (int)x; }
INLINE vec thousandths(vec x) { return x / 1000; }
INLINE vec choose(mask m, vec yes, vec no) { return m ? yes : no; }
INLINE vec unless(mask m, vec x) { return m ? 0 : x; }

INLINE mask and_le(mask m, vec a, vec b) { return m && a <= b; }
INLINE mask and_lt(mask m, vec a, vec b) { return m && a < b; }
INLINE mask is_nan(vec x) { return x != x; }
INLINE mask both(mask a, mask b) { return a & b; }
INLINE mask either(mask a, mask b) { return a | b; }
INLINE mask except(mask a, mask b) { return a & ~b; }
INLINE unsigned to_bits(mask m) { return m; }
INLINE mask from_bits(unsigned bits) { return bits; }

INLINE words words_of(const vec *x)
{
    uint64_t bits;
    memcpy(&bits, x, sizeof bits);
    return (words)(bits >> 32);
}

INLINE words splat_word(uint32_t x) { return x; }
INLINE words least_word(words a, words b) { return (int32_t)a < (int32_t)b ? a : b; }
INLINE words spread_sign(words x) { return 0 - (x >> 31); }
INLINE unsigned any_sign(words x) { return x >> 31; }
INLINE void store_words(uint16_t *p, words x) { *p = (uint16_t)x; }

INLINE flagset no_flags(void) { return 0; }
INLINE flagset with_flag(flagset flags, mask m, unsigned flag) { return flags | m * flag; }
INLINE void store_flags(uint16_t *p, flagset flags) { *p = (uint16_t)flags; }

INLINE void load_patches(const double (*table)[4], vec index, vec *out)
{
    int k;
    for (k = 0; k < 4; k++)
        out[k] = table[(int)index][k];
}

#include "path.h"
