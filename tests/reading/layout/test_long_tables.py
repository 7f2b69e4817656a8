import io
import random
import re
import tempfile

import polars as pl
import pytest
from given import CLEAN_RESULTS

import netheat
from netheat._reading.formats.grid import struck

PROPERTIES = [
    ("Aromatics", "% v/v", "12.5", "19.0"),
    ("Density at 15 °C", "kg/m3", "805.0", "837.3"),
    ("10% Recovered", "°C", "203", "175"),
    ("50% Recovered", "°C", "233", "213"),
    ("90% Recovered", "°C", "245", "258"),
    ("Sulfur", "% m/m", "0.10", "0.20"),
]
HEADER = "Sample,Parameter,Result,Units"
DENSITY = "A,Density at 15 °C,805.0,kg/m3"
SULFUR = "A,Sulfur,0.10,% m/m"


def rows(shape="{s},{p},{v},{u}", samples="AB"):
    return [
        shape.format(s=name, p=label, u=unit, v=values[at], n=at * 6 + number, at=at + 1)
        for at, name in enumerate(samples)
        for number, (label, unit, *values) in enumerate(PROPERTIES, 1)
    ]


def table(header=HEADER, *args):
    return "\n".join([header, *rows(*args), ""])


def with_column(title, usual=""):
    return table(f"{HEADER},{title}", "{s},{p},{v},{u}," + usual)


def instead(text, row, *others):
    """Replaces the line that starts as `row`."""
    (old,) = [line for line in text.splitlines() if line.startswith(row)]
    return text.replace(old + "\n", "".join(f"{each}\n" for each in others))


def named_once(text):
    lines, seen = text.splitlines(), set()
    for at, line in enumerate(lines):
        name, rest = line.split(",", 1)
        lines[at] = f",{rest}" if name in seen else line
        seen.add(name)
    return "\n".join(lines)


