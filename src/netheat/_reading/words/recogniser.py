"""Which quantity a label names, and which of its words are left over."""

from typing import NamedTuple

from netheat._methods.catalog import POINTS, TEMPERATURES
from netheat._methods.constants import MEGAJOULES_IN, POSSIBLE
from netheat._reading.words.designations import MEASURED_BY, OF_OTHER_PROPERTIES
from netheat._reading.words.figures import incidental, is_compared, quoted, shares, temperatures
from netheat._reading.words.label import Label, Term, Terms
from netheat._reading.words.phrases import lists_under, says, says_only
from netheat._reading.words.units import SHIFTS

DENSITIES = ("density", "relative_density", "api_gravity")
# A label may use the words of these quantities too.
_AKIN = {
    "api_gravity": ("density", "relative_density"),
    "relative_density": ("density",),
    "distillation": ("volatility",),
}
_PER_CENT = {"%", "% by volume", "% by mass", "fraction or %"}
_SCALES = {"C", "F"}
_PLAIN = "filler method unit marks.mean marks.determination"
_WARMEST = POSSIBLE["density_temperature"][1]


class Account(NamedTuple):
    """Words as they are typed."""

    unknown: str = ""
    other: str = ""  # known to make the label something else
    limit: int = 0  # as in a Heading


def _lists_of(topic: str) -> str:
    return "distillation" if topic in POINTS else topic


def terms_of(label: Label, topic: str) -> Terms:
    own = _lists_of(topic)
    return label.terms(own, *_AKIN.get(own, ()))


def is_distilled(label: Label) -> bool:
    return says("quantity.distillation", label.text) or any(
        MEASURED_BY.get(method) == "distillation" for method in label.methods
    )


def named_topic(label: Label) -> str | None:
    """By a quantity's name, a distillation's share or a symbol. The first of the lists wins."""
    terms = label.terms()
    named = [name.partition(".")[2] for name in lists_under("quantity") if terms.have(name)]
    if named and named[0] not in ("volatility", "distillation"):
        # "Energy density, MJ/kg" is a code for the net heat.
        in_joules = any(term.units & MEGAJOULES_IN.keys() for term in terms)
        return None if named[0] == "density" and in_joules else named[0]
    # "Volatility" is also the heading over a certificate's distillation.
    topic = _point(label, distilled=bool(named) or is_distilled(label))
    return topic or ("volatility" if "volatility" in named else _abbreviated(label, "symbol"))


def coded_topic(label: Label) -> str | None:
    """By a code or a method's number, if every other word is known."""
    topics = {MEASURED_BY.get(method) for method in label.methods} - {"distillation"}
    topic = topics.pop() if len(topics) == 1 else None
    known = topic and not (any(account(label, topic)[:2]) or says("method", label.text))
    return _abbreviated(label, "code") or (topic if known else None)


def _point(label: Label, *, distilled: bool) -> str | None:
    terms = terms_of(label, POINTS[0])
    found = shares(terms, distilled=distilled)
    if len(set(found.values())) != 1 or any(is_compared(terms, at) for at in found):
        return None
    topic = f"t{next(iter(found.values())):.0f}"
    if distilled:
        return topic
    if any("point" in terms.at(at - 1).names for at in found):
        return None if says("other_property", account(label, topic).unknown) else topic
    return None if account(label, topic).unknown else topic


def _abbreviated(label: Label, section: str) -> str | None:
    terms = label.terms()
    units = {unit for term in terms for unit in term.units}
    for at, term in enumerate(terms):
        # Once folded, the English "at" is «АТ», the aniline point.
        common = "beside.any" in term.names and (at or term.text in ("at", "At"))
        lists = term.under("symbol") + term.under("code") * (section == "code")
        for topic in () if common else lists:
            figures = [each.figure for each in terms if each.figure is not None]
            stated = temperatures(terms, of_density=True).values() if topic == "density" else ()
            tempered = any(degrees < _WARMEST for degrees in stated)
            # With no unit, S2 is a sample and D a column; but DEN15 is a density.
            if not (units or tempered) and (figures or says("needs_unit", term.key)):
                continue
            unknown, other, _ = account(label, topic)
            in_its_unit = units & (MEGAJOULES_IN if topic == "reported" else SHIFTS[topic]).keys()
            if section == "symbol" and units - _SCALES:
                # In "S, ppm (feed)" the unit bears the symbol out.
                fits = bool(in_its_unit) and not (at and (unknown or other))
            else:
                fits = not (unknown or other)
            if fits:
                return topic
    return None


