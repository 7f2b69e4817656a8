"""The choices of method and limit, which the form for one sample and that for a file share."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from flask import g

from netheat._app import view
from netheat._errors import NetheatError
from netheat._files.settings import Key
from netheat._i18n import Message, joined
from netheat._jobs.settings import stored_limits
from netheat._methods.catalog import METHOD_NAMES, UNIT_NAMES
from netheat._screening.limits import DECISION_RULES, Limit, Limits, built_in
from netheat._screening.options import Options, choose_options
from netheat._store.lab import Lab

METHODS = {"auto": Message("By the inputs that are given"), **METHOD_NAMES}
ROUNDINGS = {"half-up": Message("half up"), "half-even": Message("half to even")}
UNIT_SYSTEMS = {
    "auto": Message("By the inputs that are given"),
    "si": UNIT_NAMES["MJ/kg"],
    "inch-pound": UNIT_NAMES["Btu/lb"],
}
# By the argument of `choose_options`.
ABOUT_RESULT = {
    "uncertainty": Key(
        Message("Expanded uncertainty U, k = 2"),
        hint=Message(
            "In MJ/kg, or R to derive it from the reproducibility. If empty, as in the profile."
        ),
    ),
    "decision_rule": Key(
        Message("Decision rule"), choices={"": Message("As the limit says"), **DECISION_RULES}
    ),
    "units": Key(Message("Result in"), choices=UNIT_SYSTEMS),
    "rounding": Key(Message("Ties are rounded"), choices=ROUNDINGS),
}
CHOICES = {"method": Key(Message("Method"), choices=METHODS), **ABOUT_RESULT}
OF_COLUMNS = ("spec_column", "quantity", "cost")
SWITCHES = ("energy", "with_sources")


def _known(own: Sequence[Limit]) -> dict[str, Limit]:
    key = view.state().own_limits.key
    return {key(each.id): each for each in own} | {each.id: each for each in built_in()}


def limit_choices() -> dict[str, object]:
    def label(limit: Limit) -> Message:
        name = limit.id if limit.standing == "own" else next(iter(limit.names), limit.id)
        return joined([name, limit.minimum, limit.document], " · ")

    own: Sequence[Limit] = ()
    with suppress(NetheatError):  # the top of the page tells of the damage
        own = stored_limits(view.state().store)
    return {"": Message("No limit"), **{key: label(each) for key, each in _known(own).items()}}


def cautions(options: Options) -> list[Message]:
    """The notices on the limits. The page has their caveats beside the verdicts instead."""
    known = options.limits.known if options.limits else ()
    return [each for limit in known for each in limit.cautions()]


def differs(form: Mapping[str, str]) -> bool:
    """Whether anything about the result is not as by default, which is the first choice."""
    return any(
        form.get(name, "") not in ("", next(iter(key.choices), ""))
        for name, key in ABOUT_RESULT.items()
    )


def lab() -> Lab:
    """For a calculation, which a damaged profile must not stop. A document takes the store's."""
    with suppress(NetheatError):
        return view.state().store.lab()
    return Lab()


def options_of(form: Mapping[str, str]) -> Options:
    chosen: dict[str, Any] = {name: bool(form.get(name)) for name in SWITCHES}
    chosen |= {name: form[name] for name in (*CHOICES, *OF_COLUMNS) if form.get(name, "").strip()}
    options, key = choose_options(g.translate, **chosen).for_lab(lab()), form.get("limit", "")
    if not (key or options.spec_column):
        return options
    needs_own = options.spec_column or key not in _known(())
    known = _known(stored_limits(view.state().store) if needs_own else ())
    if key and key not in known:
        raise NetheatError(Message("the chosen limit has been removed; choose another"))
    return replace(options, limits=Limits(tuple(known.values()), known.get(key)))
