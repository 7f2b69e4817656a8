"""Every answer on the page does what the command's option does, to one table alone."""

import json
import re
import shutil
from pathlib import Path

import openpyxl
import pytest
from oracle import ROOT

HEAD = "sample,aromatics,density,t10,t50,t90,sulfur\n"
IN_PPM = HEAD + "L-1,17.2,801.4,168.3,196.5,238.9,3.2\nL-2,18.9,806.7,171.0,203.4,247.2,11.5\n"
IN_PERCENT = HEAD + "P-1,17.2,801.4,168.3,196.5,238.9,0.20\n"
PPM = "Sulfur: if the values are in mg/kg"
NO_TEMPERATURE = "Проба;Анилиновая точка;Плотность\nK-1;58,5;791,8\n"
AT_20 = "The density is at 20 °C"
TWO_DENSITIES = (
    "Проба;Анилиновая точка;Плотность при 15 °С;Плотность при 15 °С\n1;58,5;795,5;799,0\n"
)
LONG = "sample,test,result,status\nA,aniline point,58.5,{}\nA,density at 15 C,795.5,A\n{}"

# A file for each kind of question, with what to type where an answer has no value of its own.
QUESTIONS = {
    "temperature": (NO_TEMPERATURE, "18"),
    "observed": (
        "Проба;Анилиновая точка;Плотность при температуре испытания\n1;58,5;786,5\n",
        "18,5",
    ),
    "rivals": (TWO_DENSITIES, None),
    "suspect unit": (IN_PPM, None),
    "suspect scale": ("sample,aniline_point,density\nA,137.3,795.5\n", None),
    "missing column": ("sample,Q7,density\nA,58.5,795.5\n", "Q7"),
    "mass or volume": ("aromatics % mass/vol,density,t10,t50,t90\n12.5,805,203,233,245\n", None),
    "placeholder": (HEAD + "A,12.5,805,203,233,245,-999\n", None),
    "decimal": ('sample,aniline_point,density,sulfur ppm\nA,58,795,"1,000"\n', None),
    "status": (LONG.format("Q7", ""), None),
    "doubtful": ("Анилиновая точка;Плотность при 15 °С в сырье\n58,5;795,5\n", None),
    "retest": (LONG.format("A", "A,aniline point,60.5,A\n"), None),
}


def option(name, value, key):
    flag = {"columns": "column"}.get(name, name).replace("_", "-")
    return f"--{flag}={key}={value}" if key else f"--{flag}={value}"


@pytest.mark.parametrize("kind", QUESTIONS)
def test_every_answer_gives_what_the_command_gives(site, cli, kind):
    text, typed = QUESTIONS[kind]
    Path("a.csv").write_text(text, encoding="utf-8")
    offered = site.drop(a=text).all('//button[@name="setting"]/@value')
    assert offered
    outcomes = []
    for setting in offered:
        name, value, key = json.loads(setting)
        page = site.drop(a=text)
        button = next(e for e in page.all("//button") if e.get("value") == setting)
        page = page.press(button, {f"value {setting}": typed} if value is None else {})
        value = typed.replace(",", ".") if value is None else value
        done = cli("screen", "a.csv", option(name, value, key))
        assert (page.status, page.results) == (200, list(filter(None, done.column()))), setting
        assert "Your answers:" in page.text
        outcomes += page.results
    assert outcomes


def book(**sheets):
    made = openpyxl.Workbook()
    del made["Sheet"]
    for name, text in sheets.items():
        sheet = made.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(";" if ";" in text else ","))
    made.save("book.xlsx")
    return made


def test_a_hidden_sheet_and_an_encoding_are_answers_too(site):
    made = book(notes="a,b\n1,2", data="aniline_point,density\n58.5,795.5")
    made["data"].sheet_state = "hidden"
    made.save("book.xlsx")
    assert site.drop(a=Path("book.xlsx")).press("Only this sheet: data").results == ["43.312"]
    Path("a.csv").write_bytes(NO_TEMPERATURE.encode("koi8-r"))
    page = site.drop(a=Path("a.csv")).press("Apply", {"encoding": "koi8-r", "density_at": "20"}, -1)
    assert page.results == ["43.312"]


