"""Write an export into its folder, and notice files there that show another design.

File names hold no design number, so last week's STEP file would otherwise pass for today's.
"""

import json
from collections.abc import Collection, Mapping
from pathlib import Path

from sizewright.files.atomic import write_atomically

_FORMAT = 1


def write_files(
    folder: Path, stem: str, files: Mapping[str, bytes], marks: Mapping[str, str], current: Collection[str]
) -> list[str]:
    """`marks` say what each file shows. Returns the study's older files whose mark is not `current`."""
    ledger = folder / f".{stem}_exports.json"
    known = _read(ledger)
    for name, content in files.items():
        write_atomically(folder / name, content)
    present = {each.name for each in folder.iterdir()}
    known = {name: mark for name, mark in known.items() if name in present} | dict(marks)
    write_atomically(ledger, json.dumps({"format": _FORMAT, "files": known}, indent=1) + "\n")
    return sorted(name for name, mark in known.items() if mark not in current)


def _read(ledger: Path) -> dict[str, str]:
    try:
        return {name: str(mark) for name, mark in json.loads(ledger.read_bytes())["files"].items()}
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return {}
