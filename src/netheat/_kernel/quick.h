/* A strip of ordinary fuels, without a branch. A vector that holds anything else (a warning, an
 * edge, a doubtful rounding) is marked as trouble, and careful.h then redoes it.
 *
 * Comparisons into masks were the bottleneck, so ranges are tested on bit patterns: doubles
 * that are not negative order as integers do, and the answer is the sign of a difference.
 * Checking and computing are separate loops, because short ones overlap better.
 */
#define STRIP 64
#define AHEAD 256
#define EACH_VECTOR for (k = 0; k < STRIP / LANES; k++, i += LANES)

/* Into the second-level cache, which can have more misses in flight than the first. */
#if defined(__GNUC__) && LANES > 1
#define PREFETCH(array) __builtin_prefetch((const void *)((uintptr_t)((array) + i) + AHEAD * sizeof(double)), 0, 2)
#else
#define PREFETCH(array) ((void)0)
#endif

typedef struct {
    vec sulfur[STRIP / LANES], value[STRIP / LANES];
    signs trouble[STRIP / LANES];
} strip;

INLINE signs below(vec a, vec b)
{
    return bits_of(a) - bits_of(b);
}

/* For 0 <= low <= high this is right for every x, negative and NaN too: if neither difference
 * is negative, they add up to high - low without wrapping. */
INLINE signs beyond(vec x, double low, double high)
{
    return below(x, splat(low)) | below(splat(high), x);
}

INLINE signs out_of(vec x, nh_range range)
{
    return beyond(x, range.low > 0 ? range.low : 0, range.high);
}

INLINE vec round_quickly(vec value, signs *trouble)
{
    vec rounded = nearest(value);
    *trouble |= below(splat(0.5 - DOUBT), magnitude(sub(value, rounded)));
    return rounded;
}

/* Nonzero if an input lies off table 1, which must then not be indexed. */
INLINE unsigned quick_check(const nh_model *__restrict m, const nh_block *at, size_t i, strip *__restrict s,
                            int formula)
{
    const nh_box usual = m->usual, one_sd = m->one_sd;
    const nh_range each = m->possible.temperature, sum_sd = one_sd.temperature;
    signs off_table = bits_of(splat(0));
    size_t k;
    EACH_VECTOR {
        vec a = load(at->input[NH_COMPOSITION] + i), density = load(at->input[NH_DENSITY] + i);
        vec sulfur = load(at->input[NH_SULFUR] + i);
        flagset flags = with_flag(no_flags(), is_nan(sulfur), NH_SULFUR_UNKNOWN);
        signs trouble = out_of(a, usual.composition) | out_of(density, usual.density);
        if (formula == NH_D4529_B)
            off_table |= trouble;
        s->sulfur[k] = sulfur = choose(is_nan(sulfur), splat(0), sulfur);
        trouble |= beyond(sulfur, 0, m->sulfur_usual);
        PREFETCH(at->input[NH_COMPOSITION]);
        PREFETCH(at->input[NH_DENSITY]);
        PREFETCH(at->input[NH_SULFUR]);
        if (formula < NH_D4529_A) {
            vec t10 = load(at->input[NH_T10] + i), t50 = load(at->input[NH_T50] + i), t90 = load(at->input[NH_T90] + i);
            vec sum = s->value[k] = add(add(t10, t50), t90);
            signs distant = beyond(sum, sum_sd.low - DOUBT, sum_sd.high + DOUBT);
            trouble |= bits_of(t10) | bits_of(t50) | bits_of(t90);
            trouble |= below(t10, splat(each.low)) | below(t50, t10) | below(t90, t50) | below(splat(each.high), t90);
            trouble |= beyond(sum, usual.temperature.low + DOUBT, usual.temperature.high - DOUBT);
            trouble |= distant ^ beyond(sum, sum_sd.low + DOUBT, sum_sd.high - DOUBT);
            distant |= out_of(a, one_sd.composition) | out_of(density, one_sd.density);
            flags = with_flag(flags, negative(distant), NH_BEYOND_1_SD);
        } else if (formula == NH_D4529_B) {
            int cell;
            for (cell = 0; cell < NH_MISPRINTS; cell++)
                trouble |= ~(out_of(a, m->misprint[cell].composition) | out_of(density, m->misprint[cell].density));
        }
        store_flags(at->flags + i, flags);
        s->trouble[k] = trouble;
    }
    return to_bits(negative(off_table));
}

INLINE void quick_evaluate(const nh_model *__restrict m, const nh_block *at, size_t i, strip *__restrict s, int formula)
{
    size_t k;
    EACH_VECTOR {
        vec a = load(at->input[NH_COMPOSITION] + i), density = load(at->input[NH_DENSITY] + i);
        if (formula < NH_D4529_A) {
            PREFETCH(at->input[NH_T10]);
            PREFETCH(at->input[NH_T50]);
            PREFETCH(at->input[NH_T90]);
            s->value[k] = d3338_formula(m, formula, a, density, s->value[k]);
        } else {
            PREFETCH(at->volumetric);
            s->value[k] = formula == NH_D4529_A ? d4529_formula(m->term, a, density) : d4529_table(m, a, density);
        }
    }
}

/* Nonzero if any vector of the strip is in trouble. */
INLINE unsigned quick_round(const nh_model *__restrict m, const nh_block *at, size_t i, strip *__restrict s,
                            int formula)
{
    signs any = bits_of(splat(0));
    size_t k;
    EACH_VECTOR {
        signs trouble = s->trouble[k];
        vec sulfur_free = round_quickly(s->value[k], &trouble), net_heat;
        PREFETCH(at->sulfur_free);
        PREFETCH(at->net_heat);
        if (formula < NH_D4529_A) {
            net_heat = round_quickly(d3338_corrected(m, sulfur_free, s->sulfur[k]), &trouble);
            trouble |= beyond(net_heat, m->precision.low, m->precision.high);
        } else {
            vec volumetric = d4529_volumetric(s->value[k], load(at->input[NH_DENSITY] + i));
            net_heat = round_quickly(d4529_corrected(m, s->value[k], s->sulfur[k]), &trouble);
            store_result(at->volumetric + i, round_quickly(volumetric, &trouble), formula, 1);
        }
        store_result(at->sulfur_free + i, sulfur_free, formula, 1);
        store_result(at->net_heat + i, net_heat, formula, 1);
        any |= s->trouble[k] = trouble;
    }
    return to_bits(negative(any));
}
