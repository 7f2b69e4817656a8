"""The operating system's errors, in words with a remedy."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from netheat._errors import NetheatError, message_of
from netheat._i18n import Message, located

_NO_ROOM = Message("there is no room on the disk; free some, or write elsewhere")
_NOT_FOUND = Message("no such file or folder; check the name")
_DENIED = Message(
    "access is denied; close the file if it is open in Excel, and check the permissions"
)
_BAD_NAME = Message('the name is too long, or holds one of < > : " | ? *; choose another name')
FOLDER = Message("this is a folder; name a file")
_CAUSES = {
    errno.ENOENT: _NOT_FOUND,
    errno.ENOTDIR: _NOT_FOUND,
    errno.EISDIR: FOLDER,
    errno.ENAMETOOLONG: _BAD_NAME,
    **dict.fromkeys((errno.EACCES, errno.EPERM, errno.EROFS), _DENIED),
    **dict.fromkeys((errno.ENOSPC, errno.EFBIG), _NO_ROOM),
}


def cause_of(error: OSError) -> Message:
    if sys.platform == "win32" and isinstance(error.filename, str):
        if error.errno == errno.EACCES and Path(error.filename).is_dir():
            return FOLDER
        if error.errno == errno.EINVAL:
            return _BAD_NAME
    other = Message("the system reports an error: {text}", text=error.strerror or str(error))
    return _CAUSES.get(error.errno or 0, other)


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports a write to a closed pipe as an invalid argument."""
    unnamed = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (unnamed and stat.S_ISFIFO(os.fstat(1).st_mode))


@contextmanager
def explained(name: object) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if _is_closed_pipe(error):
            raise BrokenPipeError from None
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
