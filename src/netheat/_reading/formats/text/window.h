/* Looks at 64 bytes at once: bit i of a mask tells of byte i. */
#include <stdint.h>
#ifdef _MSC_VER
#include <intrin.h>
#endif

#define WINDOW 64

typedef struct {
    uint64_t delimiters;
    uint64_t stops; /* control characters, quotes, and with `high` the bytes from 0x80 on */
} Window;

/* A quote is 0x22, so a byte is a quote or a control character if (byte ^ 2) <= 0x20. */
#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>

static inline Window look(const uint8_t *at, uint8_t delimiter, int high) {
    Window found = {0, 0};
    for (int i = 0; i < WINDOW; i += 16) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)(at + i));
        __m128i same = _mm_cmpeq_epi8(bytes, _mm_set1_epi8((char)delimiter));
        __m128i flipped = _mm_xor_si128(bytes, _mm_set1_epi8(2));
        __m128i low = _mm_cmpeq_epi8(_mm_min_epu8(flipped, _mm_set1_epi8(0x20)), flipped);
        found.delimiters |= (uint64_t)_mm_movemask_epi8(same) << i;
        found.stops |= (uint64_t)_mm_movemask_epi8(high ? _mm_or_si128(low, bytes) : low) << i;
    }
    found.stops &= ~found.delimiters;
    return found;
}
#else
static inline Window look(const uint8_t *at, uint8_t delimiter, int high) {
    Window found = {0, 0};
    for (int i = 0; i < WINDOW; i++) {
        found.delimiters |= (uint64_t)(at[i] == delimiter) << i;
        found.stops |= (uint64_t)(((at[i] ^ 2) <= 0x20) | (high & (at[i] >> 7))) << i;
    }
    found.stops &= ~found.delimiters;
    return found;
}
#endif

/* Of a mask that is not 0. */
static inline int lowest_bit(uint64_t mask) {
#ifdef _MSC_VER
    unsigned long index;
    _BitScanForward64(&index, mask);
    return (int)index;
#else
    return __builtin_ctzll(mask);
#endif
}
