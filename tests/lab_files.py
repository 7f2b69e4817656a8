"""Writes known samples as a lab would, and judges how they are read. All of it follows a seed."""

import csv
import html
import random
import warnings
from decimal import Decimal
from pathlib import Path

import openpyxl
from lab_documents import Document
from lab_samples import fuel

import netheat
from netheat._errors import message_of
from netheat._jobs.outcome import Outcome
from netheat._jobs.report import collect
from netheat._methods.catalog import INPUT_OF
from netheat._python.report import requested
from netheat._questions import questions_in
from netheat._screening.collect import detail

WORDS = {
    "en": {
        "sample": ["Sample", "Sample ID", "SAMPLE_NUMBER", "Lab sample no."],
        "title": ["Jet fuel test log, 2026"],
        "parallels": [("1", "2", "Mean"), ("Run 1", "Run 2", "Average"), ("Rep 1", "Rep 2", "Avg")],
        "determination": ["Replicate", "Run"],
        "sides": [("Supplier", "Our result"), ("COA", "Actual")],
        "footer": ["Average", "Min", "Max", "StdDev", "Median"],
        "divider": ["March", "April 2026"],
        "signature": ["Checked by ________"],
        "certificate": ["Certificate of Analysis"],
        "property": ["Property", "Test", "Parameter"],
        "unit": ["Unit", "Units", "UOM"],
        "limit": ["Specification", "Limit"],
        "result": ["Result", "Value"],
        "conditions": ["Test conditions"],
        "status": ["Status"],
        "live": ["A", "Authorised", "Complete"],
        "dead": ["X", "Cancelled", "Rejected"],
        "bound": ["max {}"],
    },
    "ru": {
        "sample": ["№ пробы", "Проба", "Номер пробы", "№ анализа", "Шифр пробы"],
        "title": ["Журнал анализов топлива за 2026 г."],
        "parallels": [("1", "2", "ср."), ("1-е опр.", "2-е опр.", "среднее"), ("X1", "X2", "Xср")],
        "determination": ["№ опр.", "Определение"],
        "sides": [("по паспорту", "фактически"), ("по паспорту", "по анализу")],
        "footer": ["Среднее", "Мин.", "Макс.", "СКО", "Медиана"],
        "divider": ["Март", "Апрель 2026 г."],
        "signature": ["Лаборант ________"],
        "certificate": ["Паспорт качества"],
        "property": ["Наименование показателя", "Показатель"],
        "unit": ["Ед. изм.", "Единица измерения"],
        "limit": ["Норма", "Норма по ГОСТ"],
        "result": ["Результат", "Фактическое значение"],
        "conditions": ["Условия испытания"],
        "status": ["Статус"],
        "live": ["Утвержден", "Завершен"],
        "dead": ["Отменен", "Отклонен"],
        "bound": ["не более {}"],
    },
}
STATED = ["15", "15", "20", "20", "other", "unstated"]


