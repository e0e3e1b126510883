"""Load a model class or function from a Python file beside the study."""

import hashlib
import sys
import traceback
import types
from pathlib import Path
from typing import Any

from sizewright.errors import InputError, suggest
from sizewright.files.text import read_text
from sizewright.limits import STUDY_BYTES


def load_from_file(path: Path, name: str) -> Any:
    """Run the file and return its member `name`."""
    source = read_text(path, STUDY_BYTES)
    module = types.ModuleType(f"sizewright_own_{hashlib.sha256(source.encode()).hexdigest()[:12]}")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module
    try:
        exec(compile(source, module.__file__, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(
            f"{type(error).__name__}: {error}",
            "correct the model file",
            file=str(path),
            line=users_line(error, module.__file__),
        ) from None
    if not callable(getattr(module, name, None)):
        own = [key for key, value in vars(module).items() if callable(value)]
        raise InputError(f"{path.name} has no class or function '{name}'", suggest(name, own))
    return getattr(module, name)


def users_line(error: BaseException, file: str) -> int | None:
    """The last line of the user's file that the error passed through."""
    if isinstance(error, SyntaxError):
        return error.lineno
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    return lines[-1] if lines else None
