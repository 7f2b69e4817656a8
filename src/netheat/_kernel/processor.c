/* Which paths this processor can run, and this system keeps the registers for. */
#include "kernel.h"

#ifdef NH_X86_PATHS
#include <cpuid.h>

#define HAS(found, wanted) (((found) & (wanted)) == (wanted))

enum { YMM_STATE = 0x06, ZMM_STATE = 0xE6 };

/* Not __builtin_cpu_supports, which needs a runtime library that a cross compiler may lack. */
static int x86_has(unsigned features, unsigned state)
{
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !HAS(c, bit_OSXSAVE | bit_AVX | bit_FMA))
        return 0;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return HAS(a, state) && __get_cpuid_count(7, 0, &a, &b, &c, &d) && HAS(b, features);
}
#endif

int nh_path_available(int path)
{
    switch (path) {
#if defined(NH_X86_PATHS)
    case NH_AVX2: return x86_has(bit_AVX2, YMM_STATE);
    case NH_AVX512: return x86_has(bit_AVX2 | bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL, ZMM_STATE);
#elif defined(NH_NEON_PATH)
    case NH_NEON: return 1;
#endif
    default: return path == NH_PORTABLE;
    }
}
