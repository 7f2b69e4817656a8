# cython: boundscheck=False, wraparound=False, cdivision=True
"""Joins columns into lines of CSV: scanned cells, polars strings, codes and results."""

import numpy as np

cimport cython
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.math cimport fabs
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, strcmp

from netheat._tables.arrow cimport (
    LONGEST_INLINE,
    Array,
    ArrayStream,
    Schema,
    View,
)

cdef enum:
    SLACK = 32  # bytes after ready texts and the output, so short cells are moved whole
    LONGEST_NUMBER = 24

cdef uint8_t[256] MAY_START_FORMULA = [
    byte in b"=+-@ \t\n\v\f\r\xc2\xe1\xe2\xe3" for byte in range(256)
]
cdef char[1000][4] THREE_DIGITS
for _number in range(1000):
    memcpy(THREE_DIGITS[_number], <char *>(_text := b"%03d" % _number), 4)


cdef const uint8_t *past_spaces(const uint8_t *at, const uint8_t *end) noexcept nogil:
    """Of any kind. The text is valid UTF-8."""
    cdef Py_UCS4 letter
    cdef int size
    while at < end:
        if at[0] < 0x80:
            letter, size = at[0], 1
        elif at[0] < 0xE0:
            letter, size = (at[0] & 0x1F) << 6 | at[1] & 0x3F, 2
        else:
            letter, size = (at[0] & 0x1F) << 12 | (at[1] & 0x3F) << 6 | at[2] & 0x3F, 3
        if not (
            letter in " \t\n\v\f\r\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000"
            or 0x2000 <= <uint32_t>letter <= 0x200A
        ):
            break
        at += size
    return at


cdef inline const uint8_t *past_digits(const uint8_t *at, const uint8_t *end) noexcept nogil:
    while at < end and <uint8_t>(at[0] - 48) <= 9:
        at += 1
    return at


cdef bint is_number(const uint8_t *at, const uint8_t *end) noexcept nogil:
    at += at < end and at[0] in b"+-"
    cdef const uint8_t *stop = past_digits(at, end)
    cdef bint mark = stop < end and stop[0] in b".,"
    stop = past_digits(stop + mark, end)
    if stop - at == mark:
        return False
    if stop < end and stop[0] in b"eE":
        at = stop + 1 + (stop + 1 < end and stop[1] in b"+-")
        stop = past_digits(at, end)
        if stop == at:
            return False
    return past_spaces(stop, end) == end


cdef bint is_formula(const uint8_t *at, const uint8_t *end) noexcept nogil:
    """Whether a spreadsheet might run this text, which is not empty."""
    cdef const uint8_t *first = past_spaces(at, end)
    if at[0] not in b"\t\r" and (first == end or first[0] not in b"=+-@"):
        return False
    return not (is_number(first, end) or (end - at == 1 and at[0] == ord("-")))


cdef class Piece:
    """One column, or several that are neighbours."""

    cdef uint8_t delimiter
    cdef uint8_t needs_quotes[256]
    cdef size_t room  # the most that all its rows can take
    cdef bint constant  # every row is the same
    cdef uint8_t ending[SLACK]  # what follows it on each line: delimiters and constant pieces
    cdef size_t ending_size

    def __init__(self, str delimiter):
        self.delimiter = ord(delimiter)
        for byte in (self.delimiter, *b'"\r\n'):
            self.needs_quotes[byte] = True

    cdef uint8_t *put(self, Py_ssize_t row, uint8_t *out) noexcept nogil:
        return out

    @cython.final
    cdef inline uint8_t *put_text(
        self, const uint8_t *at, size_t size, uint8_t *out
    ) noexcept nogil:
        """An apostrophe keeps a spreadsheet from running a text as a formula."""
        cdef size_t index
        cdef uint8_t quoted = 0
        cdef bint guarded = size and MAY_START_FORMULA[at[0]] and is_formula(at, at + size)
        for index in range(size):
            quoted |= self.needs_quotes[at[index]]
            out[index] = at[index]
        if not (quoted or guarded):
            return out + size
        out[0] = ord('"')
        out[quoted] = ord("'")
        out += quoted + guarded
        for index in range(size):
            out[0] = out[1] = at[index]
            out += 1 + (at[index] == ord('"'))
        out[0] = ord('"')
        return out + quoted


