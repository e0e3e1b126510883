"""A coil spring on its own."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from sizewright import Condition, Input, Value, at_most, output, rule
from sizewright_models.clutch.coil import Coil

if TYPE_CHECKING:
    from sizewright.diagrams import Table
    from sizewright.geometry import Geometry


class CoilSpring(Coil):
    """Helical compression spring: rate, stresses, lengths, buckling and room.

    Round wire of EN 10270-1, cold-formed, with closed and ground ends, loaded along its axis at room
    temperature. After EN 13906-1.
    """

    example = """
[given]
force = "600 N"
preload = "200 N"
housing_diameter = "45 mm"

[vary]
wire_diameter = { series = "spring_wire", min = "2 mm", max = "6 mm" }
coil_diameter = { min = "15 mm", max = "40 mm" }
active_coils = { min = 3.5, max = 20.5, step = 1 }

[require]
wanted_rate = "rate == 20 N/mm"

[objectives]
mass = "min"
"""

    force = Input("N", "highest force in service", above=0)
    preload = Input("N", "lowest force in service", default=0, at_least=0)

    @output("mm")
    def seated_deflection(self) -> Value:
        """Deflection under the preload."""
        return self.deflection_at(self.preload)

    @output("mm")
    def deflection(self) -> Value:
        """Deflection under the highest force."""
        return self.deflection_at(self.force)

    @output("mm")
    def stroke(self) -> Value:
        """Travel from the preload to the highest force."""
        return self.deflection_at(self.force - self.preload)

    @output("kg")
    def mass(self) -> Value:
        """Mass of the spring."""
        return self._spring_mass

    @rule("N")
    def load_order(self) -> Condition:
        """The preload is not above the highest force."""
        return at_most(self.preload, self.force)

    def data_sheet(self, cases: Sequence[Self]) -> "list[Table]":
        from sizewright_models.clutch import sheet

        return sheet.coil_tables(self.heaviest(cases))

    def geometry(self, cases: Sequence[Self]) -> "Geometry":
        from sizewright_models.clutch import geometry

        return geometry.coil_alone(self.heaviest(cases))
