"""What the methods and screening have to say about a result."""

import enum


class Flag(enum.IntFlag):
    """The status of one result. Bit values never change.

    `UNUSABLE` flags leave no result, `WARNINGS` deserve a look, and the rest are notes.
    """

    MISSING_INPUT = 1
    IMPOSSIBLE_INPUT = 2
    OUTSIDE_TABLE = 4
    OUTSIDE_DATA = 8
    BEYOND_2_SD = 16
    PRECISION_UNDEFINED = 32
    MISPRINTED_CELL = 64
    BEYOND_1_SD = 128
    SULFUR_UNKNOWN = 256
    CENSORED_INPUT = 512
    BORDERLINE = 1024
    DISAGREES = 2048
    SUSPECT_INPUT = 4096
    BEYOND_REPEATABILITY = 8192

    UNUSABLE = MISSING_INPUT | IMPOSSIBLE_INPUT | OUTSIDE_TABLE
    WARNINGS = (
        OUTSIDE_DATA
        | BEYOND_2_SD
        | PRECISION_UNDEFINED
        | MISPRINTED_CELL
        | CENSORED_INPUT
        | BORDERLINE
        | DISAGREES
        | SUSPECT_INPUT
        | BEYOND_REPEATABILITY
    )

    @property
    def ndim(self) -> int:
        """Tells pandas that a flag, though it can be iterated, is one number."""
        return 0


def flag_names(flags: int) -> str:
    """The text of the `flags` column."""
    return " ".join(str(flag.name).lower() for flag in Flag(flags))
