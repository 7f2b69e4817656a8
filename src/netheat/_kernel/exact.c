/* Decides on which side of a tie a doubtful value lies, in integers.
 *
 * With inputs of up to 3 decimals (6 for sulfur) a result is a ratio N/D of integers, and
 * D < 2^84 for every formula. N and D overflow, but only the sign of 2N - (2k + 1)D is
 * needed. A doubtful value is within 2^-28 of the tie k + 1/2 (see formulas.h), so that
 * difference is below 2^57 and arithmetic modulo 2^64 gives it exactly.
 */
#include "kernel.h"

typedef uint64_t wrapping;
typedef struct {
    wrapping top, bottom;
} ratio;

#define LAB ((wrapping)1000)
#define SULFUR_LAB (LAB * LAB)
#define SCALE ((wrapping)NH_EXACT_SCALE)

/* value * scale; clears *ok unless that is the whole of the decimal that `value` stands for. */
static inline wrapping scaled(double value, wrapping scale, int *ok)
{
    int64_t digits = (int64_t)(value * (double)scale + (value < 0 ? -0.5 : 0.5));
    *ok &= (double)digits / (double)scale == value;
    return (wrapping)digits;
}

static inline wrapping input(const nh_block *block, int slot, size_t i, int *ok)
{
    return scaled(block->input[slot][i], LAB, ok);
}

static inline wrapping sulfur(const nh_block *block, size_t i, int *ok)
{
    double value = block->input[NH_SULFUR][i];
    return value == value ? scaled(value, SULFUR_LAB, ok) : 0;
}

static inline wrapping temperature_sum(const nh_block *block, size_t i, int *ok)
{
    return input(block, NH_T10, i, ok) + input(block, NH_T50, i, ok) + input(block, NH_T90, i, ok);
}

static inline wrapping bilinear(const nh_constant *c, ratio a, ratio t)
{
    return ((wrapping)c[0].exact * a.bottom + (wrapping)c[1].exact * a.top) * t.bottom
         + ((wrapping)c[2].exact * a.bottom + (wrapping)c[3].exact * a.top) * t.top;
}

static inline ratio d3338_sulfur_free(const nh_model *m, const nh_block *block, size_t i, int *ok)
{
    ratio a = {input(block, NH_COMPOSITION, i, ok) * (wrapping)m->aromatics_numerator,
               LAB * (wrapping)m->aromatics_denominator};
    ratio t = {temperature_sum(block, i, ok), 3 * LAB};
    wrapping d = input(block, NH_DENSITY, i, ok);
    ratio g = {m->formula == NH_D3338_SI ? LAB : d, m->formula == NH_D3338_SI ? d : LAB};
    ratio q = {bilinear(m->term, a, t) * g.top + bilinear(m->term + 4, a, t) * g.bottom,
               SCALE * a.bottom * t.bottom * g.bottom};
    return q;
}

static inline ratio d3338_corrected(const nh_model *m, double sulfur_free, wrapping s)
{
    wrapping rounded = (wrapping)(int64_t)sulfur_free;
    ratio q = {rounded * SCALE * SULFUR_LAB + s * ((wrapping)m->sulfur.exact - rounded * (SCALE / 100)),
               SCALE * SULFUR_LAB};
    return q;
}

/* Formula (1) times SCALE * LAB^2 * d^2. */
static inline wrapping d4529_formula(const nh_constant *c, wrapping a, wrapping d)
{
    wrapping plain = (wrapping)c[0].exact * LAB * LAB + ((wrapping)c[1].exact * LAB + (wrapping)c[4].exact * a) * a;
    wrapping over_density = ((wrapping)c[2].exact * LAB + (wrapping)c[3].exact * a) * LAB * LAB;
    return (plain * d + over_density) * d + (wrapping)c[5].exact * LAB * LAB * LAB * LAB;
}

/* The interpolated cell times SCALE * LAB^2 * step^2. */
static inline wrapping d4529_table(const nh_model *m, wrapping a, wrapping d)
{
    const wrapping step = NH_TABLE_STEP * LAB;
    wrapping down = d - (wrapping)(int64_t)m->fitted.density.low * LAB;
    wrapping across = a - (wrapping)(int64_t)m->fitted.composition.low * LAB;
    wrapping row = down / step, column = across / step;
    const int64_t *c;
    row -= row == NH_TABLE_ROWS - 1;
    column -= column == NH_TABLE_COLUMNS - 1;
    down -= row * step;
    across -= column * step;
    c = m->cell + row * NH_TABLE_COLUMNS + column;
    return ((wrapping)c[0] * (step - down) + (wrapping)c[NH_TABLE_COLUMNS] * down) * (step - across)
         + ((wrapping)c[1] * (step - down) + (wrapping)c[NH_TABLE_COLUMNS + 1] * down) * across;
}

static inline ratio d4529(const nh_model *m, const nh_block *block, size_t i, int step, int *ok)
{
    wrapping a = input(block, NH_COMPOSITION, i, ok), d = input(block, NH_DENSITY, i, ok);
    int by_formula = m->formula == NH_D4529_A;
    wrapping rest = by_formula ? d * d : NH_TABLE_STEP * NH_TABLE_STEP;
    ratio q = {by_formula ? d4529_formula(m->term, a, d) : d4529_table(m, a, d), SCALE * LAB * LAB * rest};
    if (step == NH_NET_HEAT) {
        q.top -= (wrapping)m->sulfur.exact * sulfur(block, i, ok) * rest;
    } else if (step == NH_VOLUMETRIC && by_formula) {
        q.bottom = SCALE * LAB * LAB * d * 1000 * LAB; /* one d cancels, which keeps D in bounds */
    } else if (step == NH_VOLUMETRIC) {
        q.top *= d;
        q.bottom *= 1000 * LAB;
    }
    return q;
}

unsigned nh_settle_rounding(const nh_model *model, const nh_block *block, size_t at, int step,
                            unsigned doubtful, const double *sulfur_free, double *values)
{
    unsigned undecided = 0, lane;
    for (lane = 0; doubtful >> lane; lane++) {
        int ok = 1, up;
        int64_t below;
        wrapping excess;
        ratio q;
        if (!(doubtful >> lane & 1))
            continue;
        if (model->formula >= NH_D4529_A)
            q = d4529(model, block, at + lane, step, &ok);
        else if (step == NH_SULFUR_FREE)
            q = d3338_sulfur_free(model, block, at + lane, &ok);
        else
            q = d3338_corrected(model, sulfur_free[lane], sulfur(block, at + lane, &ok));
        below = (int64_t)values[lane]; /* possible inputs give positive results */
        excess = 2 * q.top - (wrapping)(2 * below + 1) * q.bottom;
        up = excess ? !(excess >> 63) : (block->rounding == NH_HALF_UP) | (int)(below & 1);
        values[lane] = (double)(below + up);
        undecided |= (unsigned)!ok << lane;
    }
    return undecided;
}

unsigned nh_settle_sum(const nh_block *block, size_t at, unsigned doubtful, double *values)
{
    unsigned undecided = 0, lane;
    for (lane = 0; doubtful >> lane; lane++) {
        int ok = 1;
        if (doubtful >> lane & 1)
            values[lane] = (double)(int64_t)temperature_sum(block, at + lane, &ok) / (double)LAB;
        undecided |= (unsigned)!ok << lane;
    }
    return undecided;
}
