"""What a header says: which input, in which form and unit, by which method."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from netheat._methods.catalog import FORMS, INPUT_OF, POINTS, TEMPERATURES, TEST_OF
from netheat._methods.constants import MEGAJOULES_IN
from netheat._reading.cells.cell import SHIFTS
from netheat._reading.cells.temperatures import stated_temperatures
from netheat._reading.resolve.obstacles import Obstacle
from netheat._reading.words.density_forms import density_form
from netheat._reading.words.designations import (
    BY_MASS,
    BY_VOLUME,
    MEASURED_BY,
    is_hplc,
    split_designations,
)
from netheat._reading.words.vocabulary import (
    fold,
    folded_pattern,
    pattern,
    says,
    section,
    split_units,
    words_of,
)

_LONGEST = 400
_POINT = r"(?<![\d.,])(10|50|90)(?:[.,]0+)?(?![.,]?\d)"
_NAMED_POINT = re.compile(rf"(?<![a-z])(?:t|tb|td|d|bp|temp|dt|distt?|rec) ?[-(]? ?{_POINT}")
_SHARE = re.compile(rf"{_POINT} ?(?:%|vol|pct|per ?cent|{fold('об')})")
_INDEX = re.compile(r"[^\W\d]-\d")  # K-17 and F-34 name something, and are no units
# Raised and lowered figures run together once folded: d₄²⁰ is d420.
_AGAINST_WATER = re.compile(r"(?<!\w)[dp] ?(?:4[ ^]?(15|20)|(15|20)[ ^/]?4)(?![\d.,]\d|\d)")
_DENSITIES = ("density", "relative_density", "api_gravity")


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
    own, above = map(_prepared, (text, context))
    if not own:
        return Heading()
    topic = topic_of(own)
    if topic is None and above and not (subject(own) or _INDEX.match(own)):
        own, above = f"{above} {own}", ""
        topic = topic_of(own)
    vague = topic is None or (
        topic == "density" and bool(split_units(own)[0] & MEGAJOULES_IN.keys())
    )
    # Once folded, the English "at" is «АТ», the aniline point.
    if vague and (re.match(r"[Aa]t\b", text) or (topic := _coded(own)) is None):
        aspects = [each for each in ("method", "unit") if says(each, own)]
        return Heading(
            f"distillation_{aspects[0]}" if aspects and says("distillation", own) else None
        )
    assert topic is not None
    if aspect := _aspect(own, topic):
        return Heading(aspect)
    decoys = ("any", "distillation" if topic in POINTS else topic)
    if any(pattern("decoys", key).search(own) for key in decoys):
        return Heading(topic=INPUT_OF.get(topic, topic), leftover=text)
    related = says("distillation", above) if topic in POINTS else topic_of(above) == topic
    if not related and (topic_of(above) or says("distillation", above)):
        above = ""
    return replace(describe(topic, own, above), vague=vague, topic=INPUT_OF.get(topic, topic))


def _prepared(text: str) -> str:
    folded = fold(text[:_LONGEST].replace("²⁰", "20"))
    return _AGAINST_WATER.sub(r"d\1\2/4", pattern("words", "including").sub("", folded))


def _without(folded: str, *words: str) -> str:
    """A text less its methods, its units and these words."""
    rest = split_units(split_designations(folded)[1])[1]
    for word in words:
        rest = pattern("words", word).sub(" ", rest)
    return rest


def is_bare(folded: str) -> bool:
    """Whether a text holds only units, methods, numbers and the like, and names nothing."""
    return not words_of(_without(folded, "bound", "limit", "filler"))


@lru_cache(maxsize=8192)
def subject(folded: str) -> str:
    """The words of a text that name something, rather than say which value of it is meant."""
    return words_of(_without(folded, "bound", "limit", "filler", "qualifying"))


def unexplained(folded: str, topic: str) -> str:
    """The words of a header that neither name its topic nor say which value is meant."""
    named = pattern("topics", topic)
    return " ".join(word for word in subject(folded).split() if not named.search(word))


def topic_of(folded: str) -> str | None:
    for topic in section("topics"):
        if pattern("topics", topic).search(folded):
            # "Volatility" is also the heading over a certificate's distillation.
            return (topic == "volatility" and _point(folded)) or topic
    return _point(folded)


def _coded(folded: str) -> str | None:
    """The topic of a header that is only a code, or only a method's number."""
    methods, text = split_designations(folded)
    for words in (words_of(_without(folded)), subject(folded)):
        # With no unit, TS-1 is a fuel and S2 a sample; but DEN15 is a density.
        numbered = re.search(
            r"\d", re.sub(r"(?<!\d)(15|20)(?!\d)", "", text) if len(words) > 1 else text
        )
        if split_units(text)[0] or not (numbered or words in ("a", "d", "p", "q")):
            for topic in section("codes"):
                if pattern("codes", topic).fullmatch(words):
                    return topic
    topics = {MEASURED_BY.get(method) for method in methods}
    return topics.pop() if len(topics) == 1 and not subject(folded) else None


