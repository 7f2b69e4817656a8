import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from given import CLEAN, EXAMPLE, HEADER, NETHEAT, ROW, options

from netheat._i18n import environment_language

CALC = ["calc", *options(EXAMPLE | {"aromatics": "12,5"})]


def test_calc_in_words(cli):
    lines = cli(*CALC).out.splitlines()
    assert lines[0] == "Net heat of combustion: 43.378 MJ/kg, corrected for sulfur"
    assert "Method: ASTM D3338 (GOST 34194)" in lines
    warned = cli("calc", "--aniline-point", "-5", "--density", "800", "--lang", "ru").out
    assert "без учета содержания серы" in warned
    assert "Предупреждение: Анилиновая точка: значение вне диапазона" in warned


def test_calc_json_has_the_columns_of_screen(cli, screen):
    result = json.loads(cli(*CALC, "--json", "--spec", "jet-a").out)
    columns = list(screen(CLEAN, "--spec", "jet-a").rows[0])[7:]
    assert list(result) == [*columns, "caveats", "notices", "edition", "version"]
    assert (result["net_heat"], result["margin"], result["flags"]) == (43.378, 0.578, "")


def test_calc_explains_with_the_standards_own_steps(cli):
    text = cli(*CALC, "--explain").out
    for step in (
        "§6.3",
        "(203 + 233 + 245) / 3 = 227",
        "§7.1.1",
        "43.411015… → 43.411",
        "§7.1.2",
        "43.377755 → 43.378",
    ):
        assert step in text


@pytest.mark.parametrize(
    "inputs",
    [
        EXAMPLE,
        {"aromatics_hplc": 12.5, "api_gravity": 44.2, "volatility_f": 440},
        {"aniline_point": -5, "density": 795.5},
        {"aniline_point": 58.5, "density": 795.5, "method": "d4529-b"},
    ],
)
def test_the_working_can_be_retyped(cli, inputs):
    *_, substituted, result = re.findall(
        r"^ +Qp = (.*)", cli("calc", *options(inputs), "--explain").out, re.MULTILINE
    )
    expression = substituted.translate(str.maketrans({"×": "*", "−": "-", "²": "**2", "…": ""}))
    assert eval(expression) == pytest.approx(float(re.match(r"[\d.]+", result)[0]), rel=1e-7)


def test_calc_explains_in_json_too(cli):
    assert "43.377755" in json.loads(cli(*CALC, "--json", "--explain").out)["working"][-1]


def test_a_repeated_option_is_never_dropped_in_silence(cli, screen):
    outcome = cli("calc", "--aniline-point=58.5", "--density=800", "--density=795.5")
    assert "43.312" in outcome.out
    assert "--density takes one value: “795.5” is used, and not “800”" in outcome.err
    assert "“a.csv”" in screen(CLEAN, "-o", "a.csv", "-o", "b.csv").err
    assert "one value" not in screen(CLEAN, "--spec", "rt", "--spec", "rt").err


def test_calc_converts(cli):
    assert "43.312" in cli("calc", "--aniline-point-f", "137.3", "--density-20", "791,8").out


def test_calc_without_a_result(cli):
    outcome = cli(*CALC, "--density", "8050")
    assert (outcome.status, outcome.out) == (1, "")
    assert "--density = “8050”: outside" in outcome.err
    assert json.loads(cli(*CALC, "--density", "8050", "--json").out)["net_heat"] is None


