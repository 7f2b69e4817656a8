/* Walks a job on the chosen instruction set, through small buffers where inputs are not plain doubles. */
#include <math.h>

#include "kernel.h"

#define BLOCK 512
#define CACHE_LINE 64

enum { IN_PLACE, CONSTANT, BUFFERED };

static size_t whole_vectors(const nh_job *job, nh_block *block, size_t count)
{
    switch (job->path) {
#if defined(NH_X86_PATHS)
    case NH_AVX2: return nh_avx2(job->model, block, 0, count);
    case NH_AVX512: return nh_avx512(job->model, block, 0, count);
#elif defined(NH_NEON_PATH)
    case NH_NEON: return nh_neon(job->model, block, 0, count);
#endif
    default: return nh_portable(job->model, block, 0, count);
    }
}

static int access_of(const nh_job *job, int slot)
{
    const nh_array *array = &job->input[slot];
    int in_place = array->kind == 'f' && array->size == 8 && !array->swapped && (uintptr_t)array->data % 8 == 0;
    int constant = 1, axis;
    ptrdiff_t packed = 8;
    if (job->mask[slot].data)
        return BUFFERED;
    for (axis = job->ndim - 1; axis >= 0; packed *= job->shape[axis--]) {
        if (job->shape[axis] > 1) {
            in_place &= array->strides[axis] == packed;
            constant &= array->strides[axis] == 0;
        }
    }
    return in_place ? IN_PLACE : constant ? CONSTANT : BUFFERED;
}

static void read_input(const nh_job *job, int slot, size_t start, size_t count, double *out)
{
    nh_read(job, &job->input[slot], start, count, out);
    if (job->mask[slot].data) {
        double hidden[BLOCK];
        size_t i;
        nh_read(job, &job->mask[slot], start, count, hidden);
        for (i = 0; i < count; i++)
            out[i] = hidden[i] != 0 ? NAN : out[i];
    }
}

/* Computes elements start to stop, in C order. Nonzero if any is left NH_UNSETTLED. */
size_t nh_run(const nh_job *job, size_t start, size_t stop)
{
    double buffer[NH_INPUTS][BLOCK];
    int access[NH_INPUTS], slot;
    nh_block block = {0};
    size_t at, count, done, longest = SIZE_MAX;
    block.rounding = job->rounding;
    for (slot = 0; slot < job->inputs; slot++) {
        access[slot] = access_of(job, slot);
        if (access[slot] != IN_PLACE)
            longest = BLOCK;
        if (access[slot] == CONSTANT && start < stop)
            read_input(job, slot, start, stop - start < BLOCK ? stop - start : BLOCK, buffer[slot]);
    }
    for (at = start; at < stop; at += count) {
        /* A short first block brings the rest to the start of a cache line. Large arrays all lie alike. */
        size_t past = (uintptr_t)(job->net_heat + at) % CACHE_LINE;
        count = past && stop - at > BLOCK ? (CACHE_LINE - past) / sizeof(double) : longest;
        if (count > stop - at)
            count = stop - at;
        for (slot = 0; slot < job->inputs; slot++) {
            if (access[slot] == BUFFERED)
                read_input(job, slot, at, count, buffer[slot]);
            block.input[slot] = access[slot] == IN_PLACE ? (const double *)job->input[slot].data + at : buffer[slot];
        }
        block.net_heat = job->net_heat + at;
        block.sulfur_free = job->sulfur_free + at;
        block.volumetric = job->volumetric ? job->volumetric + at : NULL;
        block.flags = job->flags + at;
        done = whole_vectors(job, &block, count);
        if (done < count)
            nh_portable(job->model, &block, done, count);
    }
    return block.unsettled;
}
