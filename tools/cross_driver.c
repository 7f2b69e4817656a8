/* Usage: PATH MODEL ROUNDING ROWS, with the inputs on standard input. cross_check.py writes models.h. */
#include <stdio.h>
#include <stdlib.h>

#include "kernel.h"
#include "models.h"

int main(int argc, char **argv)
{
    static nh_job job;
    size_t count = argc == 5 ? (size_t)atol(argv[4]) : 0;
    double *in = calloc(count * NH_INPUTS, sizeof *in), *out = calloc(count * 3, sizeof *out);
    int slot;
    if (!count || !in || !out || fread(in, sizeof *in * NH_INPUTS, count, stdin) != count)
        return 1;
    job.path = atoi(argv[1]);
    job.model = &models[atoi(argv[2])];
    job.rounding = atoi(argv[3]);
#ifndef NH_X86_PATHS /* there the path is emulated */
    if (!nh_path_available(job.path))
        return 1;
#endif
    job.ndim = 1;
    job.shape[0] = (ptrdiff_t)count;
    job.inputs = NH_INPUTS;
    for (slot = 0; slot < NH_INPUTS; slot++)
        job.input[slot] = (nh_array){(const char *)(in + slot * count), 'f', 8, 0, {8}};
    job.net_heat = out;
    job.sulfur_free = out + count;
    job.volumetric = out + 2 * count;
    job.flags = calloc(count, sizeof *job.flags);
    nh_run(&job, 0, count);
    fwrite(out, sizeof *out * 3, count, stdout);
    fwrite(job.flags, sizeof *job.flags, count, stdout);
    return 0;
}
