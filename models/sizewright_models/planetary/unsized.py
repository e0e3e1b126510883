"""Real teeth for the models that settle tooth counts but no size."""

from collections.abc import Sequence
from typing import Self

from sizewright import Input, Model, Value
from sizewright.diagrams import Table
from sizewright.geometry import Geometry
from sizewright_models.planetary.gear_set import GearSet

_UNIT_MODULE = 0.001


class UnsizedSet(Model):
    """A planetary set that is drawn with standard teeth. A subclass says which."""

    module = Input("mm", "module; without it the gears are drawn at 1 mm", optional=True, above=0)
    face_width = Input(
        "mm", "face width; without it the gears are drawn 10 modules wide", optional=True, above=0
    )

    def _toothing(self) -> dict[str, Value]:
        """The tooth counts and shifts, as inputs of a `GearSet`."""
        raise NotImplementedError

    def _gear_set(self) -> GearSet:
        module = self.module if self.has("module") else _UNIT_MODULE
        width = self.face_width if self.has("face_width") else 10 * module
        return GearSet(module=module, face_width=width, **self._toothing())

    def _gear_tables(self) -> list[Table]:
        from sizewright_models.planetary import sheet

        return sheet.gear_tables(self._gear_set()) if self.has("module") else []

    def geometry(self, cases: Sequence[Self]) -> Geometry | None:
        from sizewright_models.planetary import geometry

        gear_set = self._gear_set()
        notes = ["Not rated for strength: the model planetary_stage does that"]
        if not self.has("module"):
            notes.append("The study gives no module, so the size is arbitrary")
        broken = [name for name in gear_set.declared_rules if not getattr(gear_set, name).holds]
        if broken:
            notes.append(
                f"As drawn, the gears would break these rules of planetary_stage: {', '.join(broken)}"
            )
        return geometry.planetary_set(gear_set, notes)
