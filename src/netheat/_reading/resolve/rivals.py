"""Chooses among the columns that give one input: a mean, the lab's own, or else a question."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import reduce
from operator import and_
from statistics import median

from netheat._errors import NetheatError
from netheat._i18n import Message, joined, quoted
from netheat._methods.catalog import INPUT_OF, LABELS, OPTIONAL, POINTS
from netheat._methods.constants import MEGAJOULES_IN
from netheat._notices import Notices
from netheat._questions import Question
from netheat._reading.resolve.counting import OWN_RESULT
from netheat._reading.resolve.obstacles import WITHOUT_SULFUR, Obstacle
from netheat._reading.resolve.parallels import closeness
from netheat._reading.resolve.survey import InputColumn, Survey
from netheat._reading.words.marks import Kind, Mark, read_mark
from netheat._reading.words.phrases import says

_TOKEN = re.compile(r"\d+(?:[.,]\d+|-\w{1,2}\b|st|nd|rd)?|[^\W\d]+")
_NO_REMEDY = (Obstacle.BY_MASS, Obstacle.OTHER_UNIT, Obstacle.OTHER_TEMPERATURE)
_CALCULATED = {"ASTM D3338", "ASTM D4529", "ГОСТ 34194", "ГОСТ 34240"}


def _narrowed(
    rivals: list[InputColumn], test: Callable[[InputColumn], object]
) -> list[InputColumn]:
    return ([taken for taken in rivals if test(taken)] or rivals) if len(rivals) > 1 else rivals


def _is_suppliers(taken: InputColumn, survey: Survey) -> bool:
    texts = [survey.columns[taken.index].sub, *_TOKEN.findall(survey.headers[taken.index])]
    return any((mark := read_mark(text)) and mark.kind == Kind.SUPPLIER for text in texts)


def preferred(candidates: list[InputColumn], survey: Survey, notices: Notices) -> list[InputColumn]:
    """Less those that yield to another column of their input, in whichever form that is."""

    def yielding(is_worse: Callable[[InputColumn], bool]) -> list[InputColumn]:
        worse = list(filter(is_worse, candidates))
        better = [taken for taken in candidates if taken not in worse]
        return [
            taken
            for taken in worse
            if any(each.input == taken.input and serves(each) for each in better)
        ]

    def serves(taken: InputColumn) -> bool:
        return not taken.heading.doubtful and (
            survey.holds_numbers(taken.index) and taken.heading.obstacle not in _NO_REMEDY
        )

    for taken in (doubtful := yielding(lambda each: each.heading.doubtful)):
        notices.add(Message("not used: {reason}", reason=doubt_about(taken, survey)))
    candidates = [taken for taken in candidates if taken not in doubtful]

    if simulated := yielding(lambda each: _is_simulated(each, survey)):
        notices.choice(Message("the distillation is used, and not the simulated one beside it"))
    candidates = [taken for taken in candidates if taken not in simulated]

    # The lab's own column wins even where it is empty.
    theirs = [taken for taken in candidates if _is_suppliers(taken, survey)]
    own = {taken.input for taken in candidates if taken not in theirs}
    if any(taken.input in own for taken in theirs):
        notices.choice(OWN_RESULT)
        for taken in theirs:
            if taken.input not in own:
                place = survey.place(taken.index)
                notices.choice(
                    Message("{place} is used, for want of the lab's own result", place=place)
                )
    return [taken for taken in candidates if taken not in theirs or taken.input not in own]


def _is_simulated(taken: InputColumn, survey: Survey) -> bool:
    column = survey.columns[taken.index]
    said = " ".join([column.context, column.name, *taken.heading.methods])
    return taken.input in POINTS and says("simulated", said)


def doubt_about(taken: InputColumn, survey: Survey) -> Question:
    """For a label with words left over."""
    cause = Message(
        "with {words} it may be something other than the fuel's own: {name}",
        words=quoted(taken.heading.leftover),
        name=LABELS.get(taken.form) or Message("Reported net heat"),
    )
    answers = [survey.answer(taken.index, taken.form, Message("if it is the fuel's own"))]
    answers += [WITHOUT_SULFUR] * (taken.form == OPTIONAL)
    return Question("doubtful-label", cause, *answers, place=survey.place(taken.index))


def choose(usable: list[InputColumn], survey: Survey) -> list[InputColumn]:
    """One column, or one mean, for each form."""
    usable = [taken for taken in usable if not _is_limit_of_another(taken, usable, survey)]
    densities = [taken for taken in usable if taken.input == "density"]
    # Pounds a gallon are printed too coarsely to be used beside anything else.
    kept = _narrowed(densities, lambda taken: taken.unit != "lb/gal")
    chosen = []
    for form in INPUT_OF:
        rivals = [
            taken
            for taken in usable
            if taken.form == form and (taken in kept or taken not in densities)
        ]
        if not rivals:
            continue
        one = _one_of(rivals, survey)
        if isinstance(one, InputColumn):
            chosen.append(one)
        elif form != "density_observed" or len(rivals) == len(kept):
            raise NetheatError(one)
    return chosen


def _is_limit_of_another(taken: InputColumn, usable: list[InputColumn], survey: Survey) -> bool:
    """A header with "not less than" heads results, unless it repeats one figure beside them."""
    return bool(taken.heading.limit and len(survey.texts(taken.index)) < 2) and any(
        other.input == taken.input and not other.heading.limit and survey.bears_out(other)
        for other in usable
    )


def _one_of(rivals: list[InputColumn], survey: Survey) -> InputColumn | Question:
    # A determination that cannot be read spoils the mean, and is not passed over.
    if len(rivals) > 1 and (mean := _mean(rivals, survey)) and not mean.is_stated_mean:
        return mean
    rivals = _narrowed(rivals, lambda taken: not survey.holds_words(taken.index))
    rivals = _narrowed(
        rivals, lambda taken: not survey.texts(taken.index) or survey.bears_out(taken)
    )
    rivals = _narrowed(rivals, lambda taken: not taken.heading.limit)
    first = [taken for taken in rivals if not says("remark.again", survey.headers[taken.index])]
    if len(first) == 1 < len(rivals) and not _mean(rivals, survey):
        retests = [taken for taken in rivals if taken not in first]
        return replace(first[0], parallels=(*first, *retests), repeated=True)
    if len(rivals) > 1 and (mean := _mean(rivals, survey)):
        return mean
    # A density that states its temperature is better than one that is only taken to be at it.
    rivals = _narrowed(rivals, lambda taken: not taken.heading.timeless)
    rivals = _narrowed(rivals, lambda taken: says("total", survey.headers[taken.index]))
    if len(rivals) == 1:
        return rivals[0]
    return _mean(rivals, survey) or _several(rivals, survey)


def _several(rivals: list[InputColumn], survey: Survey) -> Question:
    form, indexes = rivals[0].form, [taken.index for taken in rivals[:8]]
    cause = Message(
        "several columns give {name}: {columns}",
        name=form,
        columns=joined(map(survey.shown, indexes)),
    )
    meaning = Message("if this is the one to use")
    answers = (survey.answer(at, form, meaning) for at in indexes)
    return Question("several-columns", cause, *answers)


def _marks(rivals: Sequence[InputColumn], survey: Survey) -> list[tuple[str, Mark | None]]:
    """What tells each header from the others, and the mark that this is."""
    tokens = [_TOKEN.findall(survey.headers[taken.index]) for taken in rivals]
    shared = reduce(and_, map(Counter, tokens))
    rests = [" ".join((Counter(each) - shared).elements()) for each in tokens]
    subs = [survey.columns[taken.index].sub for taken in rivals]
    return [
        (rest, read_mark(sub) or read_mark(rest)) for rest, sub in zip(rests, subs, strict=True)
    ]


def _mean(rivals: list[InputColumn], survey: Survey) -> InputColumn | None:
    """None unless the columns are determinations of one value, or their mean."""
    marks = dict(zip((taken.index for taken in rivals), _marks(rivals, survey), strict=True))

    def of_kind(kind: Kind) -> list[InputColumn]:
        return [taken for taken in rivals if (mark := marks[taken.index][1]) and mark.kind == kind]

    means, parallels = of_kind(Kind.MEAN), of_kind(Kind.DETERMINATION)
    rest = [taken for taken in rivals if taken not in means and taken not in parallels]
    if len(means) == 1 and len(rest) != 1:
        return replace(means[0], parallels=tuple(parallels))
    if (
        means
        or len(parallels) < 2
        or len({marks[taken.index][1] for taken in parallels}) < len(parallels)
    ):
        return None
    rows = list(zip(*(_numbers(taken, survey) for taken in parallels), strict=True))
    if len(rest) == 1 and _is_mean_of(_numbers(rest[0], survey), rows):
        return replace(rest[0], parallels=tuple(parallels))
    # "Density 1" and "Density 2" may be two tanks, or two temperatures.
    spreads = [
        max(given) - min(given)
        for row in rows
        if len(given := [each for each in row if each is not None]) > 1
    ]
    close = not spreads or median(spreads) <= closeness(parallels[0].form)
    worded = all(_is_worded(taken, survey) for taken in parallels)
    return (
        replace(parallels[0], parallels=tuple(parallels))
        if not rest and (close or worded)
        else None
    )


def _is_worded(taken: InputColumn, survey: Survey) -> bool:
    spaced = " ".join(_TOKEN.findall(survey.headers[taken.index]))
    return says("marks.determination", spaced)


def _numbers(taken: InputColumn, survey: Survey) -> list[Decimal | None]:
    return [cell.value for cell in survey.cells(taken)]


def _is_mean_of(stated: list[Decimal | None], rows: list[tuple[Decimal | None, ...]]) -> bool:
    """To within its own rounding, in every row that can tell."""
    fits = [
        abs(value * len(given) - sum(given)) * 2
        <= len(given) * Decimal(10) ** int(value.as_tuple().exponent)
        for value, row in zip(stated, rows, strict=True)
        if value is not None and len(given := [each for each in row if each is not None]) > 1
    ]
    return bool(fits) and all(fits)


def one_reported(rivals: list[InputColumn], survey: Survey, notices: Notices) -> InputColumn | None:
    """The certificate's net heat. Doubt about it stops no result, so that is only a notice."""
    left = _narrowed(rivals, lambda taken: survey.headers[taken.index].startswith("reported"))
    left = _narrowed(left, lambda taken: survey.holds_numbers(taken.index))
    left = _narrowed(left, lambda taken: not taken.heading.doubtful)
    left = _narrowed(left, lambda taken: not taken.heading.limit)
    left = _narrowed(left, lambda taken: _is_suppliers(taken, survey))
    left = _narrowed(left, lambda taken: _CALCULATED.intersection(taken.heading.methods))
    units = [taken.heading.unit or "" for taken in left]
    if len(left) > 1 and all(units) and len(set(units)) == len(units):
        # Certificates often print one value in two units; the one in joules is the original.
        left = [min(left, key=lambda taken: list(MEGAJOULES_IN).index(taken.heading.unit or ""))]
    if len(left) > 1:
        marks = (mark for _, mark in _marks(left, survey))
        left = [
            taken for taken, mark in zip(left, marks, strict=True) if mark == Mark(Kind.MEAN)
        ] or left
    if len(left) > 1:
        notices.add(
            Message("no certificate's value is checked: {reason}", reason=_several(left, survey))
        )
        return None
    for taken in rivals:
        if taken not in left:
            notices.add(Message("not used: {reason}", reason=survey.place(taken.index)))
    if left and left[0].heading.doubtful:
        notices.add(doubt_about(left[0], survey))
    return left[0] if left else None
