/* One vector of any inputs, with every check and exact rounding. */

INLINE mask within(mask lanes, vec x, nh_range range)
{
    return and_le(and_le(lanes, splat(range.low), x), x, splat(range.high));
}

INLINE mask inside(mask lanes, vec x, nh_range range)
{
    return and_lt(and_lt(lanes, splat(range.low), x), x, splat(range.high));
}

INLINE mask outside(vec x, nh_range range)
{
    return either(and_lt(ALL, x, splat(range.low)), and_lt(ALL, splat(range.high), x));
}

INLINE mask in_box(vec composition, vec density, vec sum, const nh_box *box)
{
    mask lanes = within(within(ALL, composition, box->composition), density, box->density);
    return within(lanes, sum, box->temperature);
}

INLINE vec edge_distance(vec x, nh_range range)
{
    return least(magnitude(sub(x, splat(range.low))), magnitude(sub(x, splat(range.high))));
}

INLINE void mark_unsettled(nh_block *block, unsigned undecided, flagset *flags)
{
    if (undecided) {
        block->unsettled++;
        *flags = with_flag(*flags, from_bits(undecided), NH_UNSETTLED);
    }
}

/* An unusable lane holds NaN, which is never doubtful. */
INLINE vec round_exactly(const nh_model *m, nh_block *block, size_t i, int step, vec value,
                         vec sulfur_free, flagset *flags)
{
    vec rounded = nearest(value);
    mask doubtful = and_lt(ALL, splat(0.5 - DOUBT), magnitude(sub(value, rounded)));
    if (to_bits(doubtful)) {
        double values[LANES], first[LANES];
        store(values, value);
        store(first, sulfur_free);
        mark_unsettled(block, nh_settle_rounding(m, block, i, step, to_bits(doubtful), first, values), flags);
        rounded = choose(doubtful, reload(values), rounded);
    }
    return rounded;
}

/* The flags that the two inputs common to both methods, and sulfur, can raise. */
INLINE mask check_inputs(const nh_model *m, vec composition, vec density, vec sulfur,
                         mask missing, mask impossible, flagset *flags)
{
    nh_range sulfur_range = {0, m->sulfur_possible};
    missing = either(missing, either(is_nan(composition), is_nan(density)));
    impossible = either(either(impossible, outside(sulfur, sulfur_range)),
                        either(outside(composition, m->possible.composition), outside(density, m->possible.density)));
    *flags = with_flag(with_flag(*flags, missing, NH_MISSING_INPUT), impossible, NH_IMPOSSIBLE_INPUT);
    return except(ALL, either(missing, impossible));
}

INLINE flagset with_sulfur_flags(const nh_model *m, flagset flags, mask usable, vec sulfur)
{
    flags = with_flag(flags, and_lt(usable, splat(m->sulfur_usual), sulfur), NH_OUTSIDE_DATA);
    return with_flag(flags, both(usable, is_nan(sulfur)), NH_SULFUR_UNKNOWN);
}

