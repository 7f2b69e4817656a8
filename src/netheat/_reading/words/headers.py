"""What a header says: which input, in which form and unit, by which method."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from netheat._methods.catalog import FORMS, INPUT_OF, POINTS, TEMPERATURES, TEST_OF
from netheat._methods.constants import MEGAJOULES_IN
from netheat._reading.words.density_forms import density_form
from netheat._reading.words.designations import BY_MASS, BY_VOLUME, OTHER_CURVES, is_hplc
from netheat._reading.words.figures import shares, temperatures
from netheat._reading.words.label import Label, read_label
from netheat._reading.words.obstacles import Obstacle
from netheat._reading.words.phrases import lexicon, says, says_only, without
from netheat._reading.words.recogniser import (
    DENSITIES,
    account,
    coded_topic,
    is_distilled,
    named_topic,
    terms_of,
)
from netheat._reading.words.tokens import tokens, words_of
from netheat._reading.words.units import SHIFTS, split_units

_INDEX = re.compile(r"[^\W\d]-\d")  # K-17 and F-34 name something, and are no units


@dataclass(frozen=True)
class Heading:
    """`role` is an input's form, `reported`, or what the column tells about one.

    That is a test's `_method` or `_unit`, an input's `_qualifier`, or `density_temperature`.
    """

    role: str | None = None
    unit: str | None = None  # None where the header states none
    methods: tuple[str, ...] = ()
    obstacle: Obstacle | None = None  # why the column cannot be used as it stands
    timeless: bool = False  # a density with no temperature
    bare: bool = False  # a share such as "50 %" with nothing to say that it is distilled
    limit: int = 0  # 1 if the header quotes a limit, 2 if the column seems to hold one
    temperature: float | None = None  # of an observed density, in °C
    vague: bool = False  # a code or a method's number, which the cells must bear out
    topic: str | None = None  # the input that the label names, even if it is something else
    leftover: str = ""  # as typed, the words that are unknown, or that make it something else

    @property
    def doubtful(self) -> bool:
        """It names an input, and says more than is known: what does «в сырье» mean?"""
        return bool(self.role and self.leftover)

    @property
    def input(self) -> str | None:
        return INPUT_OF.get(self.role or "")


@lru_cache(maxsize=8192)
def read_heading(text: str, context: str = "") -> Heading:
    """`context` is the heading that stands over this one and its neighbours."""
    own, above = read_label(text), read_label(context)
    if not own.typed:
        return Heading()
    topic = named_topic(own)
    if topic is None and above.typed and not (subject(text) or _INDEX.match(own.typed)):
        own, above = read_label(f"{context} {text}"), read_label("")
        topic = named_topic(own)
    vague = topic is None
    if (topic := topic or coded_topic(own)) is None:
        return Heading(_of_distillation(own))
    if not vague and (aspect := _aspect(own, topic)):
        return Heading(aspect)
    unknown, other, _ = account(own, topic)
    if other:
        return Heading(topic=INPUT_OF.get(topic, topic), leftover=other)
    related = is_distilled(above) if topic in POINTS else named_topic(above) == topic
    if not related and (named_topic(above) or is_distilled(above)):
        above = read_label("")
    curves = [each for each in own.methods if each in OTHER_CURVES and topic in POINTS]
    leftover = unknown or ", ".join(curves) or _left_above(own, above, topic)
    heading = _described(topic, own, above)
    return replace(heading, vague=vague, topic=INPUT_OF.get(topic, topic), leftover=leftover)


def _left_above(own: Label, above: Label, topic: str) -> str:
    """A heading over a whole label may be any title; one over a bare "50 %" says what it is."""
    # In lower case it is only the end of a label that wraps.
    if says("other_product", above.text) and not above.typed[0].islower():
        return above.typed
    says_what = is_distilled(above) or split_units(above.text)[0] & {"C", "F"}
    if topic in POINTS and says_what and _described(topic, own, read_label("")).bare:
        return account(above, topic).unknown
    return ""


def _words_but(names: str, text: str) -> str:
    """A text's words, less its methods, its units and the phrases of these lists."""
    rest = re.sub(r"^\w\)", "", split_units(read_label(text).text)[1])
    return words_of(without(names, rest))


@lru_cache(maxsize=8192)
def is_bare(text: str) -> bool:
    """Whether a text holds only units, methods, numbers and the like, and names nothing."""
    return not _words_but("bound limit filler", text)


@lru_cache(maxsize=8192)
def subject(text: str) -> str:
    """The words of a text that name something, rather than say which value of it is meant."""
    return _words_but("bound limit filler qualifying", text)


@lru_cache(maxsize=8192)
def topic_of(text: str) -> str | None:
    """The quantity or the point of a distillation that a text names, whatever else it says."""
    return named_topic(read_label(text))


