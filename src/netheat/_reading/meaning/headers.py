"""What a header says: which input, in which form and unit, by which method."""

import re
from dataclasses import dataclass
from functools import lru_cache

from netheat._methods.catalog import FORMS, INPUT_OF, POINTS, TEMPERATURES, TEST_OF
from netheat._reading.meaning.cells import MEGAJOULES_IN, SHIFTS
from netheat._reading.meaning.designations import BY_MASS, BY_VOLUME, is_hplc, split_designations
from netheat._reading.meaning.obstacles import Obstacle
from netheat._reading.meaning.vocabulary import (
    fold,
    folded_pattern,
    pattern,
    says,
    section,
    split_units,
)

_LONGEST = 400
_POINT = r"(?<![\d.,])(10|50|90)(?:[.,]0+)?(?![.,]?\d)"
_NAMED_POINT = re.compile(rf"(?<![a-z])(?:t|tb|td|d|bp|temp) ?[-(]? ?{_POINT}")
_SHARE = re.compile(rf"{_POINT} ?(?:%|vol|pct|per ?cent|{fold('об')})")
_DENSITY_FORMS = {
    "density": r"15(?:[.,]0|0(?= ?c\b))?(?! ?°? ?f)|59 ?°? ?f",
    "density_20": r"20(?:[.,]0|0(?= ?c\b))?(?! ?°? ?f)|68 ?°? ?f",
    "density_60f": r"60(?! ?°? ?c)|15[.,](?:6|55?6?)",
}


@dataclass(frozen=True)
class Heading:
    """`role` is an input's form, `reported`, or a test followed by `_method` or `_unit`."""

    role: str | None = None
    unit: str | None = None  # None where the header states none
    methods: tuple[str, ...] = ()
    obstacle: Obstacle | None = None  # why the column cannot be used as it stands
    timeless: bool = False  # a density with no temperature
    bare: bool = False  # a share such as "50 %" with nothing to say that it is distilled
    limit: int = 0  # 1 if the header quotes a limit, 2 if the column seems to hold one

    @property
    def input(self) -> str | None:
        return INPUT_OF.get(self.role or "")


@lru_cache(maxsize=8192)
def read_heading(text: str, context: str = "") -> Heading:
    """`context` is the heading that stands over this one and its neighbours."""
    own, above = fold(text[:_LONGEST]), fold(context[:_LONGEST])
    if not own:
        return Heading()
    topic = _topic(own)
    if topic is None and above and is_bare(own):
        own, above = f"{above} {own}", ""
        topic = _topic(own)
    if topic is None:
        if says("distillation", own) and says("method", own):
            return Heading("distillation_method")
        return Heading()
    test = "reported" if topic == "reported" else TEST_OF[INPUT_OF[topic]]
    if aspect := _aspect(own, topic):
        return Heading(f"{test}_{aspect}")
    decoys = ("any", "distillation" if topic in POINTS else topic)
    if any(pattern("decoys", key).search(own) for key in decoys):
        return Heading()
    related = says("distillation", above) if topic in POINTS else _topic(above) == topic
    if not related and (_topic(above) or says("distillation", above)):
        above = ""
    return describe(topic, own, above)


def is_bare(folded: str) -> bool:
    """Whether a text holds only units, methods, numbers and the like, and names nothing."""
    rest = split_units(split_designations(folded)[1])[1]
    for word in ("bound", "limit", "filler"):
        rest = pattern("words", word).sub(" ", rest)
    return not re.search(r"[^\W\d]", rest)


def _topic(folded: str) -> str | None:
    for topic in section("topics"):
        if pattern("topics", topic).search(folded):
            # "Volatility" is also the heading over a certificate's distillation.
            return (topic == "volatility" and _point(folded)) or topic
    return _point(folded)


def _point(folded: str) -> str | None:
    text = split_designations(folded)[1]
    distilled = says("distillation", folded)
    shares = set(_NAMED_POINT.findall(text))
    if shares or distilled or is_bare(folded) or pattern("topics", "volatility").search(text):
        shares.update(_SHARE.findall(text))
    if distilled and not shares and "%" not in text:
        shares.update(re.findall(rf"{_POINT}(?! ?°? ?[cf]\b)", text))
    is_difference = re.search(r"\d ?%? ?[-+/] ?t? ?(?:5|[1-9][058])(?![\d.,])", text)
    return f"t{shares.pop()}" if len(shares) == 1 and not is_difference else None