def account(label: Label, topic: str) -> Account:
    """Every word, figure and unit must be one that this quantity may have."""
    own, terms = _lists_of(topic), terms_of(label, topic)
    measured = shares(terms, distilled=True) if topic in POINTS else {}
    if topic in (*DENSITIES, "reported"):
        measured = temperatures(terms, of_density=True)
        # The water of "20/4 °C".
        measured |= {at: 0 for at in range(len(terms)) if terms[at].figure == 4 and measured}
    explained = {*_ranges(terms, topic), *measured, *incidental(terms)}
    kinds = ["" if at in explained else _kind(terms, at, own, measured) for at in range(len(terms))]
    weak = _is_weakly_named(label, terms, topic)
    for at, term in enumerate(terms):
        exposed = weak or (topic in TEMPERATURES and _owns_a_temperature(terms, at))
        if exposed and at not in explained and _is_circumstance(term):
            kinds[at] = kinds[at] or "unknown"
    foreign = [] if says("total", label.text) else _foreign_methods(label, own)
    limits = [
        at
        for at, term in enumerate(terms)
        # The "maximum aniline point" is a way to measure it.
        if "limit" in term.names and not term.under("beside")
    ]
    figured = any(quoted(terms, at, measured) for at in limits)
    return Account(
        _runs(terms, [kind == "unknown" for kind in kinds]),
        _runs(terms, [kind == "other" for kind in kinds]) or ", ".join(foreign),
        2 if limits and not figured else int(bool(limits) or terms.have("bound")),
    )


def _is_weakly_named(label: Label, terms: Terms, topic: str) -> bool:
    """Aniline is also a reagent, and "50 %" may be a tank's level: they take few other words."""
    if topic == "aniline_point":
        return not (label.methods or says("aniline_point", label.text))
    if topic not in POINTS or is_distilled(label) or terms.have("quantity.volatility"):
        return False
    leads = (terms.at(at - 1) for at in shares(terms, distilled=False))
    return not any("point" in lead.names and "at" not in lead.names for lead in leads)


def _owns_a_temperature(terms: Terms, at: int) -> bool:
    """As in "tank temperature" or «температура аппарата»."""
    word, last = (at + 1, at + 1) if terms[at].text.isascii() else (at - 1, at)
    return terms.at(last).gap == " " and says("temperature", terms.at(word).key)


def _is_circumstance(term: Term) -> bool:
    """A place, party, instrument or event, which any quantity may have beside it."""
    general = term.under("beside") == ["any"] or term.names & {"linking", "passed"}
    return bool(general) and not says_only(_PLAIN, term.key)


def _ranges(terms: Terms, topic: str) -> list[int]:
    """ "(775-840)" after a density is its specification."""
    low, high = POSSIBLE["density"]
    fit = [topic == "density" and low <= (term.figure or 0) <= high for term in terms]
    ends = [at for at in range(1, len(terms)) if fit[at - 1] and fit[at] and "-" in terms[at].gap]
    return [*ends, *(at - 1 for at in ends)]


def _kind(terms: Terms, at: int, quantity: str, measured: dict[int, float]) -> str:
    term, last = terms[at], at == len(terms) - 1
    if "other.any" in term.names or f"other.{quantity}" in term.names:
        return "other"
    if (last and at and "ending" in term.names) or (not at and "opening" in term.names):
        return "other"
    if "counted" in term.names and not quoted(terms, at):
        return "other"
    if any(map(term.under, ("quantity", "symbol", "code", "beside"))):
        return ""
    # "Before discharge" is a place; "sulfur before" and "sulfur on filter" are not.
    if "linking" in term.names:
        return "" if terms.at(at + 1).names & {"beside.any", "passed"} else "unknown"
    if "passed" in term.names:
        return "" if terms.at(at - 1).names & {"linking", "passed", "at"} else "unknown"
    if term.units or term.under("unit"):
        return "" if _may_have(quantity, terms, at, measured) else "unknown"
    if not term.names.isdisjoint(("limit", "bound", "counted", "maker")) or term.key in "/=<>@":
        return ""
    numbers = "named" in term.names and terms.at(at + 1).figure is not None
    return "" if numbers or ("degrees" in term.names and quantity != "sulfur") else "unknown"


def _may_have(quantity: str, terms: Terms, at: int, measured: dict[int, float]) -> bool:
    """A unit that only cannot be converted is the heading's obstacle, and not left over."""
    units = terms[at].units
    if quantity in ("aromatics", "sulfur"):
        return not units & _SCALES
    if quantity in DENSITIES:
        return not units & {"% by volume", "% by mass"}
    if quantity == "reported" or (units and units <= {*_SCALES, "other", "unknown"}):
        return True
    # "Recovered at T50, %" is a share.
    is_share = at == len(terms) - 1 and "," in terms[at].gap and at - 2 not in measured
    in_degrees = any(term.units & _SCALES for term in terms)
    return quantity == "distillation" and units <= _PER_CENT and (in_degrees or not is_share)


def _foreign_methods(label: Label, quantity: str) -> list[str]:
    """Sulfur by ASTM D3227 is mercaptan sulfur. A method that is unknown gets a notice later."""
    akin = DENSITIES if quantity in DENSITIES else (quantity,)
    if any(MEASURED_BY.get(method) in akin for method in label.methods):
        return []
    return [method for method in label.methods if OF_OTHER_PROPERTIES.get(method) == quantity]


def _runs(terms: Terms, chosen: list[bool]) -> str:
    """The chosen terms as typed, each run with the preposition that leads it: «в сырье»."""
    text = ""
    for at, term in enumerate(terms):
        before = terms.at(at - 1)
        if chosen[at] and at and chosen[at - 1] and not term.after_method:
            text += term.gap + term.text
        elif chosen[at]:
            text += ", " * bool(text) + f"{before.text} " * _leads(before, term) + term.text
    return text


def _leads(before: Term, term: Term) -> bool:
    return term.gap == " " and says("preposition", before.key) and " " not in before.key
