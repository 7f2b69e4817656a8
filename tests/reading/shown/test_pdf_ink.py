"""PDFs that store one thing and show another, written by hand. One cell differs among them."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from netheat._errors import NetheatError
from netheat._i18n import Translator
from netheat._reading.formats.grid import ILLEGIBLE, struck
from netheat._reading.printed.pages import read_pdf

ROWS = [["Property", "Limit", "Result"], ["Aromatics", "25", "17.2"], ["Sulfur", "0.30", ""]]
ROWS += [["Density", "840", "798.6"]]
FONT = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>>>"
RESOURCES = (
    f"<<{FONT}/ExtGState<</Clear<</ca 0>>/Half<</ca .4>>>>/Properties<</Off 5 0 R>>"
    "/XObject<</Form 6 0 R>>>>"
)
RECT = "/Rect[252 702 312 718]"  # in the sulfur's cell, whose text stands at 254, 706


def text(words, x=254, y=706, state="", size=9):
    return f" q BT /F {size} Tf {state} {x} {y} Td ({words}) Tj ET Q\n"


def stream(content, entries=""):
    return f"<<{entries}/Length {len(content)}>>stream\n{content}\nendstream"


def table(rows=ROWS):
    return "".join(
        f"{50 + 100 * column} {740 - 20 * row} 100 20 re S\n"
        + text(words, 54 + 100 * column, 746 - 20 * row)
        for row, cells in enumerate(rows)
        for column, words in enumerate(cells)
    )


def write(content, annotation="", form="", page="", catalog="", box="0 0 60 16", before=b""):
    """The page inherits its size and its fonts. `form` is drawn by /Form Do, or as 6 0 R."""
    objects = [
        f"<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[5 0 R]/D<</OFF[5 0 R]>>>>{catalog}>>",
        f"<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 595 842]/Resources{RESOURCES}>>",
        f"<</Type/Page/Parent 2 0 R/Contents 4 0 R{page}{'/Annots[7 0 R]' * bool(annotation)}>>",
        stream(content),
        "<</Type/OCG/Name(Draft)>>",
        stream(form, f"/Type/XObject/Subtype/Form/BBox[{box}]/Resources<<{FONT}>>"),
        f"<</Type/Annot{annotation}>>",
    ]
    body, offsets = "%PDF-1.7\n", []
    for number, each in enumerate(objects, 1):
        offsets.append(f"{len(body):010} 00000 n \n")
        body += f"{number} 0 obj\n{each}\nendobj\n"
    body += (
        f"xref\n0 8\n0000000000 65535 f \n{''.join(offsets)}trailer<</Size 8/Root 1 0 R>>\n"
        f"startxref\n{len(body)}\n%%EOF"
    )
    Path("in.pdf").write_bytes(before + body.encode("latin-1"))
    return Path("in.pdf")


def sulfur(content, *arguments, **options):
    grid = read_pdf(write(table() + content, *arguments, **options)).grid
    found, grid[2][2] = grid[2][2], ""
    assert grid == ROWS
    return found


def said(path):
    return " ".join(map(Translator("en"), read_pdf(path).notices.messages()))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


OLD, NEW = text("0.21"), text("0.27")
WHITE_OUT = "q 1 g 252 702 40 15 re f Q\n"
LINE = "253 708.7 m 273 708.7 l S\n"
BESIDE = text("0.27", 290)
PATCH = "q 6 0 0 9 266.5 705 cm BI /W 2 /H 2 /BPC 8 /CS /G /F /AHx ID 00ffff00> EI Q\n"
UNSEEN = {
    "white": text("0.21", state="1 g"),
    "almost white": text("0.21", state=".98 g"),
    "white in CMYK": text("0.21", state="0 0 0 0 k"),
    "the colour of its ground": "q .6 g 251 701 98 18 re f " + OLD + "Q\n",
    "covered": OLD + WHITE_OUT,
    "blacked out": OLD + "252 702 40 15 re f\n",
    "under a picture": OLD
    + "q 40 0 0 14 252 703 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID ff> EI Q\n",
    "not painted": text("0.21", state="3 Tr"),
    "transparent": text("0.21", state="/Clear gs"),
    "clipped": f"q 0 0 10 10 re W n {OLD} Q\n",
    "in a hidden layer": f"/OC /Off BDC {OLD} EMC\n",
    "a speck": text("0.21", size=0.3),
    "off the page": text("0.21", 700) + text("0.21", -300),
}


@pytest.mark.parametrize("name", UNSEEN)
def test_text_that_leaves_no_ink_is_not_there(name):
    assert sulfur(UNSEEN[name] + BESIDE) == "0.27"
    if name != "blacked out":
        assert sulfur(UNSEEN[name] + NEW) == "0.27"
        assert sulfur(UNSEEN[name] + OLD) == "0.21"


SHOWN = {
    "one digit retyped": (OLD + "q 1 g 266.5 704 6 11 re f Q" + text("7", 266.6), "0.27"),
    "doubled for bold": (NEW + text("0.27", 254.3) + text("0.27", 254, 706.3), "0.27"),
    "doubled in one run": ("BT /F 9 Tf 254 706 Td [(0.11) 1920 (0.11)] TJ ET", "0.11"),
    "outlined": (text("0.27", state="1 Tr"), "0.27"),
    "white on black": ("251 701 98 18 re f " + text("0.27", state="1 g"), "0.27"),
    "pale": (text("0.27", state=".8 g"), "0.27"),
    "highlighted": (NEW + "q /Half gs 1 1 0 rg 252 702 40 15 re f Q", "0.27"),
    "in small type": (text("0.11", size=3), "0.11"),
    "scaled by its matrix": ("BT /F 1 Tf 9 0 0 9 254 706 Tm (0.27) Tj ET", "0.27"),
    "with other stored text": (f"/Span<</ActualText(0.21)>> BDC {NEW} EMC", "0.27"),
    "spaced out": (text("0.27", state="3 Tc"), "0.27"),
    "spaced a little": (text("0.27", state="1.26 Tc"), "0.27"),
    "spaced words": (text("less than 0.27", state="2 Tc"), "less than 0.27"),
    "set one by one": ("".join(text(c, 254 + 7 * n) for n, c in enumerate("0.27")), "0.27"),
    "on a blank to fill in": (text("________") + text("0.27", 254), "0.27"),
    "underlined": (NEW + "253 704.5 m 273 704.5 l S", "0.27"),
    "framed": (NEW + "253 704 22 11 re S", "0.27"),
    "raised and small": (text("8") + text("1", 259, 709.5, size=6), "8¹"),
    "raised only": ("BT /F 9 Tf 254 706 Td (8) Tj 3.5 Ts (1) Tj ET", "8¹"),
    "raised before": (text("1", 254, 709.5, size=6) + text("8", 257.4), "¹8"),
    "lowered": (text("8") + text("1", 259, 704, size=6), "8₁"),
    "struck": (OLD + LINE, ""),
    "struck and corrected": (OLD + LINE + BESIDE, "0.27"),
    "struck by a thin box": (OLD + "253 708.4 20 .6 re f" + BESIDE, "0.27"),
    "struck by a pen": (OLD + "253 708 m 260 710 266 710 273 709 c 253 709 l f" + BESIDE, "0.27"),
    "struck twice": (OLD + "253 707.8 m 273 707.8 l 253 709.8 m 273 709.8 l S" + BESIDE, "0.27"),
    "one digit struck": (text("0.217") + "266.6 708.7 m 271.4 708.7 l S", "0.27"),
    "corrected above": (
        text("0.21", y=702) + "253 705 m 273 705 l S" + text("0.27", y=712),
        "0.27",
    ),
    "a hidden stroke": (NEW + f"/OC /Off BDC {LINE} EMC", "0.27"),
    "under a watermark": (NEW + text("7 7", 200, 690, ".85 g", 60), "0.27"),
    "under a dark watermark": (NEW + text("COPY 2", 150, 690, "/Half gs", 48), "0.27"),
    "under a stamp": (NEW + text("PASSED 12", 240, 704, "1 0 0 rg", 15), "0.27"),
}


@pytest.mark.parametrize("name", SHOWN)
def test_what_shows_is_read(name):
    content, expected = SHOWN[name]
    assert sulfur(content) == expected


@pytest.mark.parametrize(
    "content",
    [
        OLD + NEW,
        OLD + text("0.27", 256, 707),
        OLD + "253 704 m 273 714 l S" + BESIDE,
        OLD + PATCH,
        f"q 0 0 266.6 800 re W n {OLD} Q",
        f"q 259 0 100 800 re W n {text('17.2')} Q",
        PATCH,
    ],
)
def test_what_cannot_be_made_out_is_no_number(content):
    assert ILLEGIBLE in sulfur(content)


LOOK = f"{RECT}/AP<</N 6 0 R>>"
TYPED, COVER = text("0.27", 2, 4), "q 1 g 0 0 60 16 re f Q "
FIELD = f"/Subtype/Widget/FT/Tx/T(s)/F 4/DA(/F 9 Tf 0 g)/V(0.27){RECT}"
FIELDS = f"/AcroForm<</Fields[7 0 R]/DR<<{FONT}>>%s>>"
QUADS = "/Rect[253 704 273 713]/QuadPoints[253 713 273 713 253 704 273 704]"


@pytest.mark.parametrize(
    ("content", "annotation", "form", "expected"),
    [
        (OLD, f"/Subtype/FreeText{LOOK}", COVER + TYPED, "0.27"),
        (OLD, f"/Subtype/Stamp{LOOK}", COVER + TYPED, "0.27"),
        (OLD, f"/Subtype/FreeText/F 2{LOOK}", COVER + TYPED, "0.21"),
        (OLD, f"/Subtype/FreeText/F 32{LOOK}", COVER + TYPED, "0.21"),
        (OLD, f"/Subtype/Square/IC[1 1 1]/C[1 1 1]{RECT}", "", ""),
        ("", f"/Subtype/FreeText/Contents(0.27){RECT}", "", "0.27"),
        (OLD + BESIDE, f"/Subtype/StrikeOut/C[1 0 0]{QUADS}", "", "0.27"),
        (OLD + BESIDE, f"/Subtype/Ink/C[1 0 0]/InkList[[253 709 273 709]]{RECT}", "", "0.27"),
        (OLD, f"/Subtype/Highlight/C[1 1 0]{QUADS}", "", "0.21"),
        (OLD, f"/Subtype/Underline/C[1 0 0]{QUADS}", "", "0.21"),
        (OLD, f"/Subtype/Link/Border[0 0 0]{RECT}", "", "0.21"),
    ],
)
def test_annotations(content, annotation, form, expected):
    assert sulfur(content, annotation, form) == expected


def test_form_fields():
    assert sulfur("", FIELD + "/AP<</N 6 0 R>>", TYPED, catalog=FIELDS % "") == "0.27"
    assert sulfur("", FIELD, catalog=FIELDS % "") == "0.27"
    stale, renew = text("0.21", 2, 4), FIELDS % "/NeedAppearances true"
    assert sulfur("", FIELD + "/AP<</N 6 0 R>>", stale, catalog=renew) == "0.27"


def test_text_within_a_form_is_placed_and_clipped_by_it():
    assert sulfur("q 1 0 0 1 252 702 cm /Form Do Q", form=TYPED + text("5", 70, 4)) == "0.27"


def test_what_is_left_out_is_told():
    assert "do not show: 1" in said(write(table() + OLD + WHITE_OUT + NEW))
    assert "struck-out" in said(write(table() + OLD + LINE))
    note = "/Subtype/Text/Contents(Should be 0.27)/Rect[400 700 420 720]"
    assert "Should be 0.27" in said(write(table() + OLD, note))
    assert said(write(table() + OLD)) == ""


def test_a_row_struck_by_one_line_stays_one_row():
    grid = read_pdf(write(table() + OLD + "50 708.7 m 350 708.7 l S")).grid
    assert grid == [*ROWS[:2], [*map(struck, ["Sulfur", "0.30", "0.21"])], ROWS[3]]


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize(
    "matrix", ["1 0 0 1 0 0", "0 1 -1 0 900 0", "-1 0 0 -1 595 842", "0 -1 1 0 -300 842"]
)
def test_a_table_is_read_whichever_way_it_is_turned(matrix, rotation):
    content = f"{matrix} cm {table()}{OLD}{LINE}{BESIDE}"
    sheet = read_pdf(write(content, page=f"/Rotate {rotation}/CropBox[20 30 580 830]"))
    assert sheet.grid == [*ROWS[:2], ["Sulfur", "0.30", "0.27"], ROWS[3]]
    area = sheet.places.at(2, 2).area
    assert (area.right - area.left, area.bottom - area.top) == pytest.approx((17.5, 9), abs=0.5)


def test_a_place_is_a_page_and_a_box():
    place = read_pdf(write(table() + NEW)).places.at(3, 2)
    assert Translator("en")(place.name) == "page 1, box 254 129 272 138"


def test_the_guesses_laid_over_a_scan_are_not_read():
    scan = "q 595 0 0 842 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID f0> EI Q 3 Tr "
    with pytest.raises(NetheatError, match="scan"):
        read_pdf(write(scan + table()))


def test_bytes_before_the_signature(cli):
    write(table([["Sample", "Aniline point", "Density"], ["A", "58.5", "795.5"]]), before=b"\r\n0")
    assert cli("screen", "in.pdf").column() == ["43.312"]


def test_threads_take_turns():
    path = write(table() + NEW)
    with ThreadPoolExecutor(4) as pool:
        assert {sheet.grid[2][2] for sheet in pool.map(read_pdf, [path] * 8)} == {"0.27"}