cdef inline bint holds(uint64_t word, uint8_t byte, size_t size) noexcept nogil:
    """Whether one of a word's first 1 to 8 bytes in memory is this one."""
    cdef uint64_t low = 0x7F7F7F7F7F7F7F7FULL, first
    memcpy(&first, <char *>b"\x80\x80\x80\x80\x80\x80\x80\x80\0\0\0\0\0\0\0\0" + 8 - size, 8)
    word ^= byte * 0x0101010101010101ULL
    return ~(((word & low) + low) | word) & first != 0


@cython.final
cdef class Scanned(Piece):
    """The cells from `first` up to `stop` of scanned records, copied as bytes if they may be."""

    cdef const uint8_t[::1] text, bare
    cdef const uint32_t[:, ::1] starts
    cdef int first, stop
    cdef bint same_delimiter

    def __init__(self, str delimiter, cells, int first, int stop):
        super().__init__(delimiter)
        self.text, self.starts, self.bare = cells.text, cells.starts, cells.bare
        self.first, self.stop = first, stop
        self.same_delimiter = delimiter == cells.delimiter
        sizes = cells.starts[:, stop] - cells.starts[:, first]
        self.room = 2 * int(sizes.sum(dtype=np.int64)) + 3 * (stop - first) * len(sizes)

    cdef uint8_t *put(self, Py_ssize_t row, uint8_t *out) noexcept nogil:
        cdef const uint32_t *starts = &self.starts[row, 0]
        cdef const uint8_t *text = &self.text[0]
        cdef const uint8_t *at
        cdef uint8_t bare = self.bare[row], suspect = 0, quoted, delimiter = self.delimiter
        cdef int cell, first = self.first, stop = self.stop
        cdef size_t size
        cdef uint64_t word
        if bare and self.same_delimiter:
            for cell in range(first, stop):
                suspect |= MAY_START_FORMULA[text[starts[cell]]]
            if not suspect:
                size = starts[stop] - starts[first] - 1
                memcpy(out, text + starts[first], size)
                return out + size
        for cell in range(first, stop):
            at, size = text + starts[cell], starts[cell + 1] - starts[cell] - 1
            if bare and size <= 8 and not MAY_START_FORMULA[at[0]]:
                memcpy(&word, at, 8)
                quoted = holds(word, delimiter, size)
                out[0] = ord('"')
                memcpy(out + quoted, &word, 8)
                out[quoted + size] = ord('"')
                out += size + 2 * quoted
            else:
                out = self.put_text(at, size, out)
            out[0] = delimiter
            out += 1
        return out - 1


@cython.final
cdef class Strings(Piece):
    """A polars column of strings."""

    cdef Array array
    cdef const View *views
    cdef const uint8_t *valid

    def __init__(self, str delimiter, column):
        super().__init__(delimiter)
        capsule = column.rechunk().__arrow_c_stream__()
        cdef void *pointer = PyCapsule_GetPointer(capsule, "arrow_array_stream")
        cdef ArrayStream *stream = <ArrayStream *>pointer
        cdef Schema schema
        cdef bint viewed = False
        if stream.get_schema(stream, &schema) == 0:
            viewed = strcmp(schema.format, "vu") == 0
            schema.release(&schema)
        if not viewed or stream.get_next(stream, &self.array) or self.array.length != len(column):
            raise TypeError(f"one array of string views is needed, not {column.dtype}")
        if self.array.length:
            self.views = <View *>self.array.buffers[1] + self.array.offset
            self.valid = <uint8_t *>self.array.buffers[0]
        cdef Py_ssize_t row
        cdef size_t room = 0
        for row in range(self.array.length):
            room += 2 * <size_t>self.views[row].length + 3
        self.room = room

    def __dealloc__(self):
        if self.array.release:
            self.array.release(&self.array)

    cdef uint8_t *put(self, Py_ssize_t row, uint8_t *out) noexcept nogil:
        cdef const View *view = self.views + row
        cdef const uint8_t *at = <uint8_t *>view + 4
        row += self.array.offset
        if self.valid and not self.valid[row >> 3] >> (row & 7) & 1:
            return out
        if view.length == 0:
            out[0] = out[1] = ord('"')
            return out + 2
        if view.length > LONGEST_INLINE:
            at = <uint8_t *>self.array.buffers[2 + view.buffer] + view.offset
        return self.put_text(at, view.length, out)


