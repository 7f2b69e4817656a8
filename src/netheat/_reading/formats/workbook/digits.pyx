# cython: boundscheck=False, wraparound=False, cdivision=True
"""Spells doubles as a spreadsheet means them: at 15 significant digits."""

from cpython.conversion cimport PyOS_double_to_string
from cpython.mem cimport PyMem_Free
from libc.math cimport fabs, floor, isfinite
from libc.stdint cimport int64_t
from libc.stdio cimport snprintf
from libc.stdlib cimport atoi
from libc.string cimport memcpy

cdef enum:
    WIDEST = 30  # places on either side of the point; a number beyond them gets an exponent
    LONGEST = 2 * WIDEST + 4


cdef int64_t significand(double size, int *exponent) except -1:
    """`size` is about the result times ten to the `exponent`."""
    cdef double scale = 1, scaled
    cdef int64_t digits = 0
    cdef int index
    cdef char *text
    # A typed number. Both operands of the quotient are exact, so it is the decimal's own double.
    for index in range(7):
        scaled = floor(size * scale + 0.5)
        if scaled < 1e15 and scaled / scale == size:
            exponent[0] = -index
            return <int64_t>scaled
        scale *= 10
    text = PyOS_double_to_string(size, c"e", 14, 0, NULL)  # d.dddddddddddddde+dd
    for index in range(16):
        if index != 1:
            digits = digits * 10 + (text[index] - c"0")
    exponent[0] = atoi(text + 17) - 14
    PyMem_Free(text)
    return digits


cdef int spell(char *out, double value, int shift, int zeros, int places) except -1:
    cdef char figures[20]  # the last first
    cdef int exponent, power, count = 0, size = 0
    if not isfinite(value):
        memcpy(out, b"#NUM!", 5)
        return 5
    cdef int64_t digits = significand(fabs(value), &exponent)
    exponent = exponent + shift if digits else 0
    while digits and digits % 10 == 0:
        digits, exponent = digits // 10, exponent + 1
    if value < 0:
        out[0], size = c"-", 1
    if not -WIDEST <= exponent <= WIDEST - 15:
        return size + snprintf(out + size, LONGEST - 1, b"%llde%d", <long long>digits, exponent)
    while digits:
        figures[count] = c"0" + digits % 10
        digits, count = digits // 10, count + 1
    for power in range(max(count + exponent, zeros, 1) - 1, min(exponent, -places) - 1, -1):
        if power == -1:
            out[size] = c"."
            size += 1
        out[size] = figures[power - exponent] if 0 <= power - exponent < count else c"0"
        size += 1
    return size


def decimals(const double[:] values, int shift, int zeros, int places):
    """Each value times ten to the `shift`, and then NUL.

    It is padded to `zeros` digits before the point and `places` after it, and never cut.
    """
    cdef bytearray text = bytearray(len(values) * LONGEST)
    cdef char *out = text
    cdef Py_ssize_t index, size = 0
    zeros, places = min(zeros, WIDEST), max(min(places, WIDEST), 0)
    for index in range(len(values)):
        size += spell(out + size, values[index], shift, zeros, places) + 1
    return out[:size].decode("ascii")
