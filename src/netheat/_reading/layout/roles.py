"""What a column of a certificate or a long table holds, by its title and its cells."""

import enum
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from netheat._reading.cells.cell import is_empty
from netheat._reading.cells.statuses import Standing, asks_yes_or_no, standing
from netheat._reading.cells.temperatures import read_temperature, temperature_among_words
from netheat._reading.fields import Aspect
from netheat._reading.layout.samples_in_rows import is_number
from netheat._reading.words.designations import designations
from netheat._reading.words.details import detail_role
from netheat._reading.words.headers import is_bare, read_heading
from netheat._reading.words.marks import Kind, Mark, read_mark
from netheat._reading.words.phrases import is_one_of, says, starts_with, without
from netheat._reading.words.tokens import fold
from netheat._reading.words.units import split_units

SHARES = {10, 50, 90}
_SHARE = re.compile(r"[TТ]? ?(\d{1,2}|100)(?:[.,]0)? ?(?:%.{0,6})?")
_SIGN = re.compile("[<>≤≥]=?|=")
_FRACTION = re.compile(r"-?\d+[.,]\d+")
_SPAN = re.compile(r"\D{0,4}\d[\d.,]* ?(?:[-–—]|\.\.+|…|[^\W\d]{2}) ?-?\d[\d.,]*")


class Role(enum.Enum):
    SAMPLE = enum.auto()  # the sample's name
    IDENTITY = enum.auto()  # a detail in which one sample cannot differ from itself
    DATE = enum.auto()  # of the test, or of no one knows what
    PROPERTY = enum.auto()
    RESULT = enum.auto()
    RETEST = enum.auto()
    TYPICAL = enum.auto()
    LIMIT = enum.auto()
    UNIT = enum.auto()
    METHOD = enum.auto()
    CONDITIONS = enum.auto()  # a density's temperature, or the share that is distilled
    SIGN = enum.auto()
    STATUS = enum.auto()
    MARK = enum.auto()  # which determination, or whose result
    ATTEMPT = enum.auto()  # the number of a retest
    REMARK = enum.auto()
    OTHER = enum.auto()  # the analyst, the uncertainty, a serial number
    UNKNOWN = enum.auto()  # in a certificate, a sample under its own name


# The columns whose cells go to the resolver as they stand.
ASPECTS = {
    Role.SIGN: Aspect.SIGN,
    Role.STATUS: Aspect.STATUS,
    Role.REMARK: Aspect.REMARK,
    Role.MARK: Aspect.MARK,
    Role.ATTEMPT: Aspect.ATTEMPT,
}


@dataclass(frozen=True)
class Seen:
    """A column's title, and some of its cells."""

    title: str
    cells: Sequence[str]

    @cached_property
    def texts(self) -> list[str]:
        return [text for text in dict.fromkeys(self.cells) if text and text != self.title]

    @cached_property
    def inputs(self) -> set[str]:
        """The texts that name an input."""
        named = [text for text in self.texts[:200] if not is_number(text) or text.endswith("%")]
        found = {text for text in named if read_heading(text).input and not is_unit(text)}
        # One code may be a coincidence: an analyst's initials, a status.
        return found if len(found) > 1 else {text for text in found if not read_heading(text).vague}

    @cached_property
    def _given(self) -> list[str]:
        return [text for text in self.texts[:100] if not is_empty(text)]

    def mostly(self, test: Callable[[str], object]) -> bool:
        return sum(map(bool, map(test, self._given))) * 2 > len(self._given)


def role_of(column: Seen, *, certificate: bool = False, detail: str | None = None) -> Role:
    """In a `certificate` any title may be a sample's name, and the cells are those of inputs.

    `detail` is what the user says that the column is.
    """
    if not certificate and (detail := detail or detail_role(column.title)):
        return Role.DATE if detail in ("tested", "received", "date") else Role.IDENTITY
    return next((role for role, fits in _tests(column, certificate) if fits), Role.UNKNOWN)