@pytest.mark.parametrize("as_sheets", [False, True])
def test_an_answer_stays_with_its_table_now_and_when_remembered(site, cli, as_sheets):
    def dropped():
        book(a=IN_PPM, b=IN_PERCENT)
        return site.drop(a=Path("book.xlsx")) if as_sheets else site.drop(a=IN_PPM, b=IN_PERCENT)

    Path("a.csv").write_text(IN_PPM)
    right = [*cli("screen", "a.csv", "--unit=sulfur=ppm").column(), "43.195"]
    assert dropped().press(PPM, {"remember": "1"}).results == right
    assert dropped().results == right
    assert site.drop(b=IN_PERCENT).results == ["43.195"]


def test_a_remembered_unit_waits_for_its_own_question(site):
    text = "Анилиновая точка;Плотность;Сера\n58,5;791,8;{}\n"
    site.drop(a=text.format("11,5")).press(AT_20).press(PPM, {"remember": "1"})
    results = [site.drop(a=text.format(each)).results for each in ("11,5", "0,12")]
    assert results == [["43.312"], ["43.298"]]


def test_tables_that_ask_alike_are_answered_one_by_one_or_together(site):
    page = site.drop(a=NO_TEMPERATURE, b=NO_TEMPERATURE, c=NO_TEMPERATURE)
    assert page.text.count(AT_20) == 1
    page = page.press("The density is at 15 °C")
    together = page.all('//form[@class="answers"]//option/@value')[1]
    assert page.press(AT_20, {"tables": together}).results[1:] == ["43.312"] * 2
    assert site.get(page.path).results[0] != "43.312"


def test_turning_off_one_of_two_equal_columns_leaves_the_other(site):
    page = site.drop(a=TWO_DENSITIES).press("Apply the changed columns", {"3": ""})
    assert page.results == ["43.312"]


def test_a_column_at_20_is_changed_to_15(site):
    text = "Анилиновая точка;Плотность при 20 °С\n58,5;795,5\n"
    page = site.drop(a=text)
    assert page.results != ["43.312"]
    page = page.press("Apply the changed columns", {"1": "density"})
    assert page.press("Remember").results == site.drop(b=text).results == ["43.312"]


def test_a_doubtful_column_is_asked_about_first_with_its_values(restart):
    page = restart("ru").drop(a=QUESTIONS["doubtful"][0])
    assert (page.results, "795,5" in page.texts('//form[@class="answers"]')[0]) == ([], True)


@pytest.mark.parametrize("kind", ["rivals", "missing column"])
def test_a_question_names_no_key_of_a_program(restart, kind):
    (question,) = restart("ru").drop(a=QUESTIONS[kind][0]).texts('//p[@role="alert"]')
    assert not re.search("aniline_point|[^«]density", question)


def test_a_change_on_one_sheet_leaves_the_others(site):
    book(a="aniline_point,density,Q7\n58.5,800,795.5", b="density,aniline_point\n795.5,58.5")
    page = site.drop(a=Path("book.xlsx"))
    assert page.press("Apply the changed columns", {"2": "density"}).results == ["43.312"] * 2
    assert page.press("Apply the changed columns", {"2": "sulfur"}).status == 422  # an older tab


def test_a_file_may_be_named_by_its_position(site):
    path = site.drop(a=IN_PERCENT, b=NO_TEMPERATURE).path
    page = site.post(f"{path}/answer", {"file": "1", "setting": '["density_at", 20, null]'})
    assert page.results == ["43.195", "43.312"]


def test_undo_leaves_a_way_to_forget(site):
    site.drop(a=NO_TEMPERATURE).press(AT_20, {"remember": "1"})
    page = site.drop(b=NO_TEMPERATURE)
    assert (page.results, "Remembered answers are used" in page.text) == (["43.312"], True)
    page = page.press("Undo")
    assert (page.results, "Remembered, but not used" in page.text) == ([], True)
    assert "Remembered" not in page.press("Forget").text
    assert site.drop(c=NO_TEMPERATURE).results == []


@pytest.mark.parametrize("folder", ["page-1", "page-2"])
def test_the_pages_stored_settings(restart, folder):
    shutil.copytree(ROOT / "tests/stored" / folder, "settings", copy_function=shutil.copyfile)
    site = restart()
    assert site.drop(a="Проба;АТ1;Плотность\nK-1;58,5;791,8\n").results == ["43,312"]
    if folder != "page-1":
        page = site.drop(a="Анилиновая точка;Плотность при 20 °С\n58,5;795,5\n")
        assert page.results == ["43,312"]
    assert list(site.store.used_numbers()) == ["040/26", "041/26"]
