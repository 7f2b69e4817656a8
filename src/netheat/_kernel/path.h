/* The body of a dispatch path. Each path_*.c defines its vector operations, then includes this. */
#include "formulas.h"

#include "careful.h"
#include "quick.h"

/* A constant formula gives each one loops of its own. */
static TARGET size_t quick(const nh_model *m, const nh_block *block, size_t i, size_t stop)
{
    switch (m->formula) {
    case NH_D3338_SI: return quick_strips(m, block, i, stop, NH_D3338_SI);
    case NH_D3338_INCH_POUND: return quick_strips(m, block, i, stop, NH_D3338_INCH_POUND);
    case NH_D4529_A: return quick_strips(m, block, i, stop, NH_D4529_A);
    default: return quick_strips(m, block, i, stop, NH_D4529_B);
    }
}

TARGET size_t PATH(const nh_model *m, nh_block *block, size_t i, size_t stop)
{
    while (stop - i >= LANES) {
        size_t k;
        if (block->rounding != NH_UNROUNDED && stop - i >= STRIP)
            i = quick(m, block, i, stop);
        for (k = 0; k < STRIP && stop - i >= LANES; k += LANES, i += LANES) {
            if (m->formula < NH_D4529_A)
                careful_d3338(m, block, i);
            else
                careful_d4529(m, block, i);
        }
    }
    return i;
}
