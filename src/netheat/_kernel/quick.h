/* A strip of ordinary fuels, without a branch. A group of rows that holds anything else (a warning,
 * an edge, a doubtful rounding) is marked as trouble, and careful.h then redoes it.
 *
 * Ranges are tested on the high 32 bits of each double, its "word", so that one vector holds twice
 * as many. Doubles that are not negative order as their words do, except that neighbours within a
 * millionth share a word: a value that shares one with an edge is trouble.
 * Checking, computing and rounding are separate loops, because short ones overlap better.
 */
#include <string.h>

#define STRIP 64
#define VECTORS (LANES > 1 ? 2 : 1) /* of doubles, in one of words */
#define GROUP (VECTORS * LANES)
#define EACH_GROUP for (k = 0; k < STRIP; k += GROUP)
#define EACH_VECTOR for (v = 0; v < VECTORS; v++)

/* 256 rows ahead, into the second-level cache, which can have more misses in flight than the first.
 * This helps Zen 4, which has AVX-512, and hinders Zen 3, which has not. */
#if LANES == 8
#define PREFETCH(array)                                                                                \
    EACH_VECTOR __builtin_prefetch((const void *)((uintptr_t)((array) + i + k) + 2048 + 64 * v), 0, 2)
#else
#define PREFETCH(array) ((void)0)
#endif

typedef struct {
    double value[STRIP];
    words trouble[STRIP / GROUP];
} strip;

/* The first and last word of a range. */
typedef struct {
    words first, last;
} span;

/* A model's ranges as words. */
typedef struct {
    span composition, density, sulfur, each, sum, precision; /* surely inside */
    span near_composition, near_density, near_sum;           /* one deviation: perhaps inside */
    span misprint[NH_MISPRINTS][2];                          /* perhaps inside */
    span tie;
} edges;

INLINE uint32_t word_of(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return (uint32_t)(bits >> 32);
}

INLINE span surely(double low, double high)
{
    span inside = {splat_word(low > 0 ? word_of(low + DOUBT) + 1 : 0), splat_word(word_of(high - DOUBT) - 1)};
    return inside;
}

/* Each edge, give or take DOUBT, lies in the outermost two words at its end. */
INLINE span perhaps(nh_range range)
{
    span inside = {splat_word(range.low > 0 ? word_of(range.low - DOUBT) : (uint32_t)-2),
                   splat_word(word_of(range.high + DOUBT))};
    return inside;
}

INLINE void find_edges(const nh_model *m, edges *e)
{
    int cell;
    e->composition = surely(m->usual.composition.low, m->usual.composition.high);
    e->density = surely(m->usual.density.low, m->usual.density.high);
    e->sum = surely(m->usual.temperature.low, m->usual.temperature.high);
    e->each = surely(m->possible.temperature.low, m->possible.temperature.high);
    e->sulfur = surely(0, m->sulfur_usual);
    e->precision = surely(m->precision.low, m->precision.high);
    e->tie = surely(0, 0.5);
    e->near_composition = perhaps(m->one_sd.composition);
    e->near_density = perhaps(m->one_sd.density);
    e->near_sum = perhaps(m->one_sd.temperature);
    for (cell = 0; cell < NH_MISPRINTS; cell++) {
        e->misprint[cell][0] = perhaps(m->misprint[cell].composition);
        e->misprint[cell][1] = perhaps(m->misprint[cell].density);
    }
}

/* The sign bit says that x is out of the span. This is right for negative doubles and NaN too: if
 * neither difference is negative, they add up to last - first without wrapping. */
INLINE words beyond(words x, span range)
{
    return (x - range.first) | (range.last - x);
}

/* How many words x is from leaving the span; negative if it has. */
INLINE words depth(words x, span range)
{
    return least_word(x - range.first, range.last - x);
}

INLINE words load_words(const double *p)
{
    vec x[VECTORS];
    int v;
    EACH_VECTOR x[v] = load(p + v * LANES);
    return words_of(x);
}

