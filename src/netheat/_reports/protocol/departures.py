"""Where a sample departs from the edition that its report cites."""

from collections.abc import Iterator, Mapping

from netheat._i18n import Message, joined, quoted
from netheat._methods.editions import Edition
from netheat._reading.words.designations import designations
from netheat._reading.words.tokens import fold
from netheat._screening.fuels import grade_key, is_aviation_fuel
from netheat._screening.input_methods import unlisted
from netheat._screening.limits import built_in
from netheat._screening.sample import Sample


def method_remarks(
    sample: Sample, edition: Edition, verifications: Mapping[str, str]
) -> Iterator[Message]:
    """`verifications` are the lab's own records, by method."""
    records = {name: record for each, record in verifications.items() for name in _names(each)}
    for measured in sample.measured:
        stated = designations(measured.method) or tuple(filter(None, [measured.method]))
        admitted = edition.admitted(measured.test)
        if remark := unlisted(measured.test, stated, admitted, edition.designation):
            verified = [
                Message("The laboratory has verified its use: {record}.", record=record.rstrip("."))
                for name in _names(measured.method)
                if (record := records.get(name))
            ]
            yield joined([joined([remark, "."], ""), *verified[:1]], " ")


def _names(method: str) -> tuple[str, ...]:
    return designations(method) or (fold(method),)


def scope_remark(fuel: str, edition: Edition) -> Message | None:
    """D3338 is for any aviation fuel (§1.1), and D4529 only for those that it lists."""
    listed = edition.fuels
    known = [limit for limit in built_in() if limit.is_named(fuel)]
    documents = {*designations(fuel), *(limit.document for limit in known)}
    if (
        not grade_key(fuel)
        or (edition.method == "d3338" and is_aviation_fuel(fuel))
        or grade_key(fuel) in map(grade_key, listed.grades)
        or documents.intersection(listed.specifications)
    ):
        return None
    return Message(
        "The fuel {fuel} is not among the aviation fuels named in the scope of {edition}.",
        fuel=quoted(fuel),
        edition=edition.designation,
    )