TWO_SAMPLES = {
    "plain": table(),
    "melted": table("sample,variable,value", "{s},{p},{v}"),
    "name of a sample": table("Name,Test,Value,UOM"),
    "unknown headers": table("Ref,What,Got,In"),
    "numbered samples": table("id,analyte,val,unit", "{at},{p},{v},{u}"),
    "serial number": table("ID,Ref,Test,Result,Unit", "{n},{s},{p},{v},{u}"),
    "number of each test": table(f"{HEADER},Analysis No", "{s},{p},{v},{u},{n}"),
    "by batch": table("Batch,Property,Result,Unit"),
    "by date": table("Date,Property,Result,Unit", "2026-03-0{at},{p},{v},{u}"),
    "one tank, two days": table("Tank,Date,Test,Result,Unit", "T-1,0{at}.03.2026,{p},{v},{u}"),
    "one name, two days": table("Sample,Date,Test,Result,Unit", "Jet,0{at}.03.2026,{p},{v},{u}"),
    "one name, two years": table(f"{HEADER},Date sampled", "1,{p},{v},{u},202{at}-01-05"),
    "one tank, two times": table("Tank,Date,Test,Value", "T-1,01.03.2026 0{at}:00,{p},{v}"),
    "time of sampling": table("Точка отбора,Время отбора,Test,Value", "T-1,0{at}:00,{p},{v}"),
    "in a паспорт's form": table().replace(",Sulfur,", ",total,").replace(
        "A,total", "A,Sulfur:,,\nA,mercaptan,0.001,%\nA,total"
    ).replace("B,total", "B,Sulfur:,,\nB,total"),
    "named once": named_once(table()),
    "title and footer": "LIMS export\nPrinted by,admin\n\n" + table() + "\nEnd of report\n",
    "header again": table().replace("B,Aro", f"{HEADER}\nB,Aro"),
    "limits and analysts": table(f"{HEADER},Min,Max,Analyst", "{s},{p},{v},{u},1,{n},x{n}"),
    "other properties": table() + "A,Flash point,41,°C\nB,Appearance,Clear,\nA,Flash point,42,°C\n",
    "raw and reported": table("Sample,Test,Raw value,Reported value,Unit", "{s},{p},1.23,{v},{u}"),
    "text and number": table("Sample,Test,Text result,Numeric result,Unit", "{s},{p},,{v},{u}"),
    "parallels in columns": table("Sample,Test,Result 1,Result 2,Mean,Unit", "{s},{p},1,2,{v},{u}"),
    "supplier's column": table("Проба,Показатель,По паспорту,Факт,Ед. изм.", "{s},{p},1,{v},{u}"),
    "units differ": instead(table(), SULFUR, "A,Sulfur,1000,mg/kg"),
    "first unit differs": instead(table(), DENSITY, "A,Density at 15 °C,0.8050,g/cm3"),
    "spellings differ": instead(table(), SULFUR, "A,Total sulphur (ppm),1000,"),
    "methods differ": instead(
        with_column("Method", "IP {at}"), "A,Aromatics", "A,Aromatics,13.25,% v/v,ASTM D6379"
    ),
    "equal results": table() + "A,Sulfur,0.100,% m/m\n",
    "not yet tested": table() + "A,Sulfur,,% m/m\nA,Sulfur,n/a,% m/m\n",
    "cancelled": with_column("Status", "Authorised") + "A,Sulfur,0.3,% m/m,Cancelled\n",
    "status by code": with_column("STATUS", "C") + "A,Sulfur,0.3,% m/m,X\nA,Sulfur,,% m/m,P\n",
    "status in Russian": with_column("Статус", "Утверждён") + "A,Sulfur,0.3,%,Аннулирован\n",
    "status, no header": with_column("Z") + "A,Sulfur,0.3,% m/m,Rejected\n",
    "status as a remark": with_column("Comment", "x{n}") + "A,Sulfur,0.3,% m/m,void\n",
    "failing is live": with_column("Status", "Fail"),
    "reportable": with_column("Reportable", "T") + "A,Sulfur,0.3,% m/m,F\n",
    "cancelled or not": with_column("Cancelled", "N") + "A,Sulfur,0.3,% m/m,Y\n",
    "replicates": instead(
        with_column("Replicate", "1"), DENSITY, DENSITY.replace("5.0", "4.8") + ",1",
        DENSITY.replace("5.0", "5.2") + ",2",
    ),
    "stated mean": instead(
        with_column("Определение"), SULFUR, "A,Sulfur,0.2,%,1", "A,,0.3,%,2", "A,Sulfur,0.1,%,ср."
    ),
    "supplier's rows": with_column("Source", "Lab") + "A,Sulfur,0.3,% m/m,Supplier\n",
    "test and component": (
        "Sample,Test,Component,Result,Unit\n"
        + "".join(
            f"{s},Hydrocarbon types,Aromatics,{a},% v/v\n{s},Hydrocarbon types,Olefins,1,% v/v\n"
            f"{s},Density,at 15 °C,{d},kg/m3\n{s},Density,Cell,2,\n{s},Distillation,10%,{t},°C\n"
            f"{s},Distillation,50%,{u},°C\n{s},Distillation,90%,{v},°C\n"
            f"{s},Mercaptan sulfur,Sulfur,0.001,%\n{s},Sulfur,Total,{w},%\n"
            for s, a, d, t, u, v, w in zip("AB", *(row[2:] for row in PROPERTIES), strict=True)
        )
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", TWO_SAMPLES)
def test_a_row_for_each_sample(screen, name):
    outcome = screen(TWO_SAMPLES[name])
    assert (outcome.status, outcome.column()) == (0, CLEAN_RESULTS), outcome.err


@pytest.mark.parametrize("seed", range(5))
def test_rows_in_any_order(screen, seed):
    lines = rows()
    random.Random(seed).shuffle(lines)
    outcome = screen("\n".join([HEADER, *lines]))
    results = dict(zip(outcome.column("Sample"), outcome.column(), strict=True))
    assert results == dict(zip("AB", CLEAN_RESULTS, strict=True))


def test_a_large_table_sorted_by_property(screen):
    lines = [
        f"S{number},{label},{values[number % 2]},{unit}"
        for label, unit, *values in [("Appearance", "", "Clear", "Clear"), *PROPERTIES]
        for number in range(1200)
    ]
    assert screen("\n".join([HEADER, *lines])).column() == CLEAN_RESULTS * 600


@pytest.mark.parametrize("header", [HEADER, "Ref,Parameter,Result,Units"])
def test_two_partial_samples_are_never_one(screen, header):
    lines = rows(samples=["J-1", "J-2"])
    assert screen("\n".join([header, *lines[:2], *lines[8:]])).column() == ["", ""]


def test_a_result_with_no_sample_joins_none(screen):
    outcome = screen(instead(table(), "B,Aromatics", ",Aromatics,19.0,% v/v"))
    assert outcome.column() == ["43.378", "", ""]


def test_a_sample_whose_results_are_all_cancelled_keeps_its_row(screen):
    outcome = screen(with_column("Status", "A") + "C,Sulfur,0.3,%,X\nC,Aromatics,20,%,R\n")
    assert outcome.column() == [*CLEAN_RESULTS, ""]
    assert "lines 14, 15: cancelled or rejected" in outcome.err


def test_an_unknown_status_is_a_question(screen):
    text = with_column("Status", "A") + "A,Sulfur,0.3,% m/m,Hold\n"
    assert screen(text).refused("line 14", "--status Hold=keep", "--status Hold=drop")
    assert screen(text, "--status", "hold=drop").column() == CLEAN_RESULTS
    assert screen(text, "--status", "Hold=keep").column() == ["", "42.851"]


@pytest.mark.parametrize(
    ("retest", "first", "second"), [("first", 805, 810), ("last", 810, 805), ("mean", 804, 806)]
)
def test_retests(screen, retest, first, second):
    text = instead(table(), DENSITY, *(DENSITY.replace("805.0", str(x)) for x in (first, second)))
    outcome = screen(text)
    assert outcome.column() == ["", "42.851"]
    assert "--retest last" in outcome.column("problem")[0]
    assert screen(text, "--retest", retest).column() == CLEAN_RESULTS


def test_the_last_retest_is_the_latest_not_the_lowest(screen):
    text = with_column("Date tested", "02.03.2026 09:30") + "A,Sulfur,0.3,%,28.02.2026 11:00\n"
    outcome = screen(text, "--retest", "last")
    assert outcome.column() == CLEAN_RESULTS
    assert outcome.column("Date tested") == ["28.02.2026 – 02.03.2026", "02.03.2026"]


def test_two_properties_of_every_sample_are_no_retest(screen):
    text = table() + "A,Sulfur (tank),0.3,%\nB,Sulfur (tank),0.3,%\n"
    assert screen(text, "--retest", "last").refused("several columns", "Sulfur (tank)")
    assert screen(text, "--column", "sulfur=Sulfur, % m/m").column() == CLEAN_RESULTS


def test_a_column_that_changes_within_a_sample_is_a_question(screen):
    text = table(f"{HEADER},Zone", "T-1,{p},{v},{u},{s}")
    assert screen(text).refused("Zone", "T-1", "--column sample=Zone", "--column sample=Sample")
    assert screen(text, "--column", "sample=Zone").column() == CLEAN_RESULTS
    assert screen(text.replace("Zone", "Level")).column() == CLEAN_RESULTS
    assert screen(text, "--column", "sample=Sample").column() == [""]


@pytest.mark.parametrize(
    ("sign", "result", "flag"),
    [("=", "43.378", ""), ("<", "43.378", "censored_input"), (">", "", "not"), ("J", "", "not")],
)
def test_qualifiers(screen, sign, result, flag):
    outcome = screen(instead(with_column("Qualifier"), SULFUR, f"{SULFUR},{sign}"))
    assert outcome.column() == [result, "42.851"]
    assert flag in outcome.column("flags")[0] + outcome.column("problem")[0]


def test_sulfur_with_no_unit_among_ppm_is_not_guessed(screen):
    text = instead(instead(table(), SULFUR, "A,Sulfur,2,"), "B,Sulfur", "B,Sulfur,2000,ppm")
    assert screen(text).column() == ["", "42.851"]


def test_each_density_at_its_own_temperature(screen):
    text = "Sample,Test,Result,Unit,Temperature\n" + "".join(
        f"{name},Aniline point,58.5,°C,\n{name},Density,{density},kg/m3,{temperature}\n"
        for name, density, temperature in [("A", 795.5, 15), ("B", 791.8, 20), ("C", 790, "")]
    )
    assert screen(text).column() == ["43.312", "43.312", ""]


def test_details_of_samples_stay_and_those_of_tests_go(screen):
    shape = "{s},{p},{v},{u},Jet A-1,Site {s},{n}"
    outcome = screen(table(f"{HEADER},Product,Where,Ticket", shape))
    assert outcome.column("Where") == ["Site A", "Site B"]
    assert outcome.column("Product") == ["Jet A-1"] * 2
    assert "Ticket" not in outcome.rows[0]


def test_a_property_chosen_by_the_user(screen):
    text = table().replace("Aromatics", "P17")
    assert screen(text).refused("aromatics")
    assert screen(text, "--column", "aromatics=P17").column() == CLEAN_RESULTS


def test_a_ragged_measurement_is_refused(screen):
    assert screen(table().replace("805.0", "805,0")).refused("line 3", "stray delimiter")


def test_too_many_results_of_one_sample(screen):
    assert screen(table() + f"{SULFUR}\n" * 100).refused("“A”", "more than 100 results")


@pytest.mark.parametrize("title", ["Percent recovered", "% отгона", "Step"])
def test_the_share_in_a_column_of_its_own(screen, title):
    text = re.sub(r"(\d+)% Recovered(.*)", r"Distillation\2\1", with_column(title))
    assert screen(text).column() == CLEAN_RESULTS


def test_blanks_and_spikes_are_no_results_of_a_sample(screen):
    checks = "A,Sulfur,0.3,% m/m,Matrix spike\nA,Sulfur,0,% m/m,Blank\nC,Sulfur,0,% m/m,Blank\n"
    outcome = screen(with_column("Kind", "Routine") + checks, "--retest", "last")
    assert outcome.column() == [*CLEAN_RESULTS, ""]
    assert "lines 14, 15" in outcome.err


def test_a_simulated_distillation_is_no_retest(screen):
    text = with_column("Method", "D86") + "".join(
        f"A,{share}% Recovered,{share + 150},°C,D2887\n" for share in (10, 50, 90)
    )
    assert screen(text.replace("m,D86", "m,"), "--retest", "last").column() == CLEAN_RESULTS


def test_a_line_between_samples_is_about_those_below(screen):
    at_20 = [line.replace("805.0", "801.3") for line in rows(samples="B")]
    lines = [HEADER, *rows(samples="A"), "From here on density is at 20 °C,,,", *at_20]
    assert screen("\n".join(lines).replace(" at 15 °C", "")).column() == ["43.378"] * 2


def test_a_struck_measurement_is_dropped(screen):
    cancelled = ",".join(map(struck, ["A", "Sulfur", "0.3", "% m/m"]))
    assert screen(f"{table()}{cancelled}\n").column() == CLEAN_RESULTS


def in_small_parts(monkeypatch):
    monkeypatch.setattr("netheat._reading.layout.long.parts.PART_ROWS", 500)
    monkeypatch.setattr("netheat._reading.table.BATCH_ROWS", 190)


@pytest.mark.parametrize("order", ["grouped", "named once", "by property", "shuffled"])
@pytest.mark.parametrize("shape", ["S{0},", "T-1,{0}"])
def test_a_table_of_many_parts(screen, monkeypatch, order, shape):
    lines = [
        (number, f"{shape.format(number)},{label},{values[number % 2]},{unit}")
        for number in range(400)
        for label, unit, *values in PROPERTIES
    ]
    if order == "by property":
        lines.sort(key=lambda line: line[1].split(",")[2])
    elif order == "shuffled":
        random.Random(1).shuffle(lines)
    elif order == "named once":
        lines = [(n, t if "Aro" in t else ",," + t.split(",", 2)[2]) for n, t in lines]
    in_small_parts(monkeypatch)
    files = []
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: files.append(1) or io.BytesIO())
    outcome = screen("\n".join(["Sample,Batch,Test,Result,Unit", *(text for _, text in lines)]))
    assert outcome.column() == [CLEAN_RESULTS[n % 2] for n in dict(lines)]
    assert bool(files) == (order in ("by property", "shuffled"))


def test_a_retest_far_below_its_sample(screen, monkeypatch):
    in_small_parts(monkeypatch)
    lines = [line.replace("A,", f"S{n},") for n in range(400) for line in rows(samples="A")]
    text = "\n".join([HEADER, *lines, "S0,Total sulfur,0.3,% m/m", "S399,Flash point,41,°C"])
    outcome = screen(text)
    assert outcome.column() == ["", *["43.378"] * 399]
    assert outcome.column("Flash point, °C")[-1] == "41"


@pytest.mark.parametrize("kind", ["parquet", "ndjson"])
def test_typed_files(cli, kind):
    getattr(pl.read_csv(table().encode()), f"write_{kind}")("long.data")
    assert cli("screen", "long.data").column() == CLEAN_RESULTS


def test_a_typed_sample_with_no_tests_keeps_its_row(cli):
    pl.read_csv(f"{table()}C,,,\n".encode()).write_parquet("long.parquet")
    assert cli("screen", "long.parquet").column() == [*CLEAN_RESULTS, ""]


def test_a_long_frame_is_refused():
    with pytest.raises(netheat.NetheatError, match="one measurement a row"):
        netheat.screen(pl.read_csv(table().encode()))
