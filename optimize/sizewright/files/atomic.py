"""Write a file whole or not at all."""

import os
import uuid
from pathlib import Path

from sizewright.errors import InputError


def write_atomically(path: Path, content: str | bytes) -> None:
    """After a crash or a full disk, `path` holds its old content or the new, never a part."""
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.tmp")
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
    except OSError as error:
        raise InputError(
            f"cannot write it: {error.strerror or error}",
            "free some space, close any program that has it open, or choose another folder with -o",
            file=str(path),
        ) from None
