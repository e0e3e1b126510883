"""The part of a spec that CAD programs can hold: millimetres, degrees and plain numbers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from sizewright.cad.names import distinct_names, legal
from sizewright.cad.notation import decimal
from sizewright.cad.spec import Deviations, Spec
from sizewright.cad.text import one_line
from sizewright.units.dimension import ANGLE, LENGTH, NO_UNIT, PLAIN, Unit
from sizewright.units.names import parse_unit

_UNITS = {LENGTH: Unit("mm", 1e-3, LENGTH), ANGLE: Unit("deg", math.pi / 180, ANGLE), PLAIN: NO_UNIT}
# Alone, `h` would be an hour to FreeCAD, `D1` a cell, `d0` Inventor's own, and `module` OpenSCAD's.
_PREFIX = "design_"


@dataclass(frozen=True)
class Parameter:
    """`value` and `tolerance` are in `unit`, which is `mm`, `deg` or empty.

    `origin` is the name in the study, or `part.dimension`.
    """

    name: str
    origin: str
    value: float
    unit: str
    meaning: str
    tolerance: Deviations | None

    @property
    def number(self) -> str:
        return decimal(self.value)

    @property
    def quantity(self) -> str:
        return f"{self.number} {self.unit}".rstrip()

    @property
    def comment(self) -> str:
        """One line that says what this is."""
        words = one_line(self.meaning).rstrip(".") or self.origin
        if self.tolerance is None:
            return words
        lower, upper = self.tolerance
        return f"{words} ({upper:+.6g}/{lower:+.6g} {self.unit}".rstrip() + ")"


def parameters(spec: Spec) -> list[Parameter]:
    """The dimensions of the parts, then the values of the study that are the same in every case."""
    found = list(_of_parts(spec))
    found += _of_study(spec, {legal(each.name).lower() for each in found})
    # An origin alone may not be unique: a catalogue's column `disc.bore` and the part `disc`.
    names = distinct_names({f"{each.name} .{each.origin}": each.name for each in found})
    return [replace(each, name=name) for each, name in zip(found, names.values(), strict=True)]


def _parameter(
    name: str, origin: str, value: float, shown: Unit, meaning: str, tolerance: Deviations | None
) -> Iterator[Parameter]:
    if unit := _UNITS.get(shown.dimension):
        # What is left of a difference of equal sizes is noise.
        number = round(value / unit.size, 10) if unit.text else value
        deviations = (tolerance[0] / unit.size, tolerance[1] / unit.size) if tolerance else None
        yield Parameter(name, origin, float(decimal(number)), unit.text, meaning, deviations)


def _of_parts(spec: Spec) -> Iterator[Parameter]:
    for machine, part, each in spec.dimensions():
        name = machine.qualified(f"{part.name}.{each.name}")
        yield from _parameter(name, name, each.value, parse_unit(each.unit), each.meaning, each.tolerance)


def _of_study(spec: Spec, taken: set[str]) -> list[Parameter]:
    repeated = {machine.qualified(each.source) for machine, _, each in spec.dimensions()}
    found: list[Parameter] = []
    for entry in spec.entries:
        if not isinstance(entry.value, int | float):
            continue
        is_taken = legal(entry.name).lower() in taken
        if entry.role in ("default", "output") and (is_taken or entry.name in repeated):
            continue
        name = entry.name if "." in entry.name and not is_taken else _PREFIX + entry.name
        found += _parameter(name, entry.name, entry.value, entry.unit, entry.meaning, entry.tolerance)
    return found
