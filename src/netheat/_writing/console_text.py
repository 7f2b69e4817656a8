"""Text for a console, whatever its code page."""

import io
import os
import stat
import sys
import unicodedata
from collections.abc import Collection, Sequence
from typing import TextIO

_STAND_INS = {
    "−": "-",
    "—": "-",
    "–": "-",
    "─": "-",
    "×": "*",
    "·": "*",
    "ρ": "rho",
    "≈": "~",
    "′": "'",
    "’": "'",
    "→": "->",
    "≤": "<=",
    "≥": ">=",
    "±": "+/-",
    "÷": "/",
    "§": "cl. ",
    "•": "*",
    "µ": "u",
    "α": "alpha",
    "Δ": "delta",
    "σ": "sigma",
    **dict.fromkeys("“”«»", '"'),
}


def choose_encodings(lang: str) -> None:
    """Make standard output and error able to carry Russian, to whatever reads them."""
    chosen = os.environ.get("PYTHONIOENCODING") and not sys.flags.ignore_environment
    if chosen and lang != "ru":
        return
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if chosen else _readers_encoding(stream)
            if not "я".encode(encoding, "ignore"):
                encoding = "utf-8"
            stream.reconfigure(encoding=encoding, errors=stream.errors)


def _readers_encoding(stream: io.TextIOWrapper) -> str:
    """Python on Windows writes pipes and files in the ANSI code page. But `more` and PowerShell
    read a pipe in the console's own, and Notepad expects UTF-8."""
    encoding = stream.encoding
    if (
        sys.platform == "win32"
        and stream in (sys.__stdout__, sys.__stderr__)
        and not stream.isatty()
    ):
        from ctypes import windll

        if stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
            encoding = "utf-8"
        elif console := windll.kernel32.GetConsoleOutputCP():
            encoding = f"cp{console}"
    return encoding


def _writable(character: str, encoding: str) -> str:
    for text in (character, _STAND_INS.get(character), unicodedata.normalize("NFKC", character)):
        if text and text.encode(encoding, "ignore").decode(encoding) == text:
            return text
    return character.encode("ascii", "backslashreplace").decode()


def show(text: str, stream: TextIO | None = None) -> None:
    """Print a line, less the control characters by which a file could drive the terminal."""
    stream = stream or sys.stdout
    encoding = getattr(stream, "encoding", None) or "utf-8"
    if not (text.isascii() and text.isprintable()):
        kept = (each for each in text if each == "\n" or unicodedata.category(each) != "Cc")
        text = "".join(_writable(each, encoding) for each in kept)
    print(text, file=stream)


def aligned(
    rows: Sequence[Sequence[str]], right: Collection[int] = (), *, header: bool = True
) -> list[str]:
    """Rows as lines in columns, with a rule under the header."""
    cells = [[" ".join(cell.split()) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    if header:
        cells.insert(1, ["-" * width for width in widths])
    return [
        "  ".join(
            cell.rjust(width) if index in right else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in cells
    ]
