"""What each edition prints, from the conformance data. Numbers stay the strings that they are."""

import json
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from netheat._errors import NetheatError
from netheat._i18n import Message, Worded, joined, quoted

DATA = Path(__file__).parent.parent / "_editions"


@dataclass(frozen=True)
class Misprint:
    correct: str
    confirmed: bool
    evidence: Worded


@dataclass(frozen=True)
class Printed:
    value: str
    clause: str
    misprint: Misprint | None = None

    @property
    def trusted(self) -> str:
        """The value to compute with: as printed, unless it may be only a scan's fault."""
        return (
            self.misprint.correct if self.misprint and not self.misprint.confirmed else self.value
        )


@dataclass(frozen=True)
class Statement:
    """What a clause says, in our words."""

    clause: str
    says: Worded


@dataclass(frozen=True)
class Fuels:
    """The fuels that an edition's scope lists. It may list no specification at all."""

    clause: str
    grades: list[str]  # as "Jet A-1" or "Avgas UL91"; a bare "Avgas" is every aviation gasoline
    specifications: list[str]  # as "ASTM D7566", without a year


@dataclass(frozen=True)
class Edition:
    id: str
    method: str
    designation: Worded
    title: Worded
    text_held: bool
    dates: dict[str, str]
    counterpart: str  # the edition that it adopts, or the adoption that its values come from
    printed: dict[str, dict[str, Printed]]
    cells: dict[tuple[int, int], Printed]
    input_methods: dict[str, list[str]]
    input_precision: dict[str, str]  # by test, in the input's own unit
    fuels: Fuels
    bias: Statement | None
    amendment: str | None
    amended: list[Statement]  # what the amendment changed
    equivalents: dict[str, dict[str, Any]]
    volumetric_required: bool
    case_files: list[str]

    def admitted(self, test: str) -> set[str]:
        """The methods listed for a test and their ГОСТ equivalents, without years."""
        names = set(self.input_methods.get(test, ()))
        for method in names & self.equivalents.keys():
            entry = self.equivalents[method]
            gost = entry["misprint"]["correct"] if "misprint" in entry else entry["gost"]
            names.update(
                re.sub(r"-\d{4}$", "", name) for name in (gost, entry.get("in_russia")) if name
            )
        return names


def read_json(name: str) -> dict[str, Any]:
    content: dict[str, Any] = json.loads((DATA / name).read_text(encoding="utf-8"))
    return content


@cache
def editions() -> dict[str, Edition]:
    found = [_load(path.parent.name) for path in DATA.glob("*/edition.json")]
    found.sort(key=lambda each: (each.method, not each.text_held, each.id))
    return {each.id: each for each in found}


def edition(name: str) -> Edition:
    if name not in editions():
        raise NetheatError(
            Message(
                "unknown edition {name}; choose from {names}",
                name=quoted(name),
                names=joined(editions()),
            )
        )
    return editions()[name]


def _statement(entry: dict[str, Any]) -> Statement:
    return Statement(entry["clause"], Worded(entry["says"]))


def _load(name: str) -> Edition:
    data = own = read_json(f"{name}/edition.json")
    if "values_from" in own:
        data = read_json(f"{own['values_from']}/edition.json") | own
    held = data["text_held"]

    def printed(value: str, clause: str, misprint: dict[str, Any] | None) -> Printed:
        if misprint is None:
            return Printed(value, clause)
        if misprint["scope"] == "adoption" and not held:
            return Printed(misprint["correct"], clause)
        return Printed(
            value,
            clause,
            Misprint(misprint["correct"], misprint["confirmed"], Worded(misprint["evidence"])),
        )

    groups = {
        group: {
            key: printed(value, entry["clause"], None)
            if isinstance(value, str)
            else printed(value["printed"], entry["clause"], value["misprint"])
            for key, value in entry["values"].items()
        }
        for group, entry in data["printed"].items()
    }
    cells = {}
    if "table_file" in data:
        table = read_json(data["table_file"])
        misprints = {
            (each["density"], each["aniline_point"]): each["misprint"]
            for each in table["misprints"]
        }
        cells = {
            (int(density), int(column)): printed(
                cell, table["clause"], misprints.get((density, column))
            )
            for density, row in table["rows"].items()
            for column, cell in zip(table["aniline_points"], row, strict=True)
        }
    return Edition(
        id=name,
        method=data["method"],
        designation=Worded(data["designation"]),
        title=Worded(data["title"]),
        text_held=held,
        dates=data["dates"],
        counterpart=data["adopts"] if held else data["values_from"],
        printed=groups,
        cells=cells,
        input_methods={test: entry["methods"] for test, entry in data["input_methods"].items()},
        input_precision={test: entry["precision"] for test, entry in data["input_methods"].items()},
        fuels=Fuels(**data["fuels"]),
        bias=_statement(data["bias"]) if "bias" in data else None,
        amendment=own.get("amendment"),
        amended=[_statement(each) for each in own.get("amended", ())],
        equivalents=data.get("equivalents", {}) if held else {},
        volumetric_required=data.get("volumetric_required", False),
        case_files=data["case_files"],
    )
