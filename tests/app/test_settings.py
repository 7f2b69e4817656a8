"""The Lab and Limits pages store what was typed, and survive what they find."""

import io
import random
import shutil
import tomllib
from decimal import Decimal
from pathlib import Path

import docx
import pytest
from given import CLEAN
from oracle import ROOT
from PIL import Image

from netheat._errors import NetheatError
from netheat._jobs.settings import stored_limits
from netheat._store.answers import recall, remember
from netheat._store.settings_text import rewritten

STORED = ROOT / "tests/stored"
SAMPLE = {"aromatics": "12.5", "density": "805", "t10": "203", "t50": "233", "t90": "245"}


def limit(at, name, minimum="43.120"):
    return {f"limit.{at}.id": name, f"limit.{at}.document": "ТУ", f"limit.{at}.minimum": minimum}


def names(site):
    return [each.id for each in stored_limits(site.store)]


def stored(site, name):
    return tomllib.loads((site.store.folder / name).read_text(encoding="utf-8"))


def picture():
    Image.new("RGB", (9, 9), "red").save(content := io.BytesIO(), "PNG")
    return io.BytesIO(content.getvalue()), "logo.png"


def test_the_first_entry_after_an_empty_save(site):
    page = site.get("/lab").press("Save", {"name": "Л"})
    entries = {"equipment.0.name": 'А ] "1"', "verification.0.method": "M"}
    page.press("Save", entries | {"verification.0.record": "5"})
    assert site.store.lab().equipment == ({"name": 'А ] "1"'},)
    assert site.store.lab().verifications == {"M": "5"}
    assert "equipment" not in stored(site, "lab.toml.previous")

    page = site.get("/limits").press("Save").press("Save", limit(0, "a"))
    page = page.press("Save", {"limit.0.remove": "1"}).press("Save", limit(0, "b"))
    assert (names(site), page.value("limit.0.minimum")) == (["b"], "43.120")


def test_files_that_a_release_spoilt_open_in_every_door(site, cli):
    shutil.copytree(STORED / "page-1-spoilt", "settings", copy_function=shutil.copyfile)
    Path("a.csv").write_text(CLEAN)
    cli("report", "a.csv", "-o", "a.docx", "--lab=settings/lab.toml", "--spec=settings/limits.toml")
    text = "".join(docx.Document("a.docx").element.body.itertext())
    assert all(each in text for each in ("Ареометр", "0012", "корпус 3", "10227"))
    site.get("/lab").press("Save", {"equipment.1.name": "Б"})
    assert [each["name"] for each in stored(site, "lab.toml")["equipment"]] == [
        "Ареометр АНТ-1",
        "Б",
    ]
    assert "ТС-1 · 43.120" in site.get("/").text


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_two_spoilt_lists_and_one_that_was_begun_by_hand(site, end):
    text = (
        'address = "a, b = c"\nequipment = [{name = "A"}, name = "B ]"\nverified = 2026-02-01\n]\n'
        'verification = [method = "M"\nrecord = "r"\n]\nformat = 2\n[methods]\nsulfur = "X"\n'
    )
    site.store.write("lab.toml", text.replace("\n", end).encode())
    lab = site.store.lab()
    assert [each["name"] for each in lab.equipment] == ["A", "B ]"]
    assert (lab.verifications, lab.methods) == ({"M": "r"}, {"sulfur": "X"})


def test_a_long_inline_list_as_a_release_wrote_it(site):
    entries = ",".join(f'{{headings = ["{n}"],answers = {{density_at = 20}}}}' for n in range(60))
    site.store.write("page.toml", f"remembered = [{entries}]\nformat = 1\n".encode())
    remember(site.store, ["new"], {"decimal": "comma"})
    assert (recall(site.store, ["59"]), len(site.store.page()["remembered"])) == (
        {"density_at": 20},
        61,
    )
    site.store.write("page.toml", f"remembered = [{entries}\n".encode())
    assert "page.toml" in site.get("/").text


