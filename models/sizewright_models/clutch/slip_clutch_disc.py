"""The slip clutch with a stack of disc springs."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from sizewright import Condition, Input, Value, between, rule
from sizewright_models.clutch.discs import Discs
from sizewright_models.clutch.slip_clutch import SlipClutch

if TYPE_CHECKING:
    from sizewright.diagrams import Table
    from sizewright.geometry import Geometry


class SlipClutchDisc(Discs, SlipClutch):
    """Claw slip clutch with disc springs: slip torques, stack, room, mass and setting marks.

    It has the laws and rules of `clutch_claws` and `disc_stack`. The stack is set so that the claws begin
    to lift at the rated torque, and the overload factor comes from its curved force line. Friction in the
    stack raises the highest slip torque. State the load as `power` or as `rated_torque`. After Wicha,
    "Rutschkupplung für Landmaschinen".
    """

    example = """
[given]
power = "7.5 PS"
speed = "550 rpm"
outer_diameter = "100 mm"
inner_diameter = "40 mm"
claw_height = "5 mm"
flank_angle = "12 deg"
shaft_diameter = "35 mm"

[vary]
disc = { catalog = "en16983" }
series = { min = 2, max = 40, step = 2 }

[define]
disc_outer_diameter = "disc.outer_diameter"
disc_inner_diameter = "disc.inner_diameter"
thickness = "disc.thickness"
reduced_thickness = "disc.reduced_thickness"
cone_height = "disc.cone_height"

[objectives]
length = "min"
"""

    disc_outer_diameter = Input("mm", "outer diameter of a disc spring", above=0)
    disc_inner_diameter = Input("mm", "inner diameter of a disc spring", above=0)

    diameter_inputs = ("disc_outer_diameter", "disc_inner_diameter")

    @property
    def _slip_force_with_friction(self) -> Value:
        return self.force_loading

    @rule("mm")
    def spring_seat(self) -> Condition:
        """The rim of the first disc spring rests on the claw disc, at least a thickness clear of its bore."""
        least = self.inner_diameter + 2 * self.thickness
        return between(self.disc_outer_diameter, least, self.outer_diameter)

    def data_sheet(self, cases: Sequence[Self]) -> "list[Table]":
        from sizewright_models.clutch import sheet

        clutch = self.heaviest(cases)
        return [*sheet.clutch_tables(clutch), *sheet.disc_tables(clutch)]

    def geometry(self, cases: Sequence[Self]) -> "Geometry":
        from sizewright_models.clutch import geometry

        return geometry.disc_clutch(self.heaviest(cases))
