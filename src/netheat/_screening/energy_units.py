"""The units of a delivered quantity, and how a heading or a cell names one."""

from typing import NamedTuple

from netheat._i18n import Message
from netheat._reading.words.tokens import fold, folded_pattern


class QuantityUnit(NamedTuple):
    size: float  # in litres or kilograms, exactly as typed here
    is_volume: bool
    name: Message
    spelt: str  # a pattern


# By the name that a user states. A "ton" is left out, since it may be a short or a long one.
QUANTITY_UNITS = {
    "L": QuantityUnit(1, True, Message("L"), r"l|ltrs?|lit(re|er)s?|dm3|л|литр\w*|дм3"),
    "m3": QuantityUnit(
        1000,
        True,
        Message("m³"),
        r"m ?\^?3|cbm|cu(bic|\.)? ?m(et(re|er)s?)?|куб\w*\.? ?м(етр\w*)?|м\.? ?куб\w*",
    ),
    "US gal": QuantityUnit(
        3.785411784,
        True,
        Message("US gal"),
        r"usg|(u\.?s\.? ?|амер\w*\.? )?(gal(lon)?s?|гал(лон\w*)?)",
    ),
    "kg": QuantityUnit(1, False, Message("kg"), r"kgs?|kilo(gram(me)?)?s|kilogram|кг|килограмм\w*"),
    "t": QuantityUnit(1000, False, Message("t"), r"t|mt|tonnes?|metric tons?|тн|тонн\w*"),
    "lb": QuantityUnit(0.45359237, False, Message("lb"), r"lbs?|pounds?|фунт\w*"),
}
_AT_15 = r"15(?:[.,]0)? ?°? ?c?|(?:59|60) ?°? ?f"
# A figure, a multiple, a rate or another gallon: with these the unit is not what it seems.
_ALTERING = (
    r"\d|/|\b(k|m|x|mn|mln|per|thous\w*|million\w*|kilo|hundred\w*|imp\w*|uk|british"
    r"|тыс\w*|млн|миллион\w*|мың|имп\w*|англ\w*|брит\w*)\b"
)
_RATE = r"(?:/|\bper\b|\bза\b) ?(?:1 )?"


def _word(source: str) -> str:
    return rf"(?<![^\W\d])(?:{source})(?![^\W\d])"


def quantity_unit(text: str) -> str | None:
    """The one unit that a text names beyond doubt."""
    rest, found = fold(text), []
    for name, unit in QUANTITY_UNITS.items():
        rest, count = folded_pattern(_word(unit.spelt)).subn(" ", rest)
        found += [name] * bool(count)
    rest = folded_pattern(rf"(?<!\d)(?:{_AT_15})(?!\w)").sub(" ", rest)
    # "Quantity / L" is no rate.
    rest = rest.rstrip(" /")
    return found[0] if len(found) == 1 and not folded_pattern(_ALTERING).search(rest) else None


def unit_called(text: str) -> str | None:
    """The unit whose name is the whole text."""
    folded, units = fold(text).strip(" ."), QUANTITY_UNITS.items()
    return next(
        (name for name, each in units if folded_pattern(each.spelt).fullmatch(folded)), None
    )


def is_unit_price(heading: str) -> bool:
    units = "|".join(each.spelt for each in QUANTITY_UNITS.values())
    source = _RATE + _word(f"{units}|tons?|bbl|barrel|unit|ед\\w*") + r"|\bunit (price|cost)"
    return bool(folded_pattern(source).search(fold(heading)))
