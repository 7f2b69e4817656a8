"""Builds workbooks for tests: through a library, by hand, or through LibreOffice."""

import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest
from given import HEADER

NAMES = HEADER.strip().split(",")
VALUES = ["A", 12.5, 805, 203, 233, 245, 0.1]  # 43.378
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def save(name="in.xlsx", **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)
    return book


def converted(path, kind, options="", into="."):
    """By LibreOffice, beside `path` or `into` a folder there."""
    if not shutil.which("soffice"):
        pytest.skip("needs LibreOffice")
    folder = Path(path).absolute().parent
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--convert-to", kind + options, "--outdir", into, Path(path).name]
    command = ["soffice", profile, "--headless", *convert]
    # LibreOffice hangs on the library that `make sanitize` preloads.
    unsanitized = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
    subprocess.run(command, check=True, capture_output=True, cwd=folder, env=unsanitized)
    return folder / into / f"{Path(path).stem}.{kind}"


def pack(name, parts):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        for part, content in parts.items():
            archive.writestr(part, content)
    return name


def relations(**targets):
    links = (
        f'<Relationship Id="{kind}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return f"<Relationships>{''.join(links)}</Relationships>"


def row_xml(cells):
    """A text that begins with < is a cell's own XML."""
    return "<row>{}</row>".format(
        "".join(
            f"<c><v>{cell}</v></c>"
            if not isinstance(cell, str)
            else cell
            if cell.startswith("<")
            else f'<c t="inlineStr"><is><t>{cell}</t></is></c>'
            for cell in cells
        )
    )


def xlsx_parts(*rows, settings=""):
    """A book of one sheet, with the usual header above `rows`."""
    data = "".join(map(row_xml, [NAMES, *rows]))
    return {
        "_rels/.rels": relations(officeDocument="xl/workbook.xml"),
        "xl/workbook.xml": '<workbook><sheets><sheet name="Data" r:id="worksheet"/></sheets>'
        f"{settings}</workbook>",
        "xl/_rels/workbook.xml.rels": relations(worksheet="sheet.xml"),
        "xl/sheet.xml": f"<worksheet><sheetData>{data}</sheetData></worksheet>",
    }


def ods_parts(*rows):
    def cell_xml(cell):
        if isinstance(cell, str) and cell.startswith("<"):
            return cell
        kind = "string" if isinstance(cell, str) else f'float" office:value="{cell}'
        return (
            f'<table:table-cell office:value-type="{kind}"><text:p>{cell}</text:p>'
            "</table:table-cell>"
        )

    data = "".join(
        f"<table:table-row>{''.join(map(cell_xml, row))}</table:table-row>"
        for row in [NAMES, *rows]
    )
    return {"content.xml": f'<d><table:table table:name="Data">{data}</table:table></d>'}
