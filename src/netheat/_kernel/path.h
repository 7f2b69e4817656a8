/* The body of a dispatch path. Each path_*.c defines its vector operations, then includes this. */
#include "formulas.h"

#include "careful.h"
#include "quick.h"

static TARGET void careful(const nh_model *m, nh_block *block, size_t i)
{
    if (m->formula < NH_D4529_A)
        careful_d3338(m, block, i);
    else
        careful_d4529(m, block, i);
}

INLINE size_t strips(const nh_model *m, nh_block *block, size_t i, size_t stop, int formula)
{
    const nh_block at = *block; /* a copy that stores cannot alias stays in registers */
    strip s;
    edges e;
    size_t k, row;
    find_edges(m, &e);
    for (; stop - i >= STRIP; i += STRIP) {
        unsigned off_table = quick_check(&e, &at, i, &s, formula);
        if (!off_table) {
            quick_evaluate(m, &at, i, &s, formula);
            if (!quick_round(m, &e, &at, i, &s, formula))
                continue;
        }
        EACH_GROUP
            if (off_table || any_sign(s.trouble[k / GROUP]))
                for (row = i + k; row < i + k + GROUP; row += LANES)
                    careful(m, block, row);
    }
    return i;
}

TARGET size_t PATH(const nh_model *m, nh_block *block, size_t i, size_t stop)
{
    /* A constant formula gives each one loops of its own. */
    if (block->rounding != NH_UNROUNDED && stop - i >= STRIP) {
        switch (m->formula) {
        case NH_D3338_SI: i = strips(m, block, i, stop, NH_D3338_SI); break;
        case NH_D3338_INCH_POUND: i = strips(m, block, i, stop, NH_D3338_INCH_POUND); break;
        case NH_D4529_A: i = strips(m, block, i, stop, NH_D4529_A); break;
        default: i = strips(m, block, i, stop, NH_D4529_B);
        }
    }
    for (; stop - i >= LANES; i += LANES)
        careful(m, block, i);
    return i;
}
