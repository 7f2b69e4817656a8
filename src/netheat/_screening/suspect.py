"""Cross-examines the values: those that fit another unit, and those that no fuel has."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._methods.catalog import FORMS, INPUT_OF, POINTS, UNIT_NAMES
from netheat._methods.flags import Flag
from netheat._questions import Question
from netheat._reading.resolve.obstacles import in_unit
from netheat._screening.consistency import MOST_SULFUR, Stretches, forms_at_odds
from netheat._screening.estimate import Estimates
from netheat._screening.problems import Problem

# The Watson factor, (1.8 T in kelvin)^⅓ ÷ relative density, is 11.2 to 12.3 for the fuels in
# docs/field, and 9.5 to 12.9 for its pure hydrocarbons. Only paraffins reach the top of that.
_LEAST_WATSON, _MOST_WATSON, _LESS_PER_AROMATICS = 9.4, 13.0, 0.015
_WIDEST_STEP = 150  # °C from one distillation point to the next; a wide-cut fuel has about 80
_MOST_ALLOWED_SULFUR = 0.3
_MOST_ANILINE = 100  # °C; cetane has 95
_WATER = 999.016

_AT_ODDS = Message("no fuel of this density boils in this range; check the values and their units")
_NO_CURVE = Message(
    "no fuel distils like this; check the temperatures, and leave empty any that was not measured"
)
_NO_ANILINE = Message(
    "an aniline point of 0 is unlikely at this density; leave it empty if it was not measured"
)


def _in_si(estimates: Estimates) -> tuple[Floats, list[Floats]]:
    """Density and the distillation temperatures."""
    _, density, _, *points = estimates.inputs
    in_btu = estimates.in_btu
    if in_btu.any():
        density = np.where(in_btu, _WATER * 141.5 / (density + 131.5), density)
        points = [np.where(in_btu, (each - 32) / 1.8, each) for each in points]
    return density, points


def _watson(density: Floats, boiling: Floats) -> Floats:
    factor: Floats = np.cbrt(1.8 * (boiling + 273.15)) * _WATER / density
    return factor


def _most_watson(estimates: Estimates) -> Floats:
    return _MOST_WATSON - _LESS_PER_AROMATICS * np.minimum(estimates.inputs[0], 25)


def _like_fahrenheit(estimates: Estimates) -> Mask:
    density, (t10, t50, t90) = _in_si(estimates)
    boiling, most = (t10 + t50 + t90) / 3, _most_watson(estimates)
    converted = _watson(density, (boiling - 32) / 1.8)
    return (_watson(density, boiling) > most) & (converted > 10.8) & (converted <= most)


def _like_fraction(estimates: Estimates) -> Mask:
    """A fuel with next to no aromatics is light, and its figure has one decimal."""
    share = estimates.inputs[0]
    unusual = (_in_si(estimates)[0] >= 775) | (np.round(share, 2) != share)
    like: Mask = (share >= 0.03) & (share <= 0.6) & unusual
    return like


class _OtherUnit(NamedTuple):
    name: str  # as the setting `unit` takes it
    forms: tuple[str, ...]
    taken: str
    likely: str
    fits: Callable[[Estimates], Mask]
    tells_alone: bool = True  # one row is evidence, whatever the rest of its column
    leans: Callable[[Estimates], Mask] | None = None  # evidence only beside a row that fits

    def fills(self, head: Estimates, rows: Mask) -> bool:
        """Whether most of these rows point to it."""
        fitting = rows & self.fits(head)
        if self.leans and fitting.any():
            fitting = rows & self.leans(head)
        return bool(np.count_nonzero(fitting) * 2 > np.count_nonzero(rows))

    def question(self) -> Question:
        cause = Message(
            "no unit is stated, and the values look like {likely} rather than {taken}",
            likely=UNIT_NAMES[self.likely],
            taken=UNIT_NAMES[self.taken],
        )
        return Question(
            "suspect-unit", cause, in_unit(self.name, self.likely), in_unit(self.name, self.taken)
        )


_OTHER_UNITS = (
    _OtherUnit(
        "sulfur",
        ("sulfur",),
        "% by mass",
        "mg/kg",
        lambda each: each.inputs[2] > MOST_SULFUR,
        leans=lambda each: each.inputs[2] > _MOST_ALLOWED_SULFUR,
    ),
    _OtherUnit(
        "aromatics",
        FORMS["aromatics"],
        "% by volume",
        "fraction",
        _like_fraction,
        tells_alone=False,
    ),
    _OtherUnit("distillation", (*POINTS, "volatility"), "C", "F", _like_fahrenheit),
    _OtherUnit(
        "aniline_point", ("aniline_point",), "C", "F", lambda each: each.inputs[0] > _MOST_ANILINE
    ),
)


class Examiner:
    """A column is judged by the table's first rows, so no flag depends on the batches."""

    def __init__(
        self,
        unstated: Sequence[int] = (),
        head: Estimates | None = None,
        chosen: Collection[str] = (),
        reference: Callable[[int], str] = str,
    ) -> None:
        """`unstated` are the columns that state no unit, and `chosen` the inputs given one.

        `reference` is what finds a column in a setting.
        """
        self._unstated, self._throughout = set(unstated), set[str]()
        self._stretches = Stretches(head, chosen, _like_fraction) if head else None
        self._reference = reference
        with np.errstate(all="ignore"):
            for other in _OTHER_UNITS:
                if head and other.fills(head, self._rows(head, other)[0]):
                    self._throughout.add(other.name)

    def examine(self, estimates: Estimates, raised: Sequence[Problem] = ()) -> list[Problem]:
        """Raises SUSPECT_INPUT, and gives the reasons. A unit is named for unusable rows too.

        `raised` are the doubts of the reader, which hold where their columns were used.
        """
        with np.errstate(all="ignore"):
            odd = [each for each in _unlike_any_fuel(estimates) if each.rows.any()]
            doubts = [each for each in self._other_units(estimates, bool(odd)) if each.rows.any()]
            for each in self._stretches.find(estimates) if self._stretches else ():
                rows = np.logical_and.reduce([each.rows, *(~doubt.rows for doubt in doubts)])
                doubts += [each._replace(rows=rows)] * bool(rows.any())
            doubts += forms_at_odds(estimates, self._reference)
        doubts += _where_used(raised, estimates)
        if not (odd or doubts):
            return []
        usable = ~estimates.flagged(Flag.UNUSABLE)
        for problem in odd:
            explained = [each.rows for each in doubts if set(each.columns) & set(problem.columns)]
            rows = np.logical_and.reduce([problem.rows, usable, *(~each for each in explained)])
            doubts += [problem._replace(rows=rows)] * bool(rows.any())
        for problem in doubts:
            estimates.raise_flag(Flag.SUSPECT_INPUT, problem.rows & usable)
        return doubts

    def _other_units(self, estimates: Estimates, any_odd: bool) -> Iterator[Problem]:
        forms = {each.form for each in estimates.readings if each.column in self._unstated}
        for other in _OTHER_UNITS:
            throughout = other.name in self._throughout
            # °F can fit only where °C does not.
            alone = other.tells_alone and (any_odd or other.fits is not _like_fahrenheit)
            if forms.isdisjoint(other.forms) or not (throughout or alone):
                continue
            if throughout or (fits := other.fits(estimates)).any():
                rows, columns = self._rows(estimates, other)
                yield Problem(rows if throughout else rows & fits, columns, other.question())

    def _rows(self, estimates: Estimates, other: _OtherUnit) -> tuple[Mask, tuple[int, ...]]:
        """Those whose value would change with the unit, and the columns that it is in."""
        rows, columns = np.zeros(len(estimates.kinds), bool), []
        for reading, used in zip(estimates.readings, estimates.used, strict=True):
            if reading.form in other.forms and reading.column in self._unstated and used.any():
                rows |= used & ~reading.has_unit & (reading.values > 0)
                columns.append(reading.column)
        return rows, tuple(columns)


