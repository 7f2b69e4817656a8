"""Lists what a program can rely on, a fact a line. To pin a release: surface.py > VERSION.txt."""

import contextlib
import functools
import importlib
import inspect
import io
import json
import pkgutil
import tempfile
from pathlib import Path

import click
import flask

import netheat
from netheat._app import pages, site
from netheat._cli.main import _root, run

ROOT = Path(__file__).resolve().parents[2]
FLEET = "sample,date,supplier,aniline_point,density,sulfur,reported,litres,cost\n" + "".join(
    f"K{n},2025-{n % 12 + 1:02}-15,{'AB'[n % 2]},{55 + n % 7},{790 + n % 11},0.2,43.4,1000,900\n"
    for n in range(240)
)
SCREEN = "screen fleet.csv --spec jet-a --cross-check --with-inputs"
# Each writes `out`, or else prints JSON. One that a release refuses gives no facts.
COMMANDS = {
    "screen": f"{SCREEN} -o out.csv",
    "extras": f"{SCREEN} --with-sources --uncertainty R --quantity litres --cost cost -o out.csv",
    "summary": f"{SCREEN} --group-by supplier --summary out.json -o rows.csv",
    "energy": f"{SCREEN} --group-by supplier --quantity litres --summary out.json -o rows.csv",
    "calc": "calc --aniline-point 58.5 --density 795.5 --spec jet-a --explain --json",
    "agree": "agree 43.378 43.401 --method d3338 --json",
    "specs": "specs --json",
    "editions": "conformance list --json",
    "run": "conformance run --edition gost-34194-2017 --json",
    "diff": "conformance diff gost-34240-2017 st-rk-astm-d4529-2011 --json",
    "export": "conformance export -o out.csv",
    "grade": "conformance grade wrong.csv --json",
    "issue": "register issue fleet.csv --sample K1 -o issued/ --register r.sqlite",
    "register": "register list --json --register r.sqlite",
    "get": "register get 1 -o 1.pdf --register r.sqlite",
    "verify": "verify 1.pdf --json --register r.sqlite",
}


def arguments(name, function):
    for at, each in enumerate(inspect.signature(function).parameters.values()):
        place = "" if each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD) else f" at {at}"
        yield f"python {name}({each.name}{place})"
        if each.default is not each.empty:
            yield f"python {name}({each.name}={each.default!r})"


def python():
    for name in netheat.__all__:
        yield f"python {name}"
        if inspect.isfunction(value := getattr(netheat, name)):
            yield from arguments(name, value)
        elif inspect.isclass(value):
            for member, each in vars(value).items():
                if member[0] != "_":
                    yield f"python {name}.{member}"
                    yield from (
                        arguments(f"{name}.{member}", each) if inspect.isfunction(each) else ()
                    )
    yield from (f"flag {flag.name} {flag.value}" for flag in netheat.Flag)


def options(command, words="netheat"):
    for each in command.params:
        for name in each.opts if isinstance(each, click.Option) else ():
            yield f"{words} {name}" + "=" * (not each.is_flag)
            if each.multiple and not isinstance(each.callback, functools.partial):
                yield f"{words} {name} repeated"
            yield from (f"{words} {name}={x}" for x in getattr(each.type, "choices", ()))
    for each in command.listed_commands(click.Context(command)):
        yield from options(each, f"{words} {each.name}")


def routes():
    app = flask.Flask("surface")
    names = (each.name for each in pkgutil.iter_modules(pages.__path__, f"{pages.__name__}."))
    for blueprint in (
        site.shared,
        *(getattr(importlib.import_module(x), "pages", 0) for x in names),
    ):
        if blueprint:
            app.register_blueprint(blueprint)
    for rule in app.url_map.iter_rules():
        yield from (f"route {method} {rule}" for method in rule.methods & {"GET", "POST"})


def keys(content, above=""):
    """Every key of a JSON value, as a.b.c."""
    if isinstance(content, list):
        return {path for each in content for path in keys(each, above)}
    if not isinstance(content, dict):
        return set()
    return {p for key in content for p in (above + key, *keys(content[key], f"{above}{key}."))}


def outputs():
    Path("fleet.csv").write_text(FLEET, encoding="utf-8")
    cases = (ROOT / "tests/stored/format-1/cases.csv").read_text(encoding="utf-8")
    Path("wrong.csv").write_text(cases.replace("43.378", "43.411"), encoding="utf-8")
    for name, line in COMMANDS.items():
        printed = io.TextIOWrapper(io.BytesIO(), "utf-8")
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
            run([*line.split(), "--lang", "en"])
        printed.seek(0)
        text = printed.read()
        for path in Path().glob("out.*"):
            text = path.read_text(encoding="utf-8")
            path.unlink()
        if "-o out.csv" in line:
            yield from (f"column {name}: {x}" for x in text.partition("\n")[0].split(",") if x)
        elif ".json" in line or "--json" in line:
            yield from (f"key {name}: {key}" for key in keys(json.loads(text or "{}")))


def facts():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        return sorted({*python(), *options(_root), *routes(), *outputs()})


if __name__ == "__main__":
    print(*facts(), sep="\n")