@cython.final
cdef class Codes(Piece):
    """Texts by their codes. Each is made ready once."""

    cdef const uint16_t[::1] codes
    cdef uint8_t[::1] ready
    cdef uint32_t[::1] starts  # in `ready`, by code; the last two are those of an empty text
    cdef size_t unknown

    def __init__(self, str delimiter, texts, codes):
        super().__init__(delimiter)
        cdef bytes text
        cdef uint8_t *end
        encoded = {code: each.encode() for code, each in texts.items()}
        longest = 2 * max(map(len, encoded.values()), default=0) + 3
        self.codes, self.unknown = codes.astype(np.uint16), max(texts, default=-1) + 1
        self.ready = np.zeros(longest * len(texts) + SLACK, np.uint8)
        self.room = longest * len(codes)
        sizes, end = np.zeros(self.unknown + 2, np.uint32), &self.ready[0]
        for code, text in sorted(encoded.items()):
            sizes[code + 1] = self.put_text(text, len(text), end) - end
            end += <size_t>sizes[code + 1]
        self.starts = sizes.cumsum(dtype=np.uint32)
        self.constant = len(codes) and codes.min() == codes.max()

    cdef uint8_t *put(self, Py_ssize_t row, uint8_t *out) noexcept nogil:
        cdef size_t code = min(<size_t>self.codes[row], self.unknown)
        cdef size_t size = self.starts[code + 1] - self.starts[code]
        cdef const uint8_t *at = &self.ready[self.starts[code]]
        memcpy(out, at, SLACK)
        if size > SLACK:
            memcpy(out, at, size)
        return out + size


@cython.final
cdef class Results(Piece):
    """Numbers to three places, or to none in the rows that are `whole`. NaN is empty."""

    cdef const double[::1] values
    cdef const uint8_t[::1] whole
    cdef uint8_t mark

    def __init__(self, str delimiter, values, whole, str mark):
        super().__init__(delimiter)
        self.values, self.whole, self.mark = values, whole.view(np.uint8), ord(mark)
        self.room = LONGEST_NUMBER * len(values)
        self.constant = len(values) and np.isnan(values[0]) and np.isnan(values).all()

    cdef uint8_t *put(self, Py_ssize_t row, uint8_t *out) noexcept nogil:
        cdef double value = self.values[row]
        if not fabs(value) < 1e15:
            return out
        cdef uint64_t steps = <int64_t>(fabs(value) * 1000 + 0.5)
        out[0] = ord("-")
        out += value < 0 and steps > 0
        out = put_integer(steps // 1000, out)
        if self.whole[row]:
            return out
        out[0] = self.mark
        memcpy(out + 1, THREE_DIGITS[steps % 1000], 4)
        return out + 4


cdef inline uint8_t *put_integer(uint64_t number, uint8_t *out) noexcept nogil:
    cdef int zeros = (number < 100) + (number < 10)
    if number >= 1000:
        out = put_integer(number // 1000, out)
        number %= 1000
    memcpy(out, THREE_DIGITS[number] + zeros, 2)
    out[2] = THREE_DIGITS[number][2]
    return out + 3 - zeros


def lines(pieces, Py_ssize_t height):
    """The bytes of `height` lines. Each piece must have as many rows."""
    cdef Piece piece, last = None
    cdef Py_ssize_t count = 0, index, row
    cdef size_t size, room = height * len(pieces) + 2 * SLACK
    cdef size_t[::1] addresses = np.empty(len(pieces), np.uintp)
    for piece in pieces:
        room += piece.room
    text = np.empty(room, np.uint8)
    cdef uint8_t[::1] view = text
    cdef uint8_t *out = &view[0]
    for piece in pieces:
        size = piece.put(0, out) - out if piece.constant else SLACK
        if last is not None and last.ending_size + size < SLACK:
            memcpy(last.ending + last.ending_size, out, size)
            last.ending_size += size
        else:
            last, addresses[count] = piece, <size_t><void *>piece
            last.ending_size = 0
            count += 1
        last.ending[last.ending_size] = piece.delimiter
        last.ending_size += 1
    last.ending[last.ending_size - 1] = ord("\n")
    with nogil:
        for row in range(height):
            for index in range(count):
                out = (<Piece><void *>addresses[index]).put(row, out)
                memcpy(out, (<Piece><void *>addresses[index]).ending, SLACK)
                out += (<Piece><void *>addresses[index]).ending_size
    return text[: out - &view[0]].data
