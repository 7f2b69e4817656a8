"""Word documents that store one thing and show another, written by hand."""

import io
from pathlib import Path

import pytest
from books import pack

from netheat._errors import NetheatError
from netheat._i18n import Translator
from netheat._reading.formats.documents.word import read_word
from netheat._reading.formats.grid import ILLEGIBLE, struck

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
SPACES = f'xmlns:w="{WORD}" xmlns:r="{OFFICE}/relationships" xmlns:m="{OFFICE}/math" xmlns:x="x"'


def style(kind, name, look="", more=""):
    return f'<w:style w:type="{kind}" w:styleId="{name}"><w:rPr>{look}</w:rPr>{more}</w:style>'


STYLES = "".join(
    [
        style("character", "a5", '<w:vertAlign w:val="superscript"/>'),
        style("character", "child", more='<w:basedOn w:val="a5"/>'),
        style("character", "gone", "<w:vanish/>"),
        style("character", "out", "<w:strike/>"),
        style("character", "loop", more='<w:basedOn w:val="loop"/>'),
        style("paragraph", "void", "<w:strike/>"),
        style("paragraph", "listed", more='<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>'),
        style(
            "table",
            "dark",
            more='<w:tblStylePr w:type="firstRow"><w:rPr><w:color w:val="FFFFFF"/></w:rPr>'
            '<w:tcPr><w:shd w:fill="000080"/></w:tcPr></w:tblStylePr>'
            '<w:tblStylePr w:type="lastRow"><w:rPr><w:strike/></w:rPr></w:tblStylePr>',
        ),
    ]
)


def run(text, look="", name=None):
    named = f'<w:rStyle w:val="{name}"/>' if name else ""
    return f"<w:r><w:rPr>{named}{look}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(content):
    return f"<w:p>{content if '<' in content else run(content)}</w:p>"


def table(*rows, settings=""):
    cells = ("".join(f"<w:tc>{paragraph(cell)}</w:tc>" for cell in row) for row in rows)
    return f"<w:tbl><w:tblPr>{settings}</w:tblPr><w:tr>{'</w:tr><w:tr>'.join(cells)}</w:tr></w:tbl>"


def parts_of(body, **others):
    """Each other part is linked by its name, which without its digits is its kind."""
    others = {"styles": STYLES} | others
    links = "".join(
        f'<Relationship Id="{name}" Type="{OFFICE}/relationships/{name.rstrip("0123")}" '
        f'Target="{name}"/>'
        for name in others
    )
    return {
        "word/document.xml": f"<w:document {SPACES}><w:body>{body}</w:body></w:document>",
        "word/_rels/document.xml.rels": f"<Relationships>{links}</Relationships>",
        **{
            f"word/{name}": each if isinstance(each, bytes) else f"<w:x {SPACES}>{each}</w:x>"
            for name, each in others.items()
        },
    }


def read(body, **others):
    return read_word(Path(pack("in.docx", parts_of(body, **others))))


def field(*pieces):
    """Texts are a field's marks: begin, separate and end."""
    return "".join(
        each if "<" in each else f'<w:r><w:fldChar w:fldCharType="{each}"/></w:r>'
        for each in pieces
    )


def form(content):
    begin = f'<w:fldChar w:fldCharType="begin"><w:ffData>{content}</w:ffData></w:fldChar>'
    return field(f"<w:r>{begin}</w:r>", "end")


def control(settings, content):
    return f"<w:sdt><w:sdtPr>{settings}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def math(text):
    return f"<m:r><m:t>{text}</m:t></m:r>"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