def _aspect(folded: str, topic: str) -> str | None:
    """Whether the column holds an input's method or unit, and not its value."""
    for aspect in ("method", "unit"):
        if topic not in POINTS and says(aspect, folded):
            rest = pattern("words", aspect).sub(" ", folded)
            rest = re.sub(rf"\w*(?:{pattern('topics', topic).pattern})\w*", " ", rest)
            named = (
                split_units(rest)[0]
                or re.search(r"\d", rest)
                or says("hplc", rest)
                or says("fia", rest)
            )
            if is_bare(rest) and not named:
                return aspect
    return None


def describe(topic: str, own: str, above: str = "") -> Heading:
    """The form and unit of a folded header that is known to be about `topic`."""
    methods, text = split_designations(own)
    methods_above, text_above = split_designations(above)
    methods = methods or methods_above
    units = split_units(text)[0]
    if units <= {"%", "% by volume"} and (topic in TEMPERATURES or "% by volume" not in units):
        units |= split_units(text_above)[0]
    limit = int(says("bound", text) or says("limit", text))
    if says("limit", text) and not re.search(
        rf"(?:{pattern('words', 'limit').pattern})\D{{0,12}}\d(?!0 ?%)", text
    ):
        limit = 2

    role, obstacle, timeless = topic, None, False
    if topic == "reported":
        units &= MEGAJOULES_IN.keys()
    elif topic in TEMPERATURES:
        units &= {"C", "F", "other", "unknown"}
        role = FORMS[topic][units == {"F"}]
    elif topic == "aromatics":
        hplc = is_hplc(own if methods != methods_above or says("hplc", own) else f"{own} {above}")
        role = FORMS[topic][bool(hplc)]
        obstacle = _aromatics_obstacle(units, set(methods), hplc)
        units &= {"% by volume", "other", "unknown", "mg/kg", "fraction", "fraction or %"}
    elif topic == "sulfur":
        units -= {"C", "F", "%"} if len(units) > 1 and "mg/kg" not in units else {"% by mass", "C"}
    else:
        role, obstacle, timeless = _density_form(topic, text, text_above, units)
        units -= {"C", "F", "% by mass", "% by volume"}
        if topic == "relative_density" and role != topic and not units:
            units = {"g/cm3"}  # against water at 4 °C

    if topic != "reported" and (len(units) > 1 or not units <= SHIFTS[role].keys()):
        obstacle, units = obstacle or Obstacle.UNCLEAR_UNIT, set()
    bare = topic in POINTS and not (
        says("distillation", f"{own} {above}") or _NAMED_POINT.search(text) or units
    )
    unit = units.pop() if len(units) == 1 else None
    return Heading(role, unit, methods, obstacle, timeless, bare, limit)


def _aromatics_obstacle(units: set[str], methods: set[str], hplc: bool | None) -> Obstacle | None:
    if {"% by mass", "% by volume"} <= units:
        if not (methods and methods <= BY_VOLUME):
            return Obstacle.BY_MASS if methods and methods <= BY_MASS else Obstacle.MASS_OR_VOLUME
    elif "% by mass" in units or ("% by volume" not in units and methods and methods <= BY_MASS):
        return Obstacle.BY_MASS
    return Obstacle.FIA_OR_HPLC if hplc is None else None


def _density_form(
    topic: str, text: str, above: str, units: set[str]
) -> tuple[str, Obstacle | None, bool]:
    """The form, any obstacle, and whether the temperature is left unsaid."""
    if topic == "api_gravity":
        return topic, None, False
    for source in (text, above):
        stated = [
            form
            for form, temperature in _DENSITY_FORMS.items()
            if re.search(rf"(?<!\d)(?<!\d[.,])(?:{temperature})(?![.,]?\d)", source)
        ]
        elsewhere = folded_pattern(r"(?:\bat|при|@) ?\d|^[^\W\d]+ ?\d\d\b|\d ?°|\d ?[cf]\b").search(
            source
        )
        if len(stated) > 1 or says("observed", source) or (elsewhere and not stated):
            return "density", Obstacle.OTHER_TEMPERATURE, False
        if stated:
            break
    relative = topic == "relative_density" or re.search(r"60 ?°?f? ?/ ?60", text)
    if relative and not units & {"kg/m3", "g/cm3"}:
        if stated == ["density_60f"] or not (stated or re.search("[а-я]", text)):
            return "relative_density", None, False
        if re.search(r"(15|20) ?°?c? ?/ ?\1", text):
            return "density", Obstacle.OTHER_TEMPERATURE, False
    if stated:
        return stated[0], None, False
    return "density", None if says("english_density", text) else Obstacle.NO_TEMPERATURE, True
