"""What people read in the folder: the manual, the licences and the list of contents."""

import re
import shutil
import sys
from importlib import metadata
from pathlib import Path

import ziglang
from imports import python_version
from markdown_it import MarkdownIt
from paths import HERE, PACKAGES, ROOT, RUNTIME, VERSION

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.I)
_PAGE = """<!doctype html><html lang="{lang}"><meta charset="utf-8"><title>netheat</title>
<style>body {{ font: 16px/1.5 sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em }}
table {{ border-collapse: collapse }} td, th {{ border: 1px solid #ccc; padding: .3em .6em }}
pre {{ background: #f3f3f3; padding: .7em; overflow: auto }} img {{ max-width: 100% }}</style>
{body}</html>"""
NOT_FOR_USERS = """ТЕСТОВАЯ СБОРКА, НЕ ДЛЯ ПОЛЬЗОВАТЕЛЕЙ: Python в ней взят не с python.org.
A TEST BUILD, NOT FOR USERS: its Python is not python.org's.
"""


def write_for_notepad(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8-sig", newline="\r\n")


def add_manual(folder: Path) -> None:
    write_for_notepad(folder / "README.txt", (HERE / "README.txt").read_text(encoding="utf-8"))
    shutil.copytree(ROOT / "examples", folder / "examples")
    shutil.copytree(ROOT / "docs", folder / "docs")
    for page in list((folder / "docs").rglob("*.md")):
        body = MarkdownIt().enable("table").render(page.read_text(encoding="utf-8"))
        body = re.sub(r'(href="[^":]+)\.md(?=[#"])', r"\1.html", body)
        body = re.sub(r"<(h\d)>(.*?)(?=</h)", _with_anchor, body)
        html = _PAGE.format(lang="ru" if ".ru." in page.name else "en", body=body)
        page.with_suffix(".html").write_text(html, encoding="utf-8")
        page.unlink()


def _with_anchor(heading: re.Match[str]) -> str:
    anchor = re.sub(r"<.*?>|[^\w -]", "", heading[2]).lower().replace(" ", "-")
    return f'<{heading[1]} id="{anchor}">{heading[2]}'


def _distributions(folder: Path) -> list[metadata.Distribution]:
    found = metadata.distributions(path=[str(folder / PACKAGES)])
    return sorted(found, key=lambda each: each.name.lower())


def _licence_name(package: metadata.Distribution) -> str:
    fields = package.metadata
    classes = [each for each in fields.get_all("Classifier", []) if each.startswith("License ::")]
    name = fields.get("License-Expression") or ", ".join(each.split(":: ")[-1] for each in classes)
    return name or fields.get("License", "see licences").strip().splitlines()[0]


def _licence_files(package: metadata.Distribution) -> list[Path]:
    files = [each for each in package.files or [] if each.suffix not in (".py", ".pyc")]
    if found := [Path(each.locate()) for each in files if _LICENCE_FILE.search(str(each))]:
        return found
    if "Apache-2.0" not in _licence_name(package).split(" OR "):
        sys.exit(f"the wheel of {package.name} holds no licence, so it cannot be passed on")
    # This licence names no holder, so any copy of its text will do.
    standard = _licence_files(metadata.distribution("packaging"))
    return [each for each in standard if each.name == "LICENSE.APACHE"]


def add_licences(folder: Path) -> None:
    zig = Path(ziglang.__file__).parent
    texts = {
        "Python": [folder / RUNTIME / "LICENSE.txt"],
        "mingw-w64": [zig / "lib/libc/mingw/COPYING"],
        "zig": [zig / "LICENSE"],
    }
    texts |= {package.name: _licence_files(package) for package in _distributions(folder)}
    (folder / "licences").mkdir()
    for name, files in texts.items():
        parts = [f"== {each.name}\n\n{each.read_text('utf-8', 'replace')}" for each in files]
        write_for_notepad(folder / f"licences/{name}.txt", "\n\n".join(parts))


def contents(folder: Path, origin: str) -> str:
    rows = [("Python", python_version(folder), "PSF-2.0")]
    rows += [(each.name, each.version, _licence_name(each)) for each in _distributions(folder)]
    lines = [f"netheat {VERSION}, Windows x64: состав / contents", ""]
    lines += [f"{name:24} {version:14} {licence}" for name, version, licence in rows]
    lines += ["", f"Python: {origin}", f"Compiler: ziglang {metadata.version('ziglang')}", ""]
    return "\n".join(lines)
