"""The lock that a run holds on its results folder."""

from pathlib import Path

LOCK_FILE = ".sizewright.lock"

GLANCE_SECONDS = 0.2
"""A run waits this long for the lock, since `is_locked` takes it for a moment."""


def is_locked(folder: Path) -> bool:
    """Whether a run is writing into the folder now."""
    if not (folder / LOCK_FILE).is_file() or (folder / LOCK_FILE).is_symlink():
        return False
    from filelock import FileLock, Timeout

    try:
        with FileLock(folder / LOCK_FILE, timeout=0):
            return False
    except OSError as error:  # a folder that is only readable cannot be asked
        return isinstance(error, Timeout)