class Lab:
    """One lab's habits. Each layout gives the rows of a file."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.lang = rng.choice(["en", "ru"])
        self.words = {key: rng.choice(each) for key, each in WORDS[self.lang].items()}
        self.style = rng.choice(["{}, {}", "{} ({})", "{} [{}]", "{},\n{}"])
        self.layout = rng.choice(
            [self.journal] * 3
            + [self.split_columns, self.split_rows, self.certificate, self.certificate, self.long]
        )
        self.fuel, self.rows = self.layout()

    def maybe(self, chance=0.4):
        return self.rng.random() < chance

    def samples(self, most, modes=STATED):
        return fuel(self.rng, self.lang, self.rng.randint(1, most), modes)

    def beside(self, value, steps):
        """Another determination of the same value."""
        if not isinstance(value, Decimal):
            return value
        return value + Decimal(steps).scaleb(min(value.as_tuple().exponent, 0))

    def framed(self, header, body, *, totals=True):
        """With a title, dividers, a footer of statistics and a signature, or some of them."""
        width = len(header[0])

        def alone(text):
            return [text, *[""] * (width - 1)]

        rows = [
            row
            for group in body
            for row in [alone(self.words["divider"])] * self.maybe(0.08) + group
        ]
        for label in self.rng.sample(
            WORDS[self.lang]["footer"], self.rng.choice([0, 0, 1, 3]) * totals
        ):
            rows.append(
                [label, *(cell if isinstance(cell, Decimal) else "" for cell in body[0][0][1:])]
            )
        top = [alone(self.words["title"]), alone("")] * self.maybe()
        return top + header + rows + [alone(""), alone(self.words["signature"])] * self.maybe()

    def journal(self):
        found = self.samples(8, [*STATED, "column", "column", "cell"])
        columns = [each for one in found.properties for each in (one, one.follower) if each]
        header = [[self.words["sample"], *(each.titled(self.style) for each in columns)]]
        if self.maybe(0.25):
            header = [
                [self.words["sample"], *(each.heading for each in columns)],
                ["", *(each.unit for each in columns)],
            ]
        body = [
            [[name, *(each.values[at] for each in columns)]] for at, name in enumerate(found.names)
        ]
        return found, self.framed(header, body)

    def parts(self):
        """Sub-headings, each with how far its value is from the true one."""
        first, second, mean = self.words["parallels"]
        supplier, own = self.words["sides"]
        return self.rng.choice(
            [
                {first: -2, second: 3, mean: 0},
                {first: -2, second: 2},
                {supplier: 7, own: 0},
                {own: 0, supplier: -7},
            ]
        )

    def split_columns(self):
        found, parts = self.samples(6), self.parts()
        above, below, body = [self.words["sample"]], [""], [[[name]] for name in found.names]
        for each in found.properties:
            own = parts if each.role == "density" or self.maybe(0.6) else {"": 0}
            above += [each.titled(self.style), *[""] * (len(own) - 1)]
            below += own
            for (row,), value in zip(body, each.values, strict=True):
                row += [self.beside(value, steps) for steps in own.values()]
        return found, self.framed([above, below], body)

    def split_rows(self):
        found, (*_, mean) = self.samples(5), self.words["parallels"]
        parts, repeat = (
            self.rng.choice([{"1": -2, "2": 3, mean: 0}, {"1": -2, "2": 2}]),
            self.maybe(),
        )
        header = [
            self.words["sample"],
            self.words["determination"],
            *(each.titled(self.style) for each in found.properties),
        ]
        body = [
            [
                [
                    name * (repeat or part == "1"),
                    part,
                    *(self.beside(each.values[at], steps) for each in found.properties),
                ]
                for part, steps in parts.items()
            ]
            for at, name in enumerate(found.names)
        ]
        return found, self.framed([header], body, totals=False)

    def certificate(self):
        found, words = self.samples(3, [*STATED, "conditions"]), self.words
        parts = self.parts() if self.maybe(0.3) else {words["result"]: 0}
        own_units, limits = self.maybe(), self.maybe(0.7)
        conditions = any(each.conditions for each in found.properties)
        rows = []
        for at, name in enumerate(found.names):
            rows += [
                [words["certificate"]],
                self.rng.choice([[f"{words['sample']}:", name], [f"{words['sample']}: {name}"]]),
                [],
            ]
            rows.append(
                [
                    words["property"],
                    *[words["unit"]] * own_units,
                    *[words["conditions"]] * conditions,
                    *[words["limit"]] * limits,
                    *parts,
                ]
            )
            for each in found.properties:
                value = each.values[at]
                limit = (
                    words["bound"].format(self.beside(value, 40))
                    if isinstance(value, Decimal) and self.maybe(0.7)
                    else "—"
                )
                rows.append(
                    [
                        *([each.heading, each.unit] if own_units else [each.titled(self.style)]),
                        *[each.conditions] * conditions,
                        *[limit] * limits,
                        *(self.beside(value, steps) for steps in parts.values()),
                    ]
                )
            rows += [[], [words["signature"]], []]
        width = max(map(len, rows))
        return found, [row + [""] * (width - len(row)) for row in rows]

    def long(self):
        found, words, statuses = self.samples(6), self.words, self.maybe(0.6)
        rows = []
        for at, name in enumerate(found.names):
            for each in found.properties:
                rows.append([name, each.heading, each.values[at], each.unit, words["live"]])
                if statuses and self.maybe(0.15):
                    rows.append(
                        [
                            name,
                            each.heading,
                            self.beside(each.values[at], 9),
                            each.unit,
                            words["dead"],
                        ]
                    )
        if self.maybe():
            self.rng.shuffle(rows)
        header = [words[key] for key in ("sample", "property", "result", "unit", "status")]
        return found, [row[: 4 + statuses] for row in [header, *rows]]

    def write(self, stem):
        kind = self.rng.choice(["csv", "csv", "csv", "xlsx", "xlsx", "html"])
        path, mark = Path(f"{stem}.{kind}"), "," if self.lang == "ru" else "."
        texts = [
            [f"{cell:f}".replace(".", mark) if isinstance(cell, Decimal) else cell for cell in row]
            for row in self.rows
        ]
        self.fuel.truth["decimal"] = "comma" if mark == "," else "point"
        if kind == "xlsx":
            book = openpyxl.Workbook()
            for row in self.rows:
                book.active.append(
                    [float(cell) if isinstance(cell, Decimal) else cell or None for cell in row]
                )
            book.save(path)
        elif kind == "html":
            cells = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in texts)
            path.write_text(f"<table><tr>{'<tr>'.join(cells)}</table>", encoding="utf-8")
        else:
            with path.open(
                "w", newline="", encoding=self.rng.choice(["utf-8", "utf-8-sig", "utf-16"])
            ) as file:
                csv.writer(
                    file, delimiter=self.rng.choice([";" if mark == "," else ",", "\t"])
                ).writerows(texts)
        return path

    def true_answer(self, setting):
        """The arguments for an offered answer, if it is true of this file."""
        if setting.name != "columns":
            true = self.fuel.truth.get(setting.name)
            return (
                {setting.name: true} if true is not None and setting.value in (None, true) else None
            )
        for each in self.fuel.properties:
            if each.role == setting.key and self.layout == self.journal:
                names = [each.titled(self.style), f"{each.heading} {each.unit}"]
                if setting.value in names:
                    return {"columns": {setting.key: setting.value}}
                if setting.value is None and any(names[0] in row for row in self.rows):
                    return {"columns": {setting.key: names[0]}}
        return None


def verdict(lab, path, answers=None, depth=0):
    """One of read, asked and misread, and what was said or wrong."""
    answers = answers or {}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            rows = netheat.screen(path, **answers)
    except netheat.NetheatError as error:
        offered = (
            each for question in questions_in(message_of(error)) for each in question.answers
        )
        answerable = depth < 4 and isinstance(lab, Lab)
        for true in filter(None, map(lab.true_answer, offered)) if answerable else ():
            columns = answers.get("columns", {}) | true.get("columns", {})
            found = verdict(lab, path, answers | true | {"columns": columns}, depth + 1)
            if found[0] == "misread":
                return "misread", f"after {true}: {found[1]}"
        return "asked", str(error)

    if lab.fuel.lacks:
        flags = rows.filter(rows["net_heat"].is_not_null())["flags"].fill_null("")
        warning = "suspect_input" + "|sulfur_unknown" * (lab.fuel.lacks == "sulfur")
        if not flags.str.contains(warning).all():
            return "misread", f"a look-alike is trusted as {lab.fuel.lacks}"
        return "asked", "a look-alike"

    names, doubt = lab.fuel.names, ""
    if rows.height != len(names):
        unusable = rows["net_heat"].null_count()
        if rows.height < len(names) or rows.height - unusable > len(names):
            return "misread", f"{rows.height} rows for {len(names)} samples"
        doubt = "further rows, with no result"
    for name, expected in zip(names, lab.fuel.expected, strict=True):
        own = [
            row
            for row in rows.iter_rows(named=True)
            if name in map(row.get, ("sample", "number", *WORDS[lab.lang]["sample"]))
        ]
        if len(own) != 1:
            return "misread", f"{len(own)} rows for sample {name}"
        if own[0]["net_heat"] is None or "suspect_input" in (own[0]["flags"] or ""):
            doubt = own[0]["problem"] or "suspect"
        elif own[0]["net_heat"] != expected:
            return "misread", f"{name}: {own[0]['net_heat']} for {expected}, {own[0]['flags']}"
    return ("asked", doubt) if doubt else ("read", "")


def details_verdict(document, path):
    """What a protocol would say of the sample: a detail that is wrong or lost is misread."""
    with requested(path, "protocol.pdf") as request:
        (sample,) = collect(request, Outcome())
    said = {role: str(value) for role, value in sample.details.items()}
    true = {role: str(detail(role, text)) for role, text in document.details.items()}
    true.setdefault("sample", true["number"])
    for each in sample.measured:
        test = "t" if each.form.startswith("t") else INPUT_OF[each.form]
        said[each.form], true[each.form] = " ".join(each.method.split()), document.methods[test]
    wrong = {role: said.get(role) for role in said | true if said.get(role) != true.get(role)}
    return ("misread", f"details: {wrong}") if wrong else ("read", "")


def trial(seed, folder="."):
    """Every tenth seed gives a whole document. A question on a plain file is `needless`."""
    lab = Lab(seed) if seed % 10 else Document(seed)
    outcome, why = verdict(lab, path := lab.write(Path(folder, str(seed))))
    if outcome == "read" and isinstance(lab, Document):
        outcome, why = details_verdict(lab, path)
    if outcome == "asked" and lab.fuel.is_plain:
        outcome = "needless"
    return outcome, why, lab.layout.__name__ if isinstance(lab, Lab) else lab.kind
