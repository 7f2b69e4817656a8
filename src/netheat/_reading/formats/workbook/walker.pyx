# cython: boundscheck=False, wraparound=False, cdivision=True
"""Walks the XML of an xlsx sheet, or of its shared strings, a piece at a time.

No library gives a cell's style, its formula and its raised digits at the speed of C. This reads
only what a sheet is made of: it knows no DTD, expands no entity of one, and fetches nothing.
Damage is a ValueError, and a text too long for a cell an OverflowError.
"""

import numpy as np

cimport cython
from cpython.conversion cimport PyOS_string_to_double
from cpython.mem cimport PyMem_RawFree, PyMem_RawRealloc
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memchr, memcmp, memcpy, strlen

cdef enum:
    MOST_ROWS = 1 << 24  # as in LibreOffice
    MOST_COLUMNS = 1 << 14
    MOST_ATTRIBUTES = 32
    LONGEST_TEXT = 1 << 18  # bytes: 32,767 characters, each escaped
    NONE = -1

cpdef enum:
    FORMULA_ZERO = -2  # a cell's `text`, where a formula stores 0

# Bytes that XML cannot hold, and that therefore can mark the runs of a text.
cpdef enum Run:
    RAISED = 1
    LOWERED = 2
    STRUCK = 3
    LEVEL = 4  # has a font of its own, and so is not struck with its cell
    RUN_END = 5

cpdef enum Mark:
    MERGED
    HIDDEN_ROW
    HIDDEN_COLUMNS

cdef enum Kind:
    NUMBER
    SHARED
    TEXT
    BOOLEAN
    ERROR
    DATE

cdef const char *NO_RESULT = b"=?"
UNCALCULATED = NO_RESULT.decode()
cdef uint64_t MIXER = 0x9E3779B97F4A7C15  # of Fibonacci hashing
CELL = np.dtype([*((name, "i4") for name in ("row", "column", "style", "text")), ("number", "f8")])

ctypedef struct Cell:
    int32_t row, column, style, text
    double number

ctypedef struct Area:
    int32_t mark, top, left, bottom, right

ctypedef struct Span:
    const char *at
    Py_ssize_t size

ctypedef struct Buffer:
    char *data
    Py_ssize_t size, room


cdef int damaged(const char *how) except -1 with gil:
    raise ValueError(how.decode())


cdef inline int append(Buffer *buffer, const void *data, Py_ssize_t size) except -1 nogil:
    cdef char *larger
    if buffer.size + size >= buffer.room:
        larger = <char *>PyMem_RawRealloc(buffer.data, 2 * (buffer.size + size) + 64)
        if larger == NULL:
            with gil:
                raise MemoryError
        buffer.data, buffer.room = larger, 2 * (buffer.size + size) + 64
    memcpy(buffer.data + buffer.size, data, size)
    buffer.size += size
    return 0


cdef inline int append_byte(Buffer *buffer, char byte) except -1 nogil:
    return append(buffer, &byte, 1)


cdef bytes emptied(Buffer *buffer):
    cdef bytes content = buffer.data[:buffer.size] if buffer.size else b""
    buffer.size = 0
    return content


cdef inline bint equals(Span span, const char *word) noexcept nogil:
    return <size_t>span.size == strlen(word) and memcmp(span.at, word, strlen(word)) == 0


cdef inline Span word(const char *text) noexcept nogil:
    return Span(text, strlen(text))


cdef inline bint is_space(char byte) noexcept nogil:
    return byte in b" \t\r\n"


cdef inline bint is_true(Span span) noexcept nogil:
    return equals(span, b"1") or equals(span, b"true")


cdef inline Span stripped(Span span) noexcept nogil:
    while span.size and is_space(span.at[0]):
        span = Span(span.at + 1, span.size - 1)
    while span.size and is_space(span.at[span.size - 1]):
        span.size -= 1
    return span


cdef inline const char *after(const char *at, const char *end, const char *word) noexcept nogil:
    """The place just past the next `word`, or NULL."""
    cdef Py_ssize_t size = strlen(word)
    while end - at >= size:
        if memcmp(at, word, size) == 0:
            return at + size
        at += 1
    return NULL


