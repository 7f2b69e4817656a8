"""Tells whether two texts name the same grade of fuel."""

import re
from functools import lru_cache

from netheat._reading.words.designations import split_designations
from netheat._reading.words.phrases import says, without
from netheat._reading.words.tokens import fold, folded_pattern

# The designations of specifications that are no test methods.
_SPECIFICATION = r"\b(ту|сто|def ?stan|mil-dtl) ?-?\d[\d.-]*"


@lru_cache(maxsize=4096)
def grade_key(name: str) -> str:
    """«Топливо марки ТС-1, ГОСТ 10227-86» and "TC1" have the same key."""
    text = folded_pattern(_SPECIFICATION).sub("", split_designations(fold(name))[1])
    return re.sub(r"[\W_]", "", without("title.any_fuel", text))


def is_aviation_fuel(name: str) -> bool:
    return says("title.aviation_fuel", name)
