"""The guides and the reference, which come with the program and need no network."""

from importlib.resources import files

from flask import Blueprint, Response, g, send_from_directory, url_for

pages = Blueprint("manual", __name__, url_prefix="/help")

GUIDES = ("lab", "analyst", "quality")


@pages.app_template_global()
def guide_url(name: str) -> str:
    assert name in GUIDES
    suffix = "html" if g.translate.lang == "en" else f"{g.translate.lang}.html"
    return url_for("manual.page", name=f"{name}.{suffix}")


@pages.get("/<path:name>")
def page(name: str) -> Response:
    return send_from_directory(str(files("netheat") / "_manual"), name)
