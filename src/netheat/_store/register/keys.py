"""When two spellings are one number, one sample or one word.

The keys are stored in registers, so what these functions return must never change.
"""

import re
import unicodedata

_ALIKE = str.maketrans("авеёкмнорстух‐‑‒–—−\\", "abeekmhopctyx------/")
_NUMBER_SIGN = re.compile(r"^\s*(?:№|#|no?[.°º]|no?(?=\s*\d))\s*", re.IGNORECASE)
_DIGITS = 12  # padded to one width, numbers sort as they count


def bare_number(number: str) -> str:
    """As it is printed after «№»."""
    return " ".join(_NUMBER_SIGN.sub("", number).split())


def folded(text: str) -> str:
    """Without case, and without the difference between Latin and Cyrillic look-alikes."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().translate(_ALIKE).split())


def number_key(number: str) -> str:
    """«№ 02», «02» and «2» are one number."""
    text = folded(bare_number(number))
    return re.sub("[0-9]+", lambda run: run[0].lstrip("0").zfill(_DIGITS), text).replace(" ", "")


def name_key(name: str) -> str:
    """A Russian Excel shows the sample 101.2 as 101,2."""
    return folded(name).replace(",", ".")


def words(text: str) -> list[str]:
    found = re.findall(r"[0-9]+|[^\W0-9_]+", folded(text.replace("№", " ")))
    return [word.lstrip("0") or "0" for word in found]
