"""Writes one known sample as a whole паспорт or certificate. All of it follows a seed."""

import html
import json
import random
import textwrap
from decimal import Decimal
from itertools import chain
from pathlib import Path

import docx
import openpyxl
import typst
from lab_samples import fuel

# The other rows of such a document: label, limit, result and method. They are model-written.
OTHER_ROWS = {
    "ru": """
        Кинематическая вязкость при 20 °С, мм²/с|не менее 1,30|1,36|ГОСТ 33-2016
        Кинематическая вязкость при минус 40 °С, мм²/с|не более 8|6,10|ГОСТ 33-2016
        Высота некоптящего пламени, мм|не менее 25|27|ГОСТ 4338-91
        Кислотность, мг КОН на 100 см³ топлива|не более 0,7|0,28|ГОСТ 5985-79
        Йодное число, г йода на 100 г топлива|не более 2,5|0,4|ГОСТ 2070-82
        Температура вспышки в закрытом тигле, °С|не ниже 28|36|ГОСТ 6356-75
        Температура начала кристаллизации, °С|не выше минус 60|минус 62|ГОСТ 5066-2018
        Термоокислительная стабильность при 150 °С, мг на 100 см³ топлива|не более 18|5|ГОСТ 11802
        Концентрация фактических смол, мг на 100 см³ топлива|не более 5|1|ГОСТ 1567-97
        Массовая доля меркаптановой серы, %|не более 0,003|0,0013|ГОСТ 17323-71
        Массовая доля сероводорода|отсутствие|отсутствие|ГОСТ 17323-71
        Испытание на медной пластинке при 100 °С в течение 3 ч|выдерживает|выдерживает|ГОСТ 6321-92
        Зольность, %|не более 0,003|отсутствие|ГОСТ 1461-75
        Содержание водорастворимых кислот и щелочей|отсутствие|отсутствие|ГОСТ 6307-75
        Содержание механических примесей и воды|отсутствие|отсутствие|ГОСТ 10227 п. 4.5
        Массовая доля нафталиновых углеводородов, %|не более 1,5|0,62|ГОСТ 17749-72
        Удельная электрическая проводимость при 20 °С, пСм/м|не более 10|3|ГОСТ 25950-83
        Взаимодействие с водой, состояние поверхности раздела, балл|не более 1|1|ГОСТ 27154-86
        Перепад давления на фильтре, мм рт. ст.|не более 25|0|ГОСТ 33848-2016
    """,
    "en": """
        Visual appearance|Clear and bright|Clear and bright|Visual
        Colour, Saybolt|Report|+28|ASTM D156
        Particulate contamination at point of manufacture, mg/L|1.0 max|0.20|ASTM D5452
        Total acidity, mg KOH/g|0.015 max|0.004|ASTM D3242
        Sulphur, mercaptan, % m/m|0.0030 max|0.0016|ASTM D3227
        Doctor test|Negative|Negative|IP 30
        Mildly hydroprocessed components in the batch, % v/v|Report|40|Declared
        Flash point, °C|38.0 min|42.5|IP 170
        Freezing point, °C|-47.0 max|-53.4|ASTM D5972
        Viscosity at -20 °C, mm²/s|8.000 max|3.431|ASTM D445
        Smoke point, mm|18.0 min|23.5|ASTM D1322
        Naphthalenes, % v/v|3.00 max|1.24|ASTM D1840
        Copper strip, 2 h at 100 °C|1 max|1a|ASTM D130
        Thermal stability, control temperature, °C|260 min|260|ASTM D3241
        Filter pressure differential, mm Hg|25 max|1|ASTM D3241
        Existent gum, mg per 100 mL of fuel|7 max|<1|IP 540
        Microseparometer rating with static dissipator|70 min|92|ASTM D3948
        Electrical conductivity, pS/m|50 - 600|310|ASTM D2624
        Wear scar diameter, mm|0.85 max|0.64|ASTM D5001
    """,
}
# A distillation's heading, its row before the three points, and its rows after them.
CURVE = {
    "ru": (
        "Фракционный состав:",
        ["температура начала перегонки, °С", "не выше 150", "141"],
        [["остаток от разгонки, %", "не более 1,5", "1,1"], ["потери от разгонки, %", "—", "0,6"]],
    ),
    "en": (
        "Distillation",
        ["Initial boiling point, °C", "Report", "148.5"],
        [["Residue, % v/v", "1.5 max", "1.2"], ["Loss, % v/v", "1.5 max", "0.7"]],
    ),
}
METHODS = {
    "ru": {
        "density": ["ГОСТ 3900-85", "ГОСТ 3900-2022 (метод 1)", "ГОСТ Р 51069-97"],
        "aromatics": ["ГОСТ 31872-2019", "ГОСТ Р 52063"],
        "aniline_point": ["ГОСТ 12329-2021"],
        "sulfur": ["ГОСТ Р 51947-2002", "ГОСТ 32139-2019"],
        "t": ["ГОСТ 2177-99 (метод А)", "ГОСТ 2177-99, метод А", "ГОСТ ISO 3405"],
    },
    "en": {
        "density": ["ASTM D4052", "IP 365"],
        "aromatics": ["ASTM D1319", "IP 156"],
        "aniline_point": ["ASTM D611 (Method E)"],
        "sulfur": ["ASTM D4294", "IP 336"],
        "t": ["ASTM D86", "IP 123 (automatic)"],
    },
}
# By role: its labels, and its values.
DETAILS = {
    "ru": {
        "sample": (["Шифр пробы", "Номер пробы", "Проба №"], ["П-1361", "417/2"]),
        "fuel": (["Наименование продукта", "Марка топлива", "Объект испытаний"], ["ТС-1", "РТ"]),
        "batch": (["Номер партии", "Партия №"], ["87", "214-А"]),
        "tank": (["Резервуар", "Место отбора пробы"], ["РВС-12", "РГС-3"]),
        "customer": (["Заказчик", "Грузополучатель"], ["ООО «Пример»", "АО «Аэропорт N»"]),
        "sampled": (["Дата отбора", "Дата отбора пробы"], ["11.03.2026"]),
        "tested": (["Дата анализа", "Дата проведения испытаний"], ["12.03.2026"]),
        "": (["Количество, т", "Взлив, мм", "Размер партии (масса)"], ["2150,4"]),
    },
    "en": {
        "sample": (["Sample ID", "Sample No.", "Lab reference"], ["26-01877-001", "J-417"]),
        "fuel": (["Product", "Grade"], ["Jet A-1", "JP-8"]),
        "batch": (["Batch No.", "Batch"], ["B26-044", "26/118"]),
        "tank": (["Tank", "Sample point"], ["TK-402", "T-17"]),
        "customer": (["Client", "Customer"], ["Example Trading SA"]),
        "sampled": (["Date sampled", "Sampling date"], ["2026-03-11"]),
        "tested": (["Date tested", "Date analysed"], ["2026-03-12"]),
        "": (["Quantity", "Seal", "Container"], ["9850"]),
    },
}
FRAME = {
    "ru": (
        ["ПАСПОРТ № {}", "Паспорт качества № {}", "ПРОТОКОЛ ИСПЫТАНИЙ № {}"],
        ["№", "Наименование показателя", "Норма", "Фактическое значение", "Метод испытания"],
        ["Заключение: топливо соответствует требованиям.", "Начальник лаборатории ________"],
    ),
    "en": (
        ["Certificate of Analysis No. {}", "TEST REPORT No. {}"],
        ["No.", "Property", "Limit", "Result", "Method"],
        ["Results relate only to the sample tested.", "Authorised signatory: ________"],
    ),
}


