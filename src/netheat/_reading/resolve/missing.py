"""Says which inputs a table lacks, and which of its unknown columns may be meant for them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from netheat._errors import nearest
from netheat._i18n import Message, joined, quoted
from netheat._methods.catalog import LABELS, OPTIONAL, POINTS
from netheat._questions import Question, Setting
from netheat._reading.resolve.survey import InputColumn, Survey
from netheat._reading.words.headers import describe, read_heading
from netheat._reading.words.tokens import fold

_SPELLINGS = {
    "aromatics": ("aromatics", "ароматика", "ароматические углеводороды"),
    "density": ("density", "плотность"),
    "aniline_point": ("aniline point", "анилиновая точка"),
    **{name: (name,) for name in POINTS},
    "sulfur": ("sulfur", "sulphur", "сера"),
}
_ROUTES = Message(
    "D3338 needs aromatics, density and the 10, 50 and 90 % distillation temperatures; "
    "D4529 needs the aniline point and density"
)
_CODE_PAGES = (
    "utf-8",
    "cp1251",
    "cp866",
    "koi8-r",
    "mac-cyrillic",
    "iso8859-5",
    "cp1252",
    "latin-1",
)
_GARBLED = re.compile(r"[\ufffd\u2500-\u259f]|[À-ÿ]{4}|(?:[РСÐÑ][^\sа-яА-Я]){2}|\?{3}")


def missing_question(
    missing: list[str], have: set[str], unknown: list[int], survey: Survey, method: str
) -> Question:
    not_taken = [
        index
        for index, column in enumerate(survey.columns)
        if column.heading.topic in _SPELLINGS.keys() - have - {OPTIONAL} and _why_not(index, survey)
    ][:5]
    wanted = []
    for name in missing:
        label = Message("{name} ({label})", name=name, label=LABELS[name])
        match = nearest_column(name, unknown, survey, 0.6)
        if match is not None and match not in not_taken:
            label = Message("{input}, perhaps {name}", input=label, name=survey.shown(match))
        wanted.append(label)
    parts = [Message("no column was found for: {inputs}", inputs=joined(wanted, "; "))]
    parts += [
        Message("{name} is not taken: {reason}", name=survey.shown(at), reason=_why_not(at, survey))
        for at in not_taken
    ]
    parts += [_ROUTES] * (method == "auto")
    headed = [index for index, column in enumerate(survey.columns) if column.header != ""]
    if seen := [survey.shown(index, 50) for index in headed[:30]]:
        parts.append(
            Message("Headers seen: {headers}", headers=joined([*seen, *"…" * (len(headed) > 30)]))
        )
    if encodings := _encodings([survey.columns[index].name for index in headed[:30]]):
        cause = joined([*parts, Message("The headers look garbled")], ". ")
        return Question(
            "encoding", cause, *encodings, by_hand=Message("save the file again as UTF-8")
        )
    answers = [*_answers(missing[0], unknown, survey)]
    if any(survey.columns[at].heading.topic in (missing[0], "aniline_point") for at in not_taken):
        # The file has spoken of the input, so a column of something else is no likely answer.
        answers = [
            answer
            for at in not_taken
            if (heading := survey.columns[at].heading).role
            for answer in _answers(heading.topic or "", [at], survey)
            if answer.value
        ]
        by_hand = Message("add the missing result to the file")
        return Question("missing-input", joined(parts, ". "), *answers, by_hand=by_hand)
    if missing[0] == "aromatics" and "density" not in missing and method == "auto":
        answers += [each for each in _answers("aniline_point", unknown, survey) if each.value]
    return Question("missing-input", joined(parts, ". "), *answers)


def _why_not(index: int, survey: Survey) -> Message | None:
    """Of a column that names an input."""
    heading = survey.columns[index].heading
    if not heading.role:
        return Message("{words} makes it something else", words=quoted(heading.leftover))
    if not survey.texts(index):
        return Message("it is empty")
    if heading.limit > 1:
        return Message("it is headed as a limit")
    if heading.vague and not survey.bears_out(InputColumn(index, heading)):
        values = joined(survey.texts(index)[:3], "; ")
        return Message("no fuel has such values: {values}", values=values)
    return None


def as_input(name: str, index: int, survey: Survey) -> InputColumn:
    """A column as it would be read if the user chose it."""
    return InputColumn(
        index, describe(name, survey.headers[index], fold(survey.columns[index].context))
    )


def _answers(name: str, unknown: list[int], survey: Survey) -> Iterator[Setting]:
    """The unknown columns whose cells fit, the nearest name first."""
    first = nearest_column(name, unknown, survey, 0.6)
    tried = (
        as_input(name, index, survey) for index in sorted(unknown, key=lambda at: at != first)[:100]
    )
    fitting = [taken for taken in tried if survey.bears_out(taken)][:4]
    for taken in fitting:
        forms = ("density", "density_20") if taken.heading.timeless else (taken.form,)
        for form in forms:
            meaning = Message("if it holds: {name}", name=LABELS[form])
            yield survey.answer(taken.index, form, meaning)
    if not fitting:
        yield Setting("columns", key=name)


def nearest_column(name: str, among: Sequence[int], survey: Survey, cutoff: float) -> int | None:
    by_word = {
        word: index
        for index in among[:1000]
        if survey.columns[index].header != ""
        for word in (survey.headers[index], *re.findall(r"[^\W\d]{3,}", survey.headers[index]))
    }
    matches = (nearest(fold(spelling), by_word, cutoff) for spelling in _SPELLINGS[name])
    return next((by_word[match] for match in matches if match), None)


def _encodings(headers: list[str]) -> list[Setting]:
    """The encodings in which these headers would name inputs, if they are garbled."""
    meaning = Message("if that is the file's encoding")
    strange = [
        header for header in headers if not header.isascii() and not read_heading(header).role
    ]
    for right in _CODE_PAGES[:-2]:
        for wrong in _CODE_PAGES[1:]:
            for header in strange:
                with suppress(UnicodeError):
                    mended = header.encode(wrong).decode(right)
                    heading = read_heading(mended)
                    named = heading.input in ("density", "aromatics", "aniline_point")
                    if named and not heading.vague and not _GARBLED.search(mended):
                        return [Setting("encoding", right, meaning=meaning)]
    return [Setting("encoding")] if any(map(_GARBLED.search, headers)) else []
