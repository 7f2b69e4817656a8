"""calc, as another program calls it."""

import io
import json
import subprocess

import pytest
from given import EXAMPLE, NETHEAT, options
from reports.documents import text_of

import netheat

GOOD = json.dumps(EXAMPLE).encode()


@pytest.fixture
def batch(cli, monkeypatch):
    def call(lines, *args):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"\n".join(lines))))
        outcome = cli("calc", "--batch", *args)
        outcome.answers = [json.loads(line) for line in outcome.out.splitlines()]
        return outcome

    return call


def test_the_answer_names_the_version_and_the_edition(cli):
    def answer(*args):
        return json.loads(cli("calc", *options(EXAMPLE), "--json", *args).out)

    assert answer()["version"] == netheat.__version__
    assert answer()["edition"] == "astm-d3338-09r14"
    assert answer("--edition", "st-rk-astm-d4529-2011", "--lang=ru")["edition"] == "gost-34194-2017"
    assert answer("--edition", "gost-34194-2017-first")["edition"] == "gost-34194-2017-first"


def test_a_line_gets_the_object_of_json(cli, batch):
    chosen = ("--spec=jet-a1", "--uncertainty=R", "--explain")
    single = json.loads(cli("calc", *options(EXAMPLE), "--json", *chosen).out)
    named = json.dumps({"id": 7, **EXAMPLE, "density": "805,0", "t10_f": None}).encode()
    outcome = batch([b"\xef\xbb\xbf" + GOOD + b"\r", named], *chosen)
    assert single["net_heat"] == 43.378
    assert outcome.answers == [single, {"id": 7, **single}]
    assert (outcome.status, outcome.err) == (0, "")


@pytest.mark.parametrize(
    ("line", "told"),
    [
        (b"", "not a JSON object"),
        (b"[1]", "not a JSON object"),
        (b"\xff{", "UTF-8"),
        (b"[" * 60_000, "not a JSON object"),
        (GOOD + b" " * 200_000, "not a JSON object"),
        (GOOD.replace(b"sulfur", b"sulphur"), "did you mean “sulfur”"),
        (GOOD.replace(b"}", b', "sulfur": 0.2}'), "two values"),
        (GOOD.replace(b"0.1}", b"true}"), "sulfur must be"),
        (GOOD.replace(b"805.0", b"1e999"), "density"),
        (GOOD.replace(b"805.0", b'"x"'), "density = “x”"),
        (b'{"density": 800}', "missing: aromatics"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_run_goes_on_after_a_bad_line(batch, line, told):
    outcome = batch([line, GOOD])
    bad, good = outcome.answers
    assert told in bad["problem"]
    assert (bad["net_heat"], good["net_heat"], outcome.status) == (None, 43.378, 1)
    assert bad.keys() == good.keys()


def test_each_line_is_answered_before_the_next_comes():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([*NETHEAT, "calc", "--batch"], **pipes) as process:
        for _ in range(2):
            process.stdin.write(GOOD + b"\n")
            process.stdin.flush()
            assert json.loads(process.stdout.readline())["net_heat"] == 43.378
    assert process.returncode == 0


@pytest.mark.parametrize("name", ["B-17", "-17"])
def test_with_a_text_it_is_the_fuels_batch(cli, name):
    assert cli("calc", "--batch", name, *options(EXAMPLE), "-o", "r.docx").status == 0
    assert f"Batch: {name}" in text_of("r.docx")


def test_inputs_beside_it_are_refused(batch):
    assert batch([GOOD], "--sulfur", "0.1").refused("--sulfur")
