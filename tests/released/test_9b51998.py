"""What release 9b51998 made public. A later release may add to it, and never take away."""

import inspect
import json
from pathlib import Path

import pytest
from commands import COMMANDS
from given import CLEAN, EXAMPLE, HEADER, ROW, options
from oracle import ROOT

import netheat

SAMPLE = "sulfur=None, rounding='half-up', threads=None, strict=False"
CHOICES = "method='auto', spec=None, columns=None, density_at=None, rounding='half-up', lang='en'"
SIGNATURES = {
    "Precision": "repeatability, reproducibility, unit",
    "Result": "net_heat, sulfur_free, flags, volumetric, method, unit",
    "agree": "first, second, /, *, method, within='R', unit='MJ/kg'",
    "d3338": "*, aromatics=None, aromatics_hplc=None, density, t10=None, t50=None, t90=None, "
    f"volatility=None, {SAMPLE}",
    "d3338_inch_pound": "*, aromatics=None, aromatics_hplc=None, api_gravity, t10_f=None, "
    f"t50_f=None, t90_f=None, volatility_f=None, {SAMPLE}",
    "d4529": f"*, aniline_point, density, procedure='A', {SAMPLE}",
    "density_at_15": "*, density_20=None, density_60f=None, relative_density=None, "
    "api_gravity=None",
    "format_result": "result, *, lang='en'",
    "precision": "*, method, unit='MJ/kg'",
    "screen": f"frame, *, spec_column=None, cross_check=False, units='auto', {CHOICES}",
    "write_report": "source, output, *, lab=None, number=None, date=None, edition=None, "
    f"sample=None, explain=False, details=None, test_methods=None, {CHOICES}",
}
FLAGS = (
    "MISSING_INPUT IMPOSSIBLE_INPUT OUTSIDE_TABLE OUTSIDE_DATA BEYOND_2_SD PRECISION_UNDEFINED "
    "MISPRINTED_CELL BEYOND_1_SD SULFUR_UNKNOWN CENSORED_INPUT BORDERLINE DISAGREES"
)

# "=" takes a value, "=a|b" takes at least these, and "=+" may be repeated.
OUTPUT, LANG = "-o= --output=", "--lang=en|ru"
COMPUTING = (
    "--method=auto|d3338|d4529|d4529-b --units=auto|si|inch-pound --rounding=half-up|half-even "
    "--spec="
)
READING = (
    "--spec-column= --sheet=+ --column=+ --unit=+ --column-map= --density-at=15|20 "
    "--decimal=comma|point --encoding="
)
SIGNING = f"{OUTPUT} --lab= --number= --date= {LANG}|ru+en"
REPORTING = (
    f"{SIGNING} --sample= --explain --edition=+ --replaces= --customer= --fuel= --batch= "
    "--sampled= --received= --tested= --test-method=+ --customer-data=+"
)
OPTIONS = {
    "": f"{LANG} --version",
    "calc": "--aromatics= --aromatics-hplc= --density= --density-20= --density-60f= "
    "--relative-density= --api-gravity= --t10= --t10-f= --t50= --t50-f= --t90= --t90-f= "
    "--volatility= --volatility-f= --aniline-point= --aniline-point-f= --sulfur= --json "
    f"{COMPUTING} {REPORTING}",
    "screen": f"{OUTPUT} --format=csv|tsv|jsonl|parquet|xlsx|table --cross-check --summary= "
    f"--group-by= --date-order=dmy|mdy --scheduler= {COMPUTING} {READING} {LANG}",
    "report": f"--format=pdf|docx {REPORTING} {COMPUTING} {READING}",
    "specs": f"{OUTPUT} --json {LANG}",
    "lab": f"{OUTPUT} {LANG}",
    "conformance": LANG,
    "conformance list": f"--json {LANG}",
    "conformance run": f"--edition=+ --json {SIGNING}",
    "conformance diff": f"--json {LANG}",
    "conformance export": f"{OUTPUT} --edition=+ {LANG}",
    "conformance grade": f"--sheet= --encoding= --rounding=half-up|half-even --json {SIGNING}",
}
RESULTS = "method net_heat sulfur_free volumetric unit flags problem"
CALC = ["calc", *options(EXAMPLE)]
CASES = ROOT / "tests/stored/format-1/cases.csv"


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments(name):
    then = inspect.signature(eval(f"lambda {SIGNATURES[name]}: None")).parameters
    now = inspect.signature(getattr(netheat, name)).parameters
    assert name in netheat.__all__
    for key, old in then.items():
        assert now[key].kind == old.kind
        assert old.default in (old.empty, now[key].default)
        assert old.kind == old.KEYWORD_ONLY or list(now).index(key) == list(then).index(key)
    assert [key for key in now if key not in then and now[key].default is now[key].empty] == []


def test_flags_and_errors():
    assert [netheat.Flag[name] for name in FLAGS.split()] == [2**bit for bit in range(12)]
    assert netheat.Flag.UNUSABLE & 4095 == 7
    assert netheat.Flag.WARNINGS & 4095 == 8 + 16 + 32 + 64 + 512 + 1024 + 2048
    assert issubclass(netheat.NetheatError, ValueError)
    with pytest.raises(netheat.NetheatError) as caught:
        netheat.d4529(aniline_point=[58.5, None], density=795.5, strict=True)
    assert isinstance(caught.value, netheat.UnusableInputError)
    assert (caught.value.index, caught.value.flags) == ((1,), 1)
    assert netheat.__version__.count(".") == 2


