"""The operating system's errors, in words with a remedy."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager

from netheat._errors import NetheatError, message_of
from netheat._i18n import Message, located

_NO_ROOM = Message("there is no room on the disk; free some, or write elsewhere")
_NOT_FOUND = Message("no such file or folder; check the name")
_DENIED = Message(
    "access is denied; close the file if it is open in Excel, and check the permissions"
)
_CAUSES = {
    errno.ENOENT: _NOT_FOUND,
    errno.ENOTDIR: _NOT_FOUND,
    errno.EISDIR: Message("this is a folder; name a file"),
    **dict.fromkeys((errno.EACCES, errno.EPERM, errno.EROFS), _DENIED),
    **dict.fromkeys((errno.ENOSPC, errno.EFBIG), _NO_ROOM),
}


def cause_of(error: OSError) -> Message:
    other = Message("the system reports an error: {text}", text=error.strerror or str(error))
    return _CAUSES.get(error.errno or 0, other)


@contextmanager
def explained(name: object) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = cause_of(error)
        raise NetheatError(cause if name is None else located(name, cause)) from None


@contextmanager
def blamed_on(name: str) -> Iterator[None]:
    """Put a file's name before any error in reading it."""
    try:
        with explained(None):
            yield
    except NetheatError as error:
        raise NetheatError(located(name, message_of(error))) from None