@pytest.mark.parametrize(
    ("arguments", "english", "russian"),
    [
        (["calk"], "did you mean “calc”", "возможно, имелось в виду «calc»"),
        (["calc", "--densty", "1"], "--density", "неизвестный параметр"),
        (["calc", "--density", "x"], "not a number", "не число"),
        (["calc", "--density", "800", "--aromatics", "5"], "missing: --t10", "не заданы"),
        (["calc", "--density"], "lacks its value", "нет значения"),
        (["calc", "5"], "unexpected argument", "лишний аргумент"),
        (["screen"], "FILE is required", "нужно указать"),
        (["screen", "."], "a folder", "это папка"),
        (["screen", "x.csv", "--method", "z"], "d4529-b", "допустимое значение"),
        (["screen", "x.csv", "-o", "x.doc"], ".parquet", "расширением"),
        (["screen", "x.csv", "--column", "densty=x"], "“density”", "неизвестный показатель"),
        (["report", "x.csv", "-o", "x.pdf", "--date", "1/2/26"], "not a date", "не дата"),
    ],
)
def test_errors_in_both_languages(cli, arguments, english, russian):
    assert cli(*arguments).refused(english)
    assert cli("--lang", "ru", *arguments).refused("Ошибка", russian)


@pytest.mark.parametrize(
    "command", ["", "calc", "screen", "report", "specs", "lab", "conformance", "conformance grade"]
)
def test_help_in_russian(cli, command):
    outcome = cli(*command.split(), "--help", "--lang=ru")
    assert (outcome.status, outcome.out[:14]) == (0, "Использование:")
    assert not re.search(r"\b(the|of|Options|Show)\b", outcome.out)


@pytest.mark.parametrize(
    ("value", "lang"),
    [
        ("ru_RU.UTF-8", "ru"),
        ("ru-RU", "ru"),
        ("Russian_Russia.1251", "ru"),
        ("C", "en"),
        ("kk_KZ", "ru"),
        ("kk:ru", "ru"),
        ("kk:en", "en"),
        ("de:ru:en", "ru"),
    ],
)
def test_the_environments_language(monkeypatch, value, lang):
    monkeypatch.setenv("LANGUAGE", value)
    assert environment_language() == lang


@pytest.mark.parametrize(
    ("region", "display", "lang"),
    [
        ("ru-KZ", "en_US", "ru"),
        ("kk-KZ", "kk_KZ", "ru"),
        ("de-DE", "ru_RU", "ru"),
        ("de-DE", None, "en"),
    ],
)
def test_the_language_of_windows(monkeypatch, region, display, lang):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("netheat._i18n._windows_locales", lambda: [region, display])
    assert environment_language() == lang


@pytest.mark.skipif(sys.flags.ignore_environment, reason="this Python ignores PYTHONIOENCODING")
@pytest.mark.parametrize(
    ("code_page", "written"), [("cp1251", "cp1251"), ("cp866", "cp866"), ("cp1252", "utf-8")]
)
def test_legacy_consoles_and_cyrillic_paths(code_page, written):
    Path("журнал за март.csv").write_text(HEADER + "Үлгі" + ROW[1:], encoding="utf-8")
    for arguments in (["screen", "журнал за март.csv", "--format", "table"], [*CALC, "--explain"]):
        done = subprocess.run(
            [*NETHEAT, *arguments, "--lang", "ru"],
            env=os.environ | {"PYTHONIOENCODING": code_page},
            capture_output=True,
            check=True,
        )
        text = (done.stdout + done.stderr).decode(written)
        assert re.search("43,378 +МДж/кг", text)
        assert "?" not in text
        assert set(re.findall(r"\\u(....)", text)) <= {"04ae", "0456"}  # Kazakh letters


def test_calc_loads_nothing_heavy():
    code = f"import sys; from netheat._cli.main import run; run({CALC})"
    code += "; print('polars' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).endswith("False\n")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_table_and_a_progress_bar():
    import pty

    Path("in.csv").write_text(HEADER + ROW * 400_000)
    reader, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(
        [*NETHEAT, "screen", "in.csv"], stdout=terminal, stderr=terminal, env=environment
    ):
        shown = b""
        while b"standard deviation" not in shown and b"Error" not in shown:
            shown += os.read(reader, 65536)
    os.close(reader)
    os.close(terminal)
    assert b"[###" in shown
    assert b"Rows not shown: 399500" in shown
