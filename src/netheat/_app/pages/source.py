"""A row of results, opened to show where its values came from."""

from decimal import Decimal
from functools import partial
from math import isnan

import polars as pl
from flask import Blueprint, abort, render_template

from netheat._app import buttons, view
from netheat._app.desk import Desk
from netheat._jobs.source import Origin, origin_of
from netheat._methods.catalog import LABELS
from netheat._screening.columns import SOURCE
from netheat._screening.sample import Sample
from netheat._screening.sources import Used

pages = Blueprint("source", __name__, url_prefix="/files/<id>/source")


@pages.get("/<int:place>")
def row(id: str, place: int) -> str:
    desk = view.desk(id)
    if not (desk.options and desk.work and desk.work.result and desk.work.result.outcome):
        abort(404)
    file, before = _file_with(desk, pl.scan_parquet(desk.work.result.results, glob=False), place)
    job = partial(origin_of, desk.sources()[file:], desk.options, place - before)
    return view.start(job, partial(_show, desk, file))


def _file_with(desk: Desk, results: pl.LazyFrame, place: int) -> tuple[int, int]:
    """Its index, and the number of rows before it, so that no other need be read again."""
    if len(desk.files) == 1 or SOURCE.name not in results.collect_schema():
        return 0, 0
    files = {spot.name: desk.files.index(spot.file) for spot in desk.spots()}
    indexes = pl.col(SOURCE.name).replace_strict(files, default=0)
    own = results.head(place).select(indexes).collect().to_series()
    return (own[-1], int((own < own[-1]).sum())) if len(own) else (0, 0)


def _show(desk: Desk, first: int, origin: Origin) -> str:
    addresses = []
    for picture in origin.pictures:
        path = view.state().new_folder() / "page.png"
        path.write_bytes(picture.png)
        addresses.append(view.offer(path, "page"))
    return render_template(
        "source.html",
        desk=desk,
        file=first + origin.file,
        origin=origin,
        addresses=addresses,
        labels=LABELS,
        roles=buttons.role_labels(),
        figure=partial(_figure, origin.sample),
    )


def _figure(sample: Sample, used: Used) -> Decimal | None:
    """With the places that were typed, where the sample has them."""
    plain = None if isnan(used.value) else Decimal(f"{used.value:.12g}")
    return next((each.value for each in sample.measured if each.form == used.form), plain)
