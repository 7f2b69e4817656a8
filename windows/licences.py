"""The licence texts of all that the folder holds, down to the crates and fonts in its binaries."""

import io
import json
import re
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

import ziglang
from fontTools.ttLib import TTFont
from paths import PACKAGES, RUNTIME

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.I)
_FONT_START = re.compile(rb"(?s)(OTTO|\x00\x01\x00\x00)\x00[\x08-\x20].{6}(CFF |FFTM|GDEF|BASE)")
_LARGEST_FONT = 4 << 20
_COPYRIGHT, _FULL_NAME, _TERMS = 0, 4, 13  # in a font's table of names
# By the words of a font's own notice. The GUST licence is the LPPL with a request about names.
_FONT_LICENCES = {
    "SIL Open Font License": ["OFL-1.1"],
    "GUST Font License": ["LPPL-1.3c"],
    "GPL3+FE": ["GPL-3.0-or-later", "Font-exception-2.0"],
    "Bitstream Vera Fonts Copyright": [],  # the notice is the whole text
}


def distributions(folder: Path) -> list[metadata.Distribution]:
    found = metadata.distributions(path=[str(folder / PACKAGES)])
    return sorted(found, key=lambda each: each.name.lower())


def licence_name(package: metadata.Distribution) -> str:
    fields = package.metadata
    classes = [each for each in fields.get_all("Classifier", []) if each.startswith("License ::")]
    name = fields.get("License-Expression") or ", ".join(each.split(":: ")[-1] for each in classes)
    return name or fields.get("License", "see licences").strip().splitlines()[0]


def _own_texts(package: metadata.Distribution) -> list[str]:
    files = [each for each in package.files or [] if each.suffix not in (".py", ".pyc")]
    if found := [Path(each.locate()) for each in files if _LICENCE_FILE.search(str(each))]:
        return list(map(_text_of, found))
    if "Apache-2.0" not in licence_name(package).split(" OR "):
        sys.exit(f"the wheel of {package.name} holds no licence, so it cannot be passed on")
    # This licence names no holder, so any copy of its text will do.
    return [_standard_text("Apache-2.0")]


def _text_of(path: Path) -> str:
    return f"== {path.name}\n\n{path.read_text('utf-8', 'replace')}"


@cache
def _standard_text(name: str) -> str:
    """From the SPDX list, which onot carries."""
    path = metadata.distribution("onot").locate_file("onot/license/data/licenses.json")
    listed = json.loads(Path(path).read_bytes())
    return f"== {name}\n\n{(listed['licenses'] | listed['exceptions'])[name]['text']}"


def _crates(package: metadata.Distribution) -> Iterator[str]:
    """A wheel's bill of materials names each crate, its authors and its licence."""
    bills = (each for each in package.files or [] if each.parent.name == "sboms")
    crates = {
        f"{each['name']} {each['version']}": each
        for bill in bills
        for each in json.loads(bill.read_binary()).get("components", [])
        if each.get("purl", "").startswith("pkg:cargo")
    }
    lines, names = [], set()
    for title, crate in sorted(crates.items()):
        terms = " AND ".join(x.get("expression") or x["license"]["id"] for x in crate["licenses"])
        names |= set(re.findall(r"[\w.+-]+", terms)) - {"AND", "OR", "WITH"}
        sources = (x["url"] for x in crate.get("externalReferences", []) if x["type"] == "vcs")
        lines.append("; ".join(filter(None, [title, terms, crate.get("author"), *sources])))
    if lines:
        yield "== Rust crates compiled in: name, licence, authors, source\n\n" + "\n".join(lines)
        yield from map(_standard_text, sorted(names))


def _fonts(binary: Path) -> Iterator[str]:
    """Each states its own terms."""
    content, notices = binary.read_bytes(), dict[str, set[str]]()
    for found in _FONT_START.finditer(content):
        font = TTFont(io.BytesIO(content[found.start() : found.start() + _LARGEST_FONT]), lazy=True)
        name, *notice = map(font["name"].getDebugName, (_FULL_NAME, _COPYRIGHT, _TERMS))
        notices.setdefault("\n".join(filter(None, notice)), set()).add(name)
    standard = set()
    for notice, fonts in notices.items():
        known = [names for words, names in _FONT_LICENCES.items() if words in notice]
        if not known:
            sys.exit(f"the licence of the font {min(fonts)} is not known: {notice}")
        standard.update(*known)
        yield f"== Fonts: {', '.join(sorted(fonts))}\n\n{notice}"
    yield from map(_standard_text, sorted(standard))


def licence_texts(folder: Path) -> dict[str, list[str]]:
    zig = Path(ziglang.__file__).parent
    texts = {
        "Python": [_text_of(folder / RUNTIME / "LICENSE.txt")],
        "mingw-w64": [_text_of(zig / "lib/libc/mingw/COPYING")],
        "zig": [_text_of(zig / "LICENSE")],
    }
    texts |= {each.name: [*_own_texts(each), *_crates(each)] for each in distributions(folder)}
    [typst] = (folder / PACKAGES / "typst").glob("*.pyd")
    texts["typst"] += _fonts(typst)
    return texts
