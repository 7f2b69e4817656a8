"""The structures of Arrow's C data interface, by which strings pass to and from polars."""

from libc.stdint cimport int32_t, int64_t, uint8_t

cdef struct Schema:
    const char *format
    const char *name
    const char *metadata
    int64_t flags
    int64_t n_children
    Schema **children
    Schema *dictionary
    void (*release)(Schema *) noexcept nogil
    void *private_data

cdef struct Array:
    int64_t length
    int64_t null_count
    int64_t offset
    int64_t n_buffers
    int64_t n_children
    void **buffers
    Array **children
    Array *dictionary
    void (*release)(Array *) noexcept nogil
    void *private_data

cdef struct ArrayStream:
    int (*get_schema)(ArrayStream *, Schema *) noexcept nogil
    int (*get_next)(ArrayStream *, Array *) noexcept nogil
    const char *(*get_last_error)(ArrayStream *) noexcept nogil
    void (*release)(ArrayStream *) noexcept nogil
    void *private_data

cdef enum:
    LONGEST_INLINE = 12

# A string of up to LONGEST_INLINE bytes stands in its view, from `prefix` on.
cdef struct View:
    int32_t length
    uint8_t prefix[4]
    int32_t buffer
    int32_t offset
