from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int64_t, uint16_t


cdef extern from "kernel.h" nogil:
    enum:
        NH_UNSETTLED
        NH_D4529_A
        NH_PATHS
        NH_INPUTS
        NH_SULFUR
        NH_T10
        NH_TERMS
        NH_TABLE_CELLS
        NH_MISPRINTS
        NH_EXACT_SCALE
        NH_MAX_DIMS

    ctypedef struct nh_range:
        double low
        double high

    ctypedef struct nh_box:
        nh_range composition
        nh_range density
        nh_range temperature

    ctypedef struct nh_constant:
        double value
        int64_t exact

    ctypedef struct nh_model:
        int formula
        nh_constant term[NH_TERMS]
        nh_constant sulfur
        double aromatics_factor
        int64_t aromatics_numerator
        int64_t aromatics_denominator
        nh_box possible
        nh_box fitted
        nh_box one_sd
        nh_box two_sd
        nh_box usual
        double sulfur_possible
        double sulfur_usual
        nh_range precision
        int64_t cell[NH_TABLE_CELLS]
        double patch[NH_TABLE_CELLS][4]
        nh_box misprint[NH_MISPRINTS]

    ctypedef struct nh_block:
        const double *input[NH_INPUTS]
        double *net_heat
        double *sulfur_free
        double *volumetric
        uint16_t *flags
        int rounding
        size_t unsettled

    ctypedef struct nh_array:
        const char *data
        char kind
        int size
        int swapped
        ptrdiff_t strides[NH_MAX_DIMS]

    ctypedef struct nh_job:
        const nh_model *model
        int path
        int rounding
        int ndim
        int inputs
        ptrdiff_t shape[NH_MAX_DIMS]
        nh_array input[NH_INPUTS]
        nh_array mask[NH_INPUTS]
        double *net_heat
        double *sulfur_free
        double *volumetric
        uint16_t *flags

    int nh_path_available(int path)
    size_t nh_run(const nh_job *job, size_t start, size_t stop)
    size_t nh_portable(const nh_model *model, nh_block *block, size_t start, size_t stop)
