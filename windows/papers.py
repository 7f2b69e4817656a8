"""What people read in the folder: the manual, the licences and the list of contents."""

import shutil
from importlib import metadata
from pathlib import Path

from imports import python_version
from licences import distributions, licence_name, licence_texts
from paths import HERE, PACKAGES, ROOT, VERSION

NOT_FOR_USERS = """ТЕСТОВАЯ СБОРКА, НЕ ДЛЯ ПОЛЬЗОВАТЕЛЕЙ: Python в ней взят не с python.org.
A TEST BUILD, NOT FOR USERS: its Python is not python.org's.
"""


def write_for_notepad(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8-sig", newline="\r\n")


def add_manual(folder: Path) -> None:
    write_for_notepad(folder / "README.txt", (HERE / "README.txt").read_text(encoding="utf-8"))
    shutil.copytree(ROOT / "examples", folder / "examples")
    shutil.copytree(folder / PACKAGES / "netheat/_manual", folder / "docs")


def add_licences(folder: Path) -> None:
    (folder / "licences").mkdir()
    for name, parts in licence_texts(folder).items():
        write_for_notepad(folder / f"licences/{name}.txt", "\n\n".join(parts))


def contents(folder: Path, origin: str) -> str:
    rows = [("Python", python_version(folder), "PSF-2.0")]
    rows += [(each.name, each.version, licence_name(each)) for each in distributions(folder)]
    lines = [f"netheat {VERSION}, Windows x64: состав / contents", ""]
    lines += [f"{name:24} {version:14} {licence}" for name, version, licence in rows]
    lines += ["", f"Python: {origin}", f"Compiler: ziglang {metadata.version('ziglang')}", ""]
    return "\n".join(lines)
