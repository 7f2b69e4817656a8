"""What a run's totals say about the fleet, for every door to show."""

import datetime
import json
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from netheat._i18n import Message, Translator, joined
from netheat._methods.constants import PLACES
from netheat._questions import Question, Setting
from netheat._screening.findings.finding import Finding
from netheat._screening.findings.scores import Score, score_groups
from netheat._screening.limits import Limit
from netheat._screening.options import Options
from netheat._screening.totals.fleet import UNDATED
from netheat._screening.totals.tally import Totals
from netheat._version import __version__

SUMMARY_FORMAT = 1
NO_FINDINGS = Message("No findings.")


@dataclass
class Summary:
    totals: Totals
    options: Options
    sources: Sequence[str]
    group_by: str | None = None
    notices: Sequence[Message] = ()
    refused: Sequence[Message] = ()

    @cached_property
    def scores(self) -> list[Score]:
        """The riskiest group first. A fleet with no groups has one score."""
        limits = self.options.limits
        return score_groups(self.totals.fleet.cells, limits.known if limits else ())

    @cached_property
    def findings(self) -> list[Finding]:
        """The worst first."""
        found = (each for score in self.scores for each in score.findings)
        return sorted(found, key=lambda each: each.rank)

    @property
    def counts(self) -> list[tuple[Message, int]]:
        return self.totals.tally.shown_counts()

    @property
    def limits(self) -> list[Limit]:
        limits = self.options.limits
        return [limits.known[at] for at in sorted(self.totals.tally.limits)] if limits else []

    def origin(self) -> Message:
        return Message(
            "Files ({count}): {names}. Estimates by netheat {version}.",
            count=len(self.sources),
            names=joined([*self.sources[:5], *["…"] * (len(self.sources) > 5)]),
            version=__version__,
        )

    def caveats(self) -> list[Message]:
        alone = Message("Verdicts concern the net heat of combustion alone.")
        caveats = [each for limit in self.limits for each in limit.caveats()]
        return [*dict.fromkeys(caveats), alone] if self.limits else []

    def not_examined(self) -> list[Message]:
        """What could not be looked for, so that its absence is no assurance."""
        cells = self.totals.fleet.cells
        lacking = {
            Question(
                "no-certificates",
                Message("No certificate's net heat was compared"),
                Setting("columns", key="reported"),
            ): "compared" not in cells.columns,
            Question(
                "no-dates", Message("No dates were read"), Setting("columns", key="sampled")
            ): all(cell.month == UNDATED for cell in cells.places),
            Question(
                "no-limit", Message("No limit was given to look for a drift to"), Setting("spec")
            ): not self.options.limits,
        }
        return [joined([each, ""], ".") for each, lacks in lacking.items() if lacks]

    def left_out(self) -> list[Message]:
        return [Message("Left out: {text}", text=each) for each in self.refused]

    def sentences(self, most: int) -> list[Message]:
        more = len(self.findings) - most
        rest = Message("And {count} more, which a summary in JSON lists.", count=more)
        return [each.message for each in self.findings[:most]] + [rest] * (more > 0)

    def as_json(self) -> str:
        tally, translate = self.totals.tally, self.options.translate
        content = {
            "format": SUMMARY_FORMAT,
            "netheat": __version__,
            "sources": list(self.sources),
            "group_by": self.group_by,
            "counts": dict(sorted(tally.counts.items())),
            "findings": [finding_data(each, translate) for each in self.findings],
            "groups": list(map(_score_data, self.scores)),
            "net_heat": {
                unit: tally.spread(unit)._asdict() for unit in PLACES if unit in tally.histograms
            },
            "limits": [{"id": each.id, "minimum": each.minimum} for each in self.limits],
            "not_examined": list(map(translate, self.not_examined())),
            "caveats": list(map(translate, self.caveats())),
            "notices": list(map(translate, self.notices)),
            "refused": list(map(translate, self.refused)),
        }
        return (
            json.dumps(content, ensure_ascii=False, indent=2, default=_plain, allow_nan=False)
            + "\n"
        )


def _plain(value: object) -> object:
    if isinstance(value, Decimal):
        return int(value) if value.as_tuple().exponent == 0 else float(value)
    return value.isoformat() if isinstance(value, datetime.date) else value


def finding_data(finding: Finding, translate: Translator) -> dict[str, Any]:
    return {
        "code": finding.code,
        "group": finding.group,
        "rows": finding.rows,
        "rows_estimated": finding.estimated,
        "since": _plain(finding.period.since),
        "until": _plain(finding.period.until),
        "size": _plain(finding.size),
        "unit": finding.unit,
        **{name: _plain(value) for name, value in finding.details.items()},
        "message": translate(finding.message),
    }


def _score_data(score: Score) -> dict[str, Any]:
    return {
        "group": score.group,
        "rows": score.rows,
        **score.counts,
        "copies": score.copies,
        "unit": score.unit,
        **score.figures,
        "findings": [each.code for each in score.findings],
    }