@pytest.mark.parametrize("command", OPTIONS)
def test_options(command):
    now = {name: option for option in COMMANDS[command].params for name in option.opts}
    for released in OPTIONS[command].split():
        name, takes_value, values = released.partition("=")
        assert now[name].is_flag == (not takes_value), name
        assert not now[name].required or name in ("-o", "--output")
        if values == "+":
            assert now[name].multiple, name
        elif values:
            for value in values.split("|"):
                now[name].type.convert(value, now[name], None)


def test_output_columns(screen, cli):
    assert " ".join(screen(CLEAN).rows[0]) == f"{HEADER.strip().replace(',', ' ')} {RESULTS}"
    for name in ("a.csv", "b.csv"):
        Path(name).write_text("unit,aniline_point,density,reported\nU1,58.5,795.5,43.312\n")
    (row, _) = cli("screen", "a.csv", "b.csv", "--spec", "jet-a", "--cross-check").rows
    assert " ".join(row) == (
        f"source input_unit aniline_point density reported {RESULTS} verdict margin difference "
        "net_heat_d3338 net_heat_d4529 method_gap"
    )
    assert (row["method"], row["unit"], row["flags"], row["verdict"]) == (
        "d4529",
        "MJ/kg",
        "sulfur_unknown",
        "pass",
    )


def test_exported_columns(cli):
    cli("conformance", "export", "-o", "cases.csv")
    then, now = (path.read_text().splitlines()[0].split(",") for path in (CASES, Path("cases.csv")))
    assert [name for name in now if name in then] == then


def paths(content, above=""):
    """Every key of a JSON value, as a.b.c."""
    if isinstance(content, list):
        return {path for each in content for path in paths(each, above)}
    if not isinstance(content, dict):
        return set()
    return {p for key in content for p in (above + key, *paths(content[key], f"{above}{key}."))}


def under(above, keys):
    return " ".join(f"{above}.{key}" for key in keys.split())


@pytest.mark.parametrize(
    ("arguments", "keys"),
    [
        ([*CALC, "--spec", "jet-a", "--explain"], f"{RESULTS} verdict margin working"),
        (["specs"], "id document minimum minimum_btu names standing other_methods"),
        (["conformance", "list"], "id method text_held counterpart dates designation"),
        (
            ["conformance", "run", "--edition", "gost-34194-2017"],
            "version platform python instruction_set "
            f"{under('editions', 'id passed known_misprints failed')} "
            f"{under('editions.cases', 'id clause origin status')} "
            f"{under('editions.cases.misprint', 'correct confirmed evidence printed')}",
        ),
        (
            ["conformance", "diff", "gost-34240-2017", "st-rk-astm-d4529-2011"],
            "first second same_method largest_effect.size "
            f"{under('differences', 'topic item first second')} "
            f"{under('unconfirmed', 'topic item first second')}",
        ),
        (
            ["conformance", "grade", "wrong.csv"],
            f"right wrong unanswered {under('wrong_answers', 'id answer expected')} "
            f"{under('causes', 'method unit code text')}",
        ),
    ],
)
def test_json_keys(cli, arguments, keys):
    Path("wrong.csv").write_text(CASES.read_text().replace("43.378", "43.411"))
    assert set(keys.split()) - paths(json.loads(cli(*arguments, "--json").out)) == set()


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("screen good.csv", 0),
        ("screen good.csv --spec jet-a", 0),
        ("screen good.csv --spec avgas-100ll", 1),
        ("screen good.csv --spec-column sample", 1),
        ("screen unusable.csv", 1),
        ("screen disagrees.csv", 1),
        ("screen absent.csv", 2),
        ("screen good.csv --no-such-option", 2),
        ("report good.csv -o r.pdf", 0),
        ("report disagrees.csv -o r.pdf", 0),
        ("report good.csv -o r.pdf --spec avgas-100ll", 1),
        ("report unusable.csv -o r.pdf", 1),
        ("report good.csv -o r.txt", 2),
        ("calc --aniline-point 58.5 --density 795.5", 0),
        ("calc --aniline-point 58.5 --density 795.5 --spec avgas-100ll", 1),
        ("calc --aniline-point 58.5 --density 7955", 1),
        ("calc --aniline-point 58.5 --density x", 2),
        ("calc --aniline-point 58.5", 2),
        ("conformance run --edition gost-34194-2017", 0),
        ("conformance grade right.csv", 0),
        ("conformance grade wrong.csv", 1),
        ("conformance grade good.csv", 2),
    ],
)
def test_exit_statuses(cli, line, status):
    files = {
        "good": CLEAN,
        "unusable": CLEAN + ROW.replace("805.0", "8050"),
        "disagrees": "aniline_point,density,reported\n58.5,795.5,43.100\n",
        "right": CASES.read_text(),
        "wrong": CASES.read_text().replace("43.378", "43.411"),
    }
    for name, text in files.items():
        Path(f"{name}.csv").write_text(text)
    assert cli(*line.split()).status == status
