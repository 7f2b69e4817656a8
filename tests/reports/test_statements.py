"""What a report says, and what it must not."""

import re
from pathlib import Path

import openpyxl
import pytest
from given import CLEAN, EXAMPLE, HEADER, ROW, options
from reports.documents import FULL, NEWER, STORED, both_formats, text_of

import netheat
from netheat._i18n import Message, Translator
from netheat._jobs.inputs import open_sources
from netheat._jobs.report import ReportRequest, preview
from netheat._methods import unusable
from netheat._methods.constants import D4529_B
from netheat._reading.cells.cell import CAUSES
from netheat._reports.protocol.paperwork import Paperwork
from netheat._screening import suspect
from netheat._screening.options import choose_options
from netheat._screening.sample import without_remedy

OWN = ["--spec", STORED / "limits.toml"]  # for ТС-1
INCH_POUND = "aromatics,api_gravity,t10_f,t50_f,t90_f,sulfur\n12.5,44.2,398,451,473,0.1\n"


def with_column(name, *cells):
    return f"{name},{HEADER}" + "".join(f"{cell},{ROW}" for cell in cells)


def test_no_conclusion_on_another_fuel(report):
    outcome = report(with_column("fuel", "ДТ-З-К5"), *OWN)
    assert "conform" not in outcome.text.replace("Statement of conformity", "")
    for text in (outcome.text, outcome.err):
        assert "is for ТС-1, and the fuel is “ДТ-З-К5”" in text
    assert "not assessed" in report(HEADER + ROW, *OWN, "--fuel", "РТ").text
    mixed = report(with_column("fuel", "ТС-1", "Diesel", '"-""-"'), *OWN).text
    assert (mixed.count("conforms"), "No. 2–3. Conformity was not" in mixed) == (1, True)


@pytest.mark.parametrize(
    ("fuel", "edition", "remarked"),
    [
        ("ДТ-З-К5", "gost-34194-2017", True),
        ("Diesel", "astm-d3338-09r14", True),
        ("ТС-1", "gost-34194-2017", False),
        ("ТС-1", "gost-34240-2017", True),
        ("Джет А-1", "gost-34240-2017", False),
        ("Jet B", "gost-34240-2017", False),
        ("Jet B", "st-rk-astm-d4529-2011", True),
    ],
)
def test_the_scope_of_an_edition(report, fuel, edition, remarked):
    content = (
        HEADER + ROW if "3338" in edition or "194" in edition else "aniline_point,density\n58,795\n"
    )
    text = report(content, "--fuel", fuel, "--edition", edition, name="out.docx").text
    assert ("named in the scope" in text) == remarked


@pytest.mark.parametrize(
    ("content", "said", "unsaid"),
    [
        (HEADER + ROW.replace("0.10", "0.6"), "own check; the standard sets no range", "behind"),
        (HEADER + ROW.replace("805.0", "905"), "note 3, converted to SI by the program", "0.5 %"),
        ("aniline_point,density\n85,800\n", "Aniline point: outside table 1", "behind"),
        (HEADER + "A,100,1000,203,233,245,3\n", "GOST 34194-2017 prints 40.10", "Repeatability"),
        (
            HEADER + ROW.replace("0.10", "не обн."),
            "given as “не обн.”, and taken as 0",
            "less than",
        ),
        (
            "aniline_point,density_observed,density_temperature\n58.5,791.5,29\n",
            "Density at 29 °C is converted to 15 °C",
            "Observed",
        ),
        ("aniline_point,density_observed,density_temperature\n58,791,9\n", "hydrometer", "None."),
    ],
)
def test_remarks(report, content, said, unsaid):
    text = report(content, name="out.docx").text
    assert said in text
    assert unsaid not in text


def test_a_converted_norm_is_called_ours(report, cli):
    text = report(INCH_POUND, "--spec", "jet-a").text
    assert "not less than 42.8 MJ/kg, which the program converts to 18401 Btu/lb" in text
    assert "not less than 18401 (converted)" in text
    assert "secondary source" in text
    assert "convert" not in report(INCH_POUND, *OWN).text
    assert "other methods" in cli("calc", *options(EXAMPLE), "--spec", "t-6").out


