"""Web pages that store one thing and show another."""

import pytest

from netheat._errors import NetheatError
from netheat._i18n import Translator
from netheat._notices import Notices
from netheat._reading.formats.documents import flow, web_page
from netheat._reading.formats.grid import ILLEGIBLE, struck


def read(rows, head=""):
    notices = Notices()
    blocks = web_page.web_blocks(f"{head}<table>{rows}</table>", notices)
    return flow.sheet_of(blocks, "HTML", notices)


def cell(content, css=""):
    rows = f"<tr><td>T10<td>203<tr><td>Aromatics<td class=c>{content}<tr><td>T50<td>233"
    first, (label, found), last = read(rows, f"<style>{css}</style>").grid
    assert [first, label, last] == [["T10", "203"], "Aromatics", ["T50", "233"]]
    return found


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        *(
            (style, "8")
            for style in [
                "display: none",
                "DISPLAY:NONE !important",
                "visibility: hidden",
                "opacity: 0",
                "font-size: 0",
                "font: 0/0 a",
                "color: transparent",
                "color: #FFF",
                "color: rgb(200, 0, 0); background-color: #c80000",
                "position: absolute; left: -9999px",
                "position: absolute; clip: rect(0, 0, 0, 0)",
                "display: inline-block; width: 0; overflow: hidden",
                "text-decoration: line-through",
                "text-decoration-line: underline line-through",
            ]
        ),
        ("vertical-align: super", "8¹"),
        ("vertical-align: 33%", "8¹"),
        ("vertical-align: top; font-size: 70%", "8¹"),
        ("position: relative; top: -0.5em", "8¹"),
        ("vertical-align: sub", "8₁"),
        ("display: block", "8\n1"),
        ("color: white; background: navy", "81"),
        ("color: white; background: url(dark.png)", "81"),
        ("font: bold 10pt/1 Arial; vertical-align: middle", "81"),
    ],
)
def test_a_style_in_a_rule_or_on_the_element(style, expected):
    assert cell("8<span class=x>1</span>", f".x {{{style}}}") == expected
    assert cell(f"8<b style='{style}'>1</b>") == expected


@pytest.mark.parametrize(
    ("css", "expected"),
    [
        ("table > tbody > tr > td i {display: none}", "8"),
        ("#a {display: inline} i {display: none}", "81"),
        ("#a {display: inline} i {display: none !important}", "8"),
        ("a:nonsense(), i {display: none}", "8"),
        ("<!-- i {display: none} -->", "8"),
        ("@media print {i {display: none}}", "81"),
        ("@media (max-width: 600px) {i {display: none}}", "81"),
        ("@media screen {i {display: none}}", "8"),
        ("i:hover {display: none}", "81"),
        (".c {visibility: hidden} i {visibility: visible}", "1"),
        (".c {font-size: 0} i {font-size: 12px}", "1"),
        (".c {text-decoration: line-through} i {text-decoration: none}", ""),
        ("td {vertical-align: top; font-size: 9px; height: 0; overflow: hidden}", "81"),
        (".c::before {content: '\\3c'}", "<81"),
        ("i:after {content: '2'; vertical-align: super}", "81²"),
    ],
)
def test_the_cascade(css, expected):
    assert cell("8<i id=a>1</i>", css) == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("<input value=8><input type=hidden value=1><input type=submit value=Save>", "8"),
        ("<input placeholder=0.00>", ""),
        ("<select><option>D1319<option selected value=2>D6379</select>", "D6379"),
        ("<select><option>D1319<option>D6379</select>", "D1319"),
        ("<span style='vertical-align: top; font-size: 9pt'>81</span>", "81"),
        ("<textarea>8</textarea>", "8"),
        ("8<span hidden>1</span><noscript>2</noscript><!-- 3 --><template>4</template>", "8"),
        ("<del>21</del> <ins>8</ins>", "8"),
        ("<font color=white>1</font>8", "8"),
        ("<details><summary>8</summary>1</details>", "8"),
        ("<img src=8.png>", ILLEGIBLE),
        ("<img src=gap.gif width=1>8", "8"),
        ("<b>" * 500 + "8", "8"),
    ],
)
def test_elements(content, expected):
    assert cell(content) == expected


def test_rules_for_rows_and_cells():
    css = "<style>td:nth-child(2), .old {display: none} .void td {text-decoration: line-through}"
    rows = "<tr><td>A<td>1<td>2<tr class=old><td>B<td>3<td>4<tr class=void><td>C<td>5<td>6"
    sheet = read(rows, css + "</style>")
    assert sheet.grid == [["A", "2"], [struck("C"), struck("6")]]
    assert "hides are not read" in Translator("en")(sheet.notices.messages()[0])


def test_a_style_sheet_in_another_file():
    rows = "<tr><td style='color: white'>Aromatics<td>8<span class=x>1</span>"
    sheet = read(rows, "<link rel=stylesheet href=site.css>")
    assert sheet.grid == [["Aromatics", "81"]]
    assert "another file" in Translator("en")(sheet.notices.messages()[0])


def test_too_many_cells_are_refused_before_parsing(monkeypatch):
    monkeypatch.delattr(web_page, "_Tree")
    with pytest.raises(NetheatError, match="cells"):
        read("<td>" * (flow.MOST_CELLS + 1))
