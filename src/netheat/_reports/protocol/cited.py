"""The edition that a result cites for each method."""

from collections.abc import Sequence

from netheat._methods.editions import edition

_DEFAULTS = {
    "ru": {"d3338": "gost-34194-2017", "d4529": "gost-34240-2017"},
    "en": {"d3338": "astm-d3338-09r14", "d4529": "astm-d4529-17"},
}


def cited_editions(named: Sequence[str], lang: str) -> dict[str, str]:
    """Ids by method. One that is named takes the place of its own method's default alone."""
    return _DEFAULTS[lang.split("+")[0]] | {edition(name).method: name for name in named}
