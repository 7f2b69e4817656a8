"""What a free remark speaks of."""

from typing import NamedTuple

from netheat._methods.catalog import INPUT_OF
from netheat._reading.cells.temperatures import temperature_among_words
from netheat._reading.words.headers import topic_of
from netheat._reading.words.vocabulary import fold, split_units


class Mentions(NamedTuple):
    inputs: frozenset[str]  # "density", "t50", "sulfur"; a distillation is all three points
    units: frozenset[str]
    temperatures: tuple[float, ...]  # in °C, in their order


def mentions(text: str) -> Mentions:
    name, degrees = INPUT_OF.get(topic_of(fold(text)) or ""), temperature_among_words(text)
    return Mentions(
        frozenset([name] if name else []),
        frozenset(split_units(fold(text))[0]),
        () if degrees is None else (degrees,),
    )
