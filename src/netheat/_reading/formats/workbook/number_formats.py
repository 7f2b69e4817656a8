"""What a number format says about its cell: ECMA-376 part 1, §18.8.31.

Libraries render a format, and so round the number. We need its parts: which section applies,
the text around the digits, and their scale.
"""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

BUILT_IN = {
    **{1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%"},
    **dict.fromkeys((37, 38), "#,##0;(#,##0)"),
    **dict.fromkeys((39, 40), "#,##0.00;(#,##0.00)"),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 37), *range(50, 59)), "d"),
    **dict.fromkeys((*range(18, 22), 45, 46, 47), "h"),
}
_LONGEST = 255  # characters of a code, as in Excel
_TOKEN = re.compile(
    r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]|general|standard|основной|am/pm|a/p|(?<=s)[.,]0+|e[-+][0#]+|.',
    re.IGNORECASE | re.DOTALL,
)
_CONDITION = re.compile(r"\[(<=|>=|<>|[<>=]) *(-?(?:\d+[.,]?\d*|\.\d+)(?:[eE][-+]?\d+)?) *\]")
_TESTS: dict[str, Callable[[Any, float], Any]] = {
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    **{">": operator.gt, ">=": operator.ge, "<>": operator.ne},
}
_GENERAL = ("general", "standard", "основной")
_PLACEHOLDERS = ("0", "#", "?")


class Condition(NamedTuple):
    test: str
    bound: float

    def holds(self, values: Any) -> Any:
        return _TESTS[self.test](values, self.bound)

    @property
    def only_negative(self) -> bool:
        return self == ("<", 0) or (self.test in ("<", "<=", "=") and self.bound < 0)


@dataclass(frozen=True)
class Section:
    """How the numbers that meet `condition` show. "words" show `prefix` alone."""

    kind: Literal["number", "words", "date", "time"] = "number"
    prefix: str = ""
    suffix: str = ""
    zeros: int = 1  # digits before the point, at least
    places: int = 0  # digits after it, at least
    most_places: int | None = None
    shift: int = 0  # the power of ten: 2 for per cent
    unsigned: bool = False  # the section is for negative numbers, and has its own sign or none
    inserts: tuple[tuple[int, str], ...] = ()  # texts among the digits, by how many follow them
    condition: Condition | None = None
    hidden: bool = False  # the numbers do not show, and are read all the same


@dataclass(frozen=True)
class NumberFormat:
    """The first section whose condition holds applies. The last has none."""

    sections: tuple[Section, ...] = (Section(),)
    around_text: tuple[str, str] = ("", "")
    struck: bool = False  # its numbers, by the cell's font or by a diagonal border


def parse_format(code: str) -> NumberFormat:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST]):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    around = ("", "")
    if "@" in parts[-1]:
        at = parts[-1].index("@")
        around = _literal(parts[-1][:at]), _literal(parts.pop()[at + 1 :])
    parts = parts[:3]
    sections = list(map(_conditional_section, parts, _conditions(parts)))
    if not sections or sections[-1].condition:
        sections.append(Section())
    return NumberFormat(tuple(sections), around)


def _conditions(parts: list[list[str]]) -> list[Condition | None]:
    usual: list[Condition | None] = [None]
    if len(parts) > 1:
        usual = [Condition(">=", 0), None]
    if len(parts) > 2:
        usual = [Condition(">", 0), Condition("<", 0), None]
    stated = [next(filter(None, map(_CONDITION.fullmatch, part)), None) for part in parts]
    if len(parts) == 2 and not any(stated):
        return [Condition(">=", 0), Condition("<", 0)]
    if len(parts) == 3 and not any(stated):
        return [Condition(">", 0), Condition("<", 0), Condition("=", 0)]
    return [
        Condition(match[1], float(match[2].replace(",", "."))) if match else default
        for match, default in zip(stated, usual, strict=False)
    ]


def _conditional_section(tokens: list[str], condition: Condition | None) -> Section:
    section = replace(_section(tokens), condition=condition)
    for_zero = condition == ("=", 0)
    if section.kind == "words" and not section.prefix and not for_zero:
        return Section(condition=condition, hidden=True)
    if for_zero and any(token[0] == "*" for token in tokens) and _literal(tokens).count("-") == 1:
        return Section(condition=condition)  # an accounting format's dash is its way to write 0
    if section.kind != "number" or condition is None:
        return section
    if for_zero and "0" not in tokens and section.most_places is not None:
        return Section("words", (section.prefix + section.suffix).strip(), condition=condition)
    if not condition.only_negative:
        return section
    # Brackets and red are ways to write a minus.
    if section.prefix.startswith("(") and ")" in section.suffix:
        return replace(
            section, prefix=section.prefix[1:], suffix=section.suffix.replace(")", "", 1).rstrip()
        )
    coloured = any(re.match(r"\[[^\W\d]", token) for token in tokens)
    return replace(section, unsigned=bool(section.prefix) or not coloured)


def _section(tokens: list[str]) -> Section:
    lowered = [token.lower() for token in tokens]
    digits = [at for at, token in enumerate(lowered) if token in (*_PLACEHOLDERS, *_GENERAL)]
    if not digits:
        letters = {token.strip("[]")[:1] for token in lowered if _is_time_code(token)}
        if letters & set("dyдг") or letters == {"m"}:
            return Section("date")
        return Section("time") if letters else Section("words", _literal(tokens).strip())
    first, last = digits[0] - (tokens[digits[0] - 1 : digits[0]] == ["."]), digits[-1]
    body, after = lowered[first : last + 1], tokens[last + 1 :]
    after = after[after[:1] == ["."] and "." not in body :]
    thousands = next((at for at, token in enumerate(after) if token != ","), len(after))
    section = Section(
        prefix=_literal(tokens[:first]).lstrip(),
        suffix=_literal(after[thousands:]).rstrip(),
        shift=2 * tokens.count("%") - 3 * thousands,
    )
    if any(token in _GENERAL or re.match("e[-+]", token) for token in lowered):
        return section
    if "/" in body and "?" in body:  # a fraction
        return section
    return _with_digits(section, tokens[first : last + 1])


def _is_time_code(token: str) -> bool:
    return re.fullmatch(r"[dmyhsдмгчс]|\[(h+|m+|s+)\]", token) is not None


def _with_digits(section: Section, body: list[str]) -> Section:
    point = body.index(".") if "." in body else len(body)
    whole, fraction = body[:point], [each for each in body[point:] if each in _PLACEHOLDERS]
    count, zeros, inserts = 0, 1, dict[int, str]()
    for token in reversed(whole):
        if token in _PLACEHOLDERS:
            count += 1
            zeros = count if token == "0" else zeros
        elif token != "," and (text := _literal([token])):
            inserts[count] = text + inserts.get(count, "")
    # # ##0 groups thousands with a space, which is no part of the number.
    if "#" in whole and not "".join(inserts.values()).strip():
        inserts = {}
    return replace(
        section,
        zeros=zeros,
        places="".join(fraction).rfind("0") + 1,
        most_places=len(fraction),
        inserts=tuple(inserts.items()),
    )


def _literal(tokens: list[str]) -> str:
    return "".join(map(_text_of, tokens))


def _text_of(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if len(token) > 1 and token[0] in '"\\':
        return token[1:] if token[0] == "\\" else token.strip('"')
    return token if len(token) == 1 else ""