cdef inline int32_t integer(Span span) except -1 nogil:
    cdef int32_t value = 0
    cdef Py_ssize_t index
    if not 0 < span.size < 10:
        damaged(b"not an index")
    for index in range(span.size):
        if not c"0" <= span.at[index] <= c"9":
            damaged(b"not an index")
        value = value * 10 + (span.at[index] - c"0")
    return value


cdef inline int place(Span span, int32_t *row, int32_t *column) except -1 nogil:
    """B7 is row 6 and column 1."""
    cdef int32_t letters = 0
    while span.size and c"a" <= (span.at[0] | 32) <= c"z" and letters <= MOST_COLUMNS:
        letters = letters * 26 + ((span.at[0] | 32) - c"a" + 1)
        span = Span(span.at + 1, span.size - 1)
    row[0], column[0] = integer(span) - 1, letters - 1
    return check_place(row[0], column[0])


cdef inline int check_place(int32_t row, int32_t column) except -1 nogil:
    if not (0 <= row < MOST_ROWS and 0 <= column < MOST_COLUMNS):
        damaged(b"a cell outside the sheet")
    return 0


cdef Area area_of(Span span) except * nogil:
    cdef Area area = Area(MERGED, 0, 0, 0, 0)
    cdef const char *colon = <const char *>memchr(span.at, c":", span.size)
    cdef Py_ssize_t first = colon - span.at if colon else span.size
    place(Span(span.at, first), &area.top, &area.left)
    place(Span(colon + 1, span.size - first - 1) if colon else span, &area.bottom, &area.right)
    return area


cdef bint append_entity(Buffer *buffer, Span span) except -1 with gil:
    """What &name; stands for, if anything."""
    cdef bytes meant, name = span.at[:span.size]
    if name.startswith(b"#"):
        code = int(name[2:], 16) if name.startswith(b"#x") else int(name[1:])
        meant = chr(code if RUN_END < code < 0x110000 else 32).encode("utf-8", "replace")
    else:
        meant = {b"amp": b"&", b"lt": b"<", b"gt": b">", b"quot": b'"', b"apos": b"'"}.get(name)
    if meant is not None:
        append(buffer, <const char *>meant, len(meant))
    return meant is not None


