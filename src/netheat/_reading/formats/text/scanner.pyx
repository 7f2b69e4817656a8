# cython: boundscheck=False, wraparound=False, cdivision=True
"""Finds the records of delimited text, and rewrites them so that polars cannot misread them.

polars pads a short row in silence, stops at a long one, and loses rows after a stray quote.
Here each record is unquoted, recoded to UTF-8 and given a fixed number of cells, and its line
number and true cell count are kept. Plain numbers are read in the same pass, with either
decimal mark, which polars would need two more passes for.
"""

import numpy as np

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.math cimport NAN
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy, memset

cdef enum:
    CELL_END = 0x1F
    RECORD_END = 0x1E
    QUOTE = 0x22
    SPACE = 0x20
    CR = 0x0D
    LF = 0x0A

cdef enum Kind:
    PLAIN
    DELIMITER
    LINE_END
    RECODED
    CONTROL

cpdef enum Damage:
    NONE
    OPEN_QUOTE
    LONG_CELL
    BINARY
    UNDEFINED_BYTE

cdef enum:
    NEED_MORE = -1
    UNQUOTED = -2

cdef double[16] POWERS = [10.0**exponent for exponent in range(16)]


cdef inline double plain_number(const uint8_t *at, const uint8_t *end) noexcept nogil:
    """Up to 15 digits and one mark. Both operands are exact, so the quotient is the nearest."""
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
    return digits / POWERS[end - mark - 1] if mark else digits


