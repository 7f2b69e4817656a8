"""The lab's profile, its limits and its Word form."""

from collections.abc import Callable

import tomlkit
from flask import Blueprint, g, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from netheat._app import view
from netheat._app.settings_forms import Typed, put, put_repeated, shown
from netheat._errors import NetheatError, message_of
from netheat._files.os_errors import blamed_on, explained
from netheat._files.settings import BOOLEAN, DATE, LIST, Key
from netheat._i18n import Message
from netheat._reports.protocol.starter_form import starter_form
from netheat._reports.render.form import WordForm
from netheat._screening.limits import LIMIT_KEYS, STANDINGS, built_in, limits_of
from netheat._store.lab import (
    LAB_KEYS,
    METHOD_KEYS,
    PROFILE_KEYS,
    PROFILE_LISTS,
    lab_of,
    load_logo,
)
from netheat._store.settings import FORM, LAB, LIMITS

pages = Blueprint("lab", __name__)

_LOGO = "logo.png"
_TOP = {name: key for name, key in PROFILE_KEYS.items() if name != "logo"}
_SECTIONS = {
    "methods": {name: Key(label) for name, label in METHOD_KEYS.items()},
    "en": {name: _TOP[name] for name in (*LAB_KEYS, "notes")},
}


def _edit(name: str, template: str, save: Callable[[Typed], None]) -> Response | str:
    """A form that is refused comes back as it was typed."""
    store, typed, refusal = view.state().store, Typed(request.form), None
    if request.method == "POST":
        try:
            save(typed)
            return redirect(url_for(request.endpoint or "", saved=1), 303)
        except NetheatError as error:
            refusal = message_of(error)
    stored = shown(store.document(name), g.translate)
    return render_template(
        template,
        values=request.form if refusal else stored,
        faults=typed.faults,
        refusal=refusal,
        path=store.folder / name,
        kinds={LIST: "list", BOOLEAN: "boolean", DATE: "date"},
        top=_TOP,
        sections=_SECTIONS,
        lists={**PROFILE_LISTS, "limit": LIMIT_KEYS},
        has_logo=bool(stored.get("logo")),
        has_form=store.existing(FORM) is not None,
        built_in=built_in(),
        standings=STANDINGS,
    )


def _check(typed: Typed) -> None:
    if typed.faults:
        raise NetheatError(Message("nothing was saved; correct the marked fields"))


@pages.route("/lab", methods=["GET", "POST"])
def profile() -> Response | str:
    return _edit(LAB, "lab.html", _save_profile)


def _save_profile(typed: Typed) -> None:
    store = view.state().store
    top = typed.section("", _TOP)
    sections = {name: typed.section(f"{name}.", keys) for name, keys in _SECTIONS.items()}
    lists = {name: typed.repeated(name, keys) for name, keys in PROFILE_LISTS.items()}
    _check(typed)
    lab_of(
        top | sections | {name: list(filter(None, each)) for name, each in lists.items()},
        store.folder / LAB,
    )
    with store.editing(LAB) as document:
        put(document, _TOP, top)
        if upload := request.files.get("logo"):
            source = view.received(upload)
            with blamed_on(source.name):
                store.write(_LOGO, load_logo(source.path))
            document["logo"] = _LOGO
        elif "no logo" in request.form:
            document.pop("logo", None)
        for name, values in sections.items():
            put(document.setdefault(name, tomlkit.table()), _SECTIONS[name], values)
        for name, each in lists.items():
            put_repeated(document, name, PROFILE_LISTS[name], each)


@pages.route("/limits", methods=["GET", "POST"])
def limits() -> Response | str:
    return _edit(LIMITS, "limits.html", _save_limits)


def _save_limits(typed: Typed) -> None:
    sections = typed.repeated("limit", LIMIT_KEYS)
    _check(typed)
    limits_of(list(filter(None, sections)))
    with view.state().store.editing(LIMITS) as document:
        put_repeated(document, "limit", LIMIT_KEYS, sections)


@pages.post("/lab/form")
def form() -> str:
    store, action = view.state().store, request.form.get("action")
    stored = store.existing(FORM)
    if action in ("starter", "download"):
        content = (
            stored.read_bytes()
            if stored and action == "download"
            else starter_form(g.translate.lang)
        )
        (path := view.state().new_folder() / FORM).write_bytes(content)
        name = g.translate(Message("Report form"))
        return render_template("piece.html", name=name, address=view.offer(path, name))
    if action == "remove" and stored:
        with explained(stored):
            stored.unlink()
    elif upload := request.files.get("form"):
        source = view.received(upload)
        with blamed_on(source.name):
            WordForm(source.path)  # refuses what cannot be filled
        store.write(FORM, source.path.read_bytes())
    return render_template("piece.html", reload=True)
