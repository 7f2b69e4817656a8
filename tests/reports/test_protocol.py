import datetime
import re
import shutil
import subprocess
from pathlib import Path

import docx
import pypdf
import pytest
from given import CLEAN, EXAMPLE, HEADER, ROW, options
from reports.documents import FULL, SIGNED, STORED, both_formats, pages_of, text_of

import netheat

# One sample that brings out as many remarks as it can.
BUSY = (
    "sample;aromatics_hplc;density_20;t10_f;t50_f;t90_f;Сера, мг/кг\n"
    "П-1;45;851,5;398;451;473;<100\n"
)
EVERY_KIND = (
    "sample;fuel;aromatics;aromatics_hplc;density;api_gravity;t10_f;t50_f;t90_f;aniline_point;sul"
    "fur\n"
    "П-1;ТС-1;12,5;;805;;398;451;473;;0,1\nП-2;РТ;;99;950;;398;451;473;;<0,01\n"
    "П-3;Джет А-1;12,5;;;44,21234567;398;451;473;;\nП-4;ТС-1;;;0,7255;;;;;58,5;0,12\n"
)
NOT_ENGLISH = r"netheat|ASTM|D\d+|API|[A-Zρ]′?|Q′?p|qp|r|t\d0"


@both_formats
def test_one_sample_in_russian(report, name):
    outcome = report(
        HEADER + ROW,
        *SIGNED,
        "--lang",
        "ru",
        "--spec",
        STORED / "limits.toml",
        "--replaces",
        "117",
        "--customer-data",
        "density",
        name=name,
    )
    for phrase in (
        "ПРОТОКОЛ ИСПЫТАНИЙ № 118 от 05.03.2026",
        "УТВЕРЖДАЮ",
        "Взамен протокола испытаний № 117",
        'Лаборатория ООО "А&Б"',
        "Қала, Әуежай көшесі",
        "Плотность при 15 °С*, кг/м³ ГОСТ 3900 805,0",
        "ГОСТ 32139 0,10",
        "скорректирован с учетом содержания серы",
        "не менее 43,120 43,378",
        "R = 0,046 МДж/кг",
        "(ГОСТ 3900) не предусмотрен ГОСТ 34194-2017",
        "проба соответствует требованиям ТУ 00.00",
        "Конец протокола испытаний",
    ):
        assert phrase in outcome.text
    assert outcome.status == 0
    assert "Топливо; Партия; Заказчик" in outcome.err


@both_formats
@pytest.mark.parametrize(
    ("content", "method"),
    [(BUSY, "auto"), (EVERY_KIND, "auto"), ("aniline_point,density\n58.5,725.5\n", "d4529-b")],
)
def test_russian_has_no_english_and_no_decimal_point(report, name, content, method):
    text = report(
        content,
        *SIGNED,
        "--lang",
        "ru",
        "--explain",
        "--spec",
        "t-6",
        "--method",
        method,
        name=name,
    ).text
    assert [
        word
        for word in re.findall(r"[A-Za-z][A-Za-z\d′]*", text)
        if not re.fullmatch(NOT_ENGLISH, word)
    ] == []
    assert re.findall(r"\d\.\d", re.sub(r"netheat \S+|05\.03\.2026|[Пп]\. [\d.]+", "", text)) == []


@pytest.mark.parametrize(("lang", "most"), [("ru", 1), ("en", 1), ("ru+en", 2)])
def test_one_sample_is_set_in_10_points_or_more(report, lang, most):
    report(BUSY, *SIGNED, "--lang", lang, "--spec", "t-6")
    pages, sizes = pages_of("out.pdf"), set()
    for page in pages:
        page.extract_text(visitor_text=lambda text, *rest: text.strip() and sizes.add(rest[-1]))
        assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
    assert (len(pages), min(sizes) >= 10) == (most, True)


@both_formats
def test_three_samples_fit_one_page(report, name):
    rows = "".join(f"{day}.03.2026,П-{day},Т-6{ROW[1:]}" for day in (11, 12, 13))
    content = HEADER.replace("sample", "sampled,sample,fuel") + rows
    report(content, *FULL, "--lang", "ru", "--spec", "t-6", name=name)
    assert len(pages_of(name)) == 1


