"""The choices of method and limit, which the form for one sample and that for a file share."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from flask import g

from netheat._app import view
from netheat._errors import NetheatError
from netheat._files.settings import Key
from netheat._i18n import Message, joined
from netheat._jobs.settings import stored_limits
from netheat._methods.catalog import METHOD_NAMES, UNIT_NAMES
from netheat._screening.limits import Limit, Limits, built_in
from netheat._screening.options import Options, choose_options

METHODS = {"auto": Message("By the inputs that are given"), **METHOD_NAMES}
ROUNDINGS = {"half-up": Message("half up"), "half-even": Message("half to even")}
UNIT_SYSTEMS = {
    "auto": Message("By the inputs that are given"),
    "si": UNIT_NAMES["MJ/kg"],
    "inch-pound": UNIT_NAMES["Btu/lb"],
}
# What the forms offer as lists, by the argument of `choose_options`.
CHOICES = {
    "method": Key(Message("Method"), choices=METHODS),
    "units": Key(Message("Result in"), choices=UNIT_SYSTEMS),
    "rounding": Key(Message("Ties are rounded"), choices=ROUNDINGS),
}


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


def options_of(form: Mapping[str, str]) -> Options:
    chosen = {name: form[name] for name in (*CHOICES, "spec_column") if form.get(name)}
    options, key = choose_options(g.translate, **chosen), form.get("limit", "")  # type: ignore[arg-type]
    if not (key or options.spec_column):
        return options
    needs_own = options.spec_column or key not in _known(())
    known = _known(stored_limits(view.state().store) if needs_own else ())
    if key and key not in known:
        raise NetheatError(Message("the chosen limit has been removed; choose another"))
    return replace(options, limits=Limits(tuple(known.values()), known.get(key)))
