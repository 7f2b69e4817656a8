/* What the vector paths share, in the vector extensions of GCC and Clang. */

INLINE vec add(vec a, vec b) { return a + b; }
INLINE vec sub(vec a, vec b) { return a - b; }
INLINE vec mul(vec a, vec b) { return a * b; }

/* x / 1000 for a whole x, without a division. The two constants sum to 0.001 within 2^-106 of
 * it, and no thousandth comes within 2^-64 of a midpoint between doubles, so the bits agree. */
INLINE vec thousandths(vec x) { return fused(x, splat(0.001), mul(x, splat(-2.0816681711721686e-20))); }

/* Reads lanes that were just stored one by one; a wide load would stall on them. */
INLINE vec reload(const volatile double *p)
{
#if LANES == 2
    return (vec){p[0], p[1]};
#elif LANES == 4
    return (vec){p[0], p[1], p[2], p[3]};
#else
    return (vec){p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]};
#endif
}