class Document:
    """`details` and `methods` are what a protocol must say, by role."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.lang = lang = rng.choice(["ru", "ru", "en"])
        self.kind = rng.choice(["xlsx", "html", "docx", "pdf"])
        self.fuel = fuel(rng, lang, 1, ["15", "20"], distractors=0)
        self.methods = {key: rng.choice(each) for key, each in METHODS[lang].items()}
        titles, header, self.footer = FRAME[lang]
        self.details = {"number": str(rng.randrange(100, 2000))}
        self.title = rng.choice(titles).format(self.details["number"])
        self.block = self._title_block()
        self.fuel.names = [self.details.get("sample", self.details["number"])]
        order = rng.choice([(0, 1, 2, 3, 4), (0, 1, 4, 2, 3), (1, 4, 2, 3), (1, 3, 2, 4)])
        self.table = [[row[at] for at in order] for row in [header, *self._rows()]]

    def _title_block(self):
        pairs = []
        for role, (labels, values) in DETAILS[self.lang].items():
            if self.rng.random() < 0.75:
                pairs.append((self.rng.choice(labels), self.rng.choice(values)))
                self.details |= {role: pairs[-1][1]} if role else {}
        style = self.rng.choice(["{1}|{2}", "{1}:|{2}", "{1}|: {2}", "{1}: {2}", "{0}. {1}|{2}"])
        rows = [style.format(at, *pair).split("|") for at, pair in enumerate(pairs, 1)]
        if self.rng.random() < 0.3:
            rows = [[*chain(*rows[at : at + 2])] for at in range(0, len(rows), 2)]
        return rows

    def _rows(self):
        def row(each, method):
            (value,) = each.values
            text = f"{value:f}" if isinstance(value, Decimal) else value
            return [each.titled(), "—", text.replace(".", ",") if comma else text, method]

        comma, groups, points = self.lang == "ru", [], []
        for each in self.fuel.properties:
            method = self.methods.get(each.role, self.methods["t"] * each.role.startswith("t"))
            if each.role.startswith("t"):
                points.append(row(each, method))
            else:
                groups.append([row(each, method)])
        if points:
            heading, first, last = CURVE[self.lang]
            method, on_each = self.methods["t"], self.rng.random() < 0.5
            under = [[*each[:3], method * on_each] for each in (first, *points, *last)]
            groups.append([[heading, "", "", method], *under])
        groups += [[line.strip().split("|")] for line in OTHER_ROWS[self.lang].strip().splitlines()]
        self.rng.shuffle(groups)
        # A PDF wraps its own cells.
        width = 200 if self.kind == "pdf" else self.rng.choice([200, 48, 34])
        return [
            [str(number) * (not at), textwrap.fill(label, width), *rest]
            for number, group in enumerate(groups, 1)
            for at, (label, *rest) in enumerate(group)
        ]

    def write(self, stem):
        path = Path(f"{stem}.{self.kind}")
        getattr(self, f"_write_{self.kind}")(path)
        return path

    def _write_xlsx(self, path):
        book = openpyxl.Workbook()
        lines = [[line] for line in self.footer]
        for row in [[self.title], *self.block, [], *self.table, [], *lines]:
            book.active.append([cell or None for cell in row])
        book.save(path)

    def _write_html(self, path):
        def table(rows):
            cells = ("".join(f"<td>{html.escape(cell)}" for cell in row) for row in rows)
            return f"<table><tr>{'<tr>'.join(cells)}</table>".replace("\n", "<br>")

        text = f"<h1>{self.title}</h1>{table(self.block)}{table(self.table)}"
        path.write_text(f"{text}<p>{'<p>'.join(self.footer)}", encoding="utf-8")

    def _write_docx(self, path):
        document = docx.Document()
        document.add_paragraph(self.title)
        for rows in filter(None, (self.block, self.table)):
            table = document.add_table(0, len(rows[0]))
            for row in rows:
                for cell, text in zip(table.add_row().cells, row, strict=False):
                    cell.text = text
            document.add_paragraph()
        for line in self.footer:
            document.add_paragraph(line)
        document.save(path)

    def _write_pdf(self, path):
        def table(rows, columns, stroke):
            width = len(rows[0]) if rows else 0
            cells = [cell for row in rows for cell in (*row, *[""] * (width - len(row)))]
            listed = ", ".join(json.dumps(cell, ensure_ascii=False) for cell in cells)
            return f"#table(columns: {columns or width or 1}, stroke: {stroke}, {listed})\n\n"

        label = self.table[0].index(FRAME[self.lang][1][1])
        widths = ["auto"] * len(self.table[0])
        widths[label] = self.rng.choice(["50mm", "62mm"])
        source = "#set page(margin: 12mm)\n#set text(9pt)\n#set table.cell(breakable: false)\n"
        source += f"= {self.title}\n" + table(self.block, None, "none")
        source += table(self.table, f"({', '.join(widths)})", self.rng.choice(["0.5pt", "none"]))
        source += "\n\n".join(f'#"{line}"' for line in self.footer)
        path.write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))
