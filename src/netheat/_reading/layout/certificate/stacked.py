"""Takes apart a row whose cells hold several lines: labels in one, their values in another."""

import re

from netheat._reading.cells.cell import is_empty
from netheat._reading.layout.certificate.cells import like
from netheat._reading.layout.samples_in_rows import filled, is_number
from netheat._reading.table import Grid
from netheat._reading.words.headers import is_bare, read_heading, topic_of
from netheat._reading.words.phrases import says
from netheat._reading.words.tokens import fold

_SEVERAL = re.compile(r"\n|\d ?[/(] ?\d")
_ITEM = re.compile(r"\s*(?:\w\)|[-–—•]\s|\d{1,2} ?%)")
_WORD = re.compile(r"[^\W\d]{4}")
_PAIR = re.compile(r"(.*[^\s._…])\s*(?:[:=–—]|\s-\s|[._]{3,}|…+)\s*([^\s._…].*)")
_BOTH = re.compile(r"(\d[\d.,]*) ?(?:/ ?(\d[\d.,]*)|\((\d[\d.,]*)\))")
_EITHER = re.compile(r"(.+?) ?(?:/ ([^,/]+)|\(([^\W\d]+)\))(.*)")
_SHARES = re.compile(r"(?:\d+ ?%? ?/ ?)*10 ?%? ?/ ?50 ?%? ?/ ?90(?: ?%? ?/ ?\d+)*(?: ?%)?")


def taken_apart(grid: Grid) -> Grid:
    lone = all(len(filled(row)) < 2 for row in grid)
    return [part for row in grid for part in _apart(row, lone=lone)]


def _apart(row: list[str], *, lone: bool) -> Grid:
    if not (lone or _SEVERAL.search("\0".join(row))):
        return [row]
    parts = (
        _pairs_apart(row, lone=lone)
        or _shares_apart(row)
        or _alternatives_apart(row)
        or _stacks_apart(row)
    )
    # A cell of pairs becomes two, and both stand where it does.
    origins = [row[filled(row)[0]]] * (len(row) + 1) if len(filled(row)) == 1 else row
    return [list(map(like, part, origins)) for part in parts]


def _pairs_apart(row: list[str], *, lone: bool) -> Grid:
    """A cell of lines such as "10 % – 158". One is enough if the grid is a `lone` column."""
    found = {
        at: pairs
        for at, cell in enumerate(row)
        if (lone or "\n" in cell) and len(pairs := _pairs(cell)) >= 2 - lone
    }
    labels = list(dict.fromkeys(label for pairs in found.values() for label in pairs))
    if not any(read_heading(label).input for label in labels):
        return []
    if len(filled(row)) == 1:
        ((at, pairs),) = found.items()
        return [[*row[:at], label, value, *row[at + 2 :]] for label, value in pairs.items()]
    place = next(
        (at for at, cell in enumerate(row) if at not in found and _WORD.search(cell)), None
    )
    if place is None:
        return []
    rows = [
        [found[at].get(label, "") if at in found else cell for at, cell in enumerate(row)]
        for label in labels
    ]
    for cells, label in zip(rows, labels, strict=True):
        cells[place] = f"{row[place]} {label}"
    return rows


def _pairs(cell: str) -> dict[str, str]:
    matches = (_PAIR.fullmatch(line.strip(" ;,")) for line in cell[:2000].splitlines())
    return {match[1]: match[2] for match in matches if match and is_number(match[2])}


def _shares_apart(row: list[str]) -> Grid:
    """ "Distillation 10/50/90 %" beside "158/181/214"."""
    for place, cell in enumerate(row):
        if "/" in cell and (match := _SHARES.search(cell)):
            shares = re.findall(r"\d+", match[0])
            split = [
                parts
                if len(parts := each.split("/")) == len(shares) and is_number(parts[0])
                else None
                for each in row
            ]
            split[place] = [cell.replace(match[0], f"{share} %") for share in shares]
            return (
                [
                    [
                        parts[at].strip() if parts else each
                        for parts, each in zip(split, row, strict=True)
                    ]
                    for at in range(len(shares))
                ]
                if sum(map(bool, split)) > 1
                else []
            )
    return []


