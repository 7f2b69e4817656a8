"""What the register takes from the settings folder when it is told nothing else."""

import os
from dataclasses import replace
from pathlib import Path

from netheat._errors import NetheatError
from netheat._i18n import Message, located
from netheat._jobs.report import ReportRequest
from netheat._jobs.settings import stored_limits
from netheat._reports.render.write import DOCUMENT_FORMATS
from netheat._screening.limits import Limit, Limits, built_in
from netheat._store.register.book import REGISTER
from netheat._store.settings import Store, settings_folder


def register_path(named: str | os.PathLike[str] | None) -> Path:
    return Path(named).expanduser() if named else settings_folder() / REGISTER


def folder_named(name: str | os.PathLike[str]) -> Path:
    folder = Path(name)
    if folder.suffix.lower().lstrip(".") in DOCUMENT_FORMATS and not folder.is_dir():
        cause = Message("the register names its copies itself; give a folder")
        raise NetheatError(located(str(folder), cause))
    return folder


def stored_limit(spec: object) -> Limit | None:
    """The lab's own limit, if `spec` is its short name."""
    return (
        next((each for each in stored_limits(Store()) if each.id == spec), None) if spec else None
    )


def with_limit(request: ReportRequest, limit: Limit | None) -> ReportRequest:
    if limit is None:
        return request
    return replace(request, options=replace(request.options, limits=Limits((limit,), limit)))


def with_stored_lab(request: ReportRequest) -> ReportRequest:
    if request.paperwork.lab.path:
        return request
    return replace(request, paperwork=replace(request.paperwork, lab=Store().lab()))


def with_stored_settings(request: ReportRequest) -> ReportRequest:
    """One stored limit serves as a limit file does. Of several, a sample takes its own fuel's."""
    request, own = with_stored_lab(request), stored_limits(Store())
    limits = request.options.limits
    if own and limits is None:
        limits = Limits(own, own[0]) if len(own) == 1 else by_fuel(own, request)
    elif limits == Limits(built_in(), None):  # only a column of fuels was named
        limits = Limits(own + built_in(), None)
    return replace(request, options=replace(request.options, limits=limits))


def by_fuel(known: tuple[Limit, ...], request: ReportRequest) -> Limits:
    fuel = request.paperwork.given_details().get("fuel")
    default = next((each for each in known if fuel and each.is_named(fuel)), None)
    return Limits(known, default, by_fuel=True)