@cython.final
cdef class Walker:
    """`shared` is the number of shared strings."""

    cdef Buffer cells, areas, texts, value
    cdef Span names[MOST_ATTRIBUTES]
    cdef Span values[MOST_ATTRIBUTES]
    cdef int32_t array_bottoms[MOST_COLUMNS]  # the row below the last array formula's
    cdef int attribute_count, run
    cdef Py_ssize_t depth
    cdef int32_t shared, text_count, row, column, style
    cdef Kind kind
    cdef bint in_data, in_cell, in_phonetics, capturing, has_formula, has_value
    cdef readonly bint finished
    cdef readonly bint asks_calculation
    cdef readonly bint has_results  # some formula stores more than a 0

    def __init__(self, int32_t shared):
        self.shared, self.row = shared, NONE

    def __dealloc__(self):
        PyMem_RawFree(self.cells.data)
        PyMem_RawFree(self.areas.data)
        PyMem_RawFree(self.texts.data)
        PyMem_RawFree(self.value.data)

    def take(self):
        """What was found since the last call: cells, their texts, and marked areas.

        Each text ends in NUL. A cell's `text` counts the shared strings and then these.
        """
        self.text_count = 0
        return (
            np.frombuffer(emptied(&self.cells), CELL),
            emptied(&self.texts).decode("utf-8"),
            np.frombuffer(emptied(&self.areas), np.int32).reshape(-1, 5),
        )

    def feed(self, bytes data not None):
        """Returns the unfinished end of `data`, which must begin the next piece."""
        cdef const char *start = data
        cdef const char *end = start + len(data)
        cdef const char *at
        with nogil:
            at = self.walk(start, end)
        return b"" if self.finished else data[at - start:]

    cdef const char *walk(self, const char *at, const char *end) except NULL nogil:
        cdef const char *past
        while at < end and not self.finished:
            if at[0] == c"<":
                past = self.markup(at + 1, end)
            else:
                past = <const char *>memchr(at, c"<", end - at)
                if past and self.capturing:
                    self.capture(at, past, True)
            if past == NULL:
                break
            at = past
        return at

    cdef const char *markup(self, const char *at, const char *end) except? NULL nogil:
        cdef const char *past
        if at == end:
            return NULL
        if at[0] == c"?":
            return after(at, end, b"?>")
        if at[0] != c"!":
            return self.tag(at, end)
        if end - at < 8:
            return NULL
        if equals(Span(at, 3), b"!--"):
            return after(at + 3, end, b"-->")
        if not equals(Span(at, 8), b"![CDATA["):
            damaged(b"a DTD")
        past = after(at + 8, end, b"]]>")
        if past and self.capturing:
            self.capture(at + 8, past - 3, False)
        return past

    cdef const char *tag(self, const char *at, const char *end) except? NULL nogil:
        cdef bint closing = at[0] == c"/"
        cdef Span name = Span(at + closing, 0)
        at += closing
        while at < end and at[0] not in b" \t\r\n/>":
            if at[0] == c":":
                name.at = at + 1
            at += 1
        name.size = at - name.at
        at = self.attributes(at, end)
        if at == NULL:
            return NULL
        if not closing:
            self.depth += 1
            self.opened(name)
        if closing or (at - 1)[0] == c"/":
            self.closed(name)
            self.depth -= 1
            if self.depth < 0 or (self.depth == 0 and (self.in_cell or self.in_data)):
                damaged(b"tags out of order")
            self.finished = self.depth == 0
        return at + 1

    cdef const char *attributes(self, const char *at, const char *end) noexcept nogil:
        """Notes them all, and returns the place of the tag's >, or NULL."""
        cdef Span name = Span(at, 0)
        cdef const char *quote
        self.attribute_count = 0
        while at < end and at[0] != c">":
            if at[0] == c"=":
                name = stripped(Span(name.at, at - name.at))
            elif at[0] in b"\"'":
                quote = <const char *>memchr(at + 1, at[0], end - at - 1)
                if quote == NULL:
                    return NULL
                if self.attribute_count < MOST_ATTRIBUTES:
                    self.names[self.attribute_count] = name
                    self.values[self.attribute_count] = Span(at + 1, quote - at - 1)
                    self.attribute_count += 1
                at, name = quote, Span(quote + 1, 0)
            at += 1
        return at if at < end else NULL

    cdef inline Span attribute(self, const char *name) noexcept nogil:
        cdef int index
        for index in range(self.attribute_count):
            if equals(self.names[index], name):
                return self.values[index]
        return Span(name, 0)

    cdef int capture(self, const char *at, const char *end, bint entities) except -1 nogil:
        cdef const char *plain
        cdef const char *past
        if self.value.size + (end - at) > LONGEST_TEXT:
            with gil:
                raise OverflowError
        while at < end:
            plain = at
            while at < end and <unsigned char>at[0] > RUN_END and at[0] not in b"&\r":
                at += 1
            append(&self.value, plain, at - plain)
            if at == end:
                break
            if at[0] == c"&":
                past = after(at, at + min(end - at, 12), b";") if entities else NULL
                if past and append_entity(&self.value, Span(at + 1, past - at - 2)):
                    at = past
                    continue
                append_byte(&self.value, c"&")
            elif at[0] != c"\r":
                append_byte(&self.value, c" ")
            elif at + 1 == end or at[1] != c"\n":
                append_byte(&self.value, c"\n")
            at += 1
        return 0

    cdef int opened(self, Span name) except -1 nogil:
        if self.in_cell:
            return self.opened_in_cell(name)
        if self.in_data and equals(name, b"c"):
            self.begin_cell()
        elif self.in_data and equals(name, b"row"):
            self.begin_row()
        elif equals(name, b"si") and not self.in_data:
            self.in_cell, self.value.size = True, 0
        elif equals(name, b"sheetData"):
            self.in_data = True
        elif equals(name, b"sheetCalcPr"):
            self.asks_calculation = is_true(self.attribute(b"fullCalcOnLoad"))
        elif equals(name, b"mergeCell"):
            self.mark(area_of(self.attribute(b"ref")))
        elif equals(name, b"col") and self.is_hidden(b"width"):
            self.mark(Area(
                HIDDEN_COLUMNS,
                0,
                integer(self.attribute(b"min")) - 1,
                0,
                integer(self.attribute(b"max")) - 1,
            ))
        return 0

    cdef int opened_in_cell(self, Span name) except -1 nogil:
        cdef Span value
        if equals(name, b"v") or (equals(name, b"t") and not self.in_phonetics):
            if name.at[0] == c"v" or (self.in_data and not self.has_value):
                self.value.size = 0
            if name.at[0] == c"t":
                self.kind = TEXT
            self.capturing = self.has_value = True
            if self.run:
                append_byte(&self.value, self.run)
        elif equals(name, b"is"):
            self.has_value = False  # it wins over a <v> beside it
        elif equals(name, b"f"):
            self.has_formula = True
            if equals(self.attribute(b"t"), b"array") and self.attribute(b"ref").size:
                self.note_array(area_of(self.attribute(b"ref")))
        elif equals(name, b"rPr"):
            self.run = LEVEL
        elif equals(name, b"strike"):
            value = self.attribute(b"val")
            if is_true(value) or not value.size:
                self.run = STRUCK
        elif equals(name, b"vertAlign") and self.run != STRUCK:
            value = self.attribute(b"val")
            self.run = (
                RAISED if equals(value, b"superscript")
                else LOWERED if equals(value, b"subscript")
                else LEVEL
            )
        elif equals(name, b"rPh"):
            self.in_phonetics = True
        elif equals(name, b"c") or equals(name, b"si") or equals(name, b"row"):
            damaged(b"a cell within a cell")
        return 0

    cdef int closed(self, Span name) except -1 nogil:
        if self.capturing:
            self.capturing = False
            if self.run:
                append_byte(&self.value, RUN_END)
        elif not self.in_cell:
            self.in_data &= not equals(name, b"sheetData")
        elif equals(name, b"c") and self.in_data:
            self.in_cell = False
            self.end_cell()
        elif equals(name, b"si") and not self.in_data:
            self.in_cell = False
            self.add_text(Span(self.value.data, self.value.size))
        elif equals(name, b"r"):
            self.run = 0
        elif equals(name, b"rPh"):
            self.in_phonetics = False
        return 0

    cdef bint is_hidden(self, const char *size) noexcept nogil:
        return is_true(self.attribute(b"hidden")) or equals(self.attribute(size), b"0")

    cdef int mark(self, Area area) except -1 nogil:
        return append(&self.areas, &area, sizeof(Area))

    cdef void note_array(self, Area area) noexcept nogil:
        """Only the first cell of an array formula has <f>; the others are its results too."""
        cdef int32_t column
        for column in range(area.left, area.right + 1):
            self.array_bottoms[column] = area.bottom + 1

    cdef int begin_row(self) except -1 nogil:
        cdef Span number = self.attribute(b"r")
        self.row, self.column = integer(number) - 1 if number.size else self.row + 1, NONE
        check_place(self.row, 0)
        if self.is_hidden(b"ht"):
            self.mark(Area(HIDDEN_ROW, self.row, 0, self.row, 0))
        return 0

    cdef int begin_cell(self) except -1 nogil:
        cdef Span reference = self.attribute(b"r")
        cdef Span style = self.attribute(b"s")
        cdef Span kind = self.attribute(b"t")
        if reference.size:
            place(reference, &self.row, &self.column)
        else:
            self.column += 1
            check_place(self.row, self.column)
        self.style = integer(style) if style.size and style.at[0] != c"-" else 0
        self.kind = (
            NUMBER if kind.size == 0 or equals(kind, b"n")
            else SHARED if equals(kind, b"s")
            else BOOLEAN if equals(kind, b"b")
            else ERROR if equals(kind, b"e")
            else DATE if equals(kind, b"d")
            else TEXT
        )
        self.in_cell, self.has_value, self.value.size = True, False, 0
        self.has_formula = self.row < self.array_bottoms[self.column]
        return 0

    cdef int end_cell(self) except -1 nogil:
        cdef Cell cell = Cell(self.row, self.column, self.style, NONE, 0)
        cdef Span whole, value
        append_byte(&self.value, 0)
        whole = Span(self.value.data, self.value.size - 1)
        value = whole if self.kind == TEXT else stripped(whole)
        if self.kind == ERROR:
            self.set_word(&cell, value if value.size else word(b"#"))
        elif value.size == 0:
            if not self.has_formula or (self.kind == TEXT and self.has_value):
                return 0
            self.set_word(&cell, word(NO_RESULT))
        elif self.kind == NUMBER and is_number(value, &cell.number):
            if self.has_formula and cell.number == 0:
                cell.text = FORMULA_ZERO
        elif self.kind == SHARED:
            cell.text = integer(value)
            if cell.text >= self.shared:
                damaged(b"no such shared string")
        elif self.kind == BOOLEAN:
            self.set_word(&cell, word(b"TRUE") if is_true(value) else word(b"FALSE"))
        elif self.kind == DATE:
            self.set_date(&cell, value)
        else:
            cell.text = self.add_text(value)
        self.has_results |= self.has_formula and cell.text != FORMULA_ZERO and value.size > 0
        return append(&self.cells, &cell, sizeof(Cell))

    cdef int set_word(self, Cell *cell, Span text) except -1 nogil:
        """A text that no number format applies to."""
        cell.text, cell.style = self.add_text(text), NONE
        return 0

    cdef int set_date(self, Cell *cell, Span iso) except -1 with gil:
        cdef bytes text = plain_date(iso.at[:iso.size].decode("utf-8")).encode()
        return self.set_word(cell, Span(text, len(text)))

    cdef int32_t add_text(self, Span text) except -1 nogil:
        if text.size:
            append(&self.texts, text.at, text.size)
        append_byte(&self.texts, 0)
        self.text_count += 1
        return self.shared + self.text_count - 1


