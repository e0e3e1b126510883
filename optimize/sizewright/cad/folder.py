"""Write an export into its folder, and notice files there that show another design.

File names hold no design number, so last week's STEP file would otherwise pass for today's.
"""

import hashlib
import json
from collections.abc import Collection, Mapping
from pathlib import Path

from sizewright.files.atomic import write_atomically
from sizewright.results.result import Result

_FORMAT = 1


def mark_of(content: object) -> str:
    return hashlib.sha256(ascii(content).encode()).hexdigest()[:16]


def write_files(
    folder: Path,
    stem: str,
    files: Mapping[str, bytes],
    marks: Mapping[str, str],
    current: Collection[str],
    result: Result,
) -> list[str]:
    """`marks` say what each file shows. Returns the study's older files whose mark is not `current`."""
    ledger = folder / f".{stem}_exports.json"
    for name, content in files.items():
        write_atomically(folder / name, content)
    known = _read(ledger, "files") | dict(marks)
    sources = _read(ledger, "results") | dict.fromkeys(marks, _result_mark(result))
    write_atomically(
        ledger, json.dumps({"format": _FORMAT, "files": known, "results": sources}, indent=1) + "\n"
    )
    return sorted(name for name, mark in known.items() if mark not in current)


def stale_files(folder: Path, result: Result) -> list[str]:
    """The exported files in the folder that are not known to come from a result like this one."""
    mark, stale = _result_mark(result), []
    for ledger in sorted(folder.glob(".*_exports.json")):
        sources = _read(ledger, "results")
        stale += [name for name in _read(ledger, "files") if sources.get(name) != mark]
    return stale


def _result_mark(result: Result) -> str:
    designs = [(each.values, each.margins, each.tolerances) for each in result.designs]
    return mark_of([designs, [each.about for each in result.caveats]])


def _read(ledger: Path, key: str) -> dict[str, str]:
    """The marks of the files that are still there."""
    try:
        present = {each.name for each in ledger.parent.iterdir()}
        return {
            name: str(mark) for name, mark in json.loads(ledger.read_bytes())[key].items() if name in present
        }
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return {}
