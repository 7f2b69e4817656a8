"""What the user says about a desk: answers for its tables, and choices for them all."""

import json
from collections.abc import Iterator

from flask import Blueprint, redirect, request, url_for
from werkzeug.wrappers import Response

from netheat._app import buttons, choices, view
from netheat._app.desk import OUTDATED, Desk, Spot
from netheat._app.settings_forms import Typed
from netheat._errors import NetheatError
from netheat._files.settings import LIST, Key
from netheat._i18n import Message, located
from netheat._jobs.answers import settings_in
from netheat._jobs.preview import Shown
from netheat._methods.catalog import FORMS
from netheat._questions import Setting
from netheat._store.answers import recall, remember

pages = Blueprint("answers", __name__, url_prefix="/files/<id>")

_CHOSEN = (*choices.CHOICES, *choices.OF_COLUMNS, "energy", "limit")


def _back(desk: Desk, *, rows: bool = True) -> Response:
    desk.changed(rows=rows)
    return redirect(url_for("files.page", id=desk.id, view=request.form.get("view") or None), 303)


def _concerned(desk: Desk) -> list[Spot]:
    """Only the tables that the form names."""
    spots = {each.key: each for each in [*(Spot(f, None) for f in desk.files), *desk.spots()]}
    keys = request.form.get("tables", "").split()
    if "tables" not in request.form:  # as release 1.1 named them, by position
        file, table = (request.form.get(name, 0, int) for name in ("file", "table"))
        own = [each.key for each in desk.spots() if each.file in desk.files[file : file + 1]]
        keys = own[table : table + 1]
    if not keys or not spots.keys() >= set(keys):
        raise NetheatError(OUTDATED)
    return [spots[key] for key in keys]


def _typed(field: str, key: Key) -> object:
    typed = Typed(request.form)
    value = typed.section("", {field: key}).get(field)
    if typed.faults:
        raise NetheatError(located(key.label, typed.faults[field]))
    return value


def _remember(spot: Spot) -> None:
    if spot.headings:
        remember(view.state().store, spot.headings, spot.answers)
        spot.file.recalled.add(spot.scope)


@pages.post("/answer")
def answer(id: str) -> Response:
    desk, pressed = view.desk(id), request.form["setting"]
    name, value, key = json.loads(pressed)
    if name in choices.CHOICES:
        return _choose(desk, desk.chosen | {name: value})
    kind = buttons.READING.get(name, Key(Message("")))
    if value is None and (value := _typed(f"value {pressed}", kind)) is None:
        raise NetheatError(Message("nothing was chosen or typed beside that button"))
    for spot in _concerned(desk):
        given = value
        if kind.kind == LIST:  # it adds to those before it
            given = [*_listed(spot.answers.get(name, [])), *_listed(value)]
        spot.file.give(spot.scope, Setting(name, given, key))
        if "remember" in request.form:
            _remember(spot)
    return _back(desk)


def _listed(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]


def _moves(table: Shown) -> Iterator[Setting]:
    """Only what the user changed is an answer: the rest stays the reader's own choice."""
    form, known = request.form, buttons.role_labels()
    shown = [at for at in range(len(table.names)) if str(at) in form]
    was = {at: role if (role := table.roles.get(at)) in known else "" for at in shown}
    if any(form.get(f"was {at}") != role for at, role in was.items()):
        raise NetheatError(OUTDATED)
    moved = {at: form[str(at)] for at in shown if form[str(at)] != was[at]}
    for role in dict.fromkeys(filter(None, [*map(was.get, moved), *moved.values()])):
        chosen = [at for at, new in moved.items() if new == role]
        left = chosen or [at for at in shown if was[at] == role and at not in moved]
        if len(left) > 1:
            cause = Message("several columns are left for it; leave one")
            raise NetheatError(located(known[role], cause))
        yield Setting("columns", table.references[left[0]] if left else "", role)
        if chosen and role in FORMS and was[chosen[0]] in FORMS[role]:
            yield Setting("overruled", True, role)  # as 15 °C, for a heading that says 20


@pages.post("/columns")
def columns(id: str) -> Response:
    desk = view.desk(id)
    moves = [(spot, each) for spot in _concerned(desk) if spot.table for each in _moves(spot.table)]
    for spot, setting in moves:
        spot.file.give(spot.scope, setting)
    return _back(desk)


@pages.post("/reading")
def reading(id: str) -> Response:
    desk, action, store = view.desk(id), request.form["action"], view.state().store
    spots = _concerned(desk)
    if action == "remove":
        removed = {spot.file for spot in spots}
        desk.files = [each for each in desk.files if each not in removed] or desk.files
    for spot in spots:
        settings: list[Setting] = []
        if action == "apply":
            settings = [Setting(name, _typed(name, key)) for name, key in buttons.READING.items()]
        elif action == "use":
            settings = list(settings_in(recall(store, spot.headings)))
        elif action == "remember":
            _remember(spot)
        elif action == "forget":
            remember(store, spot.headings, {})
        if action == "reset" or (action == "forget" and spot.scope in spot.file.recalled):
            spot.file.take_back(spot.scope)
        for each in settings:
            spot.file.give(spot.scope, each)
    return _back(desk)


@pages.post("/choose")
def choose(id: str) -> Response:
    desk, form = view.desk(id), request.form
    kept = {} if "reset" in form else desk.chosen
    if "group_by" in form or "reset" in form:
        desk.groups = tuple(dict.fromkeys(filter(None, form.getlist("group_by"))))
    return _choose(desk, kept | {name: form[name] for name in _CHOSEN if name in form})


def _choose(desk: Desk, chosen: dict[str, str]) -> Response:
    choices.options_of(chosen)  # a refusal changes nothing
    if chosen.get("quantity") != desk.chosen.get("quantity"):  # its unit was that column's
        for spot in desk.spots():
            spot.file.give(spot.scope, Setting("unit", None, "quantity"))
    desk.chosen = chosen
    return _back(desk, rows=False)
