import sys

from netheat._cli.progress import progress_bar


def test_a_bar_shows_on_a_terminal_and_leaves_nothing(capsys, monkeypatch):
    with progress_bar() as update:
        update(0.5)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with progress_bar() as update:
        update(0.5)
    *_, bar, blank = filter(None, capsys.readouterr().err.split("\r"))
    assert "50%" in bar
    assert blank == " " * len(bar)
