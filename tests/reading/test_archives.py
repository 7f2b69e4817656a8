import gc
import gzip
import io
import json
import tarfile
import tempfile
import zipfile
from pathlib import Path

import polars as pl
import pytest
import xlsxwriter
from given import CLEAN, CLEAN_RESULTS, HEADER, ROW

from netheat._files import encoding
from netheat._reading import ceilings
from netheat._reading.formats import delimited

FRAME = pl.read_csv(CLEAN.encode())


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def as_parquet():
    FRAME.write_parquet(buffer := io.BytesIO())
    return buffer.getvalue()


def as_workbook():
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([FRAME.columns, *FRAME.rows()]):
            sheet.write_row(number, 0, row)
    return buffer.getvalue()


def as_tar():
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w") as archive:
        member = tarfile.TarInfo("a.csv")
        member.size = len(CLEAN)
        archive.addfile(member, io.BytesIO(CLEAN.encode()))
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [CLEAN.encode("utf-16"), json.dumps(FRAME.to_dicts()).encode(), as_parquet(), as_workbook()],
    ids=["text", "json", "parquet", "xlsx"],
)
@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lambda data: zipped({"a": data}),
        lambda data: zipped({"a": gzip.compress(data)}),
    ],
    ids=["gzip", "zip", "both"],
)
def test_any_format_may_be_packed(screen, monkeypatch, content, pack):
    Path("temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(Path("temporary").absolute()))
    assert screen(pack(content)).column() == CLEAN_RESULTS
    gc.collect()
    assert not list(Path("temporary").iterdir())


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a.csv": data})])
def test_large_text_is_streamed(screen, monkeypatch, pack):
    monkeypatch.setattr(encoding, "BLOCK", 5000)
    monkeypatch.setattr(delimited, "SHEET_BYTES", 5000)
    monkeypatch.setattr(tempfile, "tempdir", "nowhere")
    assert screen(pack((HEADER + ROW * 2000).encode())).column() == ["43.378"] * 2000


def test_each_file_of_a_zip_is_a_source(screen):
    members = {
        "b/ААААА.csv": CLEAN,
        "a.csv": CLEAN,
        "readme.txt": "Hello",
        "__MACOSX/._a.csv": "\0",
    }
    outcome = screen(zipped(members))
    assert outcome.column("source") == ["in.csv [a.csv]"] * 2 + ["in.csv [b/ААААА.csv]"] * 2
    assert "files not read: “readme.txt”\n" in outcome.err


def test_names_from_russian_windows(screen):
    data = zipped({"xxxx.csv": CLEAN, "a.csv": CLEAN}).replace(b"xxxx", "март".encode("cp866"))
    assert screen(data).column("source")[-1] == "in.csv [март.csv]"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (gzip.compress(CLEAN.encode())[:-12], "damaged"),
        (
            zipped({"a.csv": CLEAN}, zipfile.ZIP_STORED).replace(b"805", b"806"),
            "a.csv: the file is damaged",
        ),
        (zipped({"a.csv": CLEAN, "b.csv": CLEAN + '"C,'}), "b.csv: line 4"),
        (zipped({"a.csv": CLEAN}, zipfile.ZIP_BZIP2), "unusual compression"),
        (zipped({}), "empty"),
        (zipped({f"{number}.csv": "" for number in range(1001)}), "more than 1000 files"),
        (gzip.compress(gzip.compress(gzip.compress(CLEAN.encode()))), "archives within archives"),
        (gzip.compress(as_tar()), "not a table"),
        (gzip.compress(b"\n" * (8 << 20)), "700 times"),
        (zipped({"a.csv": b"\n" * (8 << 20)}), "700 times"),
    ],
    ids=range(10),
)
def test_refusals(screen, monkeypatch, content, words):
    monkeypatch.setattr(ceilings, "_SMALL_ARCHIVE", 1 << 20)
    assert screen(content).refused("in.csv", words)
