"""A two-page certificate as PDF, and 2,000 as xlsx and as docx.

NETHEAT_PEER may name the program of another release, to be timed on the same files.
"""

import json
import os
import subprocess
import sys

import docx
import pytest
import typst
import xlsxwriter
from pypdfium2 import PdfDocument

import netheat

COUNT = 2000
HEADER = ["№", "Наименование показателя", "Метод испытания", "Норма", "Фактически"]
OTHERS = [
    ("Кинематическая вязкость при минус 20 °С, мм²/с", "ГОСТ 33", "не более 8", "3,9"),
    ("Высота некоптящего пламени, мм", "ГОСТ 4338", "не менее 25", "27"),
    ("Кислотность, мг КОН на 100 см³ топлива", "ГОСТ 5985", "не более 0,7", "0,2"),
    ("Йодное число, г йода на 100 г топлива", "ГОСТ 2070", "не более 2,5", "0,6"),
    ("Температура вспышки в закрытом тигле, °С", "ГОСТ 6356", "не ниже 28", "39"),
    ("Температура начала кристаллизации, °С", "ГОСТ 5066", "не выше минус 50", "минус 61"),
    ("Концентрация фактических смол, мг на 100 см³", "ГОСТ 1567", "не более 3", "1"),
    ("Массовая доля меркаптановой серы, %", "ГОСТ 17323", "не более 0,003", "0,0012"),
    ("Испытание на медной пластинке при 100 °С", "ГОСТ 6321", "выдерживает", "выдерживает"),
    ("Зольность, %", "ГОСТ 1461", "не более 0,003", "0,001"),
    ("Содержание механических примесей и воды", "ГОСТ 10227", "отсутствие", "отсутствие"),
    ("Удельная электрическая проводимость, пСм/м", "ГОСТ 25950", "не более 10", "3"),
]


def rows_of(number):
    inputs = [
        ("Плотность при 15 °С, кг/м³", "ГОСТ Р 51069", "не менее 775", f"79{number % 10},5"),
        ("10 % отгоняется при температуре, °С", "ГОСТ 2177", "не выше 165", "160"),
        ("50 % отгоняется при температуре, °С", "ГОСТ 2177", "не выше 195", "184"),
        ("90 % отгоняется при температуре, °С", "ГОСТ 2177", "не выше 230", "221"),
        ("Объемная доля ароматических углеводородов, %", "ГОСТ 31872", "не более 20", "15,5"),
        ("Массовая доля общей серы, %", "ГОСТ Р 51947", "не более 0,20", "0,10"),
    ]
    return [HEADER, *([str(at), *row] for at, row in enumerate([*inputs, *OTHERS], 1))]


def write_xlsx(path, number):
    with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([[f"Паспорт № {number}"], *rows_of(number)]):
            sheet.write_row(at, 0, row)


def write_docx(path, number):
    document = docx.Document()
    document.add_paragraph(f"Паспорт № {number}")
    table = document.add_table(0, len(HEADER))
    for texts in rows_of(number):
        for cell, text in zip(table.add_row().cells, texts, strict=True):
            cell.text = text
    document.save(path)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_pdf_of_two_pages(benchmark, tmp_path):
    """Within a running program, as on the page: its start is measured elsewhere."""
    benchmark.group, benchmark.extra_info["peer"] = "screen, a PDF of two pages", "netheat"
    header, *rows = (
        ", ".join(json.dumps(cell, ensure_ascii=False) for cell in row) for row in rows_of(1)
    )
    source = (
        "= Паспорт № 1\n#lorem(150)\n"
        f"#table(columns: 5, inset: 9pt, table.header({header}), {', '.join(rows)})\n#lorem(150)"
    )
    path = tmp_path / "in.pdf"
    path.write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))
    assert len(PdfDocument(path)) == 2
    assert benchmark(netheat.screen, path)["net_heat"].count() == 1


@pytest.fixture(scope="module", params=[write_xlsx, write_docx], ids=["xlsx", "docx"])
def folder(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(kind := request.param.__name__[-4:], numbered=False)
    for number in range(COUNT):
        request.param(folder / f"{number}.{kind}", number)
    return folder


@pytest.mark.parametrize("peer", ["netheat", "release"])
def test_many_certificates(benchmark, folder, tmp_path, peer):
    program = [sys.executable, "-m", "netheat"]
    if peer == "release":
        program = [os.environ.get("NETHEAT_PEER") or pytest.skip("NETHEAT_PEER is not set")]
    benchmark.group = f"screen, {COUNT:,} certificates as {folder.name}"
    benchmark.extra_info["peer"] = peer
    words = [*program, "screen", folder, "-o", tmp_path / "out.csv"]
    benchmark.pedantic(lambda: subprocess.run(words, check=True, capture_output=True), rounds=1)
    assert len((tmp_path / "out.csv").read_bytes().splitlines()) == COUNT + 1
