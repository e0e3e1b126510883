"""A stack of disc springs on its own."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from sizewright import Condition, Input, Value, at_most, output, rule
from sizewright_models.clutch.discs import Discs

if TYPE_CHECKING:
    from sizewright.diagrams import Table
    from sizewright.geometry import Geometry


class DiscStack(Discs):
    """Stack of disc springs: force, friction, stresses, lengths and room.

    All discs are alike and deflect alike, and their sections turn without bending. After EN 16984.
    """

    example = """
[given]
deflection = "6 mm"
shaft_diameter = "20 mm"

[vary]
disc = { catalog = "en16983" }
series = { min = 1, max = 30 }
parallel = { min = 1, max = 3 }

[define]
outer_diameter = "disc.outer_diameter"
inner_diameter = "disc.inner_diameter"
thickness = "disc.thickness"
reduced_thickness = "disc.reduced_thickness"
cone_height = "disc.cone_height"

[require]
clamping = "force >= 9 kN"

[objectives]
mass = "min"
"""

    outer_diameter = Input("mm", "outer diameter of a disc spring", above=0)
    inner_diameter = Input("mm", "inner diameter of a disc spring", above=0)
    deflection = Input("mm", "greatest deflection of the whole stack in service", above=0)
    seated_deflection = Input("mm", "least deflection of the whole stack in service", default=0, at_least=0)

    diameter_inputs = ("outer_diameter", "inner_diameter")

    @output("N")
    def force(self) -> Value:
        """Force at the greatest deflection, without friction."""
        return self.force_at(self.deflection)

    @output("N")
    def preload(self) -> Value:
        """Force at the least deflection, without friction."""
        return self.force_at(self.seated_deflection)

    @output("N/mm")
    def rate(self) -> Value:
        """Slope of the force line at the greatest deflection."""
        whole = self.series * self.flat_travel
        share = self.deflection / whole
        return self._flat_force / whole * (self.cone_ratio**2 * (1 - 3 * share + 1.5 * share**2) + 1)

    @output("kg")
    def mass(self) -> Value:
        """Mass of the stack."""
        return self._spring_mass

    @rule("mm")
    def load_order(self) -> Condition:
        """The least deflection is not above the greatest."""
        return at_most(self.seated_deflection, self.deflection)

    def data_sheet(self, cases: Sequence[Self]) -> "list[Table]":
        from sizewright_models.clutch import sheet

        return sheet.disc_tables(self.heaviest(cases))

    def geometry(self, cases: Sequence[Self]) -> "Geometry":
        from sizewright_models.clutch import geometry

        return geometry.stack_alone(self.heaviest(cases))
