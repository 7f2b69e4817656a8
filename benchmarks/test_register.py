"""Issuing and searching in a register of 50,000 records, beside one of 50.

Each search finds as many reports in the one as in the other. The padding has the rows, words
and dossiers of real records, and documents of 2 kB in place of 35, to spare the disk.
"""

import datetime
import os
from itertools import count

import pytest

from netheat._i18n import Translator
from netheat._jobs import register
from netheat._jobs.calc import CalcRequest, calc
from netheat._jobs.report import ReportRequest
from netheat._reports.protocol.paperwork import Paperwork
from netheat._screening.options import choose_options
from netheat._store.register.book import open_book

SIZES = {"netheat": 50, "with 50,000 records": 50_000}
TODAY = datetime.date.today()
FIRST_DAY = TODAY.replace(month=1, day=1)
SEARCHES = {
    "the latest": ("", None, None),
    "a number": ("№ 37", None, None),
    "a sample": ("ПР-00000037-К", None, None),
    "a customer of every record": ("аэро", None, None),
    "a date": (f"{FIRST_DAY:%d.%m.%Y}", None, None),
    "a customer and a period": ("аэро", FIRST_DAY, FIRST_DAY),
    "nothing": ("аэро нет", None, None),
}
NAMES = count()


def issue_one(path):
    options = choose_options(Translator("ru"))
    sample = calc(CalcRequest({"aniline_point": "58.5", "density": "795.2"}, options)).sample
    paperwork = Paperwork(path.parent / "out", "ru", "pdf", sample_name=f"new {next(NAMES)}")
    (row,) = register.issue(path, ReportRequest(options, paperwork, typed=sample)).rows
    assert row.state == "issued"
    return row.protocol


@pytest.fixture(scope="module")
def registers(tmp_path_factory):
    paths = {
        size: tmp_path_factory.mktemp("register") / "register.sqlite" for size in SIZES.values()
    }
    for size, path in paths.items():
        first = issue_one(path)
        with open_book(path, writing=True) as book, book.database.transaction():
            for at in range(2, size + 1):
                day = (FIRST_DAY + datetime.timedelta(at // 200)).isoformat()
                columns = {"number": str(at), "date": day, "sample": f"ПР-{at:08}-К"}
                columns |= {"sample_date": day, "customer": f"ООО «Аэро» филиал {at % 7}"}
                columns |= {"net_heat": "43.309", "unit": "MJ/kg", "check_code": f"{at:012X}"}
                made = book.add(first.dossier, ["ТС-1"], inputs_hash=str(at), **columns)
                book.add_document(made, "pdf", os.urandom(2000))
    return paths


@pytest.mark.parametrize("peer", SIZES)
@pytest.mark.parametrize("what", SEARCHES)
def test_search(benchmark, registers, what, peer):
    benchmark.group, benchmark.extra_info["peer"] = f"register, searching for {what}", peer
    found = benchmark.pedantic(
        register.search, (registers[SIZES[peer]], *SEARCHES[what], 49), rounds=300
    )
    assert bool(found) == (what != "nothing")


@pytest.mark.parametrize("peer", SIZES)
def test_issue(benchmark, registers, peer):
    benchmark.group, benchmark.extra_info["peer"] = "register, issuing one", peer
    benchmark.pedantic(issue_one, (registers[SIZES[peer]],), rounds=15, warmup_rounds=1)