def _point(folded: str) -> str | None:
    text = split_designations(folded)[1]
    distilled = says("distillation", folded)
    shares = set(_NAMED_POINT.findall(text))
    if shares or distilled or not subject(folded) or pattern("topics", "volatility").search(text):
        shares.update(_SHARE.findall(text))
    if distilled and not shares and "%" not in text:
        shares.update(re.findall(rf"{_POINT}(?! ?°? ?[cf]\b)", text))
    is_difference = re.search(r"\d ?%? ?[-+/] ?t? ?(?:5|[1-9][058])(?![\d.,])", text)
    return f"t{shares.pop()}" if len(shares) == 1 and not is_difference else None


def _aspect(folded: str, topic: str) -> str | None:
    """The role of a column that tells an input's method, unit, sign or temperature."""
    if topic in _DENSITIES and _names_temperature(folded):
        return "density_temperature"
    name = INPUT_OF.get(topic, topic)
    for aspect in ("method", "unit", "qualifier"):
        if not says(aspect, split_units(folded)[1]):
            continue
        rest = pattern("words", aspect).sub(" ", folded)
        if topic in POINTS:
            rest = re.sub(rf"\w*(?:{pattern('words', 'distillation').pattern})\w*", " ", rest)
            rest = re.sub(rf"t? ?{_POINT} ?%?", " ", rest)
        else:
            rest = re.sub(rf"\w*(?:{pattern('topics', topic).pattern})\w*", " ", rest)
        named = (
            split_units(rest)[0]
            or re.search(r"\d", rest)
            or says("hplc", rest)
            or says("fia", rest)
        )
        if aspect == "qualifier":
            return f"{name}_qualifier" if len(subject(rest)) < 2 else None
        if is_bare(rest) and not named:
            return f"{TEST_OF.get(name, name)}_{aspect}"
    return None


def _names_temperature(folded: str) -> bool:
    """ "Density temperature" does; "Density at test temperature" does not."""
    word = pattern("words", "temperature").search(folded)
    if word is None or folded_pattern(r"(\bat|\bto|при|\bк|@|/)( \w+)? ?$").search(
        folded[: word.start()]
    ):
        return False
    rest = split_designations(folded[word.start() :])[1]
    return not (split_units(rest)[0] - {"C", "F"} or stated_temperatures(rest))


def describe(topic: str, own: str, above: str = "") -> Heading:
    """The form and unit of a folded header that is known to be about `topic`."""
    methods, text = split_designations(own)
    methods_above, text_above = split_designations(above)
    units = split_units(text)[0]
    if units <= {"%", "% by volume"} and (topic in TEMPERATURES or "% by volume" not in units):
        units |= split_units(text_above)[0]
    # The "maximum aniline point" is a way to measure it.
    limit = _limit(folded_pattern(r"\bмакс\b").sub("", text) if topic == "aniline_point" else text)
    heading = Heading(topic, methods=methods or methods_above, limit=limit)
    if topic == "reported":
        units &= MEGAJOULES_IN.keys()
        return replace(heading, unit=units.pop() if len(units) == 1 else None)
    if topic in TEMPERATURES:
        units &= {"C", "F", "other", "unknown"}
        distilled = says("distillation", f"{own} {above}") or _NAMED_POINT.search(text) or units
        bare = topic in POINTS and not distilled
        heading = replace(heading, role=FORMS[topic][units == {"F"}], bare=bare)
    elif topic == "aromatics":
        hplc = is_hplc(
            own if methods not in ((), methods_above) or says("hplc", own) else f"{own} {above}"
        )
        obstacle = _aromatics_obstacle(units, set(heading.methods), hplc)
        heading = replace(heading, role=FORMS[topic][bool(hplc)], obstacle=obstacle)
        units = _one_share(units - {"% by mass", "C", "F"}, "% by volume") - {"%"}
    elif topic == "sulfur":
        units = _one_share(units - {"C", "F"}, "% by mass")
    else:
        form, obstacle, timeless, degrees = density_form(topic, (text, text_above), units, own)
        heading = replace(
            heading, role=form, obstacle=obstacle, timeless=timeless, temperature=degrees
        )
        units -= {"C", "F", "% by mass", "% by volume"}
        if topic == "relative_density" and form != topic and not units:
            units = {"g/cm3"}  # against water at 4 °C
    return _in_unit(heading, units)


def _limit(text: str) -> int:
    if not says("limit", text):
        return int(says("bound", text))
    quoted = rf"(?:{pattern('words', 'limit').pattern})\D{{0,12}}\d(?!0 ?%)"
    return 1 if re.search(quoted, text) else 2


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