EIGHT, VOID = run("8"), '<w:pPr><w:pStyle w:val="void"/></w:pPr>'
ENTRIES = '<w:listEntry w:val="D1319"/><w:listEntry w:val="D6379"/>'
WHITE = '<w:color w:val="ffffff"/>'
CELLS = {
    "raised by a style": (EIGHT + run("1", name="a5"), "8¹"),
    "by the style that it is based on": (EIGHT + run("1", name="child"), "8¹"),
    "set level again": (EIGHT + run("1", '<w:vertAlign w:val="baseline"/>', "a5"), "81"),
    "raised by position": (EIGHT + run("1", '<w:position w:val="6"/>'), "8¹"),
    "all moved up": (run("81", '<w:position w:val="6"/>'), "81"),
    "lowered": (EIGHT + run("1", '<w:vertAlign w:val="subscript"/>'), "8₁"),
    "hidden by a style": (EIGHT + run("1", name="gone"), "8"),
    "shown again": (EIGHT + run("1", '<w:vanish w:val="0"/>', "gone"), "81"),
    "struck by a style": (run("21", name="out") + EIGHT, "8"),
    "struck twice over": (run("21", "<w:dstrike/>") + EIGHT, "8"),
    "struck by its paragraph": (VOID + EIGHT, ""),
    "toggled off by a second style": (VOID + run("1") + run("8", name="out"), "8"),
    "a style based on itself": (run("8", name="loop"), "8"),
    "white": (EIGHT + run("1", WHITE), "8"),
    "white on black": (EIGHT + run("1", WHITE + '<w:highlight w:val="black"/>'), "81"),
    "a speck": (EIGHT + run("1", '<w:sz w:val="2"/>'), "8"),
    "a former look": (run("8", "<w:rPrChange><w:rPr><w:strike/></w:rPr></w:rPrChange>"), "8"),
    "tracked": (f"<w:del>{run('1')}</w:del><w:ins>{EIGHT}</w:ins>", "8"),
    "moved": (f"<w:moveFrom>{run('1')}</w:moveFrom><w:moveTo>{EIGHT}</w:moveTo>", "8"),
    "a field in a field's code": (
        field("begin", "begin", "separate", run("1"), "end", "separate", EIGHT, "end"),
        "8",
    ),
    "a drop-down": (form(f'<w:ddList><w:result w:val="1"/>{ENTRIES}</w:ddList>'), "D6379"),
    "one left as it was": (form(f"<w:ddList>{ENTRIES}</w:ddList>"), "D1319"),
    "a check box": (form("<w:checkBox><w:checked/></w:checkBox>"), "☒"),
    "a placeholder": (control("<w:showingPlcHdr/>", run("0.00")), ""),
    "a filled control": (control("<w:text/>", EIGHT), "8"),
    "an equation": (f"<m:oMath>{math('17.2')}</m:oMath>", "17.2"),
    "with a power": (
        f"{run('1.2×')}<m:oMath><m:sSup><m:e>{math(10)}</m:e><m:sup>{math(-3)}</m:sup></m:sSup>"
        "</m:oMath>",
        "1.2×10⁻³",
    ),
    "with a fraction": (f"<m:f><m:num>{math(1)}</m:num><m:den>{math(4)}</m:den></m:f>", "1/4"),
    "symbols": ('<w:r><w:sym w:font="Symbol" w:char="F03C"/></w:r>' + EIGHT, "<8"),
    "the Symbol font": (run("£", '<w:rFonts w:ascii="Symbol"/>') + EIGHT, "≤8"),
    "a reading aid": (
        f"<w:r><w:ruby><w:rt>{run(1)}</w:rt><w:rubyBase>{EIGHT}</w:rubyBase></w:ruby></w:r>",
        "8",
    ),
    "alternate content": (
        f'<x:AlternateContent><x:Choice Requires="w14">{EIGHT}</x:Choice>'
        f"<x:Fallback>{EIGHT}</x:Fallback></x:AlternateContent>",
        "8",
    ),
    "a picture": ("<w:r><w:drawing><x:blip/></w:drawing></w:r>", ILLEGIBLE),
}


@pytest.mark.parametrize("name", CELLS)
def test_a_cell_is_read_as_it_shows(name):
    content, expected = CELLS[name]
    grid = read(table(["T10", "203"], ["Aromatics", content], ["T50", "233"])).grid
    assert grid == [["T10", "203"], ["Aromatics", expected], ["T50", "233"]]


def test_a_table_style_has_looks_for_its_first_and_last_rows():
    settings = '<w:tblStyle w:val="dark"/><w:tblLook w:val="0060"/>'
    grid = read(table(["A", "B"], ["1", "2"], ["3", "4"], settings=settings)).grid
    assert grid == [["A", "B"], ["1", "2"], [struck("3"), struck("4")]]


def test_notes_follow_their_table_and_comments_are_told():
    def mark(kind, number):
        return f'<w:r><w:{kind}Reference w:id="{number}"/></w:r>'

    def note(kind, number, text):
        return f'<w:{kind} w:id="{number}">{paragraph(text)}</w:{kind}>'

    body = table(["Density", run("805") + mark("footnote", 7)], ["S", EIGHT + mark("comment", 1)])
    sheet = read(
        body + paragraph(run("End") + mark("endnote", 2)),
        footnotes=note("footnote", 3, "unused") + note("footnote", 7, "at 20 °C"),
        endnotes=note("endnote", 2, "signed"),
        comments=note("comment", 1, "should be 9"),
    )
    assert sheet.grid == [["Density", "805¹"], ["S", "8"], ["¹ at 20 °C"], ["End²"], ["² signed"]]
    assert "should be 9" in Translator("en")(sheet.notices.messages()[0])


