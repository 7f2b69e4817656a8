/* Reads any numeric numpy layout into a short buffer of doubles. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kernel.h"

/* The double nearest to the shortest decimal that prints a float. */
double nh_widen(float value)
{
    const double shift = 6755399441055744.0;
    double scale = 1;
    char text[32];
    int digits;
    if (!(fabs(value) < 1e6)) /* NaN, or impossible for every input */
        return value;
    /* value * 10^12 still has all its bits in a double. */
    for (digits = 0; digits <= 12; digits++, scale *= 10) {
        double decimal = ((value * scale + shift) - shift) / scale;
        if ((float)decimal == value)
            return decimal;
    }
    for (digits = 0; digits < 9; digits++) {
        snprintf(text, sizeof text, "%.*e", digits, value);
        if (strtof(text, NULL) == value)
            break;
    }
    return strtod(text, NULL);
}

#define READ(type, convert)                                      \
    for (i = 0; i < count; i++) {                                \
        type value;                                              \
        memcpy(&value, from + (ptrdiff_t)i * stride, sizeof value); \
        out[i] = convert(value);                                 \
    }                                                            \
    break

static void read_native(const nh_array *array, const char *from, ptrdiff_t stride, size_t count, double *out)
{
    size_t i;
    switch (array->kind * 16 + array->size) {
    case 'f' * 16 + 8: READ(double, (double));
    case 'f' * 16 + 4: READ(float, nh_widen);
    case 'i' * 16 + 8: READ(int64_t, (double));
    case 'i' * 16 + 4: READ(int32_t, (double));
    case 'i' * 16 + 2: READ(int16_t, (double));
    case 'i' * 16 + 1: READ(int8_t, (double));
    case 'u' * 16 + 8: READ(uint64_t, (double));
    case 'u' * 16 + 4: READ(uint32_t, (double));
    case 'u' * 16 + 2: READ(uint16_t, (double));
    default: READ(uint8_t, (double));
    }
}

static void read_swapped(const nh_array *array, const char *from, ptrdiff_t stride, size_t count, double *out)
{
    size_t i;
    for (i = 0; i < count; i++) {
        char bytes[8] = {0};
        int k;
        for (k = 0; k < array->size && k < 8; k++)
            bytes[k] = from[(ptrdiff_t)i * stride + array->size - 1 - k];
        read_native(array, bytes, 0, 1, out + i);
    }
}

void nh_read(const nh_job *job, const nh_array *array, size_t start, size_t count, double *out)
{
    const int last = job->ndim - 1;
    while (count) {
        size_t rest = start, run = (size_t)job->shape[last] - start % (size_t)job->shape[last];
        ptrdiff_t offset = 0;
        int axis;
        for (axis = last; axis >= 0; axis--) {
            offset += (ptrdiff_t)(rest % (size_t)job->shape[axis]) * array->strides[axis];
            rest /= (size_t)job->shape[axis];
        }
        if (run > count)
            run = count;
        (array->swapped ? read_swapped : read_native)(array, array->data + offset, array->strides[last], run, out);
        start += run;
        out += run;
        count -= run;
    }
}
