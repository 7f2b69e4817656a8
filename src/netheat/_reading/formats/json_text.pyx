# cython: boundscheck=False, wraparound=False
"""Finds where JSON values end, and which keys records have. It checks no more than it must.

The parser that follows names any fault. Nothing here recurses, or holds more than the keys.
"""

from cpython.bytes cimport PyBytes_AS_STRING
from libc.stdint cimport uint8_t
from libc.string cimport memchr, memcmp

ctypedef const uint8_t *Place

cpdef enum Kind:
    WHOLE = 1
    FRACTION = 2
    OTHER = 4
    INEXACT = 8  # a double does not hold every whole number of its size
    WIDE = 16  # past 64 bits


cdef inline Place past_blanks(Place at, Place end) noexcept nogil:
    while at < end and at[0] <= 32:
        at += 1
    return at


cdef inline Place past_string(Place at, Place end) noexcept nogil:
    """NULL, here and below, if the text ends first."""
    at += 1
    while at < end:
        if at[0] == ord('"'):
            return at + 1
        at += 2 if at[0] == ord("\\") else 1
    return NULL


cdef Place past_value(Place at, Place end) noexcept nogil:
    cdef Py_ssize_t depth = 0
    while at != NULL and at < end:
        if at[0] == ord('"'):
            at = past_string(at, end)
            if depth == 0:
                return at
        elif depth == 0 and (at[0] <= 32 or at[0] in b",}]"):
            return at
        else:
            depth += (at[0] in b"{[") - (at[0] in b"}]")
            if depth == 0 and at[0] in b"}]":
                return at + 1
            at += 1
    return NULL


def value_end(bytes text, Py_ssize_t start):
    """-1 if the value may go on past the text."""
    cdef Place first = <Place>PyBytes_AS_STRING(text)
    cdef Place stop = past_value(first + start, first + len(text))
    return stop - first if stop else -1


def objects_as_lines(bytes text, Py_ssize_t start, Py_ssize_t longest):
    """Of an array's items from `start`, the objects that a comma follows: (lines, their end)."""
    cdef Place first = <Place>PyBytes_AS_STRING(text)
    cdef Place at = first + start, end = first + len(text), stop
    cdef list ends = []
    while True:
        stop = past_blanks(at, end)
        stop = past_value(stop, end) if stop < end and stop[0] == ord("{") else NULL
        stop = past_blanks(stop, end) if stop else end
        if stop == end or stop[0] != ord(",") or stop - at > longest:
            break
        ends.append(stop - first - start)
        at = stop + 1
    lines = bytearray(text[start : at - first].translate(bytes.maketrans(b"\r\n", b"  ")))
    for comma in ends:
        lines[comma] = ord("\n")
    return bytes(lines), at - first


cdef int kind_of(Place at, Place stop) except -1:
    if at[0] in b"nNI" or (at[0] == ord("-") and at[1] == ord("I")):
        return 0  # null, and the NaN and Infinity that Python writes
    if at[0] not in b"-0123456789":
        return OTHER
    cdef Place first = at
    cdef bint mark = False, power = False
    while at < stop:
        mark |= at[0] == ord(".")
        power |= at[0] in b"eE"
        at += 1
    cdef int kind = FRACTION if mark or power else WHOLE
    if stop - first < 16 and not power:
        return kind
    try:
        size = abs(float(first[: stop - first]))
    except ValueError:
        return OTHER
    if size >= 1e38:
        return FRACTION | INEXACT
    return kind | INEXACT * (size >= 2.0**53) | WIDE * (size >= 9e18)


cdef class Keys:
    """The keys of records, as they are written, and the kinds of value that each has had."""

    cdef readonly list names
    cdef readonly bytearray kinds
    cdef dict numbers
    cdef Py_ssize_t most

    def __init__(self, Py_ssize_t most):
        """It stops at one key more than `most`."""
        self.names, self.kinds, self.numbers, self.most = [], bytearray(), {}, most

    def note(self, bytes lines):
        cdef Place at = <Place>PyBytes_AS_STRING(lines)
        cdef Place end = at + len(lines), stop
        while at < end:
            stop = <Place>memchr(at, ord("\n"), end - at)
            stop = stop if stop else end
            self.note_record(past_blanks(at, stop), stop)
            at = stop + 1

    cdef note_record(self, Place at, Place end):
        cdef Place stop
        cdef Py_ssize_t number = -1
        while at < end and at[0] in b"{," and len(self.names) <= self.most:
            at = past_blanks(at + 1, end)
            stop = past_string(at, end) if at < end and at[0] == ord('"') else NULL
            if not stop:
                return
            number = self.number_of(at, stop - at, number + 1)
            at = past_blanks(min(past_blanks(stop, end) + 1, end), end)
            stop = past_value(at, end)
            if not stop:
                return
            self.kinds[number] |= kind_of(at, stop)
            at = past_blanks(stop, end)

    cdef Py_ssize_t number_of(self, Place at, Py_ssize_t size, Py_ssize_t likely) except -1:
        cdef bytes name
        if likely < len(self.names):
            name = self.names[likely]
            if len(name) == size and memcmp(PyBytes_AS_STRING(name), at, size) == 0:
                return likely
        name = at[:size]
        if name not in self.numbers:
            self.numbers[name] = len(self.names)
            self.names.append(name)
            self.kinds.append(0)
        return self.numbers[name]
