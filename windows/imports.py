"""Finds DLLs that the folder needs and a clean Windows 10 lacks. Wine would supply them."""

import re
from pathlib import Path

import pefile
from paths import RUNTIME

_SYSTEM = re.compile(
    r"(api-ms-win-.*|advapi32|bcrypt|bcryptprimitives|cabinet|cfgmgr32|combase|comctl32|comdlg32"
    r"|crypt32|gdi32|iphlpapi|kernel32|msi|msvcrt|ntdll|ole32|oleaut32|pdh|powrprof|propsys|psapi"
    r"|rpcrt4|secur32|shell32|shlwapi|ucrtbase|user32|userenv|version|winmm|ws2_32)\.dll"
)
_TABLES = ("IMPORT", "DELAY_IMPORT")


def _imports(binary: Path) -> set[str]:
    with pefile.PE(binary, fast_load=True) as file:
        tables = [pefile.DIRECTORY_ENTRY[f"IMAGE_DIRECTORY_ENTRY_{name}"] for name in _TABLES]
        file.parse_data_directories(tables, import_dllnames_only=True)
        return {
            entry.dll.decode().lower()
            for name in _TABLES
            for entry in getattr(file, f"DIRECTORY_ENTRY_{name}", [])
        }


def _reachable(binary: Path, folder: Path) -> set[str]:
    """Windows looks beside the binary and beside python.exe, and a wheel adds its NAME.libs."""
    places = [binary.parent, folder / RUNTIME] if binary.parent != folder else [folder]
    places += [parent.with_name(f"{parent.name}.libs") for parent in binary.parents if parent.name]
    return {path.name.lower() for place in places for path in place.glob("*")}


def missing_libraries(folder: Path) -> list[str]:
    binaries = [path for path in folder.rglob("*") if path.suffix in (".exe", ".dll", ".pyd")]
    return [
        f"{binary.relative_to(folder)} needs {name}"
        for binary in sorted(binaries)
        for name in sorted(_imports(binary) - _reachable(binary, folder))
        if not _SYSTEM.fullmatch(name)
    ]


def python_version(folder: Path) -> str:
    with pefile.PE(folder / RUNTIME / "python.exe") as file:
        return str(file.FileInfo[0][0].StringTable[0].entries[b"ProductVersion"].decode())
