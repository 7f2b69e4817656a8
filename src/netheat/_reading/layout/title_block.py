"""Reads a sample's identity from the lines above and below its table."""

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from netheat._reading.cells.cell import is_empty, not_detected
from netheat._reading.cells.dates import DATES
from netheat._reading.layout.title_labels import (
    DATED,
    NUMBER_SIGN,
    Pair,
    is_label,
    label_role,
    labelled,
)
from netheat._reading.table import Grid
from netheat._reading.words.details import DETAIL_LABELS, detail_columns
from netheat._reading.words.headers import is_bare
from netheat._reading.words.phrases import says, says_only
from netheat._reading.words.tokens import tokens

NAMES = ("sample", "number", "batch", "tank")
_LONGEST = 500  # a longer cell is prose
_BREAK = re.compile(r"[\n\r\t;]|\s{3,}")
_SPACED_OUT = re.compile(r"\b(?:[A-ZА-Я] ){4,}[A-ZА-Я]\b")
_FILLED_LINE = re.compile(r"_{2,}(?=[\w»])(?!_)|(?<=[\d«])_{2,}|(?<=[a-zа-я])_{2,}(?= \d)")
_ITEM_NUMBER = re.compile(r"(?m)^\d\d?(?:\.\d\d?)?[.)]? (?=[A-ZА-Я][a-zа-я]{2}|№ [а-я])")
_DATE = re.compile(r"\d[./,-]\d\d?[./,-]\d|\d{5}|\d\d?\.\d{4}")
# The designations of fuels and tanks, as they are typed.
_GRADE = (
    r"\b[ТT][СCS] ?[-–] ?1\b|\bБ-9\d/1\d\d\b|\b(jet|джет) ?[AА]([-– ]?1)?\b|\bJP-[458]\b"
    r"|\b(avgas )?100 ?LL\b"
    r"|(?:(?<=марки )|(?<=топливо )|(?<=двигателей )|(?<=керосин ))(РТ|Т-\d[ВС]?)\b"
)
_TANK = r"\bР[ВГ]С[ПН]?[-–](\d+ ?№ ?)?\d{1,3}\b"
_GOES_ON = re.compile(rf"{NUMBER_SIGN}\s*(\S*\d\S*(\s+{DATED}.*)?)?|{DATED}.*|от|dated")


def title_details(rows: Grid) -> dict[str, str]:
    """By role, what these rows say of the sample, whether label and value share a cell or not."""
    by_role: dict[str, list[Pair]] = {}
    for label, value in _pairs(rows):
        for role, pair in _checked(label, value):
            by_role.setdefault(role, []).append(pair)
    roles = [role for role in DETAIL_LABELS if role in by_role]
    return {role: _best(role, by_role[role]) for role in roles}


def _best(role: str, pairs: list[Pair]) -> str:
    """A code before a description, and a паспорт's number before that of a report it cites."""
    pairs = [pair for pair in pairs if role in NAMES and re.search(r"\d", pair[1])] or pairs
    if role == "number":
        return min(pairs, key=lambda pair: "паспорт" not in pair[0].lower())[1]
    return pairs[detail_columns(dict(enumerate(label for label, _ in pairs))).get(role, 0)][1]


def with_unlabelled(details: dict[str, str], rows: Grid) -> dict[str, str]:
    """A паспорт may name its fuel, the fuel's grade or its tank in its heading, with no label."""
    text = "\n".join(" ".join(cell[:_LONGEST] for cell in row if cell) for row in rows)

    def named(designation: str) -> list[str]:
        found = re.finditer(designation, text, re.IGNORECASE)
        spellings: dict[tuple[str, ...], str] = {}
        for match in found:  # «ДЖЕТ А-1 (JET A-1)» is one fuel
            spellings.setdefault(tokens(match[0].lower().replace("джет", "jet")), match[0])
        return list(spellings.values())

    if len(tanks := named(_TANK)) == 1:
        details = details | {"tank": details.get("tank", tanks[0])}
    fuels, stated = named(_GRADE), details.get("fuel", "")
    # «Топливо для реактивных двигателей» has its brand in another line.
    if stated and not (len(fuels) == 1 and _names_no_grade(stated)):
        fuels = [stated]
    if len(fuels) != 1:
        return details
    # ТС-1 alone means the highest grade, whose limit is higher.
    lower = says("title.first_grade", text) and not says("title.highest_grade", text)
    lower &= not says("title.first_grade", fuels[0])
    return details | {"fuel": f"{fuels[0]} первый сорт" if lower else fuels[0]}


def _names_no_grade(fuel: str) -> bool:
    return says_only("title.any_fuel", fuel) and not re.search(r"\d", fuel)


def _pairs(rows: Grid) -> Iterator[Pair]:
    rows = _lines_joined([[*map(_typed, each)] for row in rows for each in _unstacked(row)])
    for row, below in pairwise([*rows, []]):
        pairs = zip(row, below, strict=False) if _heads(row, below) else _along(row)
        of_another = says("title.other_document", " ".join(row)[:_LONGEST])
        yield from (pair for pair in pairs if not (of_another and label_role(pair[0]) == "date"))


def _unstacked(row: list[str]) -> Grid:
    """A PDF may give several labels in one cell, and their values in the next."""
    stacks = [cell.splitlines() for cell in row if cell]
    if len(stacks) < 2 or len({*map(len, stacks)}) > 1 or len(stacks[0]) < 2:
        return [row]
    labels = [_ITEM_NUMBER.sub("", line) for line in stacks[0]]
    apart = any(map(is_label, labels)) and not any(line[:1].islower() for line in labels)
    valued = not any(is_label(line) for line in stacks[1])
    return [list(each) for each in zip(*stacks, strict=True)] if apart and valued else [row]


