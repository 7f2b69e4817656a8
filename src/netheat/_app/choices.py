"""The choices of method and limit, which the form for one sample and that for a file share."""

from collections.abc import Mapping
from dataclasses import replace

from netheat._i18n import Message, Translator, joined
from netheat._jobs.settings import stored_limits
from netheat._methods.catalog import METHOD_NAMES, UNIT_NAMES
from netheat._screening.limits import Limit, Limits, built_in
from netheat._screening.options import Options, choose_options
from netheat._store.settings import Store

METHODS = {"auto": Message("By the inputs that are given"), **METHOD_NAMES}
ROUNDINGS = {"half-up": Message("half up"), "half-even": Message("half to even")}
UNIT_SYSTEMS = {
    "auto": Message("By the inputs that are given"),
    "si": UNIT_NAMES["MJ/kg"],
    "inch-pound": UNIT_NAMES["Btu/lb"],
}


def _known(store: Store) -> dict[str, Limit]:
    return {f"own {each.id}": each for each in stored_limits(store)} | {
        each.id: each for each in built_in()
    }


def limit_choices(store: Store) -> dict[str, object]:
    def label(limit: Limit) -> Message:
        name = limit.id if limit.standing == "own" else next(iter(limit.names), limit.id)
        return joined([name, limit.minimum, limit.document], " · ")

    return {"": Message("No limit"), **{key: label(each) for key, each in _known(store).items()}}


def options_of(form: Mapping[str, str], store: Store, translate: Translator) -> Options:
    chosen = {
        name: form[name]
        for name in ("method", "units", "rounding", "spec_column")
        if form.get(name)
    }
    options, known = choose_options(translate, **chosen), _known(store)  # type: ignore[arg-type]
    limit = known.get(form.get("limit", ""))
    judged = limit or options.spec_column
    return replace(options, limits=Limits(tuple(known.values()), limit) if judged else None)
