"""How each element of a web page shows, by the page's own style rules."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2
from tinycss2.color3 import parse_color

Style = dict[str, str]
Colour = tuple[float, ...] | None  # None where it is not known

_TELLING = re.compile(
    r"display|visibility|opacity|color|background(-color|-image)?|font(-size)?|content|position|"
    r"text-(decoration(-line)?|indent)|vertical-align|top|bottom|left|clip(-path)?|overflow|"
    r"(max-)?(width|height)|font-variant-position"
)
_BLOCKS = "p div br li hr caption dt dd h1 h2 h3 h4 h5 h6 pre summary section header footer center"
_UNSEEN = "script style title xml template noscript datalist rt rp"
_BY_TAG: dict[str, Style] = {
    **{tag: {"display": "block"} for tag in _BLOCKS.split()},
    **{tag: {"display": "none"} for tag in _UNSEEN.split()},
    **{tag: {"text-decoration": "line-through"} for tag in ("del", "s", "strike")},
    "sup": {"vertical-align": "super"},
    "sub": {"vertical-align": "sub"},
}
_BY_ATTRIBUTE = {
    "color": "color",
    "text": "color",
    "bgcolor": "background",
    "background": "background",
}
_PIXELS = {"em": 16, "rem": 16, "ex": 8, "%": 0.16, "pt": 4 / 3, "mm": 3.8, "cm": 38, "in": 96}


class Look(NamedTuple):
    """What an element hands down to its text."""

    visible: bool = True
    sized: bool = True
    colour: Colour = (0, 0, 0, 1)
    ground: Colour = (1, 1, 1, 1)
    struck: bool = False
    level: int = 0  # up or down: 1 for a shift, and 2 for a superscript or a subscript

    @property
    def shows(self) -> bool:
        if self.colour and self.colour[3] < 0.05:
            return False
        pairs = zip(self.colour or (), self.ground or (), strict=False)
        contrast = max((abs(one - other) for one, other in pairs), default=1)
        return self.visible and self.sized and contrast > 0.04

    def under(self, style: Style, inline: bool) -> "Look":
        visible, sized, colour, ground, struck, level = self
        if "visibility" in style:
            visible = style["visibility"] not in ("hidden", "collapse")
        if size := re.search(r"(?<!\S)(0|[\d.]+[a-z%]+)(?![^\s/])", style.get("font", "")):
            sized = _length(size[0], 16) > 1.5
        if style.get("color", "inherit") != "inherit":
            colour = _colour(style["color"])
        if style.get("background", "none") not in ("none", "transparent"):
            ground = _colour(style["background"])
            ground = ground if ground and ground[3] == 1 else None
        if inline and (height := _height(style)):
            level = height
        struck |= "line-through" in style.get("text-decoration", "")
        return Look(visible, sized, colour, ground, struck, level)


def is_gone(style: Style) -> bool:
    """With all that it holds, and leaving no room."""
    return style.get("display") == "none" or (
        style.get("position") in ("absolute", "fixed") and is_blank(style)
    )


def is_blank(style: Style) -> bool:
    """With all that it holds, though it keeps its room."""

    def least(*names: str) -> float:
        return min(_length(style.get(name, ""), 99) for name in names)

    placed = style.get("position", "static") != "static"
    return (
        least("opacity") < 0.05
        or least("text-indent", *("left", "top") * placed) < -900
        or re.match(r"rect\(([01](px)?[ ,]*){4}\)|inset\((50|100)%", style.get("clip", ""))
        is not None
        or (
            style.get("overflow") == "hidden"
            and not style.get("display", "").startswith("table")
            and least("width", "height", "max-width", "max-height") <= 1
        )
    )


def content_of(style: Style) -> str:
    """Of ::before or ::after."""
    tokens = tinycss2.parse_component_value_list(style.get("content", ""))
    return "".join(token.value for token in tokens if token.type == "string")


class Rules:
    def __init__(self, root: Element) -> None:
        self._matcher: Any = None
        for each in root.iter("style"):
            if _for_screen(each.get("media", "")):
                self._add(tinycss2.parse_stylesheet(each.text or "", True, True))

    def _add(self, rules: list[Any], depth: int = 0) -> None:
        for rule in rules:
            if rule.type == "qualified-rule":
                if declared := _declarations(tinycss2.serialize(rule.content)):
                    self._matcher = self._matcher or cssselect2.Matcher()
                    for selector in _selectors(tinycss2.serialize(rule.prelude)):
                        self._matcher.add_selector(selector, declared)
            elif rule.type == "at-rule" and rule.content and depth < 5:
                kind, query = rule.lower_at_keyword, tinycss2.serialize(rule.prelude)
                if kind in ("layer", "supports") or (kind == "media" and _for_screen(query)):
                    self._add(tinycss2.parse_rule_list(rule.content, True, True), depth + 1)

    def wrapped(self, root: Element) -> Any:
        """None for a page with no rules, which is then spared the cost of matching."""
        return self._matcher and cssselect2.ElementWrapper.from_html_root(root)

    def styles(self, element: Element, wrapper: Any) -> dict[str | None, Style]:
        """Under None its own, and under their names those of ::before and ::after."""
        own = dict(_BY_TAG.get(element.tag, ()))
        found: dict[str | None, Style] = {None: own}
        if not (wrapper or element.attrib):
            return found
        own |= {name: text for key, name in _BY_ATTRIBUTE.items() if (text := element.get(key))}
        own |= {"display": "none"} if "hidden" in element.attrib else {}
        matches = [each[2:] for each in self._matcher.match(wrapper)] if wrapper else []
        matches.append((None, _declarations(element.get("style", ""))))
        for important in (False, True):
            for part, declared in matches:
                for name, value, weight in declared:
                    if weight == important:
                        found.setdefault(part, {})[name] = value
        return found


def _selectors(text: str) -> Iterator[Any]:
    for part in re.split(r",(?![^(\[]*[)\]])", text):
        try:
            yield from cssselect2.compile_selector_list(part)
        except (cssselect2.SelectorError, RecursionError):
            continue


@lru_cache(maxsize=1024)
def _declarations(text: str) -> tuple[tuple[str, str, bool], ...]:
    """Those that bear on what shows. font-size is called font, and so on."""
    found = []
    for each in tinycss2.parse_blocks_contents(text, True, True):
        if each.type == "declaration" and _TELLING.fullmatch(name := each.lower_name):
            value = tinycss2.serialize(each.value).strip()
            name = re.sub("-(size|color|image|line|path)$", "", name)
            found.append((name, value if name == "content" else value.lower(), each.important))
    return tuple(found)


def _for_screen(queries: str) -> bool:
    """A wide screen with light colours."""
    wide = r"(only )?(screen|all|not print|\(min-width[^)]*\)| and )*"
    return any(re.fullmatch(wide, each.strip()) for each in queries.lower().split(","))


def _length(text: str, otherwise: float) -> float:
    found = re.fullmatch(r"([-+]?(?:\d+\.?\d*|\.\d+))([a-z%]*)", text)
    return float(found[1]) * _PIXELS.get(found[2], 1) if found else otherwise


def _height(style: Style) -> int:
    align = style.get("font-variant-position") or style.get("vertical-align", "")
    if align in ("super", "sub"):
        return 2 if align == "super" else -2
    small = _length(style.get("font", ""), 16) < 13 or "small" in style.get("font", "")
    rise = _length(align, 9 * (small and align in ("top", "text-top")))
    if style.get("position") == "relative":
        rise += _length(style.get("bottom", ""), 0) - _length(style.get("top", ""), 0)
    return (rise > 2) - (rise < -2)


@lru_cache(maxsize=256)
def _colour(text: str) -> Colour:
    colour = parse_color(text)
    return tuple(colour) if isinstance(colour, tuple) else None