def test_saving_keeps_comments_and_unknown_keys(site):
    site.store.write("lab.toml", b'# ours\nname = "A"  # short\nhue = "red"\n[methods]\nx = "y"\n')
    site.store.write("page.toml", b"later = 1\n")
    site.get("/lab").press("Save", {"name": "B", "methods.sulfur": "D4294"}).press("Русский")
    text = Path("settings/lab.toml").read_text()
    assert "# ours" in text
    assert "# short" in text
    methods = {"x": "y", "sulfur": "D4294"}
    assert tomllib.loads(text).items() >= {"name": "B", "hue": "red", "methods": methods}.items()
    assert stored(site, "page.toml") == {"later": 1, "format": 2, "lang": "ru"}


@pytest.mark.parametrize("folder", ["format-1", "format-2"])
def test_a_save_with_no_change_changes_nothing(site, folder):
    shutil.copytree(STORED / folder, "settings", copy_function=shutil.copyfile)
    before = site.store.lab(), stored_limits(site.store)
    assert all("✓ Saved" in site.get(path).press("Save").text for path in ("/lab", "/limits"))
    assert (site.store.lab(), stored_limits(site.store)) == before


def test_only_what_reads_back_is_written():
    settings = {"a": [{"b": Decimal("43.120")}], "c": {"d": "\x00'\"\\"}, "e": 1}
    for old in ("a = []\nc = {f = 1}\n", "c.d = 2\n[[a]]\nb = 43.12\n[[a]]\n", "[e]\n"):
        assert tomllib.loads(rewritten(old, settings), parse_float=Decimal) == settings
        assert "43.120" in rewritten(old, settings)
    with pytest.raises(NetheatError):
        rewritten("", {"name": "\ud800"})


@pytest.mark.parametrize("text", ["format = 99\n", "name = \n"])
def test_a_file_that_is_not_understood_is_not_saved_over(site, text):
    site.store.write("lab.toml", text.encode())
    page = site.get("/lab").press("Save", {"name": "B"})
    assert (page.status, page.value("name")) == (422, "B")
    assert Path("settings/lab.toml").read_text() == text
    page.press("Set it aside and start afresh")
    assert Path("settings/lab.toml.damaged-1").read_text() == text


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(("page.toml", each) for each in ("numbers = 5", "lang = []", "remembered = [1]", "[")),
        ("page.toml", "[[remembered]]\nheadings = 1"),
        ("page.toml", "[numbers]\n1 = 2"),
        *(("lab.toml", each) for each in ("equipment = 5", "en = 1", "name = {a = 1}", "\0\0")),
        *(("lab.toml", each) for each in ("equipment = [1]", 'logo = "absent"', "logo = 1")),
        *(("limits.toml", each) for each in ("limit = 5", "[[limit]]\nid = 1", "[limit]", "=")),
    ],
)
def test_damage_leaves_the_page_working_and_offers_the_last_good_copy(site, restart, name, text):
    site.get("/lab").press("Save", {"name": "Л"})
    site.get("/limits").press("Save", limit(0, "a")).press("Русский").press("English")
    good = Path("settings", name).read_bytes()
    Path("settings", name).write_text(text)
    site = restart()
    assert [site.get(path).status for path in ("/", "/lab", "/limits", "/quality")] == [200] * 4
    page = site.drop(a=CLEAN)
    assert (page.results, name in page.text) == (["43.378", "42.851"], True)
    assert name not in page.press("Go back to the last good copy").text
    assert Path("settings", name).read_bytes() == good