def _aspect(label: Label, topic: str) -> str | None:
    """The role of a column that tells an input's method, unit, sign or temperature."""
    if topic in DENSITIES and _names_temperature(label):
        return "density_temperature"
    name, terms = INPUT_OF.get(topic, topic), terms_of(label, topic)
    points = shares(terms, distilled=True) if topic in POINTS else {}
    rest = [
        term
        for at, term in enumerate(terms)
        if not (term.under("quantity") or term.under("symbol"))
        if not (at in points or (at + 1 in points and "point" in term.names))
        if not (at - 1 in points and term.key == "%")
    ]
    words = " ".join(term.key for term in rest)
    if says("qualifier", words):
        return f"{name}_qualifier" if len(subject(without("qualifier", words))) < 2 else None
    named = any(term.units or term.figure is not None for term in rest) or says("hplc fia", words)
    named |= bool(label.methods)
    for aspect in ("method", "unit"):
        if says(aspect, words) and not named and is_bare(without(aspect, words)):
            return f"{TEST_OF.get(name, name)}_{aspect}"
    return None


def _of_distillation(label: Label) -> str | None:
    """ "Distillation method" heads methods; «Потери от разгонки, ГОСТ 2177 (метод А)» does not."""
    words = _words_but("quantity.distillation filler", label.typed)
    aspects = (each for each in ("method", "unit") if says(each, words) and says_only(each, words))
    aspect = next(aspects, None) if is_distilled(label) else None
    return aspect and f"distillation_{aspect}"


def _names_temperature(label: Label) -> bool:
    """ "Density temperature" does; "Density at test temperature" does not."""
    words = tokens(label.text)
    start = next((each.start for each in lexicon("temperature").split(words) if each.names), None)
    if start is None or {"/", "@"} & set(words[max(start - 2, 0) : start]):
        return False
    if any(says("at", word) for word in words[max(start - 2, 0) : start]):
        return False
    rest = read_label(" ".join(words[start:]))
    stated = temperatures(rest.terms(), of_density=True)
    return not (stated or split_units(rest.text)[0] - {"C", "F"})


def describe(topic: str, own: str, above: str = "") -> Heading:
    """The form and unit of a header that is known to be about `topic`."""
    return _described(topic, read_label(own), read_label(above))


def _units(label: Label, topic: str) -> set[str]:
    """The C of «метод С» is none."""
    terms = terms_of(label, topic)
    return set(label.placed_units).union(
        *(
            term.units
            for at, term in enumerate(terms)
            if not (term.key == "c" and term.gap == " " and says("method", terms.at(at - 1).key))
        )
    )


def _described(topic: str, own: Label, above: Label) -> Heading:
    units = _units(own, topic)
    if units <= {"%", "% by volume"} and (topic in TEMPERATURES or "% by volume" not in units):
        units |= _units(above, topic)
    methods = own.methods or above.methods
    heading = Heading(topic, methods=methods, limit=account(own, topic).limit)
    if topic == "reported":
        units &= MEGAJOULES_IN.keys()
        return replace(heading, unit=units.pop() if len(units) == 1 else None)
    if topic in TEMPERATURES:
        units &= {"C", "F", "other", "unknown"}
        terms = terms_of(own, topic)
        named = any("point" in terms.at(at - 1).names for at in shares(terms, distilled=False))
        bare = topic in POINTS and not (named or units or is_distilled(own) or is_distilled(above))
        heading = replace(heading, role=FORMS[topic][units == {"F"}], bare=bare)
    elif topic == "aromatics":
        alone = own.methods not in ((), above.methods) or says("hplc", own.text)
        hplc = is_hplc(own.typed if alone else f"{own.typed} {above.typed}")
        obstacle = _aromatics_obstacle(units, set(methods), hplc)
        heading = replace(heading, role=FORMS[topic][bool(hplc)], obstacle=obstacle)
        units = _one_share(units - {"% by mass", "C", "F"}, "% by volume") - {"%"}
    elif topic == "sulfur":
        units = _one_share(units - {"C", "F"}, "% by mass")
    else:
        form, obstacle, timeless, degrees = density_form(topic, own, above, units)
        heading = replace(
            heading, role=form, obstacle=obstacle, timeless=timeless, temperature=degrees
        )
        units -= {"C", "F", "% by mass", "% by volume"}
        if topic == "relative_density" and form != topic and not units:
            units = {"g/cm3"}  # against water at 4 °C
    return _in_unit(heading, units)


def _one_share(units: set[str], basis: str) -> set[str]:
    """ "% by mass" also stands for the mere words "mass fraction", which go with any unit."""
    return (
        units - {basis}
        if units & {"mg/kg", "g/kg", "fraction"}
        else units - {"%"}
        if basis in units
        else units
    )


def _in_unit(heading: Heading, units: set[str]) -> Heading:
    known = SHIFTS[heading.role or ""].keys()
    if len(units) < 2 and units <= known:
        return replace(heading, unit=min(units, default=None))
    unclear = units & {*known, "unknown", "fraction or %"} and "other" not in units
    obstacle = Obstacle.UNCLEAR_UNIT if unclear else Obstacle.OTHER_UNIT
    return replace(heading, obstacle=heading.obstacle or obstacle)


def _aromatics_obstacle(units: set[str], methods: set[str], hplc: bool | None) -> Obstacle | None:
    if {"% by mass", "% by volume"} <= units:
        if not (methods and methods <= BY_VOLUME):
            return Obstacle.BY_MASS if methods and methods <= BY_MASS else Obstacle.MASS_OR_VOLUME
    elif "% by mass" in units or ("% by volume" not in units and methods and methods <= BY_MASS):
        return Obstacle.BY_MASS
    return Obstacle.FIA_OR_HPLC if hplc is None else None
