"""Each file here lists what a release made public. A later one may add, and never take away."""

import runpy
from pathlib import Path

HERE = Path(__file__).parent


def test_nothing_released_is_gone():
    now = set(runpy.run_path(str(HERE / "surface.py"))["facts"]())
    pinned = {path.stem: path.read_text(encoding="utf-8") for path in HERE.glob("*.txt")}
    assert "b27f164" in pinned
    assert [(name, x) for name in pinned for x in pinned[name].splitlines() if x not in now] == []
