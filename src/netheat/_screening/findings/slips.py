"""Numbers that stand under the wrong unit."""

from decimal import Decimal

from netheat._i18n import Message
from netheat._methods.arrays import Mask
from netheat._methods.catalog import UNIT_NAMES
from netheat._screening.audit import UNITS
from netheat._screening.findings.finding import Finding, Period, months_of
from netheat._screening.totals.ledger import Series


def reported_in_other_unit(series: Series) -> list[Finding]:
    findings = []
    for unit in UNITS:
        hits = series[f"in_{unit}"]
        months = months_of(hits, series["rows"], lambda _: True)
        if months.any():
            what = Message(
                "the certificates' net heat is in {unit}, though it is labelled with another unit",
                unit=UNIT_NAMES[unit],
            )
            ask = Message("ask for the values in the stated unit")
            period = Period.of(series, f"in_{unit}", months)
            rows = int(hits[months].sum())
            findings.append(Finding("reported-in-other-unit", rows, period, what, ask, unit=unit))
    return findings


def sulfur_in_ppm(series: Series) -> list[Finding]:
    hits, least, greatest = series["ppm"], series["ppm_least"], series["ppm_greatest"]

    def holds(months: Mask) -> bool:
        """With no certificates to tell: a sour cut has up to 1 %, and 999 may mean "not tested"."""
        count, checked = hits[months].sum(), series["ppm_checked"][months].sum()
        if checked * 2 >= count:
            return bool(series["ppm_confirmed"][months].sum() * 2 >= checked)
        varies = least[months].min() < greatest[months].max()
        return bool(varies and series["ppm_up_to_1"][months].sum() * 2 < count)

    months = months_of(hits, series["rows"], holds)
    if not months.any():
        return []
    low, high = (
        Decimal(int(value)) / 100 for value in (least[months].min(), greatest[months].max())
    )
    what = Message(
        "sulfur from {low} to {high} is in mg/kg (ppm), though its column is in per cent",
        low=low,
        high=high,
    )
    if failed := int(series["ppm_failed"][months].sum()):
        what = Message("{what}, which alone makes {count} of them fail", what=what, count=failed)
    return [
        Finding(
            "sulfur-in-ppm",
            int(hits[months].sum()),
            Period.of(series, "ppm", months),
            what,
            Message("ask for sulfur in % by mass, and screen these rows again"),
            details={"least": low, "greatest": high, "failed": failed},
        )
    ]
