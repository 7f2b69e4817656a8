# cython: boundscheck=False, wraparound=False, cdivision=True
"""Finds the records and cells of delimited text.

Each record is unquoted, recoded to UTF-8 and given a fixed number of cells, and its line number
and true cell count are kept. A general CSV parser pads a short row in silence, stops at a long
one, and loses rows after a stray quote.
"""

import numpy as np

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

ctypedef const uint8_t *Place

cdef extern from "window.h" nogil:
    enum: WINDOW
    ctypedef struct Window:
        uint64_t delimiters
        uint64_t stops
    Window look(Place at, uint8_t delimiter, bint high)
    int lowest_bit(uint64_t mask)

cdef enum:
    CELL_END = 0x1F
    RECORD_END = 0x1E
    SPACE = 0x20
    TAB = 0x09
    CR = 0x0D
    LF = 0x0A
    SLACK = 16  # bytes after the text, so that its readers may load whole words

cdef enum Kind:
    PLAIN
    DELIMITER
    LINE_END
    QUOTE
    RECODED
    CONTROL

cdef enum Quoting:
    UNQUOTED
    QUOTED
    UNKNOWN  # until more is read, or for a fault

cpdef enum Damage:
    NONE
    OPEN_QUOTE
    LONG_CELL
    UNDEFINED_BYTE


cdef inline bint is_digit(uint8_t byte) noexcept nogil:
    return <uint8_t>(byte - 48) <= 9


cdef bint is_number(Place at, Place end) noexcept nogil:
    cdef bint digits = False
    while at < end and (is_digit(at[0]) or at[0] in b' .,<-"'):
        digits |= is_digit(at[0])
        at += 1
    return digits and at == end


