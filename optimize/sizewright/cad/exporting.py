"""Export a design of a result: to a folder, as a download, or as drawings for a page."""

import io
import os
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from sizewright.cad.formats import FORMATS
from sizewright.cad.release import RefusedError, release, tolerance_statement
from sizewright.cad.spec import Spec
from sizewright.cad.specify import machines, notation, specify
from sizewright.cad.svg import drawing_svg
from sizewright.errors import InputError, suggest
from sizewright.files.atomic import write_atomically
from sizewright.results.reading import load_result, study_of
from sizewright.results.result import Design, Result
from sizewright.study.study import Study

_INSTALL = 'install the extra: pip install "sizewright[cad]", or in its source folder pip install ".[cad]"'


@dataclass(frozen=True)
class Export:
    """The id of the design, the files that were written, and what the reader should know of them."""

    design: int
    files: list[Path]
    notes: list[str]


def export(
    results: Result | str | os.PathLike[str],
    formats: str | Sequence[str],
    design: int | str | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    trust: bool = False,
) -> Export:
    """Round a design for the drawing, verify it, and write it in these formats (`"all"` for every one).

    `results` is a `Result` or its folder. `design` is an id, `"knee"` or `"best:NAME"`; by default the
    best design, or the knee of a front. `output` is `cad` in the results folder unless it is given. A
    folder whose study names a Python file is opened only with `trust`, since that runs the file.

    Raises RefusedError if the design fails, and InputError for bad input; nothing is written then.
    """
    names, notes = _format_names(formats)
    result = results if isinstance(results, Result) else load_result(results)
    job = _Job(result, design, trust)
    files = job.files(names)
    folder = Path(output) if output is not None else (result.folder or Path()) / "cad"
    for name, content in files.items():
        write_atomically(folder / name, content)
    return Export(job.design.id, [folder / name for name in files], [*job.notes, *notes])


def download(result: Result, design_id: int | str, format: str) -> tuple[str, bytes]:
    """A file name and its content, as `export` writes them; several files come as one zip."""
    job = _Job(result, design_id, trust=False)
    names, _ = _format_names([format])
    files = job.files(names)
    if len(files) == 1:
        return files.popitem()
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, file in files.items():
            archive.writestr(name, file)
    return f"{job.spec.stem}_{names[0] if len(names) == 1 else 'cad'}.zip", content.getvalue()


def drawings(result: Result, design_id: int | str) -> dict[str, str]:
    """Each machine's drawing as SVG, by its name in the study's `[parts]` (empty for a lone model).

    It shows the design as it stands in the result: neither rounded nor verified again.
    """
    study = study_of(result)
    return {
        machine.name: drawing_svg(machine.geometry, notation=notation(study))
        for machine in machines(study, result.design(design_id))
        if machine.geometry and machine.geometry.drawing
    }


def _format_names(formats: str | Sequence[str]) -> tuple[list[str], list[str]]:
    """The formats to write, and notes on those that `all` must leave out."""
    written = formats if isinstance(formats, str) else ",".join(formats)
    names = list(dict.fromkeys(written.lower().replace(",", " ").split()))
    for name in names or [""]:
        if name not in (*FORMATS, "all"):
            raise InputError(f"there is no format '{name}'", suggest(name, [*FORMATS, "all"]))
    absent = [name for name, each in FORMATS.items() if not each.installed]
    if wanted := [name for name in names if name in absent]:
        raise InputError(f"for {' and '.join(wanted)}, {_INSTALL}")
    if "all" not in names:
        return names, []
    notes = [f"For {' and '.join(absent)}, {_INSTALL}"] if absent else []
    return [name for name in FORMATS if name not in absent], notes


class _Job:
    """The export of one design, with the notes that gather on the way."""

    def __init__(self, result: Result, which: int | str | None, trust: bool) -> None:
        if not result.designs:
            raise RefusedError(
                f"the run found no design that meets the requirements (status: {result.status})"
            )
        self.result, self.design = result, result.design(which)
        self.study: Study = study_of(result, trust)
        self.notes: list[str] = []
        if which is None and self.design.knee and len(result.designs) > 1:
            self.notes.append(
                f"This is the knee of a front of {len(result.designs)}; choose another with --design."
            )
        self.spec = self._spec(self.design)
        self.notes += _remarks(self.spec)

    def _spec(self, design: Design) -> Spec:
        released = release(self.study, design)
        if released.differs and design is self.design:
            self.notes.append(
                f"The study or its model has changed since the run ({', '.join(released.differs[:5])}). "
                "The design passes as they are now, but may not be the best."
            )
        is_best = len(self.result.objectives) > 1 or design is self.result.designs[0]
        proven = self.result.status == "optimal" and is_best and not released.differs
        spec = specify(self.study, released.found, released.drawn, proven)
        if design is not self.design:
            return spec
        return replace(spec, tolerance_statement=tolerance_statement(self.study, released.drawn))

    def _front(self) -> list[Spec]:
        specs = []
        for design in self.result.designs:
            try:
                specs.append(self.spec if design is self.design else self._spec(design))
            except RefusedError as error:
                self.notes.append(f"Left out of the table, since {error}.")
        return specs

    def files(self, names: Sequence[str]) -> dict[str, bytes]:
        files: dict[str, bytes] = {}
        empty = []
        for name in names:
            format = FORMATS[name]
            written = {}
            if not format.needs_geometry or any(self.spec.geometries()):
                written = format.write(self._front() if format.of_front else self.spec)
            files |= written
            empty += [] if written else [name]
        cause = f"the study's model has no geometry for {', '.join(empty)}"
        if not files:
            others = ", ".join(name for name, each in FORMATS.items() if not each.needs_geometry)
            raise InputError(cause, f"export its parameters or data instead: {others}")
        if empty:
            self.notes.append(f"Left out, since {cause}.")
        return files


def _remarks(spec: Spec) -> list[str]:
    remarks = [f"{change.name}: {change.text}" for change in spec.changes]
    if spec.waived:
        remarks.append(f"Waived, and not checked: {', '.join(spec.waived)}.")
    if spec.tolerance_statement:
        remarks.append(spec.tolerance_statement)
    return remarks