def _where_used(doubts: Sequence[Problem], estimates: Estimates) -> Iterator[Problem]:
    for doubt in doubts:
        pairs = zip(estimates.readings, estimates.used, strict=True)
        used = [rows for reading, rows in pairs if reading.column in doubt.columns]
        if (rows := doubt.rows & np.logical_or.reduce(used)).any():
            yield doubt._replace(rows=rows)


def _unlike_any_fuel(estimates: Estimates) -> Iterator[Problem]:
    def columns(*inputs: str) -> tuple[int, ...]:
        pairs = zip(estimates.readings, estimates.used, strict=True)
        return tuple(
            dict.fromkeys(
                each.column for each, used in pairs if INPUT_OF[each.form] in inputs and used.any()
            )
        )

    density, (t10, t50, t90) = _in_si(estimates)
    by_aniline = estimates.needed["aniline_point"]
    if by_aniline.any():
        yield Problem(
            by_aniline & (estimates.inputs[0] == 0) & (density < 880),
            columns("aniline_point"),
            _NO_ANILINE,
        )
    if by_aniline.all():
        return
    no_curve = (t10 == 0) | (t50 - t10 > _WIDEST_STEP) | (t90 - t50 > _WIDEST_STEP)
    yield Problem(no_curve, columns(*POINTS, "volatility"), _NO_CURVE)
    # Cubes spare a root in every row.
    cubed = (t10 + t50 + t90 + 3 * 273.15) * (0.6 * _WATER**3) / (density * density * density)
    most = _most_watson(estimates)
    at_odds = (cubed < _LEAST_WATSON**3) | (cubed > most * most * most)
    yield Problem(at_odds & ~no_curve, columns("density", *POINTS, "volatility"), _AT_ODDS)