def _tests(column: Seen, certificate: bool) -> Iterator[tuple[Role, object]]:
    """In order: "Result status" is a status, and "Result unit" a unit."""
    title, mostly = column.title, column.mostly
    numeric, measured = mostly(is_number), mostly(_is_measured)
    yield Role.SIGN, mostly(_SIGN.fullmatch) or (says("long.qualifier", title) and not numeric)
    yield Role.STATUS, (says("status.title", title) or asks_yes_or_no(title)) and not measured
    if not certificate:
        yield Role.IDENTITY, says("long.of_sample", title)
        yield Role.DATE, says("long.time", title)
    yield Role.REMARK, says("long.remark", title)
    yield Role.RETEST, measured and starts_with("layout.retest", title)
    yield Role.ATTEMPT, numeric and not measured and says("long.attempt", title)
    yield Role.MARK, not measured and holds_marks(title, column.texts)
    yield Role.MARK, says("long.replicate", title) and not (measured or split_mark([title])[0])
    yield Role.LIMIT, says("limit", without("typical", title)) or says("bound", title)
    yield Role.LIMIT, numeric and says("reference", title) and not says("method", title)
    yield Role.OTHER, says("long.of_test", title) and not (certificate and numeric)
    yield Role.STATUS, says("long.flag", title) and {"R", "X"} & set(column.texts)
    yield Role.CONDITIONS, says("conditions", title) or _holds_shares(column)
    yield Role.UNIT, mostly(is_unit)
    limits = certificate and (numeric or mostly(_is_limit))
    yield Role.METHOD, says("method", title) and not limits
    yield Role.METHOD, mostly(lambda text: designations(text) and (certificate or is_bare(text)))
    yield Role.UNIT, says("unit", title) and not numeric and not mostly(_is_plant)
    if not numeric:
        yield Role.REMARK, says("aside", title)
        words = {text: standing(text) for text in column.texts[:50] if len(text) > 3}
        yield Role.STATUS, {Standing.VOID, Standing.REJECTED} & set(words.values())
        if not says("status.kind_of_row", title):
            yield (
                Role.STATUS,
                mostly(lambda text: words.get(text) in (Standing.LIVE, Standing.HELD)),
            )
        yield Role.OTHER, mostly(lambda text: is_one_of("status.yes status.no", text))
    yield Role.LIMIT, (certificate or numeric) and _cites_a_document(title)
    yield Role.LIMIT, certificate and says("method", title)
    yield Role.TYPICAL, says("typical", title)
    head = title.partition("±")[0] if says("result", title) else title
    yield Role.OTHER, says("other.any counted", head)
    yield Role.RESULT, says("long.value", title)
    if not certificate:
        yield Role.RESULT, numeric and split_mark([title])[0]
        labels = mostly(lambda text: text.endswith("%") or not is_number(text))
        yield Role.PROPERTY, labels and says("long.property property", title)
        yield Role.PROPERTY, not numeric and column.inputs
    yield Role.RESULT, says("result", title)
    yield Role.LIMIT, certificate and mostly(_is_limit)
    yield Role.OTHER, says("aside ordinal", title)


def _holds_shares(column: Seen) -> bool:
    """Whether the cells say how much was distilled. Other properties leave them empty."""
    shares = {share_of(text) for text in column.texts[:25]}
    if says("result long.value long.property property ordinal", column.title):
        return False
    if says("long.share", column.title):
        return shares >= SHARES or not shares
    return shares >= SHARES and len(column.texts) < 25 and not all(column.cells)


def share_of(text: str) -> int | None:
    """10 from "10", "10.0 %" or "T10"."""
    match = _SHARE.fullmatch(text)
    return int(match[1]) if match else None


def _cites_a_document(title: str) -> bool:
    return starts_with("document", without("layout.laid_down", title))


def _is_measured(text: str) -> bool:
    """A number, and no small count."""
    return is_number(text) and not re.fullmatch(r"\d([.,]0)?", text)


def _is_limit(text: str) -> bool:
    return says("limit bound", text) or is_one_of("span", text) or bool(_SPAN.fullmatch(text))


def _is_plant(text: str) -> bool:
    """Under "Unit" may stand a refinery's: CDU 2, Merox-1."""
    return re.fullmatch(r"[^\W\d]{3,}[ -]?\d+", text) is not None


def is_fraction(text: str) -> bool:
    return _FRACTION.fullmatch(text) is not None


def is_unit(text: str) -> bool:
    units, rest = split_units(fold(text))
    return bool(units) and not re.search(r"\w", rest)


def is_temperature(text: str) -> bool:
    return temperature_among_words(text) is not None or bool(read_temperature(text, worded=True))


def as_conditions(cell: str, title: str) -> str:
    """A bare 20 under "Temperature, °C" is 20 °C, and a bare 10 under any other title 10 %."""
    if not is_number(cell) or split_units(fold(cell))[0]:
        return cell
    if not says("conditions", title):
        return f"{cell} %"
    return f"{cell} °F" if "F" in split_units(fold(title))[0] else f"{cell} °C"


def holds_marks(title: str, given: Sequence[str]) -> bool:
    """Whether the cells say which determination, or whose result, each row is."""
    marks = [mark for mark in map(read_mark, given) if mark]
    if len(set(marks)) < 2 or len(marks) * 4 < len(given) * 3:
        return False
    return any(not mark.bare for mark in marks) or says("marks.determination", title)


def split_mark(parts: Sequence[str]) -> tuple[Mark | None, str]:
    """The mark among the cells of a title, and the rest of the title."""
    marks, rest = [], []
    for part in dict.fromkeys(filter(None, parts)):
        if mark := read_mark(part) or read_mark(without("layout.result", part)):
            marks.append(mark)
        else:
            rest.append(part)
    if len(rest) > 1 and is_generic(rest[0]) and re.search(r"\d", rest[-1]):
        del rest[0]  # «Результаты испытаний» over «РВС-1»
    supplier = [mark for mark in marks if mark.kind == Kind.SUPPLIER]
    mark = (supplier or marks)[-1] if marks else None
    # 1 and 2 under «фактически» are determinations beyond doubt.
    return mark and mark._replace(bare=mark.bare and len(marks) == 1), " ".join(rest)


def is_generic(title: str) -> bool:
    """Whether a title only says "result", and so names no sample."""
    mark = read_mark(title)
    if mark and mark.kind != Kind.DETERMINATION and not says("rows.middle", title):
        return True
    return says("result typical", title) and not re.search(r"\d|\b\w$", fold(title))
