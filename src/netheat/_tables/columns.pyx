# cython: boundscheck=False, wraparound=False, cdivision=True
"""One column of scanned text, as numbers or as strings."""

import sys

import numpy as np

from cpython.pycapsule cimport PyCapsule_GetPointer, PyCapsule_New
from libc.math cimport NAN
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from netheat._tables.arrow cimport LONGEST_INLINE, Array, Schema, View

cdef double[23] POWERS = [float(f"1e{exponent}") for exponent in range(23)]  # all are exact
cdef bint LITTLE_ENDIAN = sys.byteorder == "little"


cdef inline double scaled(int64_t digits, Py_ssize_t places) noexcept nogil:
    """Both operands are exact, so the result is the nearest double."""
    return digits / POWERS[places] if places >= 0 else digits * POWERS[-places]


cdef double number(const uint8_t *at, const uint8_t *end, int shift) noexcept nogil:
    """Up to 15 digits and one mark."""
    cdef int64_t digits = 0
    cdef const uint8_t *mark = NULL
    if not 0 < end - at < 16 or <uint8_t>(at[0] - 48) > 9:
        return NAN
    while at < end:
        if <uint8_t>(at[0] - 48) <= 9:
            digits = digits * 10 + (at[0] - 48)
        elif mark == NULL and at[0] in b".,":
            mark = at
        else:
            return NAN
        at += 1
    return scaled(digits, (end - mark - 1 if mark else 0) - shift)


cdef inline double short_number(const uint8_t *at, size_t length, int shift) noexcept nogil:
    """The same for 1 to 8 bytes, in one word: a loop's end would be mispredicted at every cell."""
    cdef uint64_t word, mark, places = 0
    memcpy(&word, at, 8)
    word = (word ^ 0x3030303030303030ULL) << (64 - 8 * length)  # digits, led by zeros
    mark = (((word + 0x7676767676767676ULL) | word) & 0x8080808080808080ULL) >> 7
    if mark:
        places = (mark * 0x0706050403020100ULL) >> 56
        if mark & (mark - 1) or places + 1 == length or at[length - 1 - places] | 2 != ord("."):
            return NAN
        word = (word & (mark - 1)) << 8 | word & ~((mark << 8) - 1)
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FFULL
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFFULL
    return scaled((word * 10000 + (word >> 32)) & 0xFFFFFFFFULL, <int>places - shift)


def numbers(const uint8_t[::1] text, const uint32_t[:, ::1] starts, int place, int shift):
    """Times 10 ** shift. NaN where a cell is not digits with at most one point or comma."""
    if abs(shift) > 8:
        raise ValueError(f"a shift of {shift} would not be exact")
    values = np.empty(starts.shape[0])
    cdef double[::1] out = values
    cdef Py_ssize_t row
    cdef size_t length
    cdef const uint8_t *at
    with nogil:
        for row in range(starts.shape[0]):
            at, length = &text[starts[row, place]], starts[row, place + 1] - starts[row, place] - 1
            if 0 < length <= 8 and LITTLE_ENDIAN:
                out[row] = short_number(at, length, shift)
            else:
                out[row] = number(at, at + length, shift)
    return values


cdef class Strings:
    """A column for `polars.Series`, null where a cell is empty."""

    cdef const uint8_t[::1] text
    cdef const uint32_t[:, ::1] starts
    cdef int place

    def __init__(self, text, starts, place):
        self.text, self.starts, self.place = text, starts, place

    def __arrow_c_array__(self, requested_schema=None):
        cdef Schema *schema = <Schema *>allocate(sizeof(Schema))
        schema_capsule = PyCapsule_New(schema, "arrow_schema", drop_schema)
        schema.format, schema.name, schema.release = "vu", "", release_schema
        schema.flags = 2  # may be null
        cdef Array *array = <Array *>allocate(sizeof(Array))
        array_capsule = PyCapsule_New(array, "arrow_array", drop_array)
        self.fill(array)
        return schema_capsule, array_capsule

    cdef fill(self, Array *array):
        """The buffers are copies in one allocation, so releasing them needs no interpreter."""
        cdef Py_ssize_t row, height = self.starts.shape[0], length, long_bytes = 0
        cdef const uint8_t *at
        for row in range(height):
            length = self.starts[row, self.place + 1] - self.starts[row, self.place] - 1
            long_bytes += length if length > LONGEST_INLINE else 0
        cdef uint8_t *memory = allocate(64 + height * sizeof(View) + long_bytes + height // 8 + 1)
        cdef int64_t *size = <int64_t *>(memory + 48)
        cdef View *views = <View *>(memory + 64)
        cdef uint8_t *data = <uint8_t *>(views + height)
        cdef uint8_t *valid = data + long_bytes
        array.length, array.n_buffers, array.release = height, 4, release_array
        array.buffers = <void **>memory
        array.buffers[0], array.buffers[1] = valid, views
        array.buffers[2], array.buffers[3] = data, size
        with nogil:
            for row in range(height):
                at = &self.text[self.starts[row, self.place]]
                length = self.starts[row, self.place + 1] - self.starts[row, self.place] - 1
                views[row].length = length
                valid[row >> 3] |= (length != 0) << (row & 7)
                array.null_count += length == 0
                if length <= LONGEST_INLINE:
                    memcpy(<uint8_t *>(views + row) + 4, at, length)
                else:
                    memcpy(views[row].prefix, at, 4)
                    memcpy(data + size[0], at, length)
                    views[row].offset = size[0]
                    size[0] += length


cdef uint8_t *allocate(size_t size) except NULL:
    cdef uint8_t *memory = <uint8_t *>calloc(size, 1)
    if memory == NULL:
        raise MemoryError
    return memory


cdef void release_schema(Schema *schema) noexcept nogil:
    schema.release = NULL


cdef void release_array(Array *array) noexcept nogil:
    free(array.buffers)
    array.release = NULL


cdef void drop_schema(object capsule) noexcept:
    free(PyCapsule_GetPointer(capsule, "arrow_schema"))


cdef void drop_array(object capsule) noexcept:
    cdef Array *array = <Array *>PyCapsule_GetPointer(capsule, "arrow_array")
    if array.release:
        array.release(array)
    free(array)
