import enum

class Kind(enum.IntFlag):
    WHOLE = 1
    FRACTION = 2
    OTHER = 4
    INEXACT = 8
    WIDE = 16

def value_end(text: bytes, start: int) -> int: ...
def objects_as_lines(text: bytes, start: int, longest: int) -> tuple[bytes, int]: ...

class Keys:
    names: list[bytes]
    kinds: bytearray
    def __init__(self, most: int) -> None: ...
    def note(self, lines: bytes) -> None: ...
