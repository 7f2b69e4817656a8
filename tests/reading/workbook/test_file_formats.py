"""Workbooks as other programs write them, and damaged ones."""

import struct
import zipfile
from pathlib import Path

import pytest
from books import NAMES, VALUES, ods_parts, pack, relations, xlsx_parts
from xlwt.CompoundDoc import XlsDoc

from netheat._reading import ceilings
from netheat._reading.formats.workbook import xml_text

RUSSIAN = ["Проба", "Ароматика, % об.", "Плотность при 15 °С", *NAMES[3:6], "Сера, %"]
SHARED = ['<c t="s"><v>1</v></c>', *VALUES[1:]]
STRINGS = "<sst><si><t/></si><si><t>Проба</t><rPh><t>x</t></rPh></si></sst>"


def test_parts_are_found_by_their_relationships(cli):
    usual = xlsx_parts([*SHARED[:-1], '<c s="1"><v>0.001</v></c>'])
    parts = {
        "_rels/.rels": relations(officeDocument="/book/main.xml"),
        "book/main.xml": usual["xl/workbook.xml"],
        "book/_rels/main.xml.rels": relations(
            worksheet="../a%20b.xml", sharedStrings="/words.xml", styles="looks.xml"
        ),
        "a b.xml": usual["xl/sheet.xml"],
        "words.xml": STRINGS,
        "book/looks.xml": '<s><cellXfs><xf/><xf numFmtId="10"/></cellXfs></s>',
    }
    row = cli("screen", pack("in.xlsx", parts)).rows[0]
    assert (row["sample"], row["net_heat"]) == ("Проба", "43.378")


def test_as_1c_writes(cli):
    """Backslashes, a capital in a part's name, no styles, and a comma in a number."""
    parts = xlsx_parts([*SHARED[:-1], '<c s="3"><v>0,1</v></c>']) | {
        "xl/SharedStrings.xml": STRINGS
    }
    pack("in.xlsx", {name.replace("xl/", "xl\\"): content for name, content in parts.items()})
    row = cli("screen", "in.xlsx").rows[0]
    assert (row["sample"], row["net_heat"]) == ("Проба", "43.378")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "windows-1251"])
@pytest.mark.parametrize("piece", [61, 64, 1 << 20])
def test_any_spelling_of_xml(cli, monkeypatch, encoding, piece):
    name = (
        "<x:c t = 'inlineStr' note='a>b'>\n<x:is><x:r><x:t>&#x41f;&amp;<![CDATA[<&lt;]]>"
        "</x:t></x:r><!-- <c><v>9</v></c> --><x:r>"
        "<x:t>ё_x005F_x0041__xD83D__xDE00_</x:t></x:r></x:is></x:c>"
    )
    parts = xlsx_parts([name, '<c r="b2"><v> 1.25E1 </v></c>', *VALUES[2:]])
    declaration = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>'
    parts["xl/sheet.xml"] = (declaration + parts["xl/sheet.xml"]).encode(encoding)
    monkeypatch.setattr(xml_text, "PIECE", piece)
    row = cli("screen", pack("in.xlsx", parts)).rows[0]
    assert (row["sample"], row["net_heat"]) == ("П&<&lt;ё_x0041_😀", "43.378")


def excel95(rows, encoding, page):
    def record(code, data):
        return struct.pack("<HH", code, len(data)) + data

    def begin(kind):
        return record(0x809, struct.pack("<HHHH", 0x500, kind, 0, 1995))

    def cell(row, column, value):
        place = struct.pack("<HHH", row, column, 0)
        if isinstance(value, str):
            return record(0x204, place + struct.pack("<H", len(value)) + value.encode(encoding))
        return record(0x203, place + struct.pack("<d", value))

    end, name = record(0x0A, b""), "Лист".encode(encoding)
    start = begin(5) + (record(0x42, struct.pack("<H", page)) if page else b"")
    start += record(0xE0, bytes(16))
    start += record(0x85, struct.pack("<IHB", len(start) + 15 + len(end), 0, 4) + name) + end
    cells = (cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row))
    XlsDoc().save("in.xls", start + begin(0x10) + b"".join(cells) + end)


