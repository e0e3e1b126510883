"""Optuna's journal file, made to outlast a kill in the middle of a line and a disk that fills up."""

import contextlib
import json
import os
from pathlib import Path
from typing import Any

from optuna.storages.journal import JournalFileBackend, JournalFileOpenLock

from sizewright.errors import InputError

_RESERVE_BYTES = 256_000


class _NoLock(JournalFileOpenLock):
    """The results folder has a lock that ends with its process. Optuna's would outlive a killed run."""

    def acquire(self) -> bool:
        return True

    def release(self) -> None:
        pass


class JournalFile(JournalFileBackend):
    """Keeps some space in reserve, so that evaluations which are under way can be stored on a full disk.

    `trouble` is the error that made it draw on the reserve.
    """

    def __init__(self, path: Path) -> None:
        super().__init__(str(path), _NoLock(str(path)))
        self._path, self._reserve = path, path.with_name(f".{path.name}.reserve")
        self.trouble: OSError | None = None
        for number, line in enumerate(self._drop_torn_line(), 1):
            try:
                json.loads(line)
            except ValueError:
                raise InputError(
                    "the journal is damaged here",
                    "delete this line and all below it, and continue with --resume",
                    file=str(path),
                    line=number,
                ) from None
        try:
            self._reserve.write_bytes(os.urandom(_RESERVE_BYTES))
        except OSError:
            self.close()

    def _drop_torn_line(self) -> list[bytes]:
        """Returns the whole lines."""
        *lines, torn = self._path.read_bytes().split(b"\n")
        if torn:
            os.truncate(self._path, self._path.stat().st_size - len(torn))
        return lines

    def append_logs(self, logs: list[dict[str, Any]]) -> None:
        if self.trouble:
            self._drop_torn_line()
        try:
            super().append_logs(logs)
        except OSError as error:
            self.trouble = error
            self.close()
            self._drop_torn_line()
            super().append_logs(logs)

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._reserve.unlink()
