"""Keeps two processes from adding to one results file or one folder of logs."""

import errno
import io
import os
import sys
import warnings
from typing import IO
from weakref import WeakSet

_locked: WeakSet[IO[bytes]] = WeakSet()


def _close_locked() -> None:
    for file in _locked:
        file.close()


if sys.platform != "win32":
    # A forked worker shares our locks, and would hold them after we are gone.
    os.register_at_fork(after_in_child=_close_locked)


def _lock(file: IO[bytes], name: str) -> None:
    """Keep other writers out until the file is closed, or this process dies."""
    try:
        if sys.platform == "win32":
            import msvcrt

            # Windows keeps readers out of a locked range too, so lock a byte past any row.
            file.seek(2**40)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            file.seek(0)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            _locked.add(file)
    except (BlockingIOError, PermissionError):
        raise BlockingIOError(errno.EAGAIN, "another process is writing to it", name) from None
    except OSError as error:  # some network file systems have no locks
        message = f"{name} cannot be locked ({error.strerror}); let only one job write to it"
        warnings.warn(message, stacklevel=2)


def open_to_add(path: str | os.PathLike[str], name: str) -> io.FileIO | OSError:
    """The file, locked; or, if it is read-only, the error to raise should a write be needed."""
    try:
        file = io.FileIO(path, "a+")
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
            return error
        raise
    try:
        _lock(file, name)
    except BaseException:
        file.close()
        raise
    return file
