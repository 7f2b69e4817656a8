"""Recognises the designations of test methods, however they are spaced or dated."""

import re
from functools import lru_cache

from netheat._reading.words.phrases import says
from netheat._reading.words.tokens import fold, folded_pattern

_EDITION = r"(?:m\b)?(?:\.\d+)?(?:-\d{1,4}[a-z]?\d?\b(?! ?%))?(?: ?\(\d{4}\))?"
_FAMILIES = (
    (
        "ASTM D",
        r"(?:(?:ст рк )?(?:astm|астм) ?[dд]? ?-?|(?<![a-z])[dд] ?-?(?=86|\d{3}))(\d{2,4})(?!\d)",
    ),
    ("IP ", r"\bip ?-?(\d{1,3})(?!\d)"),
    ("ISO ", r"(?:(?:гост|gost)(?: р| r)? )?(?:(?:en|ен) )?\b(?:iso|исо) ?(\d{3,5})"),
    ("EN ", r"(?:(?:гост|gost)(?: р| r)? )?\b(?:en|ен) ?(\d{3,5})"),
    ("ГОСТ Р ", r"(?:гост|gost) ?[рr] ?(\d{3,5})"),
    ("ГОСТ ", r"(?:гост|gost|мемст) ?(\d{3,5})"),
    ("СТ РК ", r"ст рк ?(\d{3,5})"),
)
_IN_EVERY_ONE = r"\d{3}|86|ip|astm|астм"  # spares most labels the patterns above
TRUE_BOILING = "TBP"
_HPLC = {"ASTM D6379", "IP 436", "ГОСТ 33912"}
_FIA = {"ASTM D1319", "IP 156", "ГОСТ 31872", "ГОСТ Р 52063"}
BY_MASS = {"ГОСТ 6994", "EN 12916", "IP 391", "ASTM D5186", "ASTM D6591"}
BY_VOLUME = _FIA
# What a column holds if its header is a method's number and nothing else.
MEASURED_BY = {
    name: topic
    for topic, names in {
        "aromatics": (*_FIA, *_HPLC, "ГОСТ 6994"),
        "density": (
            *("ASTM D4052", "ASTM D1298", "ASTM D1217", "IP 160", "IP 365", "ISO 3675"),
            *("ISO 12185", "ГОСТ 3900", "ГОСТ Р 51069", "ГОСТ Р 57037", "ГОСТ 31392"),
        ),
        "api_gravity": ("ASTM D287",),
        "distillation": (
            "ASTM D86",
            "IP 123",
            "ISO 3405",
            "ГОСТ 2177",
            "ASTM D2887",
            "IP 406",
            "ISO 3924",
            "ASTM D7345",
        ),
        "aniline_point": ("ASTM D611", "IP 2", "ISO 2977", "ГОСТ 12329"),
        "sulfur": (
            *("ASTM D129", "ASTM D1266", "ASTM D2622", "ASTM D3120", "ASTM D4294", "ASTM D5453"),
            *("ASTM D7039", "IP 107", "IP 336", "ISO 8754", "ISO 20846", "ISO 20884"),
            *("ГОСТ 19121", "ГОСТ 32139", "ГОСТ 34237", "ГОСТ Р 51947", "ГОСТ Р 51859"),
        ),
        "reported": (
            *("ASTM D3338", "ASTM D4529", "ASTM D1405", "ASTM D4809", "IP 12"),
            *("ГОСТ 11065", "ГОСТ 21261", "ГОСТ 34194", "ГОСТ 34240"),
        ),
    }.items()
    for name in names
}
# Methods for what is only akin to an input: mercaptans, naphthalenes.
OF_OTHER_PROPERTIES = {
    **dict.fromkeys(("ASTM D3227", "ASTM D4952", "IP 30", "IP 342", "ISO 3012"), "sulfur"),
    **dict.fromkeys(("ГОСТ 17323", "ГОСТ 32462", "ГОСТ Р 52030"), "sulfur"),
    **dict.fromkeys(("ASTM D1840", "ГОСТ 17749"), "aromatics"),
}
# These curves lie far from that of ASTM D86.
OTHER_CURVES = {TRUE_BOILING, "ASTM D1160", "ASTM D2892", "ASTM D7169", "ГОСТ 11011"}


@lru_cache(maxsize=4096)
def split_designations(folded: str) -> tuple[tuple[str, ...], str]:
    """The methods that a text names, without their years, and the text with spaces for them."""
    found = [TRUE_BOILING] if says("true_boiling", folded) else []
    for prefix, source in _FAMILIES if folded_pattern(_IN_EVERY_ONE).search(folded) else ():
        expression = folded_pattern(source + _EDITION)
        found += [prefix + number for number in expression.findall(folded)]
        folded = expression.sub(lambda match: " " * len(match[0]), folded)
    return tuple(dict.fromkeys(found)), folded


def designations(text: str) -> tuple[str, ...]:
    return split_designations(fold(text))[0]


def reads_as_method(text: str) -> bool:
    """Whether a cell can be a test method: "ГОСТ 2177", «МВИ 05-19» or "FIA", but not «0,6»."""
    coded = re.search(r"(?<![^\W\d])[A-ZА-Я]{1,5}[ №-]*\d", text)
    return bool(designations(text) or coded) or says("title.technique", text)


def is_hplc(text: str) -> bool | None:
    """Whether aromatics were measured by HPLC; None if the text names both techniques."""
    named = set(designations(text))
    hplc = bool(named & _HPLC) or says("hplc", text)
    return None if hplc and (named & _FIA or says("fia", text)) else hplc