def test_signatures_never_stand_alone(report):
    counts = set()
    for rows in range(12, 42, 4):
        report(HEADER + ROW * rows, *SIGNED)
        pages = pages_of("out.pdf")
        counts.add(len(pages))
        assert "Sulfur: " in pages[-1].extract_text()  # the last remark
    assert counts == {1, 2}


@both_formats
def test_a_tall_cell_loses_no_line(report, name):
    lines = [f"L{number}x" * 4 for number in range(90)]
    report(HEADER + '"' + "\n".join(lines) + '"' + ROW[1:] + ROW, name=name)
    text = "".join("".join(page.extract_text().split()) for page in pages_of(name))
    assert [line for line in lines if line[: len(line) // 4] not in text] == []


def test_a_designation_is_not_broken(report):
    for length in range(24, 33):
        report(HEADER + ROW, "--customer", "ш " * length + "ГОСТ 10227-86", "--lang", "ru")
        assert "ГОСТ 10227-86" in pages_of("out.pdf")[0].extract_text()
    report(HEADER + ROW, "--customer", "ГОСТ 10227-86", name="out.docx")
    xml = docx.Document("out.docx").element.xml
    assert re.search(r"ГОСТ\xa010227</w:t>\s*<w:noBreakHyphen/>", xml)


def test_both_languages(report):
    text = report(HEADER + ROW, *SIGNED, "--lang", "ru+en").text
    for phrase in (
        "Исходные данные / Input data",
        "Laboratory of A&B",
        "Лист 1 из 1 / Page 1 of 1",
    ):
        assert phrase in text


def test_many_samples(report):
    outcome = report(CLEAN + ROW * 120 + "bad,125,805,203,233,245,0\n", *SIGNED)
    pages = [" ".join(page.extract_text().split()) for page in pypdf.PdfReader("out.pdf").pages]
    for number, page in enumerate(pages, 1):
        assert f"Test report No. 118 of 2026-03-05 Page {number} of {len(pages)}" in page
        assert "t10 t50 t90" in page or "43.378" not in page
    assert (outcome.status, outcome.text.count("43.378"), outcome.text.count("42.851")) == (
        1,
        121,
        1,
    )
    assert "123 bad aromatics = “125”: outside" in outcome.text


def test_a_folder_gets_one_numbered_report_each(report):
    outcome = report(
        CLEAN.replace("B,", "../B,") + "bad,125,805,203,233,245,0\n", *SIGNED, name="each/"
    )
    assert sorted(path.name for path in Path("each").iterdir()) == ["118-1_A.pdf", "118-2_B.pdf"]
    assert "No. 118-2 of" in text_of("each/118-2_B.pdf")
    assert outcome.status == 1
    assert "sample “bad” has no result" in outcome.err


def test_picking_a_sample(report):
    assert report(CLEAN, "--sample", "C").refused("no sample")
    assert report(CLEAN + ROW, "--sample", "A").refused("several")
    for choice in ("B", "#2"):
        text = report(CLEAN, "--sample", choice, "--explain").text
        assert "42.8505 → 42.851 MJ/kg (a tie, rounded half up)" in text
        assert "43.378" not in text


def test_editions(report):
    d4529 = "aniline_point,density\n58.5,795.5\n"
    other = report(d4529, "--edition", "gost-34194-2017")
    assert "ASTM D4529-17" in other.text
    assert "cites ASTM D4529-17, and not GOST 34194-2017" in other.err
    assert "ASTM D4529-17" in report(d4529).text
    text = report(d4529, "--edition", "st-rk-astm-d4529-2011", "--lang", "ru").text
    for phrase in (
        "СТ РК АСТМ Д 4529-2011 «Метод определения",
        "34,455",
        "без учета содержания серы",
        "0,035",
    ):
        assert phrase in text


def test_an_unconfirmed_limit_gives_no_conclusion(report):
    outcome = report(CLEAN, "--spec", "ts-1")
    assert "Conformity was not assessed" in outcome.text
    assert not re.search("conforms|not conform|43.120", outcome.text)
    assert "unconfirmed" in outcome.err
    failed = report(CLEAN, "--spec", STORED / "limits.toml", "--sample", "B")
    assert (failed.status, "does not conform" in failed.text) == (1, True)


def test_the_same_input_gives_the_same_pdfa_bytes(report):
    report(CLEAN, *SIGNED)
    first = Path("out.pdf").read_bytes()
    report(CLEAN, *SIGNED)
    assert first == Path("out.pdf").read_bytes()
    assert b"pdfaid:part" in first


@both_formats
def test_text_comes_out_as_typed(report, name):
    typed = r"#let x = *1* _a_ $b$ <c> @d \ // {page} -- ... 'e' <0,01 ғұӨ"
    assert typed in report(HEADER + ROW, "--customer", typed + "\x07", name=name).text


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
@pytest.mark.parametrize("count", [1, 3])
def test_long_names_stay_within_the_margins(report, count):
    outcome = report(
        HEADER + ("Щ" * 300 + ROW[1:]) * count, "--customer", "W" * 400, "--lang", "ru"
    )
    assert outcome.text.count("Щ") == 300 * count
    boxes = subprocess.check_output(["pdftotext", "-bbox", "out.pdf", "-"], text=True)
    assert max(map(float, re.findall(r'xMax="([\d.]+)', boxes))) < 200 / 25.4 * 72
    assert max(map(float, re.findall(r'yMax="([\d.]+)', boxes))) < 277.5 / 25.4 * 72


def test_a_missing_glyph_is_refused(report):
    assert report(HEADER + ROW, "--customer", "石").refused("石", "DOCX")


def test_the_lab_profile(report, cli):
    assert cli("lab", "--lang", "ru").status == 0
    assert cli("lab").refused("exists")
    assert "Laboratory; Address" in report(CLEAN, "--lab", "lab.toml").err
    Path("lab.toml").write_text('adress = "x"\n')
    assert report(CLEAN, "--lab", "lab.toml").refused("lab.toml", "did you mean “address”")


def test_an_hplc_method_is_never_cited_without_its_factor(report):
    assert report(CLEAN, "--test-method", "aromatics=D6379").refused("aromatics_hplc")


def test_calc_and_python_write_reports_too(cli):
    assert cli("calc", *options(EXAMPLE), "-o", "calc.docx", "--sample", "S-9").status == 0
    with pytest.warns(UserWarning, match="left blank"):
        netheat.write_report(EXAMPLE, "python.docx", details={"sample": "S-9"})
    assert text_of("calc.docx") == text_of("python.docx")
    assert "43.378" in text_of("calc.docx")
    with pytest.warns(UserWarning, match="от руки"):
        netheat.write_report(
            EXAMPLE, "python.pdf", lang="ru", number=5, date=datetime.date(2026, 3, 5)
        )
    assert "№ 5 от 05.03.2026" in text_of("python.pdf")


def test_format_result():
    text = netheat.format_result(
        netheat.d3338(
            aromatics=19, density=837.3, t10=175, t50=213, t90=258, sulfur=0.2, rounding="half-even"
        ),
        lang="ru",
    )
    assert "42,850 МДж/кг, результат скорректирован" in text
    assert "no result" in netheat.format_result(netheat.d4529(aniline_point=60, density=8))


def test_validation_records(cli):
    assert cli("conformance", "run", "-o", "run.pdf", *SIGNED).status == 0
    for phrase in (
        netheat.__version__,
        "Python 3.",
        "st-rk-astm-d4529-2011",
        "43.8973",
        "Checked by",
    ):
        assert phrase in text_of("run.pdf")
    assert (
        cli("conformance", "grade", STORED / "cases.csv", "-o", "grade.docx", "--lang", "ru").status
        == 0
    )
    assert "Неверно: 0" in text_of("grade.docx")
