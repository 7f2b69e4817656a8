"""Picks the build of polars that suits this processor."""

import os
import sys
from importlib.util import find_spec


def prefer_fast_polars() -> None:
    """polars' usual build dies of an illegal instruction without AVX2, so its compatible build is
    installed too. Left alone, polars would then take that one everywhere."""
    if "polars" not in sys.modules and _has_avx2():
        wide = find_spec("_polars_runtime_64") is not None
        os.environ.setdefault("POLARS_PREFER_PKG", "64" if wide else "32")


def _has_avx2() -> bool:
    """numpy has asked already, whichever compiler built the kernel."""
    found = getattr(sys.modules.get("numpy._core._multiarray_umath"), "__cpu_features__", {})
    return bool(found.get("X86_V3", found.get("AVX2") and found.get("FMA3")))
