"""A design's drawings and diagrams, and which designs have theirs in the page."""

import contextlib
import json
import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sizewright.cad.specify import machines, notation
from sizewright.cad.svg import drawing_svg
from sizewright.diagrams import Axis, Diagram
from sizewright.errors import InputError
from sizewright.figures.series import axis_title, series_of
from sizewright.model import Model
from sizewright.report.choice import landmarks
from sizewright.results.result import Design, Result
from sizewright.study.study import Study

# The budget counts letters and designs, not seconds, so that the same result gives the same page.
_LETTERS = 900_000
_DESIGNS = 40
_DESIGNS_OF_AN_OWN_MODEL = 12


@dataclass
class Pictures:
    """`drawings` are SVG, by the names of their parts. `faults` say what could not be drawn."""

    drawings: dict[str, str] = field(default_factory=dict)
    diagrams: list[Diagram] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def for_page(self) -> dict[str, Any]:
        return {
            "drawings": [{"part": part, "svg": svg} for part, svg in self.drawings.items()],
            "diagrams": [_plain(diagram) for diagram in self.diagrams],
            "faults": self.faults,
        }


def is_pictured(study: Study) -> bool:
    models = [part.model for part in study.parts if part.model]
    return any(each.geometry is not Model.geometry or each.diagrams is not Model.diagrams for each in models)


def pictures_of(study: Study, design: Design, *, drawings: bool = True) -> Pictures:
    """Whatever goes wrong in a model's hook costs its picture and nothing more."""
    pictures, units, found = Pictures(), notation(study), []

    @contextlib.contextmanager
    def attempt(what: str) -> Iterator[None]:
        try:
            with np.errstate(all="ignore"):
                yield
        except (Exception, SystemExit) as error:
            cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
            pictures.faults.append(f"{what} could not be made. {cause}")

    def adapted(axis: Axis) -> Axis:
        return Axis(str(axis.label), units.unit(axis.unit).text if axis.unit else "")

    with attempt("The pictures"):
        found = machines(study, design)
    for machine in found:
        of_part = f" of {machine.name}" if machine.name else ""
        with attempt(f"The drawing{of_part}"):
            if drawings and machine.geometry and machine.geometry.drawing:
                pictures.drawings[machine.name] = drawing_svg(machine.geometry, notation=units)
        with attempt(f"The diagrams{of_part}"):
            for each in machine.diagrams:
                title = f"{machine.name}: {each.title}" if machine.name else str(each.title)
                diagram = replace(each, title=title, x=adapted(each.x), y=adapted(each.y))
                series_of(diagram)  # a malformed curve shows itself here
                pictures.diagrams.append(diagram)
    return pictures


def embedded_pictures(result: Result, landmarks_only: bool = False) -> dict[int, dict[str, Any]]:
    """By design id: the first design shown and the landmarks always, then others while the budget lasts."""
    study = result.study
    if study is None or not result.designs or not is_pictured(study):
        return {}
    ids = [design.id for design in result.designs]
    first = [ids.index(each) for each in dict.fromkeys([result.design().id, *landmarks(result)])]
    own = any(part.file for part in study.parts)
    most = _DESIGNS_OF_AN_OWN_MODEL if own else _DESIGNS
    embedded: dict[int, dict[str, Any]] = {}
    letters = 0
    for index in _spread(len(ids), first):
        if index not in first and (landmarks_only or letters >= _LETTERS or len(embedded) >= most):
            break
        # What a user's hook prints must not get into the output of --json.
        with contextlib.redirect_stdout(sys.stderr) if own else contextlib.nullcontext():
            embedded[ids[index]] = pictures_of(study, result.designs[index]).for_page()
        letters += len(json.dumps(embedded[ids[index]]))
    return embedded


def _spread(count: int, first: list[int]) -> Iterator[int]:
    """The `first` places, and then always the one that is farthest from all before it."""
    yield from first
    places = np.arange(count)
    distances = np.abs(places[:, None] - first).min(axis=1)
    while distances.any():
        farthest = int(distances.argmax())
        yield farthest
        distances = np.minimum(distances, np.abs(places - farthest))


def _plain(diagram: Diagram) -> dict[str, Any]:
    curves = [
        {**vars(each), "x": each.x.tolist() if each.style == "bars" else _brief(each.x), "y": _brief(each.y)}
        for each in series_of(diagram)
    ]
    return {
        "title": diagram.title,
        "x": axis_title(diagram.x),
        "y": axis_title(diagram.y),
        "toScale": bool(diagram.to_scale),
        "curves": curves,
    }


def _brief(values: NDArray[np.float64]) -> list[float | None]:
    """To six digits, which keeps the page small."""
    return [None if math.isnan(value) else float(f"{value:.6g}") for value in values.tolist()]
