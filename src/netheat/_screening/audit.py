"""Compares each result with the net heat that its certificate states."""

import re
from fractions import Fraction
from functools import lru_cache

import numpy as np
import polars as pl

from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._methods.constants import BTU_LB, FORMULAS, MJ_KG
from netheat._methods.flags import Flag
from netheat._reading.meaning.binding import Binding
from netheat._reading.meaning.cells import MEGAJOULES_IN, is_empty, read_net_heat
from netheat._reading.meaning.designations import designations
from netheat._reading.meaning.numbers import (
    Remarks,
    cell_texts,
    distinct,
    plain_numbers,
    spread_remarks,
)
from netheat._reading.meaning.vocabulary import fold, says
from netheat._reading.table import as_text
from netheat._screening.estimate import Estimates
from netheat._screening.verdict import last_places

# Everything is counted in 1e-12 MJ/kg. Printed values in any of the units, and halves of their
# last places, are whole numbers of that, and small enough for doubles to hold exactly.
_PER_MJ = 10**12
_STEPS = np.array(
    [float(MEGAJOULES_IN[each.unit] * _PER_MJ / 10**each.places) for each in FORMULAS.values()]
)
_LIMITS = _STEPS * [float(each.reproducibility * 10**each.places) for each in FORMULAS.values()]
_IS_D3338 = np.array([each.method == "d3338" for each in FORMULAS.values()])
_NAMES = {True: {"ASTM D3338", "ГОСТ 34194"}, False: {"ASTM D4529", "ГОСТ 34240"}}

_UNREADABLE = Message("the certificate's net heat is unreadable, and is not checked")
_BY_SIZE = {
    unit: Message("no unit is stated; by its size the value is in {unit}", unit=name)
    for unit, name in (
        ("kJ/kg", Message("kJ/kg")),
        ("kcal/kg", Message("kcal/kg")),
        (BTU_LB, Message("Btu/lb")),
    )
}


def audit(estimates: Estimates, frame: pl.DataFrame, binding: Binding, remarks: Remarks) -> Floats:
    """Result minus reported, in the result's unit and places. Also raises DISAGREES."""
    taken = binding.reported
    assert taken is not None
    stated, half_place = _read(
        cell_texts(frame, taken, binding), taken.index, taken.heading.unit, remarks
    )
    steps = _STEPS.take(estimates.kinds)
    gap = last_places(estimates) * steps - stated

    texts, which = [""], np.zeros(frame.height, np.intp)
    if "reported_method" in binding.others:
        texts, which = distinct(frame[:, binding.others["reported_method"]])
    named = [" ".join(taken.heading.methods) if is_empty(text) else text for text in texts]
    d3338, d4529 = (
        np.array([_comparable(text, kind) for text in named], bool)[which] for kind in (True, False)
    )
    comparable = np.where(_IS_D3338.take(estimates.kinds), d3338, d4529)
    estimates.raise_flag(
        Flag.DISAGREES, comparable & (np.abs(gap) > _LIMITS.take(estimates.kinds) + half_place)
    )
    rounded = np.copysign(np.floor(np.abs(gap) / steps + 0.5), gap) + 0.0
    difference: Floats = rounded / np.where(estimates.in_btu, 1, 1000)
    return difference


@lru_cache(maxsize=4096)
def _comparable(method: str, by_d3338: bool) -> bool:
    """False if the certificate names a method, and not the one that was used."""
    named = set(designations(re.sub(r"^\s*(?=\d{3,4}\b)", "D", method)))
    return bool(named & _NAMES[by_d3338]) or not (named or says("calorimeter", fold(method)))


def _read(
    column: pl.Series, index: int, unit: str | None, remarks: Remarks
) -> tuple[Floats, Floats]:
    """Each value, and half of its last printed place."""
    text = as_text(column.fill_nan(None) if column.dtype.is_float() else column)
    if column.dtype.is_float():
        text = text.str.strip_suffix(".0")
    plain: Mask = text.str.contains(r"^[34][0-9][.,][0-9]+$").fill_null(False).to_numpy() & (
        unit in (None, MJ_KG)
    )
    places = np.minimum(text.str.len_bytes().fill_null(3).to_numpy().astype(np.int64) - 3, 11)
    stated, half_place = np.full(len(text), np.nan), _PER_MJ / 2 / 10.0**places
    stated[plain] = np.rint(plain_numbers(text.filter(pl.Series(plain))) * _PER_MJ)

    rows = np.flatnonzero(~plain & text.is_not_null().to_numpy())
    if len(rows):
        texts, which = distinct(text.gather(rows))
        parsed = [_read_cell(each, unit) for each in texts]
        stated[rows] = np.array([each[0] for each in parsed])[which]
        half_place[rows] = np.array([each[1] for each in parsed])[which]
        remarks += spread_remarks(index, [each[2] for each in parsed], which, rows, len(text))
    return stated, half_place


@lru_cache(maxsize=65536)
def _read_cell(text: str, unit: str | None) -> tuple[float, float, Message | None]:
    read = read_net_heat(text, unit)
    if read is None or not abs(read[0]) < 10**6:
        return np.nan, np.nan, None if is_empty(text) else _UNREADABLE
    value, found = read
    scale = Fraction(MEGAJOULES_IN[found]) * _PER_MJ
    place = Fraction(10) ** min(int(value.as_tuple().exponent), 0)
    inferred = unit is None and not re.search(r"[^\W\d]", text)
    return (
        float(Fraction(value) * scale),
        float(place * scale / 2),
        _BY_SIZE.get(found) if inferred else None,
    )
