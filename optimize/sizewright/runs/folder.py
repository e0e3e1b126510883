"""Write a results folder."""

from pathlib import Path

from sizewright.files.atomic import write_atomically
from sizewright.files.text import read_bytes
from sizewright.limits import TABLE_BYTES
from sizewright.results.reading import RESULT_FILE, STUDY_FILE, study_of
from sizewright.results.result import Result
from sizewright.results.table import columns, to_csv
from sizewright.study.study import Study


def write_results(result: Result, folder: Path) -> None:
    """`result.json` goes last, so that a folder that has it is complete."""
    _write_study(study_of(result), folder)
    write_atomically(folder / "designs.csv", to_csv(columns(result)))
    write_atomically(folder / RESULT_FILE, result.to_json())


def _write_study(study: Study, folder: Path) -> None:
    """The study as it was run, pointing at copies of the files that it needs."""
    copies: dict[Path, str] = {}

    def copied(file: Path) -> str:
        if file not in copies:
            taken = f"files/{file.name}" in copies.values()
            copies[file] = f"files/{len(copies)}/{file.name}" if taken else f"files/{file.name}"
            write_atomically(folder / copies[file], read_bytes(file, TABLE_BYTES))
        return copies[file]

    changes: dict[tuple[str, str], object] = {}
    for part in study.parts:
        if part.file:
            key = ("parts", part.name) if part.name else ("", "model")
            changes[key] = f"{copied(part.file)}:{part.reference.rpartition(':')[2]}"
    for name, file in study.catalog_files.items():
        changes["vary", name] = {**study.source.table("vary")[name], "catalog": copied(file)}
    write_atomically(folder / STUDY_FILE, (study.source.edited(changes) if changes else study.source).text)
