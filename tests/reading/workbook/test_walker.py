"""The walker in C, on pieces cut anywhere and on mangled XML."""

from contextlib import suppress
from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from netheat._reading.formats.workbook.walker import FORMULA_ZERO, Walker

SHEET = (
    '<?xml version="1.0"?><x:worksheet><cols><col min="2" max="3" hidden="1"/></cols><sheetData>'
    '<row r="2" hidden="true"><c r="A2" s="3"><v>12.5</v></c><c t="s"><v>1</v></c><!-- <c> -->'
    "<c t='inlineStr'><is><r><t>Я&amp;&#x31;\r\n</t></r><r><rPr>"
    '<vertAlign val="superscript"/></rPr><t><![CDATA[2]]></t></r><rPh><t>x</t></rPh></is></c></row>'
    '<row><c><f t="array" ref="A3:B3">1</f><v>0</v></c><c><v>0</v></c><c t="b"><v>1</v></c>'
    '<c t="e"><v>#N/A</v></c><c t="d"><v>2026-03-05T00:00:00</v></c><c s="1"/></row></sheetData>'
    '<mergeCells><mergeCell ref="A2:B3"/></mergeCells></x:worksheet>'
).encode()
places = st.integers(0, len(SHEET))


def walk(data, cuts):
    walker, rest, ends = Walker(2), b"", [0, *sorted(cuts), len(data)]
    for start, stop in pairwise(ends):
        rest = walker.feed(rest + data[start:stop])
    cells, texts, areas = walker.take()
    return walker.finished, cells.tolist(), texts.split("\0")[:-1], areas.tolist()


@given(st.lists(places))
def test_pieces_may_end_anywhere(cuts):
    assert walk(SHEET, cuts) == (
        True,
        [
            *[(1, 0, 3, -1, 12.5), (1, 1, 0, 1, 0), (1, 2, 0, 2, 0)],
            *[(2, column, 0, FORMULA_ZERO, 0) for column in range(2)],
            *[(2, column, -1, column + 1, 0) for column in range(2, 5)],
        ],
        ["Я&1\n\x012\x05", "TRUE", "#N/A", "2026-03-05"],
        [[2, 0, 1, 0, 2], [1, 1, 0, 1, 0], [0, 1, 0, 2, 1]],
    )


@given(st.lists(st.tuples(places, places, st.integers(0, 20), st.binary(max_size=2)), max_size=3))
def test_mangled_xml_gives_sound_cells_or_an_error(edits):
    data = SHEET
    for at, source, size, noise in edits:
        data = data[:at] + noise + SHEET[source : source + size] + data[at + size // 2 :]
    with suppress(ValueError):
        _, cells, texts, _ = walk(data, [])
        assert all(
            min(row, column) >= 0 and text < 2 + len(texts) for row, column, _, text, _ in cells
        )
