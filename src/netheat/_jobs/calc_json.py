"""The calc job for other programs: its answer as data, and a line of JSON as its inputs."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from netheat._errors import NetheatError, message_of, unknown
from netheat._i18n import Message, quoted
from netheat._jobs.calc import CalcOutcome, CalcRequest, calc
from netheat._jobs.outcome import Status
from netheat._methods.catalog import GLOSSARY
from netheat._methods.flags import flag_names
from netheat._reports.protocol.working import working
from netheat._screening.options import Options
from netheat._version import __version__

LONGEST_LINE = 1 << 16  # bytes
_ECHOED = ("id", "sample")  # the caller's own, which come back as they were
_NOT_AN_OBJECT = Message(
    "the line is not a JSON object in UTF-8; write the inputs as {example}",
    example='{"aniline_point": 58.5, "density": 795.5}',
)


@dataclass(frozen=True)
class Answers:
    """Every answer of one run has the same keys, whatever became of its sample."""

    options: Options
    editions: Mapping[str, str]  # ids, by method
    explain: bool = False
    heat_unit: str | None = None  # of the working

    def of(self, outcome: CalcOutcome) -> dict[str, object]:
        sample, translate = outcome.sample, self.options.translate

        def number(value: Decimal | float | None) -> float | None:
            return None if value is None else float(value) if sample.formula.places else int(value)

        answer = self._without_result(outcome.refusal or sample.problem) | {
            "method": sample.formula.method,
            "flags": flag_names(sample.flags),
            "edition": self.editions[sample.formula.standard],
            "notices": [translate(each) for each in outcome.notices],
        }
        if outcome.refusal or sample.net_heat is None:
            return answer
        answer |= {
            "net_heat": number(sample.net_heat),
            "sulfur_free": number(sample.sulfur_free),
            "volumetric": number(sample.volumetric),
            "unit": sample.formula.unit,
        }
        if verdict := sample.verdict:
            caveats = [translate(each) for each in verdict.limit.caveats()]
            answer |= {
                "verdict": verdict.code,
                "margin": number(verdict.margin),
                "caveats": caveats,
            }
        if sample.uncertainty:
            answer["uncertainty"] = number(sample.uncertainty.value)
        if self.explain:
            shown = replace(sample, heat_unit=self.heat_unit or sample.heat_unit)
            answer["working"] = [translate(step.text) for step in working(shown)]
        return answer

    def to_line(self, line: bytes) -> tuple[dict[str, object], Status]:
        """A bad line is answered as an unusable sample is, so that the run goes on."""
        echoed: dict[str, object] = {}
        try:
            given = _object_of(line)
            echoed = {
                key: given.pop(key) for key in _ECHOED if isinstance(given.get(key), str | int)
            }
            outcome = calc(CalcRequest(_inputs(given), self.options))
        except NetheatError as error:
            return echoed | self._without_result(message_of(error)), Status.ATTENTION
        return echoed | self.of(outcome), min(outcome.status, Status.ATTENTION)

    def _without_result(self, problem: object) -> dict[str, object]:
        return {
            **dict.fromkeys(("method", "net_heat", "sulfur_free", "volumetric", "unit")),
            "flags": "",
            "problem": self.options.translate(problem) if problem else None,
            **({"verdict": None, "margin": None, "caveats": []} if self.options.limits else {}),
            **({"uncertainty": None} if self.options.states_uncertainty else {}),
            "notices": [],
            "edition": None,
            "version": __version__,
        }


def _object_of(line: bytes) -> dict[str, Any]:
    """Numbers keep their digits."""
    if len(line) > LONGEST_LINE:
        raise NetheatError(_NOT_AN_OBJECT)
    try:
        given = json.loads(
            line.decode("utf-8-sig"),
            parse_float=Decimal,
            parse_constant=str,
            object_pairs_hook=_once,
        )
    except NetheatError:
        raise
    except (ValueError, ArithmeticError, RecursionError):
        given = None
    if not isinstance(given, dict):
        raise NetheatError(_NOT_AN_OBJECT)
    return given


def _once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(key, value) != value:
            raise NetheatError(Message("{name} has two values; give one", name=quoted(key)))
    return found


def _inputs(given: Mapping[str, Any]) -> dict[str, str]:
    """A misspelt key is refused: without its sulfur, say, a result would only look right."""
    inputs = {}
    for key, value in given.items():
        if key not in (*GLOSSARY, *_ECHOED):
            raise NetheatError(
                unknown(Message("unknown key {name}", name=quoted(key)), key, GLOSSARY)
            )
        if value is None:
            continue
        if key in _ECHOED or type(value) not in (str, int, Decimal):
            kind = (
                Message("a whole number or a text")
                if key in _ECHOED
                else Message("a number or a text")
            )
            raise NetheatError(Message("{name} must be {kind}", name=key, kind=kind))
        plain = isinstance(value, Decimal) and abs(value.adjusted()) < 30
        inputs[key] = f"{value:f}" if plain else str(value)
    return inputs
