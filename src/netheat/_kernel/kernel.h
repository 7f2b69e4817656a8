/* The C core. It knows no Python, allocates nothing and keeps no state. */
#ifndef NETHEAT_KERNEL_H
#define NETHEAT_KERNEL_H

#include <stddef.h>
#include <stdint.h>

/* GCC for Windows spills wide vectors to a stack that it does not align. Clang aligns it. */
#if defined(__GNUC__) && defined(__x86_64__) && (defined(__clang__) || !defined(_WIN32))
#define NH_X86_PATHS 1
#elif defined(__GNUC__) && defined(__AARCH64EL__)
#define NH_NEON_PATH 1
#endif

/* The values of netheat.Flag. */
enum {
    NH_MISSING_INPUT = 1,
    NH_IMPOSSIBLE_INPUT = 2,
    NH_OUTSIDE_TABLE = 4,
    NH_OUTSIDE_DATA = 8,
    NH_BEYOND_2_SD = 16,
    NH_PRECISION_UNDEFINED = 32,
    NH_MISPRINTED_CELL = 64,
    NH_BEYOND_1_SD = 128,
    NH_SULFUR_UNKNOWN = 256,
    /* Doubtful, with inputs too long for exact.c: the caller must redo this element. */
    NH_UNSETTLED = 32768
};

enum { NH_D3338_SI, NH_D3338_INCH_POUND, NH_D4529_A, NH_D4529_B, NH_FORMULAS };
enum { NH_HALF_UP, NH_HALF_EVEN, NH_UNROUNDED };
enum { NH_PORTABLE, NH_AVX2, NH_AVX512, NH_NEON, NH_PATHS };

/* Input slots. COMPOSITION is aromatics or the aniline point; DENSITY may be API gravity. */
enum { NH_COMPOSITION, NH_DENSITY, NH_SULFUR, NH_T10, NH_T50, NH_T90, NH_INPUTS };

enum {
    NH_TERMS = 8,
    NH_TABLE_ROWS = 25,
    NH_TABLE_COLUMNS = 7,
    NH_TABLE_CELLS = 175,
    NH_TABLE_STEP = 10,
    NH_MISPRINTS = 3,
    NH_EXACT_SCALE = 10000000,
    NH_MAX_DIMS = 64
};

typedef struct {
    double low, high;
} nh_range;

typedef struct {
    nh_range composition, density;
    nh_range temperature; /* of t10 + t50 + t90; in `possible`, of each */
} nh_box;

/* A constant in last places of the result (0.001 MJ/kg or 1 Btu/lb). */
typedef struct {
    double value;
    int64_t exact; /* value * NH_EXACT_SCALE */
} nh_constant;

typedef struct {
    int formula;
    nh_constant term[NH_TERMS], sulfur;
    double aromatics_factor;
    int64_t aromatics_numerator, aromatics_denominator;
    nh_box possible, fitted, one_sd, two_sd;
    nh_box usual; /* inside possible, fitted and two_sd at once */
    double sulfur_possible, sulfur_usual;
    nh_range precision;
    /* Table 1 spans `fitted`. A patch is the bilinear form between a cell and the next. */
    int64_t cell[NH_TABLE_CELLS];
    double patch[NH_TABLE_CELLS][4];
    nh_box misprint[NH_MISPRINTS]; /* open ranges in which a misprinted cell has weight */
} nh_model;

/* A run of contiguous doubles and the place for their results. */
typedef struct {
    const double *input[NH_INPUTS];
    double *net_heat, *sulfur_free, *volumetric;
    uint16_t *flags;
    int rounding;
    size_t unsettled;
} nh_block;

/* An array as numpy holds it, broadcast to the job's shape. */
typedef struct {
    const char *data;
    char kind; /* 'f', 'i', 'u' or 'b' */
    int size, swapped;
    ptrdiff_t strides[NH_MAX_DIMS];
} nh_array;

typedef struct {
    const nh_model *model;
    int path, rounding, ndim, inputs;
    ptrdiff_t shape[NH_MAX_DIMS];
    nh_array input[NH_INPUTS], mask[NH_INPUTS]; /* a mask without data hides nothing */
    double *net_heat, *sulfur_free, *volumetric;
    uint16_t *flags;
} nh_job;

/* processor.c. Asking is slow in a virtual machine, so ask once. */
int nh_path_available(int path);

/* run.c */
size_t nh_run(const nh_job *job, size_t start, size_t stop);

/* arrays.c */
void nh_read(const nh_job *job, const nh_array *array, size_t start, size_t count, double *out);
double nh_widen(float value);

/* path_*.c: compute whole vectors from `start`, and return where they stopped. */
size_t nh_portable(const nh_model *model, nh_block *block, size_t start, size_t stop);
size_t nh_avx2(const nh_model *model, nh_block *block, size_t start, size_t stop);
size_t nh_avx512(const nh_model *model, nh_block *block, size_t start, size_t stop);
size_t nh_neon(const nh_model *model, nh_block *block, size_t start, size_t stop);

/* exact.c: each takes the lanes named by the bits of `doubtful`, from element `at`,
 * corrects them in `values`, and returns the bits of those that it could not decide. */
enum { NH_SULFUR_FREE, NH_NET_HEAT, NH_VOLUMETRIC };
unsigned nh_settle_rounding(const nh_model *model, const nh_block *block, size_t at, int step,
                            unsigned doubtful, const double *sulfur_free, double *values);
unsigned nh_settle_sum(const nh_block *block, size_t at, unsigned doubtful, double *values);

#endif
