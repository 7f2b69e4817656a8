"""The pattern by which a lab numbers its test reports."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from string import Formatter

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._store.register.keys import bare_number, folded

DEFAULT_PATTERN = "{n}"
MOST_DIGITS = 9
_LONGEST = 60
# The 1 of ТС-1 or Jet A-1 belongs to the fuel's name.
_FUEL = re.compile(r"\b(?:tc|ts|t|jet a)-$")


class Pattern:
    """Text with the counter `{n}` or `{n:03}` in it, and maybe the year as `{yy}` or `{yyyy}`."""

    def __init__(self, text: str) -> None:
        self.text = bare_number(text) or DEFAULT_PATTERN
        try:
            parsed = list(Formatter().parse(self.text))
        except ValueError:
            parsed = []
        fields = [
            f"{name}{conversion or ''}:{spec}"
            for _, name, spec, conversion in parsed
            if name is not None
        ]
        counters = [each for each in fields if each not in ("yy:", "yyyy:")]
        if len(counters) != 1 or not re.fullmatch("n:(0[1-9])?", counters[0]):
            raise NetheatError(
                Message(
                    "{text} is not a numbering pattern; it needs {counter} once, and may hold "
                    "{year}, as in {example}",
                    text=quoted(text),
                    counter="{n}",
                    year="{yy}, {yyyy}",
                    example="{n:03}/{yy}",
                )
            )
        checked_number(self.number(1, 2000))

    def number(self, counter: int, year: int) -> str:
        return self.text.format(n=counter, yy=f"{year % 100:02}", yyyy=year)

    def counter(self, number: str, year: int) -> int | None:
        """None if the number is not of this pattern."""
        mark = 10**MOST_DIGITS + 987654321
        before, after = (
            re.sub(r"(?<!\d)0*(?=\d)", "0*", re.escape(folded(side).replace(" ", "")))
            for side in self.number(mark, year).split(str(mark))
        )
        text = folded(bare_number(number)).replace(" ", "")
        match = re.fullmatch(f"{before}0*([0-9]+){after}", text)
        return int(match[1]) if match else None

    @classmethod
    def behind(cls, number: str, year: int, others: Sequence[str] = ()) -> "Pattern":
        """A guess, from one number of `year`: the digits that count are those in which most of
        the `others` differ from it, or else the last that are not the year."""
        pieces = re.split("([0-9]+)", bare_number(number).replace("{", "{{").replace("}", "}}"))
        years = {f"{year % 100:02}": "{yy}", str(year): "{yyyy}"}
        runs = range(1, len(pieces), 2)
        if not runs:
            return cls(f"{pieces[0]}-{{n}}")

        def counting(at: int) -> "Pattern":
            width = len(pieces[at])
            counter = f"{{n:0{width}}}" if pieces[at][0] == "0" and 1 < width < 10 else "{n}"
            rest = [years.get(piece, piece) for piece in pieces]
            return cls("".join([*rest[:at], counter, *rest[at + 1 :]]))

        def likelihood(at: int) -> tuple[int, bool, bool, int]:
            pattern, is_year = counting(at), pieces[at] in years
            fitting = sum(pattern.counter(other, year) is not None for other in others)
            of_fuel = pieces[at] == "1" and _FUEL.search(folded("".join(pieces[:at])))
            return fitting, not of_fuel, not is_year, -at if is_year else at

        return counting(max(runs, key=likelihood))

    @classmethod
    def behind_most(cls, years: Mapping[str, int]) -> "Pattern":
        """Of numbers with their years, the latest first. One amendment does not lead it astray."""
        guesses = []
        for number, year in years.items():
            with suppress(NetheatError):
                guesses.append(cls.behind(number, year, list(years)))

        def merit(guess: "Pattern") -> int:
            fitting = sum(guess.counter(*each) is not None for each in years.items())
            amends = any(guess.text.startswith(f"{number}-") for number in years)
            return 0 if amends else fitting

        return max(guesses, key=merit, default=cls(""))


def checked_number(number: str) -> str:
    """As it will be printed."""
    bare = bare_number(number)
    if len(bare) > _LONGEST or not (bare.isprintable() and any(map(str.isalnum, bare))):
        raise NetheatError(
            Message(
                "{text} cannot be a report's number; write up to {most} letters, digits and signs",
                text=quoted(number),
                most=_LONGEST,
            )
        )
    return bare