def test_an_older_tab_is_refused_and_keeps_its_edits_with_their_entries(site):
    site.get("/limits").press("Save", limit(0, "a")).press("Save", limit(1, "b"))
    older = site.get("/limits")
    site.get("/limits").press("Save", {"limit.0.remove": "1"} | limit(2, "c"))
    refused = older.press("Save", {"limit.1.note": "of b"} | limit(2, "d"))
    assert (refused.status, names(site)) == (409, ["b", "c"])
    refused.press("Save")
    assert [(each.id, each.note) for each in stored_limits(site.store)] == [
        ("b", "of b"),
        ("c", ""),
        ("d", ""),
    ]


@pytest.mark.parametrize("seed", range(4))
def test_random_saves_from_old_and_new_tabs_against_a_model(site, seed):
    """A tab is a stack of pages: Back shows an earlier one, as from a browser's cache."""
    chance, model, tabs = random.Random(seed), [], [[(site.get("/limits"), [])]]
    for step in range(40):
        tab, action = chance.choice(tabs), chance.choice(["add", "add", "remove", "edit", "move"])
        page, seen = tab[-1]
        at, fields, wanted = chance.randrange(len(seen) or 1), {}, list(seen)
        if action == "move":
            move = chance.choice(["back", "reload", "tab"])
            if move != "tab" and len(tab) > 1:
                tab.pop()
            if move != "back":
                (tab if move == "reload" else tabs[tabs.append([]) or -1]).append(
                    (site.get("/limits"), list(model))
                )
            continue
        if action == "add" or not seen:
            fields, wanted = limit(len(seen), f"n{step}"), [*seen, f"n{step}"]
        elif action == "remove":
            fields = {f"limit.{at}.remove": "1"}
            del wanted[at]
        else:
            fields, wanted[at] = {f"limit.{at}.id": f"n{step}"}, f"n{step}"
        answer = page.press("Save", fields)
        if answer.status == 200:
            assert seen == model
            model = wanted
        else:
            assert (answer.status, seen != model or not model) == (409, True)
        assert names(site) == model
        tab.append((site.get("/limits"), list(model)))


def test_a_refused_save_keeps_the_logo(site):
    refused = site.get("/lab").press("Save", {"logo": picture(), "equipment.0.serial": "1"})
    assert (refused.status, site.store.lab().logo) == (422, b"")
    assert "Not saved yet" in refused.texts("//*[@data-unsaved][not(@hidden)]")[0]
    (address,) = refused.press("Save", {"equipment.0.name": "А"}).all("//img/@src")
    assert site.ask(address, buffered=True).data == site.store.lab().logo != b""
    page = site.get("/lab").press("Save", {"logo": (io.BytesIO(b"x"), "a.png"), "name": "Л"})
    assert ("whole PNG" in page.text, page.value("name"), "upload" in page.text) == (
        True,
        "Л",
        False,
    )


def test_a_form_that_cannot_be_filled_does_not_replace_the_good_one(site):
    def upload(text):
        form = docx.Document()
        form.add_paragraph(text)
        form.save(content := io.BytesIO())
        page = site.post("/lab/form", {"form": (io.BytesIO(content.getvalue()), "f.docx")})
        return page, content.getvalue()

    _, good = upload("{{ net_heat }}")
    assert "no fields" in upload("Q")[0].text
    assert "did you mean “net_heat”" in upload("{{ net_haet }}")[0].text
    page, doubted = upload("{{ net_heat }} {{ Вагон }}")
    assert "Вагон" in page.text
    assert site.store.form().read_bytes() == good
    site.post("/lab/form", {"action": page.all("//button/@value")[0]})
    assert site.store.form().read_bytes() == doubted


def test_a_renamed_limit_stays_chosen_and_a_removed_one_is_missed(site):
    page = site.get("/limits").press("Save", limit(0, "a", "44.000"))
    typed = SAMPLE | {"method": "d3338", "limit": "own a", "number": ""}
    page = page.press("Save", {"limit.0.id": "b"} | limit(1, "a", "42.000"))
    assert "44.000" in site.post("/sample", typed).text
    page.press("Save", {"limit.0.remove": "1"})
    assert "has been removed" in site.post("/sample", typed).text
