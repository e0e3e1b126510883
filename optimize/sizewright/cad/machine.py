"""What one model of a study hands over for a design: its geometry, tables and diagrams."""

from __future__ import annotations

import math
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from sizewright.diagrams import Diagram, Table
from sizewright.errors import InputError
from sizewright.geometry import Dimension, Geometry, Part
from sizewright.model import Model

# The files of the whole machine are named with these, in the place of a part's name.
_RESERVED = ("assembly", "drawing")


@dataclass(frozen=True, eq=False)
class Machine:
    """`name` is empty for a study's only model. `tolerances` are the study's, by the model's own names.

    Each hook of the model runs when a format first needs it. `file` is set for a user's own model.
    """

    name: str
    governing: Model
    cases: Sequence[Model]
    tolerances: Mapping[str, tuple[float, float]]
    file: Path | None = None

    def qualified(self, name: str) -> str:
        return f"{self.name}.{name}" if self.name else name

    @cached_property
    def geometry(self) -> Geometry | None:
        return self._hook(self._geometry, "geometry")

    @cached_property
    def tables(self) -> list[Table]:
        return self._hook(self.governing.data_sheet, "data_sheet")

    @cached_property
    def diagrams(self) -> list[Diagram]:
        return self._hook(self.governing.diagrams, "diagrams")

    def _hook(self, hook: Callable[[Sequence[Model]], Any], name: str) -> Any:
        try:
            return hook(self.cases)
        except Exception as error:
            if self.file is None:
                raise
            own = str(self.file.resolve())
            lines = [
                each.lineno for each in traceback.extract_tb(error.__traceback__) if each.filename == own
            ]
            raise InputError(
                f"{type(error).__name__}: {error}",
                f"correct the model's method '{name}'",
                file=str(self.file),
                line=lines[-1] if lines else None,
            ) from None

    def _geometry(self, cases: Sequence[Model]) -> Geometry | None:
        geometry = self.governing.geometry(cases)
        if geometry is None:
            return None
        _check(geometry)
        return replace(geometry, parts=[self._toleranced(part) for part in geometry.parts])

    def _toleranced(self, part: Part) -> Part:
        def toleranced(dimension: Dimension) -> Dimension:
            return replace(dimension, tolerance=self.tolerances.get(dimension.source, dimension.tolerance))

        return replace(part, dimensions=[toleranced(each) for each in part.dimensions])


def _check(geometry: Geometry) -> None:
    """A repeated name would let one file or parameter silently take the place of another."""
    if not isinstance(geometry, Geometry):
        raise TypeError("geometry must return a Geometry or None")
    names = [part.name for part in geometry.parts]
    for name in names:
        if not (name.isascii() and name.isidentifier() and name.islower()) or name in _RESERVED:
            raise ValueError(f"'{name}' cannot name a part; use lower-case letters, digits and _")
    for part in geometry.parts:
        for dimension in part.dimensions:
            names.append(f"{part.name}.{dimension.name}")
            if not math.isfinite(dimension.value):
                raise ValueError(f"the dimension '{names[-1]}' is undefined")
    for name in names:
        if names.count(name) > 1:
            raise ValueError(f"the geometry names '{name}' twice")
    for view in geometry.drawing.views if geometry.drawing else ():
        for shows in (getattr(item, "shows", "") for item in view.items):
            if shows and ("." not in shows or shows not in names):
                raise ValueError(f"the drawing shows '{shows}', which is no dimension of a part")
