/* The four formulas, over the vector operations that each path_*.c defines.
 *
 * Error bound. Values are in last places of the result. For possible inputs the terms of a
 * formula add up, in magnitude, to less than 1.5e5, and each term passes through at most 32
 * roundings, counting those that turned decimal inputs and constants into doubles. So a value
 * is within 32 * 2^-53 * 1.5e5 < 2^-30 of the exact one. (In procedure B, subtracting a node
 * is exact, and the inputs' own 2^-44 is multiplied by slopes below 40.) A value farther than
 * DOUBT = 2^-29 from a tie therefore rounds as the exact one does; any other goes to exact.c.
 * The same margin covers the sum of three temperatures, which is within 2^-40.
 *
 * An input is compared with an edge as a double. That is exact: the map from doubles to their
 * shortest decimals keeps order, and every edge is a short decimal.
 *
 * A PLAIN formula is neither fused nor reordered, so unrounded results have the same bits on every
 * path. A FUSED one only rounds less often, so the bound holds, and it serves rounded results alone.
 */
#include <float.h>
#include <math.h>

#if defined(__FAST_MATH__) || (defined(FLT_EVAL_METHOD) && FLT_EVAL_METHOD == 2)
#error "the error bound needs plain IEEE double arithmetic"
#endif

#define DOUBT (1.0 / 536870912)

enum { PLAIN, FUSED };

INLINE vec nan_to_zero(vec x)
{
    return unless(is_nan(x), x);
}

INLINE vec mul_add(vec a, vec b, vec c, int how)
{
    return how == FUSED ? fused(a, b, c) : add(mul(a, b), c);
}

INLINE vec linear(double constant, double slope, vec x, int how)
{
    return mul_add(splat(slope), x, splat(constant), how);
}

INLINE vec bilinear(const nh_constant *c, vec a, vec t, int how)
{
    return mul_add(linear(c[2].value, c[3].value, a, how), t, linear(c[0].value, c[1].value, a, how), how);
}

INLINE vec d3338_formula(const nh_model *m, int formula, vec aromatics, vec density, vec sum, int how)
{
    vec a = mul(aromatics, splat(m->aromatics_factor)), t = mul(sum, splat(1.0 / 3));
    vec scaled = bilinear(m->term, a, t, how);
    if (formula == NH_D3338_SI)
        return add(divide(scaled, density), bilinear(m->term + 4, a, t, how));
    return mul_add(scaled, density, linear(m->term[4].value, m->term[5].value, a, how), how);
}

INLINE vec d3338_corrected(const nh_model *m, vec sulfur_free, vec sulfur, int how)
{
    return mul_add(sulfur, linear(m->sulfur.value, -0.01, sulfur_free, how), sulfur_free, how);
}

INLINE vec d4529_formula(const nh_constant *c, vec a, vec density, int how)
{
    vec inverse = divide(splat(1), density);
    vec plain = mul_add(linear(c[1].value, c[4].value, a, how), a, splat(c[0].value), how);
    vec scaled = mul_add(splat(c[5].value), inverse, linear(c[2].value, c[3].value, a, how), how);
    return mul_add(scaled, inverse, plain, how);
}

/* Inputs must lie in the table. Next to a node either patch may be picked: they meet
 * there, so the bound holds for both. */
INLINE vec d4529_table(const nh_model *m, vec a, vec density, int how)
{
    vec down = sub(density, splat(m->fitted.density.low));
    vec across = sub(a, splat(m->fitted.composition.low));
    vec row = whole_part(mul(down, splat(1.0 / NH_TABLE_STEP)));
    vec column = whole_part(mul(across, splat(1.0 / NH_TABLE_STEP)));
    vec patch[4];
    load_patches(m->patch, mul_add(row, splat(NH_TABLE_COLUMNS), column, how), patch);
    down = mul_add(row, splat(-NH_TABLE_STEP), down, how);
    across = mul_add(column, splat(-NH_TABLE_STEP), across, how);
    return mul_add(mul_add(patch[3], down, patch[2], how), across, mul_add(patch[1], down, patch[0], how), how);
}

INLINE vec d4529_corrected(const nh_model *m, vec sulfur_free, vec sulfur, int how)
{
    return mul_add(splat(-m->sulfur.value), sulfur, sulfur_free, how);
}

INLINE vec d4529_volumetric(vec sulfur_free, vec density)
{
    return mul(sulfur_free, mul(density, splat(0.001)));
}

/* From last places to the unit of the result. */
INLINE void store_result(double *place, vec value, int formula, int rounded)
{
    if (formula != NH_D3338_INCH_POUND)
        value = rounded ? thousandths(value) : divide(value, splat(1000));
    store(place, value);
}
