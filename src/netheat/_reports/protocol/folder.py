"""A folder with one report a sample: its files' names, and what a rerun does to earlier ones."""

import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from netheat._files.os_errors import explained
from netheat._i18n import Message, joined
from netheat._reports.protocol.paperwork import Paperwork
from netheat._reports.render.write import DOCUMENT_FORMATS
from netheat._screening.sample import Sample

_MOST_NAMED = 20


def file_name(sample: Sample, last_place: int, paperwork: Paperwork) -> str:
    place = str(sample.place).zfill(len(str(last_place)))
    name = sample.details.get("sample", "")
    stem = f"{paperwork.number or 'report':.40}-{place} {name!s:.60}"
    return re.sub(r"[^\w-]+", "_", stem).strip("_") + f".{paperwork.folder_format}"


def earlier_reports(folder: Path) -> list[str]:
    """The files that are named as `file_name` names them."""
    ours = re.compile(rf"[\w-]*-\d+(_[\w-]*)?\.({'|'.join(DOCUMENT_FORMATS)})")
    with explained(folder):
        names = [path.name for path in folder.iterdir()] if folder.is_dir() else []
    return sorted(filter(ours.fullmatch, names))


def rerun_notices(earlier: Sequence[str], written: Collection[str]) -> Iterator[Message]:
    if replaced := [name for name in earlier if name in written]:
        yield Message("earlier reports that were replaced ({count}): {names}", **_counted(replaced))
    if left := [name for name in earlier if name not in written]:
        yield Message(
            "earlier reports that are still in the folder, and are not of this run ({count}): "
            "{names}",
            **_counted(left),
        )


def _counted(names: Sequence[str]) -> dict[str, object]:
    listed = [*names[:_MOST_NAMED], *["…"] * (len(names) > _MOST_NAMED)]
    return {"count": len(names), "names": joined(listed)}