def _alternatives_apart(row: list[str]) -> Grid:
    """«Объемная (массовая) доля» beside «16,4 (18,1)», or "total / mercaptan" beside "0.1 / 0"."""
    both = [_BOTH.fullmatch(cell.strip()) for cell in row]
    place = next((at for at, cell in enumerate(row) if _WORD.search(cell)), 0)
    either = _EITHER.fullmatch(" ".join(row[place].split())) if any(both) else None
    if either is None or not topic_of(fold(row[place])):
        return []
    words, other = either[1].split(), (either[2] or either[3]).split()
    if len(other) > len(words) or (either[2] and len(other) == len(words)):
        return []  # a translation
    if any(match and bool(match[2]) != bool(either[2]) for match in both):
        return []
    first = [match[1] if match else cell for match, cell in zip(both, row, strict=True)]
    second = [(each[2] or each[3]) if each else cell for each, cell in zip(both, row, strict=True)]
    first[place] = either[1] + either[4]
    second[place] = " ".join([*words[: -len(other)], *other]) + either[4]
    # A lone number may be either of the two.
    return [] if any(map(is_number, row[place + 1 :])) else [first, second]


def _stacks_apart(row: list[str]) -> Grid:
    """The row as it is, unless its stack of results matches its stack of labels."""
    stacks = {at: cell.splitlines() for at, cell in enumerate(row) if "\n" in cell.strip()}
    labelled = [
        at
        for at in stacks
        if "10%" in row[at].replace(" ", "").split()
        or (_WORD.search(row[at]) and not is_number(row[at].strip().splitlines()[0]))
    ][:1]
    values = [
        at for at, stack in stacks.items() if at not in labelled and sum(map(is_number, stack)) > 1
    ]
    if not values or not labelled:
        return [row]
    labels = _labels(stacks[labelled[0]])
    columns = [
        labels if at == labelled[0] else _beside(labels, cell) for at, cell in enumerate(row)
    ]
    # Limits with gaps often cannot be matched, and are not needed; the results stand rightmost.
    if len(labels) < 2 or columns[values[-1]] is None:
        return [row]
    for at, column in enumerate(columns):
        if column is None:
            text = "?" if at in values else " ".join(row[at].split())
            columns[at] = [text] * len(labels)
    return [list(cells) for cells in zip(*filter(None, columns), strict=True)]


def _labels(lines: list[str]) -> list[str]:
    """A label that wraps is one label."""
    lines = [line.strip() for line in lines if line.strip()]
    listed = sum(bool(re.match(r"\w\)|[-–—•]\s", line)) for line in lines) > 1
    labels = lines[:1]
    for line in lines[1:]:
        only_units = (
            is_bare(fold(line)) and not re.search(r"\d\d", line) and not says("filler", line)
        )
        if not _ITEM.match(line) and (listed or only_units):
            labels[-1] += f" {line}"
        else:
            labels.append(line)
    return labels


def _beside(labels: list[str], cell: str) -> list[str] | None:
    """A cell's lines, one for each label. None if they do not match."""
    lines = [line.strip() for line in cell.splitlines()]
    given, count = [line for line in lines if line], len(labels)
    headed = labels[0].endswith(":") or not read_heading(labels[0]).input
    if len(given) == count - 1 > 1 and headed:
        return ["", *given]
    if len(given) == count and (
        is_empty(given[0]) or not is_number(given[0]) or not labels[0].endswith(":")
    ):
        return given
    if len(lines) == count > len(given):
        return lines
    if len(given) > 1:
        return None
    # One method or unit holds for every line, and one number for none in particular.
    return (
        [*given, *[""] * (count - len(given))]
        if any(map(is_number, given)) or not given
        else given * count
    )
