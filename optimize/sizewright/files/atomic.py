"""Write a file whole or not at all."""

import os
import uuid
from collections.abc import Mapping
from pathlib import Path

from sizewright.errors import InputError


def write_atomically(path: Path, content: str | bytes) -> None:
    """After a crash or a full disk, `path` holds its old content or the new, never a part."""
    draft = path.parent / (f".{path.name[:100]}.{uuid.uuid4().hex[:8]}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                file.write(content.encode("utf-8") if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise _cannot_write(path, error) from None


def write_new(files: Mapping[Path, bytes]) -> None:
    """Write all of the files or none, and none over anything that is there, not even a dead link."""
    made: list[Path] = []
    try:
        for path, content in files.items():
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.open("xb").close()
            except (OSError, ValueError) as error:
                if os.path.lexists(path):
                    fix = "choose another place with -o"
                    raise InputError("this file exists already", fix, file=str(path)) from None
                raise _cannot_write(path, error) from None
            made.append(path)
            write_atomically(path, content)
    except BaseException:
        for path in made:
            path.unlink(missing_ok=True)
        raise


def _cannot_write(path: Path, error: Exception) -> InputError:
    return InputError(
        f"cannot write it: {getattr(error, 'strerror', None) or error}",
        "free some space, close any program that has it open, or choose another folder with -o",
        file=str(path),
    )
