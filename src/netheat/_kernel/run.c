/* Walks a job in blocks that fit the first-level cache, on the chosen instruction set. */
#include <math.h>

#include "kernel.h"

#define BLOCK 512

enum { IN_PLACE, CONSTANT, BUFFERED };

int nh_path_available(int path)
{
#ifdef NH_X86_PATHS
    if (path == NH_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (path == NH_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")
            && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
#endif
    return path == NH_PORTABLE;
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
    size_t at;
    block.rounding = job->rounding;
    for (slot = 0; slot < job->inputs; slot++)
        access[slot] = access_of(job, slot);
    for (at = start; at < stop; at += BLOCK) {
        size_t count = stop - at < BLOCK ? stop - at : BLOCK, done = 0;
        for (slot = 0; slot < job->inputs; slot++) {
            if (access[slot] == BUFFERED || (access[slot] == CONSTANT && at == start))
                read_input(job, slot, at, count, buffer[slot]);
            block.input[slot] = access[slot] == IN_PLACE ? (const double *)job->input[slot].data + at : buffer[slot];
        }
        block.net_heat = job->net_heat + at;
        block.sulfur_free = job->sulfur_free + at;
        block.volumetric = job->volumetric ? job->volumetric + at : NULL;
        block.flags = job->flags + at;
#ifdef NH_X86_PATHS
        if (job->path != NH_PORTABLE)
            done = (job->path == NH_AVX512 ? nh_avx512 : nh_avx2)(job->model, &block, 0, count);
#endif
        if (done < count)
            nh_portable(job->model, &block, done, count);
    }
    return block.unsettled;
}