INLINE void careful_d3338(const nh_model *m, nh_block *block, size_t i)
{
    const int rounded = block->rounding != NH_UNROUNDED;
    const double *const *in = block->input;
    vec a = load(in[NH_COMPOSITION] + i), density = load(in[NH_DENSITY] + i), sulfur = load(in[NH_SULFUR] + i);
    vec t10 = load(in[NH_T10] + i), t50 = load(in[NH_T50] + i), t90 = load(in[NH_T90] + i);
    vec sum = add(add(t10, t50), t90), sulfur_free, net_heat;
    nh_range each = m->possible.temperature;
    mask missing = either(is_nan(t10), either(is_nan(t50), is_nan(t90)));
    mask impossible = either(either(outside(t10, each), either(outside(t50, each), outside(t90, each))),
                             either(and_lt(ALL, t50, t10), and_lt(ALL, t90, t50)));
    flagset flags = no_flags();
    mask usable = check_inputs(m, a, density, sulfur, missing, impossible, &flags);
    vec distance = least(edge_distance(sum, m->fitted.temperature),
                         least(edge_distance(sum, m->one_sd.temperature), edge_distance(sum, m->two_sd.temperature)));
    unsigned on_edge = to_bits(and_le(usable, distance, splat(DOUBT)));

    sulfur = nan_to_zero(sulfur);
    sulfur_free = choose(usable, d3338_formula(m, m->formula, a, density, sum, PLAIN), splat(NAN));
    if (on_edge) {
        double sums[LANES];
        store(sums, sum);
        mark_unsettled(block, nh_settle_sum(block, i, on_edge, sums), &flags);
        sum = reload(sums);
    }
    flags = with_flag(flags, except(usable, in_box(a, density, sum, &m->fitted)), NH_OUTSIDE_DATA);
    flags = with_flag(flags, except(usable, in_box(a, density, sum, &m->two_sd)), NH_BEYOND_2_SD);
    flags = with_flag(flags, except(usable, in_box(a, density, sum, &m->one_sd)), NH_BEYOND_1_SD);
    flags = with_sulfur_flags(m, flags, usable, load(in[NH_SULFUR] + i));

    /* Section 7: round, correct for sulfur, round again. */
    if (rounded)
        sulfur_free = round_exactly(m, block, i, NH_SULFUR_FREE, sulfur_free, sulfur_free, &flags);
    net_heat = d3338_corrected(m, sulfur_free, sulfur, PLAIN);
    if (rounded)
        net_heat = round_exactly(m, block, i, NH_NET_HEAT, net_heat, sulfur_free, &flags);
    store_result(block->sulfur_free + i, sulfur_free, m->formula, rounded);
    store_result(block->net_heat + i, net_heat, m->formula, rounded);
    store_flags(block->flags + i, with_flag(flags, outside(net_heat, m->precision), NH_PRECISION_UNDEFINED));
}

INLINE void careful_d4529(const nh_model *m, nh_block *block, size_t i)
{
    const int rounded = block->rounding != NH_UNROUNDED;
    const double *const *in = block->input;
    vec a = load(in[NH_COMPOSITION] + i), density = load(in[NH_DENSITY] + i), sulfur = load(in[NH_SULFUR] + i);
    vec sulfur_free, net_heat, volumetric;
    flagset flags = no_flags();
    mask usable = check_inputs(m, a, density, sulfur, except(ALL, ALL), except(ALL, ALL), &flags);
    mask in_table = within(within(usable, a, m->fitted.composition), density, m->fitted.density);

    if (m->formula == NH_D4529_B) {
        int cell;
        flags = with_flag(flags, except(usable, in_table), NH_OUTSIDE_TABLE);
        usable = in_table;
        for (cell = 0; cell < NH_MISPRINTS; cell++) {
            const nh_box *reach = m->misprint + cell;
            mask leans = inside(inside(usable, a, reach->composition), density, reach->density);
            flags = with_flag(flags, leans, NH_MISPRINTED_CELL);
        }
        sulfur_free = d4529_table(m, choose(usable, a, splat(m->fitted.composition.low)),
                                  choose(usable, density, splat(m->fitted.density.low)), PLAIN);
    } else {
        flags = with_flag(flags, except(usable, in_table), NH_OUTSIDE_DATA);
        sulfur_free = d4529_formula(m->term, a, density, PLAIN);
    }
    flags = with_sulfur_flags(m, flags, usable, sulfur);

    sulfur_free = choose(usable, sulfur_free, splat(NAN));
    net_heat = d4529_corrected(m, sulfur_free, nan_to_zero(sulfur), PLAIN);
    volumetric = d4529_volumetric(sulfur_free, density);
    if (rounded) {
        sulfur_free = round_exactly(m, block, i, NH_SULFUR_FREE, sulfur_free, sulfur_free, &flags);
        net_heat = round_exactly(m, block, i, NH_NET_HEAT, net_heat, net_heat, &flags);
        volumetric = round_exactly(m, block, i, NH_VOLUMETRIC, volumetric, volumetric, &flags);
    }
    store_result(block->sulfur_free + i, sulfur_free, m->formula, rounded);
    store_result(block->net_heat + i, net_heat, m->formula, rounded);
    store_result(block->volumetric + i, volumetric, m->formula, rounded);
    store_flags(block->flags + i, flags);
}