/* Nonzero if an input lies off table 1, which must then not be indexed. */
INLINE unsigned quick_check(const edges *__restrict e, const nh_block *at, size_t i, strip *__restrict s, int formula)
{
    const double *const *in = at->input;
    words off_table = splat_word(0);
    size_t k;
    int v;
    EACH_GROUP {
        words a = load_words(in[NH_COMPOSITION] + i + k), density = load_words(in[NH_DENSITY] + i + k);
        words sulfur = load_words(in[NH_SULFUR] + i + k);
        words unknown = word_of(INFINITY) - (sulfur & INT32_MAX);
        words flags = spread_sign(unknown) & NH_SULFUR_UNKNOWN;
        words trouble = beyond(a, e->composition) | beyond(density, e->density);
        if (formula == NH_D4529_B)
            off_table |= trouble;
        trouble |= (sulfur | (e->sulfur.last - sulfur)) & ~unknown;
        PREFETCH(in[NH_COMPOSITION]);
        PREFETCH(in[NH_DENSITY]);
        PREFETCH(in[NH_SULFUR]);
        if (formula < NH_D4529_A) {
            words t10 = load_words(in[NH_T10] + i + k), t90 = load_words(in[NH_T90] + i + k), sum, nearness;
            vec sums[VECTORS], rises[VECTORS];
            EACH_VECTOR {
                size_t row = i + k + v * LANES;
                vec low = load(in[NH_T10] + row), middle = load(in[NH_T50] + row), high = load(in[NH_T90] + row);
                sums[v] = add(add(low, middle), high);
                rises[v] = least(sub(middle, low), sub(high, middle));
                store(s->value + k + v * LANES, sums[v]);
            }
            sum = words_of(sums);
            trouble |= beyond(sum, e->sum) | words_of(rises) | t10 | (t10 - e->each.first) | (e->each.last - t90);
            nearness = least_word(depth(sum, e->near_sum),
                                  least_word(depth(a, e->near_composition), depth(density, e->near_density)));
            trouble |= (nearness - 2) & ~nearness;
            flags |= spread_sign(nearness) & NH_BEYOND_1_SD;
        } else if (formula == NH_D4529_B) {
            for (v = 0; v < NH_MISPRINTS; v++)
                trouble |= ~(beyond(a, e->misprint[v][0]) | beyond(density, e->misprint[v][1]));
        }
        store_words(at->flags + i + k, flags);
        s->trouble[k / GROUP] = trouble;
    }
    return any_sign(off_table);
}

INLINE void quick_evaluate(const nh_model *__restrict m, const nh_block *at, size_t i, strip *__restrict s, int formula)
{
    size_t k;
    int v;
    EACH_GROUP {
        if (formula < NH_D4529_A) {
            PREFETCH(at->input[NH_T10]);
            PREFETCH(at->input[NH_T50]);
            PREFETCH(at->input[NH_T90]);
        } else {
            PREFETCH(at->volumetric);
        }
        EACH_VECTOR {
            size_t row = i + k + v * LANES;
            double *value = s->value + k + v * LANES;
            vec a = load(at->input[NH_COMPOSITION] + row), density = load(at->input[NH_DENSITY] + row);
            store(value, formula < NH_D4529_A    ? d3338_formula(m, formula, a, density, load(value), FUSED)
                         : formula == NH_D4529_A ? d4529_formula(m->term, a, density, FUSED)
                                                 : d4529_table(m, a, density, FUSED));
        }
    }
}

/* Rounds a group in place. The sign bit says that a value was close to a tie. */
INLINE words round_quickly(const edges *e, vec *values)
{
    vec lost[VECTORS];
    int v;
    EACH_VECTOR {
        vec rounded = nearest(values[v]);
        lost[v] = sub(values[v], rounded);
        values[v] = rounded;
    }
    return e->tie.last - (words_of(lost) & INT32_MAX);
}

INLINE void store_group(double *place, const vec *values, int formula)
{
    int v;
    EACH_VECTOR store_result(place + v * LANES, values[v], formula, 1);
}

/* Nonzero if any group of the strip is in trouble. */
INLINE unsigned quick_round(const nh_model *__restrict m, const edges *__restrict e, const nh_block *at, size_t i,
                            strip *__restrict s, int formula)
{
    words any = splat_word(0);
    size_t k;
    int v;
    EACH_GROUP {
        words trouble = s->trouble[k / GROUP];
        vec sulfur[VECTORS], sulfur_free[VECTORS], net_heat[VECTORS], volumetric[VECTORS];
        PREFETCH(at->sulfur_free);
        PREFETCH(at->net_heat);
        EACH_VECTOR {
            sulfur[v] = nan_to_zero(load(at->input[NH_SULFUR] + i + k + v * LANES));
            sulfur_free[v] = load(s->value + k + v * LANES);
        }
        if (formula < NH_D4529_A) {
            trouble |= round_quickly(e, sulfur_free);
            EACH_VECTOR net_heat[v] = d3338_corrected(m, sulfur_free[v], sulfur[v], FUSED);
            trouble |= round_quickly(e, net_heat);
            trouble |= beyond(words_of(net_heat), e->precision);
        } else {
            EACH_VECTOR {
                net_heat[v] = d4529_corrected(m, sulfur_free[v], sulfur[v], FUSED);
                volumetric[v] = d4529_volumetric(sulfur_free[v], load(at->input[NH_DENSITY] + i + k + v * LANES));
            }
            trouble |= round_quickly(e, sulfur_free) | round_quickly(e, net_heat) | round_quickly(e, volumetric);
            store_group(at->volumetric + i + k, volumetric, formula);
        }
        store_group(at->sulfur_free + i + k, sulfur_free, formula);
        store_group(at->net_heat + i + k, net_heat, formula);
        any |= s->trouble[k / GROUP] = trouble;
    }
    return any_sign(any);
}
