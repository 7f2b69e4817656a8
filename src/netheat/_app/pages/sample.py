"""One sample, typed in."""

from contextlib import suppress
from dataclasses import replace

from flask import Blueprint, render_template, request

from netheat._app import choices, issuing, paperwork, view
from netheat._errors import NetheatError
from netheat._i18n import Message, joined
from netheat._jobs import register
from netheat._jobs.calc import CalcOutcome, CalcRequest, calc
from netheat._jobs.report import ReportRequest
from netheat._methods.catalog import (
    FORMS,
    LABELS,
    METHODS,
    OPTIONAL,
    TEMPERATURES,
    UNIT_NAMES,
    UNITS,
)
from netheat._reports.protocol.forecast import forecast
from netheat._reports.protocol.paperwork import Paperwork
from netheat._reports.protocol.result_text import result_lines
from netheat._reports.protocol.working import working
from netheat._screening.options import Options

pages = Blueprint("sample", __name__)

# A field for each input. Beside those with several forms stands a list of them.
_FIELDS = ("aromatics", "aniline_point", "density", "t10", "t50", "t90", OPTIONAL)
_OBSERVED, _TEMPERATURE = "density_observed", "density_temperature"


@pages.get("/")
def page() -> str:
    listed = {
        name: {form: joined([LABELS[form], UNITS[form]]) for form in FORMS[name]}
        for name in ("aromatics", "density")
    }
    check_due = False
    with suppress(NetheatError):  # the register's own page says what is wrong with it
        check_due = register.check_due(view.register())
    return render_template(
        "sample.html",
        check_due=check_due,
        fields={
            name: LABELS[name] if name in TEMPERATURES else joined([LABELS[name], UNITS[name]])
            for name in _FIELDS
        },
        used_by={
            name: " ".join(key for key, each in METHODS.items() if name in each.inputs)
            for name in _FIELDS
        },
        listed=listed,
        temperature=joined([LABELS[_TEMPERATURE], UNITS[_TEMPERATURE]]),
        scales={"": UNITS["t10"], "_f": UNITS["t10_f"]},
        methods={name: each.title for name, each in METHODS.items()},
        choices=choices,
        limits=choices.limit_choices(),
        paper=paperwork.form_values(),
    )


def _forms() -> dict[str, str]:
    """By field, the form that it is typed in."""
    form, method = request.form, METHODS[request.form["method"]]
    forms = {
        name: name + form.get("scale", "")
        if name in TEMPERATURES
        else form.get(f"{name}.form", name)
        for name in _FIELDS
        if name in method.inputs
    }
    return forms | {_TEMPERATURE: _TEMPERATURE} if forms["density"] == _OBSERVED else forms


def _calculate() -> tuple[CalcOutcome, Options]:
    options = choices.options_of(request.form)
    typed = {form: request.form.get(name, "") for name, form in _forms().items()}
    return calc(CalcRequest(typed, options)), options


@pages.post("/sample")
def result() -> str:
    outcome, options = _calculate()
    form, forms, lab = request.form, _forms(), choices.lab()
    sample = replace(outcome.sample, heat_unit=form.get("heat_unit") or lab.heat_unit)
    done = sample.net_heat is not None and not outcome.refusal
    return render_template(
        "result.html",
        sample=sample,
        unit=UNIT_NAMES[sample.unit],
        lines=result_lines(sample) if done else [],
        steps=working(sample) if done else [],
        notices=[each for each in outcome.notices if each not in choices.cautions(options)],
        faults={name: outcome.faults.get(forms.get(name, "")) for name in (*_FIELDS, _TEMPERATURE)},
        empty=[
            LABELS[typed_as]
            for name, typed_as in forms.items()
            if name != OPTIONAL and not form.get(name, "").strip()
        ],
        warning=paperwork.number_warning(),
        forecast=forecast(sample, options, lab, sample.heat_unit, paperwork.typed_details()),
    )


@pages.post("/sample/report")
def report() -> str:
    def requested(paper: Paperwork) -> ReportRequest:
        outcome, options = _calculate()
        if outcome.refusal or outcome.sample.net_heat is None:
            raise NetheatError(Message("there is no result yet; fill in or correct the inputs"))
        return ReportRequest(options, paper, typed=outcome.sample)

    return issuing.issue(requested)