cdef class Scanner:
    """Keeps the line count from one block of a file to the next."""

    cdef uint8_t kinds[256]
    cdef uint8_t recoded[256][4]  # a length, then that many bytes of UTF-8
    cdef Py_ssize_t longest_cell
    cdef bytearray scratch
    cdef const uint8_t *data
    cdef uint8_t *out
    cdef double *numbers
    cdef Py_ssize_t size, at, written, most
    cdef bint final
    cdef int cells
    cdef public int64_t line
    cdef readonly Damage damage
    cdef readonly bint formula_like  # the last scan met a cell that may start a formula
    cdef uint8_t suspect[256]

    def __init__(self, int delimiter, str code_page, Py_ssize_t longest_cell):
        """`code_page` is a one-byte encoding, or None for UTF-8."""
        cdef int byte
        self.longest_cell = longest_cell
        self.line = 1
        self.scratch = bytearray()
        for byte in (*range(9), CELL_END, RECORD_END):
            self.kinds[byte] = CONTROL
        self.kinds[CR] = self.kinds[LF] = LINE_END
        self.kinds[delimiter] = DELIMITER
        for byte in b"=+-@ \t\r\n\xc2\xe1\xe2\xe3":  # the last four may begin a wide space
            self.suspect[byte] = True
        for byte in range(128, 256 if code_page else 0):
            utf8 = bytes([byte]).decode(code_page, "ignore").encode()
            self.kinds[byte] = RECODED
            self.recoded[byte][0] = len(utf8)
            memcpy(&self.recoded[byte][1], PyBytes_AS_STRING(utf8), len(utf8))

    def scan(self, const uint8_t[::1] data, int width, bint final, Py_ssize_t most):
        """Return (text, lines, cell counts, numbers, bytes used) for up to `most` whole records.

        In the text, cells end in 0x1F and records in 0x1E. With a `width`, every record has
        that many cells and one more, which holds any surplus as it was typed, and an empty
        record comes first, since polars looks at the first bytes for a compressed file or a
        byte-order mark. `numbers` has a row for each column, with NaN where a cell is not
        plain. After a fault the records before it are returned, and `line` is where it lies.
        """
        cdef Py_ssize_t count = 0, start, kept
        cdef int64_t line
        lines = np.empty(most, np.int64)
        counts = np.empty(most, np.int32)
        numbers = np.empty((width + 1, most))
        cdef double[:, ::1] number_of = numbers
        cdef int64_t[::1] line_of = lines
        cdef int32_t[::1] count_of = counts
        self.size = data.shape[0]
        room = 3 * self.size + (most + 1) * (width + 2) + 4
        if len(self.scratch) < room:
            self.scratch = bytearray(room)
        self.out = self.scratch
        self.data = &data[0] if self.size else NULL
        self.final = final
        self.at = self.written = 0
        self.most = most
        self.formula_like = False
        if width:
            memset(self.out, CELL_END, width)
            self.out[width] = RECORD_END
            self.written = width + 1
        with nogil:
            while self.at < self.size and count < most:
                start, kept, line = self.at, self.written, self.line
                self.numbers = &number_of[0, count]
                if not self.record(width):
                    self.at, self.written = start, kept
                    if not self.damage:
                        self.line = line
                    break
                line_of[count] = line
                count_of[count] = self.cells
                count += 1
        text = PyBytes_FromStringAndSize(<char *>self.out, self.written)
        return text, lines[:count], counts[:count], numbers[:width, :count], self.at

    cdef bint record(self, int width) noexcept nogil:
        """Copy one record. False at a fault, or if it goes on in the next block."""
        cdef const uint8_t *data = self.data
        cdef const uint8_t *kinds = self.kinds
        cdef uint8_t *out = self.out
        cdef Py_ssize_t at = self.at, written = self.written, size = self.size, start, close
        cdef Py_ssize_t first
        cdef uint8_t byte = 0, kind
        cdef int cells = 0, at_column
        while True:
            start, first = at, written
            if at < size and (data[at] == QUOTE or data[at] == SPACE):
                close = self.closing_quote(at)
                if close == NEED_MORE:
                    return False
                if close != UNQUOTED:
                    written = self.unquote(at, close, written)
                    if self.damage:
                        return False
                    at = close + 1
                    while at < size and data[at] == SPACE:
                        at += 1
            kind = LINE_END
            while at < size:
                byte = data[at]
                kind = kinds[byte]
                if kind == PLAIN:
                    out[written] = byte
                    written += 1
                elif kind <= LINE_END:
                    break
                else:
                    written = self.recode(byte, written)
                    if self.damage:
                        return False
                at += 1
            if at - start > self.longest_cell:
                self.damage = LONG_CELL
                return False
            if cells < width:
                self.numbers[cells * self.most] = plain_number(out + first, out + written)
                if written > first and self.suspect[out[first]]:
                    self.formula_like = True
            cells += 1
            if at == size or kind == LINE_END:
                break
            out[written] = byte if 0 < width < cells else <uint8_t>CELL_END
            written += 1
            at += 1

        if not self.final and (at == size or (byte == CR and at + 1 == size)):
            return False
        if at < size:
            at += 2 if byte == CR and at + 1 < size and data[at + 1] == LF else 1
        if cells <= width:
            memset(out + written, CELL_END, width + 1 - cells)
            written += width + 1 - cells
            for at_column in range(cells, width):
                self.numbers[at_column * self.most] = NAN
        out[written] = RECORD_END
        self.at, self.written, self.cells = at, written + 1, cells
        self.line += 1
        return True

    cdef Py_ssize_t closing_quote(self, Py_ssize_t at) noexcept nogil:
        """Where the quoted cell at `at` closes. Quotes that do not wrap the cell are its text."""
        cdef Py_ssize_t start = at, close
        while at < self.size and self.data[at] == SPACE:
            at += 1
        if at == self.size or self.data[at] != QUOTE:
            return UNQUOTED
        at += 1
        while at < self.size:
            if self.data[at] != QUOTE:
                at += 1
            elif at + 1 < self.size and self.data[at + 1] == QUOTE:
                at += 2
            else:
                close = at
                at += 1
                while at < self.size and self.data[at] == SPACE:
                    at += 1
                if at == self.size:
                    return close if self.final else NEED_MORE
                return close if self.kinds[self.data[at]] in (DELIMITER, LINE_END) else UNQUOTED
        if self.final or at - start > self.longest_cell:
            self.damage = OPEN_QUOTE
        return NEED_MORE

    cdef Py_ssize_t unquote(
        self, Py_ssize_t at, Py_ssize_t close, Py_ssize_t written
    ) noexcept nogil:
        cdef uint8_t byte
        if close - at > self.longest_cell:
            self.damage = LONG_CELL
        while self.data[at] != QUOTE:
            at += 1
        at += 1
        while at < close and not self.damage:
            byte = self.data[at]
            at += 2 if byte == QUOTE else 1
            if self.kinds[byte] >= RECODED:
                written = self.recode(byte, written)
                continue
            self.line += byte == LF or (byte == CR and self.data[at] != LF)
            self.out[written] = byte
            written += 1
        return written

    cdef inline Py_ssize_t recode(self, uint8_t byte, Py_ssize_t written) noexcept nogil:
        if self.recoded[byte][0] == 0:
            self.damage = BINARY if self.kinds[byte] == CONTROL else UNDEFINED_BYTE
        memcpy(self.out + written, &self.recoded[byte][1], 3)
        return written + self.recoded[byte][0]