def test_a_bare_number_cites_no_document(report):
    text = report(HEADER + ROW, "--spec", "43,4").text
    assert "given by the laboratory, not less than 43.4 MJ/kg" in text
    assert "does not conform to the given norm" in text


@pytest.mark.parametrize(
    ("lang", "advice"),
    [
        ("en", r"\b(check|retype|correct|use|leave|give|keep|fill|open|cancel)\b"),
        ("ru", r"[ийь]те\b"),
    ],
)
def test_every_cause_parts_cleanly_from_its_remedy(lang, advice):
    constants = [x for module in (unusable, suspect) for x in vars(module).values()]
    causes = [*CAUSES.values(), *(each for each in constants if isinstance(each, Message))]
    causes += [unusable.impossible("density"), unusable.outside_table("density", D4529_B.fitted[1])]
    for cause in causes:
        whole, kept = map(Translator(lang), (cause, without_remedy(cause)))
        assert whole.count("; ") <= 1, whole
        assert not re.search(advice, kept), kept


@pytest.mark.parametrize(("lang", "remedy"), [("en", "retype"), ("ru", "введите")])
def test_a_remedy_is_for_the_user_alone(report, lang, remedy):
    outcome = report(CLEAN + "C,x; y,805,203,233,245,0\nD,12,805,2,203,233,245,0\n", "--lang", lang)
    assert (remedy in outcome.err, remedy in outcome.text) == (True, False)
    assert "x; y" in outcome.text
    assert "; " not in outcome.text.partition("x; y")[2].partition(" D ")[2][:45]


def test_a_disagreeing_value_in_the_file_is_told(report):
    outcome = report(with_column("reported", "43.178"))
    assert (outcome.status, "own net heat by 0.200 MJ/kg" in outcome.err) == (0, True)
    assert "disagrees" not in report(with_column("reported", "43.340")).err


@both_formats
def test_kilojoules(report, name):
    arguments = ["--lang", "ru", "--spec", NEWER / "limits.toml"]
    text = report(HEADER + ROW, "--heat-unit", "кДж/кг", *arguments, name=name).text
    for phrase in ("не менее 43120 43378", "r = 21 кДж/кг", "R = 46 кДж/кг", "43120 кДж/кг"):
        assert phrase in text
    assert "МДж" not in text
    assert "43378 43120" in report(CLEAN, *FULL, *arguments, name=name).text
    assert "43,378" in report(CLEAN, *FULL, *arguments, "--heat-unit", "MJ/kg", name=name).text
    assert "18649" in report(INCH_POUND, "--heat-unit", "kJ/kg", name=name).text


@both_formats
def test_a_full_profile(report, name):
    outcome = report(HEADER + ROW, *FULL, "--lang", "ru", "--checked-by", "Другой", name=name)
    for phrase in (
        "+7 000 000-00-00",
        "lab@example.org",
        "Ареометр АНТ-1, зав. № 0001, свидетельство о поверке С-00/000, поверка 01.09.2025",
        "действительно до 31.08.2026",
        "верифицировано лабораторией: акт № 5 от 10.01.2026",
        "Частичная перепечатка",
        "Испытание провел: лаборант",
        "Другой",
        f"netheat {netheat.__version__}",
    ):
        assert phrase in outcome.text
    assert "Проверяющий" not in outcome.text
    assert "анилиновой" not in outcome.text  # equipment for another test
    assert (b"/Image" if name == "out.pdf" else b"word/media/") in Path(name).read_bytes()
    assert "поверки" not in outcome.err
    assert "does not cover 2026-09-01" in report(CLEAN, *FULL, "--tested", "2026-09-01").err


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ('logo = "absent.png"', "absent.png"),
        ('logo = "in.csv"', "PNG or JPEG"),
        ('heat_unit = "kcal/kg"', "MJ/kg | kJ/kg"),
        ('[[equipment]]\nserial = "1"', "needs name"),
        ('[[equipment]]\nname = "a"\nverified = "spring"', "verified must be a date"),
        ('equipment = ["a"]', "[[equipment]] must be a section"),
    ],
)
def test_faults_of_a_profile(report, text, told):
    Path("lab.toml").write_text(text, encoding="utf-8")
    assert report(CLEAN, "--lab", "lab.toml").refused(told)