cdef inline bint is_number(Span value, double *number) noexcept nogil:
    """Up to 15 digits are exact in a double, and so their quotient by the scale is the nearest."""
    cdef int64_t digits = 0
    cdef double scale = 0
    cdef Py_ssize_t index
    for index in range(value.size):
        if c"0" <= value.at[index] <= c"9" and index < 15:
            digits, scale = digits * 10 + (value.at[index] - c"0"), scale * 10
        elif value.at[index] == c"." and index and not scale:
            scale = 1
        else:
            return is_any_number(value, number)
    number[0] = digits / (scale if scale else 1)
    return True


cdef bint is_any_number(Span value, double *number) noexcept with gil:
    """A space or NUL follows `value`."""
    cdef char *end
    try:
        number[0] = PyOS_string_to_double(value.at, &end, NULL)
    except ValueError:
        return False
    return end == value.at + value.size


def distinct(cells):
    """The index of each cell among those that differ in style or value, and the first of those."""
    cdef Py_ssize_t index, count = 0, size = len(cells)
    cdef const Cell[::1] given = cells
    cdef int bits = int(2 * size + 1).bit_length()
    cdef int32_t[::1] table = np.full(1 << bits, NONE, np.int32)
    cdef int32_t[::1] which = np.empty(size, np.int32)
    cdef int32_t[::1] firsts = np.empty(size, np.int32)
    cdef uint64_t key[2]
    cdef uint64_t slot
    for index in range(size):
        memcpy(key, &given[index].style, sizeof(key))  # with its text and its number
        slot = (key[0] * MIXER ^ key[1] ^ key[1] >> 32) * MIXER >> (64 - bits)
        while table[slot] != NONE and memcmp(key, &given[firsts[table[slot]]].style, sizeof(key)):
            slot = (slot + 1) & ((1 << bits) - 1)
        if table[slot] == NONE:
            table[slot], firsts[count] = count, index
            count += 1
        which[index] = table[slot]
    return np.asarray(which), np.asarray(firsts)[:count]


def plain_date(str iso):
    """ISO 8601 to the second, with a space for its T, and without a time at midnight."""
    return iso[:19].replace("T", " ").removesuffix(" 00:00:00")
