"""Word's styles and automatic numbers: ECMA-376 part 1, §17.7 and §17.9."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from lxml import etree

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
OFF = ("0", "false", "off")
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_TOGGLES = ("vanish", "strike")
_ALPHABETS = {"Letter": "abcdefghijklmnopqrstuvwxyz", "russian": "абвгдежзиклмнопрстуфхцчшщыэюя"}
_ROMAN = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")

Properties = dict[str, str]


def parsed(xml: bytes) -> Any:
    """Strict files differ in their namespaces. No entity is expanded, and nothing is fetched."""
    if b"purl.oclc.org" in xml:
        xml = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", xml)
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
    return etree.fromstring(xml or b"<none/>", parser)


def name_of(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def properties(element: Any, group: str) -> Properties:
    """Such as rPr. One that has no value has "", and a numbering's are taken in among them."""
    found: Properties = {}
    own = None if element is None else next(element.iterchildren(W + group), None)
    for each in () if own is None else own:
        name = name_of(each)
        if name == "numPr":
            found |= properties(own, name)
        elif name == "shd":
            plain = each.get(W + "val", "clear") in ("clear", "nil")
            found[name] = each.get(W + "fill", "auto") if plain else "pattern"
        else:
            found[name] = each.get(W + ("ascii" if name == "rFonts" else "val"), "")
    return found


def is_on(found: Properties, name: str) -> bool:
    return found.get(name, "0") not in OFF


class Styles:
    def __init__(self, xml: bytes) -> None:
        root = parsed(xml)
        self._defaults = properties(root.find(f"{W}docDefaults/{W}rPrDefault"), "rPr")
        self._styles = {each.get(W + "styleId"): each for each in root.iterfind(W + "style")}
        self._usual = {
            each.get(W + "type"): name
            for name, each in self._styles.items()
            if each.get(W + "default", "0") not in OFF
        }
        self.of = lru_cache(maxsize=None)(self._of)
        self.run = lru_cache(maxsize=None)(self._run)
        self.shades = lru_cache(maxsize=None)(self._shades)

    def _chain(self, kind: str, name: str | None) -> Iterator[Any]:
        """From the one that it is based on in the end."""
        chain: list[Any] = []
        style = self._styles.get(name if name in self._styles else self._usual.get(kind))
        while style is not None and style not in chain:
            chain.append(style)
            parent = style.find(W + "basedOn")
            style = None if parent is None else self._styles.get(parent.get(W + "val"))
        yield from reversed(chain)

    def _of(
        self, kind: str, name: str | None, group: str, parts: tuple[str, ...] = ()
    ) -> Properties:
        """`parts` are those of a table that a cell lies in, such as firstRow."""
        found: Properties = {}
        for style in self._chain(kind, name):
            found |= properties(style, group)
            for part in style.iterfind(W + "tblStylePr"):
                found |= properties(part, group) if part.get(W + "type") in parts else {}
        return found

    def _shades(self, table: str | None) -> bool:
        return any(each.find(f".//{W}shd") is not None for each in self._chain("table", table))

    def _run(
        self, table: tuple[str | None, ...], paragraph: str | None, character: str | None
    ) -> Properties:
        """A toggle that two kinds of style both set is off again."""
        levels = [
            self.of("table", table[0], "rPr", table[1:]) if table else {},
            self.of("paragraph", paragraph, "rPr"),
            self.of("character", character, "rPr"),
        ]
        found = self._defaults | levels[0] | levels[1] | levels[2]
        for name in _TOGGLES:
            odd = sum(is_on(level, name) for level in levels) % 2
            found[name] = "1" if odd or is_on(self._defaults, name) else "0"
        return found


styles_of = lru_cache(maxsize=4)(Styles)  # one lab's documents share theirs


class Numbering:
    def __init__(self, root: Any) -> None:
        self._lists = {each.get(W + "numId"): each for each in root.iterfind(W + "num")}
        self._kinds = {
            each.get(W + "abstractNumId"): each for each in root.iterfind(W + "abstractNum")
        }
        self._counts: dict[Any, dict[int, int]] = {}  # lists of one kind count on together
        self._begun: set[tuple[str, int]] = set()

    def next(self, paragraph: Properties) -> str:
        """The number of a paragraph, with a space after it. A bullet is none."""
        name, level = paragraph["numId"], int(paragraph.get("ilvl") or 0)
        if (own := self._lists.get(name)) is None or not 0 <= level < 9:
            return ""
        kind = self._kinds.get(_value(own, "abstractNumId"))
        if link := _value(kind, "numStyleLink"):
            kind = next((k for k in self._kinds.values() if _value(k, "styleLink") == link), None)

        def setting(at: int, key: str) -> str:
            where = f'[@{W}ilvl="{at}"]'
            changed = _value(own, f"lvlOverride{where}/{W}lvl/{W}{key}")
            return changed or _value(kind, f"lvl{where}/{W}{key}")

        counts = self._counts.setdefault(kind, {})
        start = _value(own, f'lvlOverride[@{W}ilvl="{level}"]/{W}startOverride')
        if level in counts and not (start and (name, level) not in self._begun):
            counts[level] += 1
        else:
            counts[level] = int(start or setting(level, "start") or 0)
        self._begun.add((name, level))
        for deeper in range(level + 1, 9):
            counts.pop(deeper, None)

        def figure(match: re.Match[str]) -> str:
            at = int(match[1]) - 1
            return _numeral(counts.get(at, int(setting(at, "start") or 0)), setting(at, "numFmt"))

        if setting(level, "numFmt") == "bullet":
            return ""
        text = re.sub(r"%([1-9])", figure, setting(level, "lvlText"))
        return text if setting(level, "suff") == "nothing" else f"{text} "


def _value(element: Any, path: str) -> str:
    found = None if element is None else element.find(W + path)
    return "" if found is None else str(found.get(W + "val", ""))


def _numeral(number: int, form: str) -> str:
    text = "" if form == "none" else f"{number:0{1 + (form == 'decimalZero')}}"
    if "Roman" in form and 0 < number < 40:
        text = "x" * (number // 10) + _ROMAN[number % 10]
    for name, letters in _ALPHABETS.items():
        if name in form and 0 < number < 800:
            text = letters[(number - 1) % len(letters)] * ((number - 1) // len(letters) + 1)
    return text.upper() if "upper" in form.lower() else text