def _typed(cell: str) -> str:
    """Without the spacing of a heading, and the lines of a form. A line left blank is a dash."""
    if len(cell) > _LONGEST:
        return "?"
    # A form may number its lines, and align its colons with the values.
    cell = cell.strip().removeprefix(":")
    unnumbered = _ITEM_NUMBER.sub("", cell)
    if unnumbered != cell and any(label for label, _ in labelled(unnumbered)):
        cell = unnumbered
    cell = _SPACED_OUT.sub(lambda match: match[0].replace(" ", ""), cell)
    cell = re.sub(r"« (\d+) »", r"«\1»", re.sub(r" ?\0 ?", " ", _FILLED_LINE.sub("\0", cell)))
    cell = re.sub(r"_{3,}", "\t-\t", cell).strip()
    if "\n" not in cell:
        return cell
    # A label or a value that wraps is one; a cell of several labelled lines is not.
    whole = re.sub(r"(?<=\w-)\n", "", cell).replace("\n", " ")
    has_labels = any(label for line in cell.splitlines() for label, _ in labelled(line))
    return (
        whole
        if not has_labels
        or (is_label(whole) and ":" not in whole[:-1] and cell.splitlines()[1][:1].islower())
        else cell
    )


def _lines_joined(rows: Grid) -> Grid:
    """A title's number or date, or a label's value, may stand alone in the next line."""
    joined: Grid = []
    for row in rows:
        above, own = (
            [cell for cell in each if cell] for each in (joined[-1] if joined else [], row)
        )
        if len(above) == len(own) == 1 and _runs_on(above[0], own[0]):
            joined[-1] = [f"{above[0]} {own[0]}"]
        elif (
            above
            and len(own) == 1
            and re.search("«[^»]*$", above[-1])
            and re.match("[^«]*»", own[0])
        ):
            joined[-1] = [*above[:-1], _typed(f"{above[-1]}\n{own[0]}")]
        else:
            joined.append(row)
    return joined


def _runs_on(text: str, following: str) -> bool:
    if _GOES_ON.fullmatch(following):
        return any(label_role(label) == "number" for label, _ in labelled(text))
    is_value = ":" not in following and not any(label for label, _ in labelled(following))
    return (
        text.endswith(":")
        and label_role(text) in ("customer", "supplier")
        and is_value
        and _is_proper(following)
    )


def _is_proper(text: str) -> bool:
    """A code or a firm's name, which no label is."""
    return re.search(r'[\d«"]|[A-ZА-Я]{2}', text) is not None


def _along(row: list[str]) -> Iterator[Pair]:
    """A label takes the next cell, unless that is another label with a value of its own."""
    pieces: list[str] = []
    for piece in filter(None, (each.strip() for cell in row for each in _BREAK.split(cell))):
        waits = pieces and re.search(r"\s(от|dated)$", pieces[-1])
        if pieces and (waits or _GOES_ON.fullmatch(piece)):
            pieces[-1] += f" {piece}"
        else:
            pieces.append(piece)
    items = [item for piece in pieces for item in labelled(piece)]
    for at, (label, value) in enumerate(items):
        if label and not value:
            loose = [text for _, text in takewhile(lambda item: not item[0], items[at + 1 :])]
            value = loose[0] if loose else ""
            after_a_gap = value in row[1:] and not row[row.index(value) - 1]
            if after_a_gap and len(loose) % 2 == 0 and not _is_proper(value):
                continue
        yield label, value


def _heads(row: list[str], below: list[str]) -> bool:
    """Whether a row of labels has its values under it. Labels beside values alternate with them."""
    places = [index for index, cell in enumerate(row) if cell]
    labels = [index for index in places if is_label(row[index])]
    if not labels or any(re.search(r"\d", row[index]) for index in places):
        return False
    under = [index for index, cell in enumerate(below) if cell]
    if (
        len(places) > 1
        and under == places
        and not _ITEM_NUMBER.match(below[under[0]])
        and all(re.match(r"\S*\d", below[at]) for at in under[:2])
    ):
        return True
    alternate = len(places) % 2 == 0 and set(labels) <= set(places[::2])
    return (
        len(labels) > 1
        and not alternate
        and not any(
            is_label(below[at]) or below[at].endswith(":") for at in labels if at < len(below)
        )
    )


def _checked(label: str, value: str) -> Iterator[tuple[str, Pair]]:
    """The pair if its value can be what the label says, and the date in "№ 412 от 05.03.2026"."""
    role, value = label_role(label), " ".join(value.split()).strip(" ,_:")
    value = re.sub(r"(?<=[\d»)])\.$", "", value)  # the stop of a sentence
    if role is None or is_empty(value) or value == "?":
        return
    if role in NAMES:
        value = re.sub(rf"^{NUMBER_SIGN}\s*", "", value)
        value, *dated = re.split(rf"[\s,]+{DATED}", value, maxsplit=1)
        if role == "number" and dated and re.search(r"\d", value):
            yield "date", ("date", dated[0])
    if value and _reads_as(role, value):
        yield role, (label, value)


def _reads_as(role: str, value: str) -> bool:
    """A stray cell of a table, such as «не более 5» or «отсутствие», is no detail."""
    figured = re.search(r"\d", value) is not None
    if role in DATES:
        return figured and bool(_DATE.search(value) or says("cells.date", value))
    if role == "conditions":
        return True
    if says("bound", value) or not_detected(value) or value.startswith(("<", ">")):
        return False
    if role in NAMES:
        amount = value[0].isdigit() and says("title.amount", value)
        amount = amount and says_only("title.amount", value) and " " in value
        return not amount and (figured or role != "number")
    # «ГОСТ 2517» is a way of sampling, but names no fuel or firm.
    return role.startswith("sampling") or not is_bare(value) or says("title.aviation_fuel", value)
