"""Adds to a screened sample what a report knows of it: details, test methods, unit and caution."""

import re
from dataclasses import replace

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._reading.words.designations import BY_VOLUME, designations, is_hplc
from netheat._reading.words.tokens import fold
from netheat._reports.protocol.conformity import withhold_if_unsafe
from netheat._reports.protocol.paperwork import Paperwork
from netheat._screening.collect import detail
from netheat._screening.options import Options
from netheat._screening.sample import Measured, Sample

# An issuer's initials and a number, as in «МВИ 12-2020», "DIN 51757" or "GB/T 1884".
_DESIGNATION = re.compile(r"\b(?:[A-ZА-ЯЁ]{2,}[\sA-ZА-ЯЁ/№.-]{0,12}|[A-ZА-ЯЁ]-)\d")


def given_details(paperwork: Paperwork, options: Options) -> dict[str, object]:
    """What the user gave for all the samples, by role."""
    return {
        role: detail(role, text, options.reading.date_order)
        for role, text in paperwork.given_details().items()
    }


def complete(sample: Sample, paperwork: Paperwork, options: Options) -> None:
    given = given_details(paperwork, options)
    own_name = {"sample": given["sample"]} if "sample" in given and not sample.named else {}
    sample.details = given | sample.details | own_name
    sample.measured = [_with_method(measured, paperwork) for measured in sample.measured]
    sample.heat_unit = paperwork.heat_unit or paperwork.lab.heat_unit
    if options.limits:
        withhold_if_unsafe(sample)


def is_designation(text: str) -> bool:
    """A cell beside a value may hold anything, and only this may be cited as its test method."""
    return bool(designations(text) or _DESIGNATION.search(text))


def _with_method(measured: Measured, paperwork: Paperwork) -> Measured:
    if is_designation(measured.method):
        unwrapped = re.sub(r"-\s*\n\s*", "-", measured.method)
        return replace(measured, method=" ".join(unwrapped.split()))
    by_hplc = measured.form == "aromatics_hplc"
    key = measured.form if by_hplc else measured.test
    given = paperwork.test_methods.get(key) or paperwork.test_methods.get(measured.test)
    method = given or paperwork.lab.methods.get(key, "")
    names_fia = BY_VOLUME & set(designations(method))
    contradicts = names_fia if by_hplc else is_hplc(fold(method)) is not False
    if measured.test == "aromatics" and contradicts:
        raise NetheatError(
            Message(
                "the test method {method} does not fit the input {name}: aromatics by HPLC are "
                "aromatics_hplc, and take a factor. Correct the method, or the input's name",
                method=quoted(method),
                name=measured.form,
            )
        )
    return replace(measured, method=method)