def test_details(report):
    given = [
        "--tank",
        "T-1",
        "--sampling-act",
        "No. 7",
        "--detail",
        "Seal=a=b",
        "--detail",
        "партия=9",
    ]
    text = report("aniline_point,density\n58,795\n", *given, "--sample-name", "S-1").text
    for phrase in ("point: T-1", "Sampling record: No. 7", "Seal: a=b", "Batch: 9", "Sample: S-1"):
        assert phrase in text
    assert "Manufacturer" not in text
    assert (
        "Sample: S-1"
        in report("tank,aniline_point,density\nT,58,795\n", "--sample-name", "S-1").text
    )
    assert "“S-1” is not used" in report(CLEAN, "--sample-name", "S-1").err
    assert report(CLEAN, "--detail", "custmer=x").refused("did you mean “customer”")


def test_dates_are_read_or_told(report):
    outcome = report(with_column("sampled", "46084", '"03,03,2026"', "-//-", "03/04/2026", "весна"))
    assert outcome.text.count("2026-03-03") == 3
    assert (
        "“03/04/2026” is not read as a date, and is printed as typed; use --date-order"
        in outcome.err
    )
    assert "“весна” is not read as a date" in outcome.err


def test_inputs_are_printed_as_the_journal_shows_them(cli):
    book = openpyxl.Workbook()
    book.active.append(["aniline_point", "Density at 15 °C, g/cm3", "sulfur"])
    book.active.append([58, 0.7862666667, 0.1113333])
    for cell, shape in zip(book.active[2], ("0.0", "0.0000", "0.000"), strict=True):
        cell.number_format = shape
    book.save("in.xlsx")
    cli("report", "in.xlsx", "-o", "out.docx", "--lang", "ru")
    text = text_of("out.docx")
    assert {"58,0", "786,3", "0,111"} <= set(text.split())
    assert "использованы все знаки" in text


def test_a_mean_of_parallels_is_stated(report):
    content = "aniline_point;Плотность при 15 °С;;\n;1;2;3\n58,5;786,2;786,3;786,3\n"
    text = report(content).text
    assert "786.27 " in text
    assert "the mean of 3 parallel determinations" in text


def test_observed_densities_of_many_samples(report):
    content = "aniline_point,density_observed,density_temperature\n58,791.5,29\n58,795.0,6.5\n"
    text = report(content).text
    assert "791.5 29 801.9" in text
    assert "795.0 6.5 788.6" in text


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("svg", b"<svg")])
def test_a_preview_writes_nothing(kind, start):
    Path("in.csv").write_text(CLEAN, encoding="utf-8")
    with open_sources(["in.csv"], []) as sources:
        paperwork = Paperwork(Path("out.pdf"), "en")
        (page,) = preview(
            ReportRequest(choose_options(Translator("en")), paperwork, sources), kind
        ).pages
    assert page.startswith(start)
    assert not Path("out.pdf").exists()


def test_no_conclusion_on_a_doubtful_input(report):
    outcome = report(HEADER + ROW.replace("203", "0"), "--spec", "jet-a")
    assert "Conformity was not assessed: an input is in doubt" in outcome.text
    assert "is in doubt. Distillation: no fuel distils like this." in outcome.text
    assert "check the temperatures" not in outcome.text
    in_ppm = report(HEADER + ROW.replace("0.10", "3")).text
    assert "Sulfur: no unit is stated, and the values look like mg/kg" in in_ppm
    assert "conforms" not in outcome.text
