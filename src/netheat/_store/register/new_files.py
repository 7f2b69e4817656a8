"""Files that appear whole, and never in place of another."""

import os
from pathlib import Path

from netheat._files.output import scratch_folder


def write_new(path: Path, content: bytes) -> bool:
    """False if the name is taken, even by another process at this very moment."""
    with scratch_folder(path.parent) as folder:
        scratch = folder / "new"
        with scratch.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        return name_anew(scratch, path)


def name_anew(scratch: Path, path: Path) -> bool:
    try:
        os.link(scratch, path)
    except FileExistsError:
        return False
    except OSError:  # a memory stick has no links; Windows never renames over a file
        if path.exists():
            return False
        try:
            scratch.rename(path)
        except FileExistsError:
            return False
    return True
