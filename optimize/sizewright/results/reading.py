"""Open a results folder. Nothing in it is run."""

import json
import os
from dataclasses import replace
from pathlib import Path

from sizewright.errors import InputError
from sizewright.files.text import read_text
from sizewright.results.document import from_plain
from sizewright.results.result import FORMAT, Result
from sizewright.study.load import load_study
from sizewright.study.study import Study

RESULT_FILE = "result.json"
STUDY_FILE = "study.toml"

_RESULT_BYTES = 2_000_000_000


def load_result(path: str | os.PathLike[str]) -> Result:
    """Read a results folder, or the `result.json` in it."""
    path = Path(path)
    file = path if path.is_file() else path / RESULT_FILE
    if not file.is_file():
        raise InputError(f"there is no {RESULT_FILE} here", "name a folder that `run` wrote", file=str(path))
    try:
        plain = json.loads(read_text(file, _RESULT_BYTES))
        if isinstance(plain, dict) and isinstance(plain.get("format"), int) and plain["format"] > FORMAT:
            raise InputError("a later version of Sizewright wrote this", "upgrade Sizewright", file=str(file))
        result = from_plain(Result, plain)
        _check_names(result)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"this is not a result of Sizewright: {error}",
            "name a folder that `run` wrote, or run the study again",
            file=str(file),
        ) from None
    return replace(result, folder=file.parent)


def _check_names(result: Result) -> None:
    if not set(result.objectives) <= set(result.names) == set(result.units):
        raise ValueError("its names do not agree")
    for design in result.designs:
        if set(design.values) != set(result.names):
            raise ValueError(f"the values of design {design.id} do not match its names")
        if not set(design.margins) == set(design.checks) == set(result.requirements):
            raise ValueError(f"the margins of design {design.id} do not match its requirements")


def study_of(result: Result, trust: bool = False) -> Study:
    """The study behind a result. One from a folder that names a Python file needs `trust`."""
    if result.study is not None:
        return result.study
    if result.folder is None:
        raise InputError("this result has no study with it", "open its results folder")
    return replace(
        load_study(result.folder / STUDY_FILE, run_code=trust), name=result.name, title=result.title
    )
