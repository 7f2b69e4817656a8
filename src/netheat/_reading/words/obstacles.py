"""What a label may say, or leave unsaid, that keeps its column from being used as it stands."""

import enum


class Obstacle(enum.Enum):
    BY_MASS = "aromatics-by-mass"
    MASS_OR_VOLUME = "mass-or-volume"
    FIA_OR_HPLC = "fia-or-hplc"
    NO_TEMPERATURE = "density-temperature"
    OTHER_TEMPERATURE = "density-at-other-temperature"
    UNCLEAR_UNIT = "unit"
    OTHER_UNIT = "other-unit"
