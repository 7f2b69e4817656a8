"""What a run's totals say about the fleet, for every door to show."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import polars as pl

from netheat._i18n import Message, joined, located
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import FORMULAS
from netheat._questions import Question, Setting
from netheat._screening.findings.finding import Finding, group_words, signed
from netheat._screening.findings.scores import Score, score_groups
from netheat._screening.limits import Limit
from netheat._screening.options import Options
from netheat._screening.totals.calorimeter import MOST_DIFFERENCE, Bias, bias_of
from netheat._screening.totals.fleet import Fleet
from netheat._screening.totals.tally import COUNT_LABELS, Totals
from netheat._screening.totals.worth import group_worth
from netheat._screening.verdict import guard_band
from netheat._version import __version__

_GROUPS_NAMED = 5


def three_places(value: float | None) -> Decimal | None:
    return None if value is None or value != value else Decimal(f"{value:z.3f}")


@dataclass
class Summary:
    totals: Totals
    options: Options
    sources: Sequence[str]
    group_by: Sequence[str] = ()
    notices: Sequence[Message] = ()
    refused: Sequence[Message] = ()

    @property
    def fleet(self) -> Fleet:
        return self.totals.fleet or Fleet()

    @property
    def grouping(self) -> str:
        return " / ".join(self.group_by)

    @cached_property
    def scores(self) -> list[Score]:
        """The riskiest group first. A fleet with no groups has one score."""
        return score_groups(self.fleet, self.options.limits.known if self.options.limits else ())

    @cached_property
    def worth(self) -> pl.DataFrame:
        """A row for each score. Its `rank` is by the cost of energy, or else by MJ/L."""
        worth = pl.concat(group_worth(self.fleet, [each.group for each in self.scores]))
        by = pl.col("cost_per_gj") if worth["cost_per_gj"].count() else -pl.col("energy_density")
        return worth.with_columns(rank=by.rank("min").cast(pl.Int64))

    @cached_property
    def findings(self) -> list[Finding]:
        """The worst first."""
        found = (each for score in self.scores for each in score.findings)
        return sorted(found, key=lambda each: each.rank)

    @cached_property
    def bias(self) -> Bias | None:
        return bias_of(self.fleet.calorimeter)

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
        return [*dict.fromkeys(caveats), *self._guarded_rule(), alone] if self.limits else []

    def _guarded_rule(self) -> list[Message]:
        guarded = [each.guarded(self.options.decision_rule) for each in self.limits]
        if not any(guarded):
            return []
        from netheat._reports.protocol.conformity import guarded_rule

        bands = (
            Message(
                "{value} {unit} by {method}",
                value=guard_band(formula, self.options.uncertainty).value,
                unit=UNIT_NAMES[formula.unit],
                method=formula.standard.upper(),
            )
            for key, formula in FORMULAS.items()
            if (key, 0) in self.fleet.ranges
        )
        rule = guarded_rule(joined(bands, "; "))
        names = joined(each.id for each, has in zip(self.limits, guarded, strict=True) if has)
        return [rule if all(guarded) else located(names, rule)]

    def not_examined(self) -> list[Message]:
        """What could not be looked for, so that its absence is no assurance."""
        lacking = {
            Question(
                "no-certificates",
                Message("No certificate's net heat was compared"),
                Setting("columns", key="reported"),
            ): "compared" not in self.fleet.cells.columns,
            Question(
                "no-dates", Message("No dates were read"), Setting("columns", key="sampled")
            ): not self.fleet.span(),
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

    def closing(self) -> list[Message]:
        """What follows the findings: the troubled rows that none of them accounts for."""
        open_ = [each for each in self.scores if all(one.harmless for one in each.findings)]
        troubles = []
        for name in ("failed", "disagree", "beyond_repeatability"):
            having = sorted(
                (each for each in open_ if each.counts[name]), key=lambda each: -each.counts[name]
            )
            count: object = sum(each.counts[name] for each in having)
            if self.group_by:
                named = [
                    located(group_words(each.group), each.counts[name])
                    for each in having[:_GROUPS_NAMED]
                ]
                where = joined([*named, *["…"] * (len(having) > len(named))])
                count = Message("{name} ({label})", name=count, label=where)
            troubles += [located(COUNT_LABELS[name], count)] * bool(having)
        if troubles:
            lead = Message("Some rows need attention, though no common cause was found")
            return [joined([joined([lead, *troubles], ". "), ""], ".")]
        return [] if self.findings else [Message("No findings.")]

    def calorimeter(self) -> list[Message]:
        if not (bias := self.bias):
            return []
        mean, sd, low, high = map(three_places, bias[1:5])
        lines = []
        if mean is not None:
            lines.append(
                Message(
                    "Measured in a calorimeter: {count}. Our result minus the measured one is "
                    "{mean} MJ/kg on average.",
                    count=bias.rows,
                    mean=signed(mean),
                )
            )
        if low is not None and high is not None:
            lines.append(
                Message(
                    "Its 95 % confidence interval is from {low} to {high}, and the differences "
                    "have a standard deviation of {sd} MJ/kg.",
                    low=signed(low),
                    high=signed(high),
                    sd=sd,
                )
            )
        if bias.left_out:
            lines.append(
                Message(
                    "Calorimetric results that are left out, as more than {most} MJ/kg away: "
                    "{count}. Check whether they are gross heats.",
                    most=MOST_DIFFERENCE,
                    count=bias.left_out,
                )
            )
        return lines
