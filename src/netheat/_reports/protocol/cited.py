"""The edition that a result cites for each method."""

from collections.abc import Iterator, Mapping, Sequence

from netheat._i18n import Message
from netheat._methods.editions import edition

_DEFAULTS = {
    "ru": {"d3338": "gost-34194-2017", "d4529": "gost-34240-2017"},
    "en": {"d3338": "astm-d3338-09r14", "d4529": "astm-d4529-17"},
}


def cited_editions(named: Sequence[str], lang: str) -> dict[str, str]:
    """Ids by method. One that is named takes the place of its own method's default alone."""
    return _DEFAULTS[lang.split("+")[0]] | {edition(name).method: name for name in named}


def uncited(named: Sequence[str], cited: Mapping[str, str], used: set[str]) -> Iterator[Message]:
    """Notices of the named editions that a report does not cite. `used` are its methods.

    A lab may always name one for each method, and then the one that rests is not worth a word.
    """
    editions = [edition(name) for name in named]
    defaulted = used - {each.method for each in editions}
    for each in editions:
        for method in sorted(used & {each.method} or defaulted):
            if cited[method] != each.id:
                yield Message(
                    "the report cites {cited}, and not {edition}",
                    cited=edition(cited[method]).designation,
                    edition=each.designation,
                )
