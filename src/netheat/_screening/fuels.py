"""Tells whether two texts name the same grade of fuel."""

import re
from functools import lru_cache

from netheat._reading.words.designations import split_designations
from netheat._reading.words.vocabulary import fold, folded_pattern

# Words around a grade that do not change it. "Jet" is part of a grade unless "fuel" follows.
_FILLER = (
    r"\b(для (реактивных|газотурбинных) двигателей|jet fuel(?! ?[ab]\b)|(авиа)?(топливо|керосин)"
    r"|авиационн\w+|реактивное|марк[аи]|aviation|turbine|kerosene|fuel|grade|по)\b"
    r"|\b(ту|сто|def ?stan|mil-dtl) ?-?\d[\d.-]*"
)
_AVIATION = (
    r"\b(jet|джет|avgas|авгаз|avtur|avtag|avcat|jp ?-?\d|f-?(18|3[457]|4[04])\b|atf|saf|spk|hefa"
    r"|aviation|авиа|реактив|[tт][sс] ?-?1|[tт] ?-?[1268](?!\d)|[rр]т\b|б ?-?\d{2,3}/1\d\d"
    r"|100 ?v?ll|100/130|115/145|ul ?\d\d)"
)


@lru_cache(maxsize=4096)
def grade_key(name: str) -> str:
    """«Топливо марки ТС-1, ГОСТ 10227-86» and "TC1" have the same key."""
    text = split_designations(fold(name))[1]
    return re.sub(r"[\W_]", "", folded_pattern(_FILLER).sub("", text))


def is_aviation_fuel(name: str) -> bool:
    return folded_pattern(_AVIATION).search(fold(name)) is not None
