import json
from pathlib import Path

import pytest

from netheat._files import encoding
from netheat._reading.formats import records

FUEL = {"aniline_point": 58.5, "density": 795.5}  # 43.312
RECORDS = [{"sample": name, **FUEL} for name in ("a", 'б "]}', "c")]
NAMES = [record["sample"] for record in RECORDS]


def test_lines_with_mixed_types_and_late_keys(screen):
    rows = [{"sample": "007", "aniline_point": 58.5, "density": "795,5"}] * 300
    rows += [{**FUEL, "sulfur": value} for value in (0.12, "<0.12", float("nan"))]
    outcome = screen("\n".join(map(json.dumps, rows)))
    assert outcome.column()[-4:] == ["43.312", "43.298", "43.298", "43.312"]
    assert outcome.rows[0]["sample"] == "007"


@pytest.mark.parametrize("key", ["id", "sampleNo", "партия"])
@pytest.mark.parametrize(
    "names", [["41", "41.1", "41.10"], ["9007199254740993", "1.5"], ["1", "1" + "0" * 45]]
)
def test_numbers_that_are_names_keep_their_digits(screen, key, names):
    text = "".join(f'{{"{key}": {name}, {json.dumps(FUEL)[1:]}\n' for name in names)
    outcome = screen(text)
    assert (outcome.column(key), set(outcome.column())) == (names, {"43.312"})


def test_measurements_stay_numbers(screen):
    text = "\n".join(json.dumps({"id": 1, "flash": value, **FUEL}) for value in (40, 40.5))
    screen(text, "-o", "out.jsonl")
    first = json.loads(Path("out.jsonl").read_text(encoding="utf-8").splitlines()[0])
    assert (first["id"], first["flash"], first["density"]) == (1, 40, 795.5)


@pytest.mark.parametrize("block", [7, 1 << 20])
@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize(
    "document",
    [
        RECORDS,
        {"data": RECORDS},
        {"count": 123456, "links": [{"next": None}] * 5, "rows": RECORDS, "tags": [1], "m": {}},
    ],
    ids=["bare", "key", "among others"],
)
def test_arrays(screen, monkeypatch, document, indent, block):
    monkeypatch.setattr(encoding, "BLOCK", block)
    outcome = screen(json.dumps(document, indent=indent, ensure_ascii=False), "--encoding=utf-8")
    assert (outcome.column("sample"), outcome.column()) == (NAMES, ["43.312"] * 3)


def test_objects_one_after_another(screen):
    text = "\n".join(json.dumps({**each, "tests": [{"a": 1}]}, indent=1) for each in RECORDS)
    assert screen(text).column("sample") == NAMES


@pytest.mark.parametrize("depth", [60, 200, 500, 1000])
@pytest.mark.parametrize(("opening", "closing"), [("[", "]"), ('{"a": ', "}")])
def test_a_deeply_nested_value_is_kept_or_its_line_named(screen, depth, opening, closing):
    value = opening * depth + "1" + closing * depth
    lines = [json.dumps(each) for each in RECORDS]
    lines[1] = lines[1][:-1] + f', "extra": {value}}}'
    outcome = screen("\n".join(lines))
    if depth > 200 and outcome.refused("in.csv", "line 2"):
        return
    assert outcome.column("sample") == NAMES
    assert outcome.column("extra") == ["", value, ""]


def test_a_key_beside_the_array_is_used_or_named(screen):
    outcome = screen(json.dumps({"sulfur": 0.12, "page": 1, "rows": RECORDS}))
    assert outcome.column() == ["43.298"] * 3
    assert "keys not read: “page”" in outcome.err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (json.dumps(RECORDS, indent=1)[:-9], "line 15: this is not an array"),
        (json.dumps(RECORDS)[:-1], "cut short"),
        (json.dumps([*RECORDS, 5]), "not an array"),
        (json.dumps({"a": RECORDS, "b": RECORDS}), "both “a” and “b”"),
        ('[{"a":' + "[" * 100_000, "not an array"),
        ('{"a":1}\n{"a":' + "[" * 100_000 + "]" * 100_000 + "}", "line 2"),
    ],
    ids=range(6),
)
def test_refusals(screen, text, words):
    assert screen(text).refused("in.csv", words)


def results(**values):
    units = {"Aniline point": "°C", "Density at 15 °C": "kg/m3", "Sulfur": "% m/m"}
    return [
        {"id": at, "test": test, "value": value, "unit": units[test]}
        for at, (test, value) in enumerate(zip(units, values.values(), strict=False))
    ]


@pytest.mark.parametrize(
    "nest",
    [
        lambda tests: {"results": tests, "files": [{"name": "a.pdf"}]},
        lambda tests: {"report": {"results": tests}},
        lambda tests: {"analyses": [{"results": tests[:1]}, {"results": tests[1:]}]},
        lambda tests: {"results": {each["test"]: each["value"] for each in tests}},
    ],
    ids=["array", "array in an object", "array in an array", "object"],
)
@pytest.mark.parametrize("as_lines", [False, True])
def test_results_nested_in_each_sample(screen, nest, as_lines):
    samples = [
        {"id": "A-1", **nest(results(**FUEL, sulfur=0.12))},
        {"id": "A-2", **nest(results(**FUEL))},
    ]
    text = "\n".join(map(json.dumps, samples)) if as_lines else json.dumps({"samples": samples})
    outcome = screen(text)
    assert outcome.column() == ["43.298", "43.312"]
    assert "A-2" in outcome.rows[1].values()


def test_two_arrays_of_results_are_not_mixed(screen):
    sample = {"id": "A", "results": results(**FUEL), "limits": results(a=50, b=840, c=0.3)}
    assert screen(json.dumps([sample])).refused("both “results” and “limits”")


def test_a_nested_input_beside_flat_ones_is_read_or_named(screen):
    outcome = screen(json.dumps([{**FUEL, "results": {"sulfur": 0.12}}]))
    assert outcome.column() == ["43.298"]
    assert json.loads(outcome.rows[0]["results"]) == {"sulfur": 0.12}
    outcome = screen(json.dumps([{**FUEL, "chemistry": [{"test": "Sulfur", "value": 0.12}]}]))
    assert "keys not read: “chemistry”" in outcome.err


def test_sparse_keys_and_blank_lines_keep_their_rows(screen, monkeypatch):
    monkeypatch.setattr(records, "_CELLS_PER_BATCH", 100)
    rows = [{"sample": f"s{at}", **FUEL, f"k{at}": at} for at in range(30)]
    outcome = screen("\n\n".join(map(json.dumps, rows)))
    assert [row[f"k{at}"] for at, row in enumerate(outcome.rows)] == list(map(str, range(30)))
    assert outcome.column() == ["43.312"] * 30


def test_a_value_is_placed_by_its_record_and_key(screen):
    outcome = screen(json.dumps(RECORDS), "--with-sources")
    assert outcome.rows[1]["from_density"] == "record 2, “density”"