@cython.final
cdef class Scanner:
    """Keeps the line count from one block of a file to the next."""

    cdef uint8_t kinds[256]
    cdef uint8_t recoded[256][4]  # a length, then that many bytes of UTF-8
    cdef uint8_t delimiter
    cdef Py_ssize_t longest_cell
    cdef int usual, width
    cdef bint wrapped, recodes
    cdef bytearray scratch
    cdef uint8_t *unwrapped
    cdef readonly int64_t line
    cdef readonly Damage damage
    # The input.
    cdef Place at, end
    cdef bint final
    # The output, and what is known of the record last split.
    cdef uint8_t *out
    cdef uint32_t *starts
    cdef uint32_t written
    cdef int cells, breaks
    cdef bint bare, has_dittos
    cdef Place opening, close  # of its last quoted cell

    def __init__(
        self, int delimiter, str code_page, Py_ssize_t longest_cell, int usual, bint wrapped
    ):
        """`code_page` is a one-byte encoding, or None for UTF-8.

        `usual` is how many cells most records have, by which stray quotes are told; 0 if that is
        not known. `wrapped` says that most lines are quoted whole.
        """
        cdef int byte
        self.delimiter, self.longest_cell = delimiter, longest_cell
        self.usual, self.wrapped, self.recodes = usual, wrapped, code_page is not None
        self.line = 1
        self.scratch = bytearray(longest_cell + 1)
        self.unwrapped = self.scratch
        for byte in range(SPACE):
            self._recode(byte, chr(byte) if byte in b"\v\f" else "\ufffd", CONTROL)
        for byte in range(128, 256 if code_page else 0):
            self._recode(byte, bytes([byte]).decode(code_page, "ignore"), RECODED)
        self.kinds[TAB] = PLAIN
        self.kinds[ord('"')] = QUOTE
        self.kinds[CR] = self.kinds[LF] = LINE_END
        self.kinds[delimiter] = DELIMITER

    cdef _recode(self, int byte, str text, Kind kind):
        utf8 = text.encode()
        self.kinds[byte] = kind
        self.recoded[byte][0] = len(utf8)
        memcpy(&self.recoded[byte][1], PyBytes_AS_STRING(utf8), len(utf8))

    def scan(self, const uint8_t[::1] data, int width, bint final, Py_ssize_t most):
        """Return (text, starts, bare, lines, cell counts, bytes used) for up to `most` records.

        Each record gets `width` cells and one for any surplus, whose own cells end in 0x1F.
        Cell j is text[starts[row, j]:starts[row, j + 1] - 1]; the byte after it is the delimiter,
        or 0x1E after the surplus. A record is bare if no cell holds a quote, a delimiter or a
        line break. After a fault the records before it are returned, and `line` is where it lies.
        """
        cdef Py_ssize_t count = 0, size = data.shape[0]
        most = min(most, size)
        text = np.empty(3 * size + (most + 1) * (width + 1) + SLACK, np.uint8)
        starts, bare = np.empty((most, width + 2), np.uint32), np.empty(most, np.uint8)
        lines, counts = np.empty(most, np.int64), np.empty(most, np.int32)
        cdef uint8_t[::1] text_view = text, bare_of = bare
        cdef uint32_t[:, ::1] starts_of = starts
        cdef int64_t[::1] line_of = lines
        cdef int32_t[::1] count_of = counts
        cdef Place first = &data[0] if size else NULL
        self.at, self.end, self.final = first, first + size, final
        self.out, self.written, self.width = &text_view[0], 0, width
        with nogil:
            while final and self.end > first and self.kinds[self.end[-1]] == CONTROL:
                self.end -= 1
            while self.at < self.end and count < most:
                self.starts = &starts_of[count, 0]
                self.starts[0] = self.written
                if not (self.split_bare() or self.record()):
                    break
                self.pad()
                line_of[count], count_of[count], bare_of[count] = self.line, self.cells, self.bare
                self.line += 1 + self.breaks
                count += 1
        text = text[: self.written + SLACK]
        text[self.written :] = 0
        used = size if final and self.at >= self.end else self.at - first
        return text, starts[:count], bare[:count], lines[:count], counts[:count], used

    cdef inline void pad(self) noexcept nogil:
        cdef int cell
        for cell in range(min(self.cells, self.width + 1), self.width + 2):
            self.out[self.written] = self.delimiter
            self.written += 1
            self.starts[cell] = self.written
        self.out[self.written - 1] = RECORD_END

    cdef inline bint split_bare(self) noexcept nogil:
        """The common record: no quote, no padding, and not near the end of the block."""
        cdef Place at = self.at
        cdef uint8_t *out = self.out
        cdef uint32_t *starts = self.starts
        cdef size_t written = self.written, cells = 1, most = self.width + 1, size
        cdef Window window
        cdef uint64_t delimiters
        cdef uint8_t byte, kind = PLAIN
        while kind != LINE_END:
            if self.end - at <= WINDOW:
                return False
            window = look(at, self.delimiter, self.recodes)
            size = lowest_bit(window.stops | <uint64_t>1 << (WINDOW - 1))
            memcpy(out + written, at, WINDOW)
            delimiters = window.delimiters & ((<uint64_t>1 << size) - 1)
            while delimiters:
                if cells == most:
                    return False
                starts[cells] = written + lowest_bit(delimiters) + 1
                cells += 1
                delimiters &= delimiters - 1
            at += size
            written += size
            byte = at[0]
            kind = self.kinds[byte]
            while kind == RECODED and self.recoded[byte][0] and self.end - at > WINDOW:
                memcpy(out + written, &self.recoded[byte][1], 3)
                written += self.recoded[byte][0]
                at += 1
                byte = at[0]
                kind = self.kinds[byte]
            if kind > LINE_END or (kind == PLAIN and byte == TAB):
                return False
        if at - self.at > self.longest_cell:
            return False
        self.at = at + (2 if byte == CR and at[1] == LF else 1)
        self.written, self.cells, self.breaks, self.bare = written, cells, 0, True
        return True

    cdef bint record(self) noexcept nogil:
        """Any record. False at a fault, or if it goes on in the next block."""
        cdef Place start = self.at
        cdef bint done = self.split(start, False)
        if done and self.usual and self.cells != self.usual:
            if self.cells == 1 and self.opening and not self.breaks:
                done = self.unwrap()
            elif self.has_dittos:
                done = self.split(start, True)
                if self.damage or (done and self.cells != self.usual):
                    self.damage = NONE
                    done = self.split(start, False)
        if not done:
            self.at, self.written = start, self.starts[0]
        return done

    cdef bint unwrap(self) noexcept nogil:
        """A line that is quoted whole, as a spreadsheet saves text pasted into one column."""
        cdef Place at = self.opening + 1, after = self.at, end = self.end
        cdef uint8_t *stop = self.unwrapped
        cdef bint final = self.final, done
        while at < self.close:
            stop[0] = at[0]
            stop += 1
            at += 2 if self.kinds[at[0]] == QUOTE else 1
        if not (self.wrapped or self.is_record(self.unwrapped, stop)):
            return True
        self.end, self.final = stop, True
        done = self.split(self.unwrapped, False)
        self.at, self.end, self.final = after, end, final
        return done

    cdef bint split(self, Place start, bint dittos) noexcept nogil:
        """With `dittos`, a quote that stands alone in a cell is that cell's text."""
        cdef Place at = start, stop
        cdef Quoting quoting
        self.written, self.opening = self.starts[0], NULL
        self.cells = self.breaks = 0
        self.bare, self.has_dittos = True, False
        while True:
            stop = self.past_blanks(at, self.end)
            quoting = UNQUOTED
            if stop < self.end and self.kinds[stop[0]] == QUOTE:
                if not (dittos and self.ends_cell(stop + 1, self.end)):
                    quoting = self.quoting(start, stop)
            if quoting == UNKNOWN:
                return False
            if quoting == QUOTED:
                self.opening = stop
                self.has_dittos |= stop[1] == self.delimiter == self.close[-1]
                self.copy(stop + 1, self.close, True)
                stop = self.past_blanks(self.close + 1, self.end)
            else:
                stop = self.cell_end(stop, self.end)
                if stop == self.end and not self.final:
                    return False
                self.copy(at, stop, False)
            if self.damage:
                return False
            self.cells += 1
            if stop == self.end or stop[0] != self.delimiter:
                break
            self.out[self.written] = self.delimiter if self.cells <= self.width else CELL_END
            self.written += 1
            if self.cells <= self.width:
                self.starts[self.cells] = self.written
            at = stop + 1
        if stop + 1 < self.end:
            self.at = stop + (2 if stop[0] == CR and stop[1] == LF else 1)
            return True
        self.at = self.end
        return self.final or (stop < self.end and stop[0] == LF)

    cdef inline void copy(self, Place at, Place stop, bint quoted) noexcept nogil:
        """Control characters around a cell are padding. Within it they show as U+FFFD."""
        cdef uint8_t *out = self.out + self.written
        cdef Place last = stop
        cdef uint8_t byte, kind
        while last > at and self.is_blank(last[-1]):
            last -= 1
            if last[0] != SPACE:
                stop = last
        if at < stop and self.kinds[at[0]] == CONTROL:
            at = self.past_blanks(at, stop)
        if stop - at > self.longest_cell:
            self.damage = LONG_CELL
        while at < stop:
            byte = at[0]
            kind = self.kinds[byte]
            at += 1
            if kind >= RECODED:
                if self.recoded[byte][0] == 0:
                    self.damage = UNDEFINED_BYTE
                memcpy(out, &self.recoded[byte][1], 3)
                out += self.recoded[byte][0]
                continue
            if kind != PLAIN:
                self.bare = False
                at += quoted and kind == QUOTE
                self.breaks += byte == LF or (byte == CR and at[0] != LF)
            out[0] = byte
            out += 1
        self.written = out - self.out

    cdef inline Quoting quoting(self, Place start, Place opening) noexcept nogil:
        """Of the cell that has a quote at `opening`, in the record that began at `start`."""
        cdef Place limit = opening + min(self.end - opening, self.longest_cell + 2)
        cdef Place close = self.next_quote(opening + 1, limit)
        cdef Place first_end = self.line_end(opening, close)
        if close < limit:
            if not self.final and self.past_blanks(close + 1, self.end) == self.end:
                return UNKNOWN
            if not self.ends_cell(close + 1, self.end):
                return UNQUOTED  # quotes that do not wrap the cell are its text
            self.close = close
            if first_end == close:
                return QUOTED
        if not self.final and self.line_end(close, self.end) == self.end:
            return UNKNOWN
        if self.spans_records(start, opening, close):
            return UNQUOTED
        if close < limit:
            return QUOTED
        if self.ends_cell(opening + 1, self.end) and self.is_record(start, first_end):
            return UNQUOTED  # a ditto mark in the last row
        self.damage = OPEN_QUOTE if limit == self.end else LONG_CELL
        return UNKNOWN

    cdef bint spans_records(self, Place start, Place opening, Place close) noexcept nogil:
        """Whether two of the lines that a pair of quotes touches are records by themselves."""
        cdef Place stop = self.line_end(opening, self.end)
        cdef int records = self.is_record(start, stop)
        while stop < close and records < 2:
            start = stop + 1
            stop = self.line_end(start, self.end)
            records += self.is_record(start, stop)
        return records == 2

    cdef bint is_record(self, Place at, Place end) noexcept nogil:
        """Whether a line has the usual count of cells, or most of them and some numbers."""
        cdef int cells = 0, numbers = 0
        cdef Place stop, close
        while True:
            stop = self.past_blanks(at, end)
            if stop < end and self.kinds[stop[0]] == QUOTE and not self.ends_cell(stop + 1, end):
                close = self.next_quote(stop + 1, end)
                if close < end and self.ends_cell(close + 1, end):
                    stop = close
            stop = self.cell_end(stop, end)
            if is_number(at, stop):
                numbers += 1
                cells += 1
            else:
                cells += stop - at < 3 or at[0] != SPACE  # else it is prose after a comma
            if stop == end:
                break
            at = stop + 1
        return self.usual > 1 and (
            cells >= self.usual or (numbers > 1 and 3 * cells > 2 * self.usual)
        )

    cdef inline Place next_quote(self, Place at, Place limit) noexcept nogil:
        """The next that is not doubled, or `limit`."""
        while at < limit:
            if self.kinds[at[0]] != QUOTE:
                at += 1
            elif at + 1 < limit and self.kinds[at[1]] == QUOTE:
                at += 2
            else:
                return at
        return limit

    cdef inline bint is_blank(self, uint8_t byte) noexcept nogil:
        return self.kinds[byte] == CONTROL or byte == SPACE != self.delimiter

    cdef inline Place past_blanks(self, Place at, Place end) noexcept nogil:
        while at < end and self.is_blank(at[0]):
            at += 1
        return at

    cdef inline bint ends_cell(self, Place at, Place end) noexcept nogil:
        at = self.past_blanks(at, end)
        return at == end or self.kinds[at[0]] in (DELIMITER, LINE_END)

    cdef inline Place cell_end(self, Place at, Place end) noexcept nogil:
        while at < end and self.kinds[at[0]] not in (DELIMITER, LINE_END):
            at += 1
        return at

    cdef inline Place line_end(self, Place at, Place end) noexcept nogil:
        while at < end and self.kinds[at[0]] != LINE_END:
            at += 1
        return at
