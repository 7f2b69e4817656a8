"""A report in the lab's own Word form."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from netheat._errors import NetheatError, nearest, unknown
from netheat._files.os_errors import blamed_on
from netheat._i18n import Message, joined, quoted
from netheat._methods.flags import Flag
from netheat._questions import Question, Setting
from netheat._reading.words.tokens import fold
from netheat._reports.document import DASH, Wording
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.form_fields import (
    LATER_FIELDS,
    REPORT_FIELDS,
    SAMPLE_FIELDS,
    SENTENCE_FIELDS,
    line_text,
    report_value,
    sample_values,
    sentences,
)
from netheat._reports.protocol.statements import CUSTOMER_DATA, Choices, gathered
from netheat._reports.render.form import WordForm
from netheat._screening.sample import Sample

_FIELDS = {**REPORT_FIELDS, **SAMPLE_FIELDS, **SENTENCE_FIELDS}
_COLUMN = "column:"  # for a header that is also a field's name
_NAMING = {"row", "sample", "source_number", "batch", "tank"}
_MOST_TOLD = 30


class OwnForm:
    """`samples` are all those of the run; each report may hold only some of them."""

    def __init__(
        self, path: Path, samples: Sequence[Sample], choices: Choices, word: Wording
    ) -> None:
        self._path, self._choices, self._word = path, choices, word
        with blamed_on(str(path)):
            self._form = _with_fields(path)
            labels = {label: None for each in samples for label in (*each.columns, *each.details)}
            labels |= dict.fromkeys(self._lines_by_label())
            self._keys = {name: _key(name, labels) for name in self._form.fields()}
        self.placed = set(self._keys.values())
        self._choices = replace(choices, rule_placed="decision_rule" in self.placed)

    def filled(self, samples: Sequence[Sample], letterhead: Letterhead) -> bytes:
        numbered = list(enumerate(samples, 1))
        rows = [self._values(number, sample) for number, sample in numbered]

        @cache
        def common(name: str) -> str:
            key = self._keys[name]
            if key in REPORT_FIELDS:
                return self._text(report_value(key, samples, letterhead, self._choices))
            if key in SENTENCE_FIELDS:
                return self._lines(gathered(numbered, sentences(key, letterhead, self._choices)))
            # A sample with no result has no unit or method to differ in.
            texts = {self._text(row.get(key)) for row in rows if key in row or "unit" in row}
            if len(texts) > 1:
                raise NetheatError(_outside_a_row(name))
            return next(iter(texts), DASH)

        def own(at: int, name: str) -> str:
            key = self._keys[name]
            if key in SENTENCE_FIELDS:
                return self._lines(
                    gathered([numbered[at]], sentences(key, letterhead, self._choices))
                )
            return common(name) if key in REPORT_FIELDS else self._text(rows[at].get(key))

        def repeats(names: Collection[str]) -> bool:
            """A row of a list names its sample, and says something of it."""
            keys = {self._keys[name] for name in names} - REPORT_FIELDS.keys()
            columns = (key for key in keys if key.startswith(_COLUMN))
            named = keys & _NAMING or any(
                all(row.get(key) == row["sample"] for row in rows) for key in columns
            )
            return bool(named) and not keys <= _NAMING and len(keys) > 1

        with blamed_on(str(self._path)):
            return self._form.filled(common, [partial(own, at) for at in range(len(rows))], repeats)

    def notices(self, samples: Sequence[Sample], letterhead: Letterhead) -> Iterator[Message]:
        """What our own layout would say and this form has no field for, and the reverse."""
        placed = self.placed

        def left_out(sample: Sample) -> Iterator[Message | None]:
            if sample.net_heat is None:
                return  # the user hears of these in any case
            if "remarks" not in placed:
                said = {*sentences("caveats", letterhead, self._choices)(sample)}
                for each in sentences("remarks", letterhead, self._choices)(sample):
                    yield None if "caveats" in placed and each in said else each
            if sample.flags & Flag.SULFUR_UNKNOWN and "basis" not in placed:
                yield Message("The result is sulfur-free.")

        by_place = [(sample.place, sample) for sample in samples]
        left = gathered(by_place, left_out) + [CUSTOMER_DATA] * bool(self._choices.supplied)
        left += [
            joined([line_text(line)])
            for line in self._choices.lines
            if placed.isdisjoint({"own_lines", _COLUMN + line[0]})
        ]
        for remark in left[:_MOST_TOLD]:
            yield Message("the form has no place for this: {text}", text=remark)
        if len(left) > _MOST_TOLD:
            yield Message("further notices of the same kinds")
        rows = [self._values(*pair) for pair in by_place]
        empty = [
            name
            for name, key in self._keys.items()
            if key in SAMPLE_FIELDS and all(row.get(key) in (None, DASH) for row in rows)
        ]
        if empty:
            yield Message(
                "no sample has a value for these fields, so they show a dash: {names}",
                names=joined(empty),
            )

    def _values(self, number: int, sample: Sample) -> dict[str, object]:
        labelled = self._lines_by_label() | sample.details | sample.columns
        by_label = {_COLUMN + label: value for label, value in labelled.items()}
        return by_label | sample_values(number, sample, self._choices)

    def _lines_by_label(self) -> dict[str, object]:
        lines = self._choices.lines
        return {
            label: "\n".join(text for other, text in lines if other == label)
            for label, _ in lines
            if label
        }

    def _text(self, value: object) -> str:
        return DASH if value is None or value == "" else self._word(value)

    def _lines(self, remarks: Sequence[Message]) -> str:
        return self._text(joined(remarks, "\n") if remarks else None)


def check_form(path: Path) -> list[Message]:
    """For a form that is about to be kept, with no journal at hand.

    Refuses one that can hardly be filled. Returns a notice of the names that are no fields of
    ours, and that may yet be a journal's headers or the labels of the lab's own lines.
    """
    names = [name for name in _with_fields(path).fields() if name not in _FIELDS]
    foreign = [name for name in names if not name.startswith(_COLUMN)]
    for name in foreign:
        if re.fullmatch("[a-z0-9_]*", name) or nearest(name, _FIELDS, 0.8):
            what = unknown(Message("unknown field {name}", name=quoted(name)), name, _FIELDS)
            header = Message(
                "for a header of the journal, write {example}", example=f"{{{{ {_COLUMN}{name} }}}}"
            )
            raise NetheatError(joined([what, header], " — "))
    notice = Message(
        "these are not fields of netheat, so the form can be filled only from a journal that has "
        "such headers, or with own lines that have such labels: {names}",
        names=joined(map(quoted, foreign)),
    )
    return [notice] if foreign else []


def _with_fields(path: Path) -> WordForm:
    form = WordForm(path)
    if not form.fields():
        raise NetheatError(
            Message("the form has no fields; the starter form shows how to add them")
        )
    return form


def _key(name: str, labels: Collection[str]) -> str:
    """A field's own name, or else a header of the journal or a label of the lab's own."""
    if name in _FIELDS and name not in LATER_FIELDS:
        return name
    wanted = fold(name.removeprefix(_COLUMN))
    for label in labels:
        if fold(label) == wanted:
            return _COLUMN + label
    if name in _FIELDS:
        return name
    what = Message("unknown field {name}", name=quoted(name))
    raise NetheatError(unknown(what, name, [*_FIELDS, *labels]))


def _outside_a_row(name: str) -> Question:
    return Question(
        "form-for-one-sample",
        Message(
            "the samples differ in {name}, which is not in a table row with {example}",
            name=quoted(name),
            example="{{ sample }}",
        ),
        Setting("sample"),
        by_hand=Message("write to a folder, for one form a sample"),
    )
