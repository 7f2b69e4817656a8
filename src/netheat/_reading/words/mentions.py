"""What a free remark speaks of."""

from functools import lru_cache
from typing import NamedTuple

from netheat._methods.catalog import INPUT_OF, POINTS
from netheat._reading.words.figures import shares, temperatures
from netheat._reading.words.label import Label, Terms, read_label
from netheat._reading.words.phrases import says
from netheat._reading.words.recogniser import is_distilled, terms_of
from netheat._reading.words.units import split_units

_NEAR = 2  # terms between a quantity and the word that makes it another


class Mentions(NamedTuple):
    inputs: frozenset[str]  # "density", "t50", "sulfur"; a distillation is all three points
    units: frozenset[str]
    temperatures: tuple[float, ...]  # in °C, in their order


@lru_cache(maxsize=4096)
def mentions(text: str) -> Mentions:
    label = read_label(text)
    terms = label.terms()
    inputs = {
        INPUT_OF[name]
        for at in range(len(terms))
        for name in _named(terms, at)
        if name in INPUT_OF and not _is_another(terms, at, name)
    }
    return Mentions(
        frozenset(inputs | _points(label)),
        frozenset(split_units(label.text)[0]),
        tuple(dict.fromkeys(temperatures(terms).values())),
    )


def _named(terms: Terms, at: int) -> list[str]:
    """A symbol counts before a figure: ρ20, "S = 0.1"."""
    figured = terms.at(at + 1).figure in (15, 20) or terms.at(at + 1).key == "="
    return terms[at].under("quantity") + terms[at].under("symbol") * figured


def _is_another(terms: Terms, at: int, name: str) -> bool:
    """Mercaptan sulfur is not sulfur."""
    near = " ".join(term.key for term in terms[max(at - _NEAR, 0) : at + _NEAR])
    return name != "density" and says(f"other.{name}", near) and not says("total", near)


def _points(label: Label) -> set[str]:
    terms, distilled = terms_of(label, POINTS[0]), is_distilled(label)
    found = shares(terms, distilled=False)
    named = {f"t{found[at]:.0f}" for at in found if distilled or "point" in terms.at(at - 1).names}
    return named or (set(POINTS) if distilled and not terms.have("other.distillation") else set())