@pytest.mark.parametrize(
    ("encoding", "page", "options"),
    [
        ("cp1251", 1251, []),
        ("cp1251", None, []),
        ("cp1251", 1252, []),
        ("cp866", 1251, []),
        ("koi8-r", 1251, ["--encoding", "koi8-r"]),
    ],
)
def test_the_code_page_of_excel_95(cli, encoding, page, options):
    excel95([RUSSIAN, ["Керосин", *VALUES[1:]]], encoding, page)
    outcome = cli("screen", "in.xls", *options)
    assert (outcome.column("Проба"), outcome.column()) == (["Керосин"], ["43.378"])
    assert f"xls, {encoding}, sheet “Лист”" in outcome.err


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("</sheetData></worksheet>", ""),
        ("</sheetData>", ""),
        ("</v></c><c>", "</v><c>"),
        ("<c>", '<c r="XFE2">'),
        ("<c>", '<c r="A0">'),
        ("<c><v>203", '<c t="s"><v>203'),
        ("<worksheet>", '<!DOCTYPE w [<!ENTITY a "b">]><worksheet>'),
    ],
)
def test_damage_is_refused(cli, old, new):
    parts = xlsx_parts(VALUES)
    parts["xl/sheet.xml"] = parts["xl/sheet.xml"].replace(old, new, 1)
    assert cli("screen", pack("in.xlsx", parts)).refused("damaged")


def test_an_entity_is_never_expanded(cli):
    content = '<!DOCTYPE d [<!ENTITY a "b">]>' + ods_parts(VALUES)["content.xml"]
    assert cli("screen", pack("in.ods", {"content.xml": content})).refused("damaged")


def test_limits(cli, monkeypatch):
    long = ["x" * (ceilings.LONGEST_CELL + 1), *VALUES[1:]]
    assert cli("screen", pack("in.xlsx", xlsx_parts(long))).refused("a cell is longer")
    assert cli("screen", pack("in.ods", ods_parts(long))).refused("a cell is longer")
    wide = '<table-cell table:number-columns-repeated="9000"><p>1</p></table-cell>'
    content = ods_parts([wide])["content.xml"].replace(
        "<table:table-row>", '<table:table-row table:number-rows-repeated="9000">'
    )
    assert cli("screen", pack("in.ods", {"content.xml": content})).refused("million cells")
    with zipfile.ZipFile(pack("in.xlsx", xlsx_parts(VALUES)), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2 << 20))
    monkeypatch.setattr(ceilings, "MOST_WORKBOOK_BYTES", 1 << 20)
    assert cli("screen", "in.xlsx").refused("unpacks")


def test_a_password_is_named(cli):
    Path("in.xlsx").write_bytes(b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"))
    assert cli("screen", "in.xlsx").refused("password")


def test_xml_spreadsheet_2003(cli):
    def row(cells, attributes=""):
        kinds = ["String" if isinstance(cell, str) else "Number" for cell in cells]
        data = (
            cell
            if str(cell).startswith("<")
            else f'<Cell><Data ss:Type="{kind}">{cell}</Data></Cell>'
            for cell, kind in zip(cells, kinds, strict=True)
        )
        return f"<Row{attributes}>{''.join(data)}</Row>"

    percent = '<Cell ss:StyleID="child" ss:MergeDown="1"><Data ss:Type="Number">0.001</Data></Cell>'
    raised = (
        '<Cell ss:Index="2"><ss:Data ss:Type="String">12,5<html:Sup>1</html:Sup></ss:Data>'
        "<Comment><ss:Data>9</ss:Data></Comment></Cell>"
    )
    rows = [
        row(['<Cell ss:MergeAcross="6"><Data ss:Type="String">Журнал</Data></Cell>']),
        row(RUSSIAN, ' ss:Index="3"'),
        row([*VALUES[:-1], percent]),
        row([raised, *VALUES[2:-1]], ' ss:Hidden="1"'),
        row([*VALUES[:-1], '<Cell><Data ss:Type="Error">#N/A</Data></Cell>']),
        row([*VALUES[:-1], '<Cell ss:Formula="=RC[1]"/>']),
    ]
    Path("in.xls").write_text(
        '\n<?xml version="1.0" encoding="windows-1251"?>'
        '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Styles>'
        '<Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style>'
        '<Style ss:ID="child" ss:Parent="p"/></Styles>'
        f'<Worksheet ss:Name="A"><Table>{"".join(rows)}</Table></Worksheet>'
        f'<Worksheet ss:Name="B"><Table>{row(RUSSIAN)}{row(VALUES)}</Table></Worksheet>'
        '<Worksheet ss:Name="C"><WorksheetOptions><Visible>SheetHidden</Visible>'
        "</WorksheetOptions></Worksheet></Workbook>",
        encoding="cp1251",
    )
    outcome = cli("screen", "in.xls")
    assert outcome.column() == ["43.378", "43.378", "", "", "43.378"]
    assert outcome.column("Сера, %")[:4] == ["0.10%", "0.10%", "#N/A", "'=?"]
    assert "line 5: hidden, but read" in outcome.err
    assert "hidden sheets are not read: “C”" in outcome.err
