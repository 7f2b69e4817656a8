"""A file past a stated limit is refused while it is read, and under a cap on memory."""

import gzip
import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from given import CLEAN, EXAMPLE, HEADER, ROW

MB = 1 << 20
RECORD = json.dumps(EXAMPLE)
# Ends itself as soon as it holds more than the cap.
CAPPED = """
import os, resource, sys, threading, time
from netheat._cli.main import run

def watch():
    while int(open("/proc/self/statm").read().split()[1]) * resource.getpagesize() < 400e6:
        time.sleep(0.002)
    os._exit(9)

threading.Thread(target=watch, daemon=True).start()
for name in sys.argv[1:]:
    assert run(["screen", name, "-o", "out.csv"]) == 2, name
"""


def zipped(files):
    with zipfile.ZipFile(
        buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=9
    ) as file:
        for name, content in files.items():
            file.writestr(name, content)
    return buffer.getvalue()


def long_record(value):
    return f'{RECORD[:-1]}, "note": {value}}}'


def files():
    cells = "<tr>" + "<td>1" * 100
    text, numbers = '"' + "a" * 17 * MB + '"', "[" + "1," * 9 * MB + "1]"
    return {
        "cell.csv": (CLEAN + "a" * 70_000 + ROW, "a cell is longer"),
        "line.csv": (HEADER + ROW * 9000 + "1," * 9 * MB + "\n" + ROW, "line 9002: a line is"),
        "first-line.csv": ("1," * 9 * MB + "\n" + CLEAN, "a line is longer"),
        "columns.csv": ("a," * 17_000 + CLEAN, "columns"),
        "line.jsonl": (f"{RECORD}\n{long_record(text)}\n{RECORD}", "line 2: a line is longer"),
        "text.json": (f"[{RECORD}, {long_record(text)}, {RECORD}]", "a record is larger"),
        "numbers.json": (f'{{"rows": [{long_record(numbers)}]}}', "a record is larger"),
        "beside.json": (f'{{"note": {numbers}, "rows": [{RECORD}]}}', "a record is larger"),
        "keys.jsonl": ("".join(f'{{"k{at}": 1}}\n' for at in range(200_000)), "columns"),
        "members.zip": (zipped({f"{at}.csv": CLEAN for at in range(1001)}), "1000 files"),
        "nested.gz": (gzip.compress(gzip.compress(gzip.compress(b"a"))), "archives within"),
        "packed.zip": (zipped({"a.csv": b"\n" * 70 * MB}), "times its size"),
        "cells.html": (f"<html><table>{cells * 30_000}</table></html>", "more than"),
    }


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_each_limit():
    cases = files()
    for name, (content, _) in cases.items():
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    done = subprocess.run([sys.executable, "-c", CAPPED, *cases], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for (name, (_, words)), said in zip(cases.items(), done.stderr.splitlines(), strict=True):
        assert name in said
        assert words in said