def test_automatic_numbers():
    def level(number, start, text, form="decimal"):
        return (
            f'<w:lvl w:ilvl="{number}"><w:start w:val="{start}"/><w:numFmt w:val="{form}"/>'
            f'<w:lvlText w:val="{text}"/></w:lvl>'
        )

    def item(name, depth=0):
        return paragraph(
            f'<w:pPr><w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{name}"/></w:numPr></w:pPr>'
        )

    levels = level(0, 41, "J-%1") + level(1, 1, "%1%2", "russianLower") + level(2, 1, "-", "bullet")
    again = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="7"/></w:lvlOverride>'
    numbering = f'<w:abstractNum w:abstractNumId="0">{levels}</w:abstractNum>' + "".join(
        f'<w:num w:numId="{name}"><w:abstractNumId w:val="0"/>{change}</w:num>'
        for name, change in ((1, ""), (2, again))
    )
    by_style = paragraph('<w:pPr><w:pStyle w:val="listed"/></w:pPr>')
    body = item(1) + item(1, 1) + item(1, 1) + item(1, 2) + by_style + item(1, 1) + item(2) * 2
    expected = ["J-41", "41а", "41б", "J-42", "42а", "J-7", "J-8"]
    assert read(body, numbering=numbering).grid == [[each] for each in expected]


@pytest.mark.parametrize(
    ("title", "more", "expected"),
    [
        ("", "", ["default"]),
        ("<w:titlePg/>", "", ["first"]),
        ("<w:titlePg/>", '<w:r><w:br w:type="page"/></w:r>', ["first", "default"]),
    ],
)
def test_only_headers_that_some_page_shows(title, more, expected):
    kinds = ["first", "default", "even"]
    links = [f'<w:headerReference w:type="{k}" r:id="header{n}"/>' for n, k in enumerate(kinds)]
    headers = {f"header{n}": paragraph(kind) for n, kind in enumerate(kinds)}
    sheet = read(f"<w:p>{more}</w:p><w:sectPr>{''.join(links)}{title}</w:sectPr>", **headers)
    assert sheet.grid == [[each] for each in expected]


def test_a_footer_is_read_without_its_page_number():
    footer = paragraph("At 20 °C") + paragraph(f'<w:fldSimple w:instr="PAGE">{EIGHT}</w:fldSimple>')
    body = '<w:sectPr><w:footerReference w:type="default" r:id="footer"/></w:sectPr>'
    assert read(body, footer=footer).grid == [["At 20 °C"]]


def test_a_bound_control_shows_its_data():
    binding = '<w:dataBinding w:xpath="/a[1]/s[1]" w:storeItemID="{AB}"/><w:text/>'
    parts = parts_of(paragraph(control(binding, run("0.21"))), customXml=b"<a><s>0.27</s></a>")
    parts["word/_rels/customXml.rels"] = (
        '<Relationships><Relationship Type="/customXmlProps" Target="props"/></Relationships>'
    )
    parts["word/props"] = '<item itemID="{ab}"/>'
    assert read_word(Path(pack("in.docx", parts))).grid == [["0.27"]]


def test_embedded_chunks():
    page, chunk = "<table><tr><td>Сера<td>0,27</table>", '<w:altChunk r:id="aFChunk"/>'
    archive = b"MIME-Version: 1.0\nContent-Type: text/html\n\n" + page.encode()
    inner = pack(io.BytesIO(), parts_of(table(["Сера", "0,27"]))).getvalue()
    for content in (page.encode(), page.encode("utf-16"), archive, inner, "Сера\t0,27".encode()):
        assert read(chunk, aFChunk=content).grid == [["Сера", "0,27"]]
    with pytest.raises(NetheatError, match="open it in Word"):
        read(chunk, aFChunk=b"{\\rtf1 0.27}")


def test_a_text_box_with_a_number_is_told():
    box = f"<w:r><w:pict><w:txbxContent>{paragraph('0.27')}</w:txbxContent></w:pict></w:r>"
    sheet = read(paragraph(box) + table(["Sulfur", "0.21"]))
    assert "may lie over a value: “0.27”" in Translator("en")(sheet.notices.messages()[0])


def test_a_strict_file_whatever_its_content_type(cli):
    body = table(["Sample", "Aniline point", "Density"], ["A", "58.5", "795.5"])
    parts = {
        name: content.replace(WORD, "http://purl.oclc.org/ooxml/wordprocessingml/main")
        for name, content in parts_of(body).items()
    }
    assert cli("screen", pack("in.docm", parts)).column() == ["43.312"]


def test_a_place_is_a_row_and_a_cell_of_a_table():
    sheet = read(table(["a", "b"]) + paragraph("c") + table(["d", "e"], ["f", "g"]))
    assert Translator("en")(sheet.places.at(4, 1).name) == "table 2, row 2, cell 2"
    assert sheet.tables == [range(1, 2), range(3, 5)]
