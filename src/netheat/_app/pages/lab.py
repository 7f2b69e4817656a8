"""The lab's profile, its limits and its Word form."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from flask import Blueprint, g, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from netheat._app import paperwork, view
from netheat._app.settings_forms import Typed, Values, put, reapplied, shown
from netheat._errors import NetheatError, message_of
from netheat._files.os_errors import blamed_on
from netheat._files.settings import Key
from netheat._i18n import Message
from netheat._jobs.settings import repair
from netheat._reports.protocol.own_form import check_form
from netheat._reports.protocol.starter_form import starter_form
from netheat._screening.limits import LIMIT_KEYS, LIMITS_FORMAT, STANDINGS, built_in, limits_of
from netheat._store.lab import (
    LAB_FORMAT,
    LAB_KEYS,
    METHOD_KEYS,
    PROFILE_KEYS,
    PROFILE_LISTS,
    UNCERTAINTY_KEYS,
    lab_of,
    load_logo,
)
from netheat._store.settings import FORM, LAB, LIMITS, LOGO, StaleError

pages = Blueprint("lab", __name__)

_TOP = {name: key for name, key in PROFILE_KEYS.items() if name != "logo"}
_SECTIONS = {
    "methods": {name: Key(label) for name, label in METHOD_KEYS.items()},
    "uncertainty": UNCERTAINTY_KEYS,
    "en": {name: _TOP[name] for name in (*LAB_KEYS, "notes")},
}


def _edit(
    name: str, save: Callable[[Typed], None], show: Callable[..., str]
) -> Response | tuple[str, int]:
    """A form that is refused comes back with all that was typed in it."""
    state, typed, refusal, status = view.state(), Typed(request.form), None, 200
    if request.method == "POST":
        try:
            save(typed)
            return redirect(url_for(request.endpoint or "", saved=1), 303)
        except NetheatError as error:
            refusal, status = message_of(error), 409 if isinstance(error, StaleError) else 422
    settings: Values = {}
    with state.store.lock, suppress(NetheatError):  # the top of the page tells of the damage
        settings = state.store.read(name)
    version = state.store.version(name)
    values = state.shown_settings[version] = shown(settings, g.translate)
    if refusal and typed.form.get("version", version) == version:
        values = dict(typed.form)
    elif refusal:
        before = state.shown_settings.get(typed.form["version"], {})
        values, typed.faults = reapplied(typed.form, before, values), {}
    page = show(
        values=values | {"version": version},
        faults=typed.faults,
        refusal=refusal,
        path=state.store.folder / name,
        lists={**PROFILE_LISTS, "limit": LIMIT_KEYS},
    )
    return page, status


def _check(typed: Typed) -> None:
    if typed.faults:
        raise NetheatError(Message("nothing was saved; correct the marked fields"))


@pages.route("/lab", methods=["GET", "POST"])
def profile() -> Response | tuple[str, int]:
    state, fault = view.state(), None
    logo = state.held.get(request.form.get("held logo", ""))
    if upload := request.files.get("logo"):
        try:
            logo = _small_png(load_logo(view.received(upload).path))
        except NetheatError:
            logo, fault = (
                None,
                Message("a logo must be a whole PNG or JPEG file; save it again as one"),
            )

    def save(typed: Typed) -> None:
        typed.faults |= {"logo": fault} if fault else {}
        _save_profile(typed, logo)

    def show(**values: object) -> str:
        shown_logo, has_logo = logo, False
        with suppress(NetheatError):
            has_logo = bool(state.store.read(LAB).get("logo"))
            if not logo and (saved := state.store.lab().logo):
                shown_logo = _small_png(saved)
        return render_template(
            "lab.html",
            next_number=paperwork.next_number(),
            top=_TOP,
            sections=_SECTIONS,
            has_logo=has_logo,
            logo=shown_logo and view.offer(shown_logo, "logo"),
            held_logo=logo and state.hold(logo),
            has_form=state.store.form() is not None,
            **values,
        )

    return _edit(LAB, save, show)


def _small_png(content: bytes) -> Path:
    (path := view.state().new_folder() / LOGO).write_bytes(content)
    return path


def _save_profile(typed: Typed, logo: Path | None) -> None:
    store = view.state().store
    with store.editing(LAB, LAB_FORMAT, typed.form.get("version", "")) as settings:
        top = typed.section("", _TOP)
        sections = {name: typed.section(f"{name}.", keys) for name, keys in _SECTIONS.items()}
        lists = {
            name: [*typed.entries(name, keys).values()] for name, keys in PROFILE_LISTS.items()
        }
        _check(typed)
        lab_of(top | sections | lists, store.folder / LAB)
        put(settings, [*_TOP, *lists], top | lists)
        for name, values in sections.items():
            section = dict(settings[name]) if isinstance(settings.get(name), dict) else {}
            put(section, _SECTIONS[name], values)
            put(settings, [name], {name: section})
        if "no logo" in typed.form:
            settings.pop("logo", None)
        if logo:
            store.write(LOGO, logo.read_bytes())
            settings["logo"] = LOGO


@pages.route("/limits", methods=["GET", "POST"])
def limits() -> Response | tuple[str, int]:
    def show(**values: object) -> str:
        return render_template("limits.html", built_in=built_in(), standings=STANDINGS, **values)

    return _edit(LIMITS, _save_limits, show)


def _save_limits(typed: Typed) -> None:
    state = view.state()
    with state.store.editing(LIMITS, LIMITS_FORMAT, typed.form.get("version", "")) as settings:
        entries, before = typed.entries("limit", LIMIT_KEYS), shown(settings, g.translate)
        _check(typed)
        limits_of([*entries.values()])
        put(settings, ["limit"], {"limit": [*entries.values()]})
    state.own_limits.follow(
        {each["id"]: before.get(f"limit.{at}.id") for at, each in entries.items()}
    )


@pages.post("/settings/repair")
def restore() -> Response:
    repair(view.state().store, request.form["file"])
    return view.back()


@pages.post("/lab/form")
def form() -> str:
    state, action = view.state(), request.form.get("action", "")
    if action in ("starter", "download"):
        stored = state.store.form() if action == "download" else None
        content = stored.read_bytes() if stored else starter_form(g.translate.lang)
        (path := state.new_folder() / FORM).write_bytes(content)
        name = g.translate(Message("Report form"))
        return render_template("piece.html", name=name, address=view.offer(path, name))
    if action == "remove":
        state.store.remove(FORM)
    elif confirmed := state.held.get(action):
        state.store.write(FORM, confirmed.read_bytes())
    elif upload := request.files.get("form"):
        source = view.received(upload)
        with blamed_on(source.name):
            doubts = check_form(source.path)
        if doubts:
            return render_template("doubted_form.html", doubts=doubts, held=state.hold(source.path))
        state.store.write(FORM, source.path.read_bytes())
    return render_template("piece.html", reload=True)
