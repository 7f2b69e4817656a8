"""The agree job: two results against the method's repeatability and reproducibility."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._jobs.outcome import Outcome, Status
from netheat._methods.constants import ANY_NET_HEAT, BTU_LB, MEGAJOULES_IN, MJ_KG, Formula
from netheat._methods.precision import agree as agrees
from netheat._methods.precision import formula_of
from netheat._methods.reference import to_decimal
from netheat._reading.cells.cell import read_net_heat


@dataclass(frozen=True)
class AgreeRequest:
    first: str  # as typed; the unit follows from the size, if it is not written
    second: str
    method: str
    within: str = "R"  # the limit that decides the status


@dataclass(kw_only=True)
class AgreeOutcome(Outcome):
    formula: Formula
    difference: Decimal  # in the formula's unit, without a sign
    within: dict[str, bool]  # by "r" and "R"


def agree(request: AgreeRequest) -> AgreeOutcome:
    (first, unit), (second, other_unit) = map(_result, (request.first, request.second))
    if unit != other_unit:
        raise NetheatError(
            Message("one result is in Btu/lb and the other is not; give both in one unit system")
        )
    if unit == BTU_LB and request.method != "d3338":
        raise NetheatError(Message("D4529 has no inch-pound formula; give the results in MJ/kg"))
    formula = formula_of(request.method, unit)
    within = {
        "r": agrees(float(first), float(second), method=request.method, within="r", unit=unit),
        "R": agrees(float(first), float(second), method=request.method, within="R", unit=unit),
    }
    difference = abs(first - second).normalize()
    places = max(formula.places, -int(difference.as_tuple().exponent))
    return AgreeOutcome(
        status=Status.of({"disagree": not within[request.within]}),
        notices=_cautions(formula, first, second),
        formula=formula,
        difference=to_decimal(Fraction(difference), places),
        within=within,
    )


def _result(text: str) -> tuple[Decimal, str]:
    """In MJ/kg, unless it is in Btu/lb: that is another method, with its own limits."""
    value, unit = read_net_heat(text, None) or (Decimal(0), MJ_KG)
    megajoules = value * MEGAJOULES_IN[unit]
    if not ANY_NET_HEAT.holds(megajoules):
        raise NetheatError(
            Message(
                "{text} is not a net heat of a fuel; write it as 43.378, or 18649 for Btu/lb",
                text=quoted(text),
            )
        )
    return (value, unit) if unit == BTU_LB else (megajoules, MJ_KG)


def _cautions(formula: Formula, *results: Decimal) -> list[Message]:
    limits = formula.precision_range
    if limits is None or all(map(limits.holds, results)):
        return []
    return [Message("D3338 states no precision outside {low} to {high}", **limits._asdict())]
