"""Why an element has no result."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from netheat._errors import NetheatError
from netheat._i18n import Message, located
from netheat._methods.catalog import UNITS
from netheat._methods.constants import POSSIBLE, Formula, Range
from netheat._methods.flags import Flag

NO_VALUE = Message("no value")
OUT_OF_ORDER = Message("the 10, 50 and 90 % temperatures must not fall; check their order")


class UnusableInputError(NetheatError):
    """Raised under `strict=True` for the first unusable element.

    Attributes:
        index: Its position, as a tuple; empty for scalars.
        label: Its label in the index of a pandas Series; else None.
        flags: Its flags.
    """

    index: tuple[int, ...]
    label: Any
    flags: Flag


def impossible(form: str) -> Message:
    low, high = POSSIBLE[form]
    return Message(
        "outside the possible range, {low} to {high} {unit}; check the value and its unit",
        low=low,
        high=high,
        unit=UNITS[form],
    )


def outside_table(form: str, span: Range) -> Message:
    return Message(
        "outside table 1, which spans {low} to {high} {unit}; use procedure A",
        low=span.low,
        high=span.high,
        unit=UNITS[form],
    )


def unusable_error(
    formula: Formula, values: Sequence[Any], flags: Flag, index: tuple[int, ...], labels: Any
) -> UnusableInputError:
    message = _cause(formula, values, flags)
    label = None
    if labels is not None and len(index) == 1 and index[0] < len(labels):
        [label] = labels[index[0] : index[0] + 1].tolist()
    if label is not None and str(label) != str(index[0]):
        place = Message("index {label} (element {index})", label=repr(label), index=index[0])
        message = located(place, message)
    elif index:
        position = index[0] if len(index) == 1 else index
        message = located(Message("element {index}", index=position), message)
    error = UnusableInputError(message)
    error.index, error.label, error.flags = index, label, flags
    return error


def _cause(formula: Formula, values: Sequence[Any], flags: Flag) -> Message:
    names = list(formula.inputs)
    if len(names) > 3 and len(set(map(str, values[3:]))) == 1:
        names[3] = f"{names[3]} / {names[3].replace('t10', 'volatility')}"
    for slot, (form, name, value) in enumerate(zip(formula.inputs, names, values, strict=True)):
        if value is None or value != value:
            if form != "sulfur":
                return located(name, NO_VALUE)
        elif not POSSIBLE[form].holds(Decimal(str(value))):
            return located(f"{name} = {value!s}", impossible(form))
        elif flags & Flag.OUTSIDE_TABLE and not formula.fitted[slot].holds(Decimal(str(value))):
            return located(f"{name} = {value!s}", outside_table(form, formula.fitted[slot]))
    temperatures = zip(formula.inputs[3:], values[3:], strict=True)
    return located(", ".join(f"{name} = {value!s}" for name, value in temperatures), OUT_OF_ORDER)
