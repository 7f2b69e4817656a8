"""The scanner, its columns and the CSV writer, held equal to plain Python on seeded input."""

import csv
import io
import random
import re

import numpy as np
import polars as pl
import pytest
from given import HEADER, ROW
from hypothesis import given, settings
from hypothesis import strategies as st

from netheat._files import encoding
from netheat._reading.formats import delimited
from netheat._reading.formats.text.scanner import Scanner
from netheat._tables.text_cells import TextCells
from netheat._writing.csv_lines import Codes, Results, Scanned, Strings, lines

CELLS = st.text('ab" ,;\n\rя=-1.e\xa0\t') | st.sampled_from(["", "12,5", "-3.5", "-", "-1e3 "])
TABLES = st.lists(st.lists(CELLS, min_size=3, max_size=3), min_size=1)


def as_csv(rows, delimiter=",", **dialect):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, **dialect).writerows(rows)
    return buffer.getvalue()


def scanned(data, width, cuts=(), delimiter=",", code_page=None, usual=0, longest=1000):
    """The cells, line numbers and cell counts of data that arrives in pieces, and any damage."""
    scanner, rest, parts = Scanner(ord(delimiter), code_page, longest, usual, False), b"", []
    for start, stop in zip([0, *cuts], [*cuts, None], strict=True):
        # A copy of the exact size lets a sanitizer see a read past its end.
        block = np.frombuffer(rest + data[start:stop], np.uint8).copy()
        *arrays, numbers, counts, used = scanner.scan(block, width, stop is None, 10_000)
        parts.append((TextCells(*arrays, delimiter, range(width)), numbers, counts))
        rest = block[used:].tobytes()
        if scanner.damage:
            break
    cells, numbers, counts = zip(*parts, strict=True)
    numbers, counts = np.concatenate(numbers).tolist(), np.concatenate(counts).tolist()
    return TextCells.joined(cells), numbers, counts, scanner.damage


def texts(cells):
    columns = [cells.column(index).fill_null("") for index in range(cells.width)]
    return [list(row) for row in zip(*columns, strict=True)]


def guarded(text):
    number = re.fullmatch(r"\s*[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?\s*|-", text)
    return "'" + text if re.match(r"\s*[=+\-@]|[\t\r]", text) and not number else text


def written(rows, delimiter):
    def cell(text):
        needs_quotes = re.search(f'[{delimiter}"\r\n]', text)
        return '"' + text.replace('"', '""') + '"' if needs_quotes else text

    return "".join(delimiter.join(cell(guarded(text)) for text in row) + "\n" for row in rows)


@given(TABLES, st.integers(0, 60), st.sampled_from([None, "cp1251"]), st.permutations(",,;"))
def test_what_the_csv_module_writes_is_read_and_written_back(rows, cut, code_page, delimiters):
    source, target, _ = delimiters
    data = as_csv(rows, source).encode(code_page or "utf-8")
    cells, *_ = scanned(data, 3, [cut], source, code_page)
    assert texts(cells) == rows
    expected = written(rows, target)
    assert str(lines([Scanned(target, cells, 0, 3)], len(rows)), "utf-8") == expected
    columns = [Strings(target, cells.column(index)) for index in range(3)]
    assert str(lines(columns, len(rows)), "utf-8") == expected


@settings(max_examples=300)
@given(st.data())
def test_any_bytes_are_read_alike_wherever_the_blocks_end(data):
    pieces = st.sampled_from([*'",,\n\r \0я1', '""', "1,2,3\n", "x" * 59, "\r\n", ',"', "\t"])
    content = "".join(data.draw(st.lists(pieces, max_size=40))).encode("cp1251")
    cuts = sorted(data.draw(st.lists(st.integers(0, len(content)), max_size=4)))
    dialect = {"code_page": "cp1251", "usual": data.draw(st.integers(0, 4))}
    # In small blocks, few records take the quick route for bare ones.
    cuts = data.draw(st.sampled_from([cuts, range(0, len(content), 20)]))
    whole, split = (scanned(content, 3, each, **dialect) for each in ((), cuts))
    assert (texts(split[0]), *split[1:]) == (texts(whole[0]), *whole[1:])
    assert split[0].surplus().equals(whole[0].surplus())


@given(st.lists(st.text("0123456789" * 3 + ".,-/ я", max_size=17), min_size=1), st.integers(-6, 3))
def test_plain_numbers(column, shift):
    cells, *_ = scanned("".join(f"{text};\n" for text in column).encode(), 1, delimiter=";")
    expected = [
        float(text.replace(",", ".") + f"e{shift}")
        if re.fullmatch(r"\d+[.,]?\d*", text) and len(text) < 16
        else np.nan
        for text in column
    ]
    np.testing.assert_array_equal(cells.plain(0, shift), expected)


@given(st.lists(st.integers(-(10**12), 10**12) | st.integers(-2000, 2000), min_size=1))
def test_results_have_their_places(steps):
    for whole, values in ((False, np.array(steps) / 1000), (True, np.array(steps, float))):
        column = Results(";", values, np.full(len(steps), whole), ",")
        expected = [f"{value:.{0 if whole else 3}f}".replace(".", ",") for value in values]
        assert str(lines([column], len(steps)), "ascii").split() == expected


def test_a_slice_of_a_column_is_written():
    column = pl.Series(["a", None, "", "a text that is longer than a view"] * 3)[5:8]
    assert bytes(lines([Strings(",", column)], 3)) == b'\n""\na text that is longer than a view\n'


def test_codes_are_written_as_their_texts():
    column = Codes(",", {1: "a,b", 4096: "long " * 9}, np.array([4096, 0, 1, 5000], np.uint16))
    assert bytes(lines([column], 4)) == b"long " * 9 + b'\n\n"a,b"\n\n'


def untidy_journal(seed):
    choose = random.Random(seed).choice
    names = ["A", "Проба", '"a, b"', '"two\r\nlines"', "=1", '"', ""]
    odd = ["<0.1", "", "n/a", '"0,1"', " 0.1", "0.1\0", "x", "0.1,surplus"]
    rows = [
        f"{choose(names)}{ROW[1:].rsplit(',', 1)[0]},{choose(odd + ['0.1'] * 20)}\r\n"
        if choose(range(40))
        else "\r\n"
        for _ in range(600)
    ]
    footer = "Average,12.5,805,203,233,245,0.1\r\nSigned ______\r\n"
    return "Journal\r\n" + HEADER + ROW * 20 + "".join(rows) + footer


@pytest.mark.parametrize(
    ("name", "block", "lang"),
    [("utf-8", 997, "en"), ("utf-16", 2000, "ru"), ("cp1251", 1500, "ru"), ("cp1251", 64, "en")],
)
def test_a_streamed_file_gives_what_a_sheet_gives(screen, monkeypatch, name, block, lang):
    content, options = untidy_journal(block).encode(name), ("--lang", lang, "--encoding", name)
    as_a_sheet = screen(content, *options)
    monkeypatch.setattr(encoding, "BLOCK", block)
    monkeypatch.setattr(delimited, "SHEET_BYTES", 3000)
    streamed = screen(content, *options)
    assert (streamed.status, streamed.out) == (1, as_a_sheet.out)
    assert sorted(streamed.err.splitlines()) == sorted(as_a_sheet.err.splitlines())
    assert "Average" not in streamed.out
