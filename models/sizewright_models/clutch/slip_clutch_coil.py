"""The slip clutch with a coil spring."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from sizewright import Condition, Value, at_least, at_most, rule
from sizewright_models.clutch.coil import Coil
from sizewright_models.clutch.slip_clutch import SlipClutch

if TYPE_CHECKING:
    from sizewright.diagrams import Table
    from sizewright.geometry import Geometry


class SlipClutchCoil(Coil, SlipClutch):
    """Claw slip clutch with a coil spring: slip torques, spring, room, mass and setting marks.

    It has the laws and rules of `clutch_claws` and `coil_spring`. The spring is set so that the claws
    begin to lift at the rated torque, and its rate must give the overload factor. State the load as
    `power` or as `rated_torque`. After Wicha, "Rutschkupplung für Landmaschinen".
    """

    example = """
[given]
power = "7.5 PS"
speed = "550 rpm"
outer_diameter = "90 mm"
inner_diameter = "40 mm"
claw_height = "8 mm"
flank_angle = "30 deg"
shaft_diameter = "40 mm"

[vary]
wire_diameter = { series = "spring_wire", min = "6 mm", max = "12 mm" }
coil_diameter = { min = "50 mm", max = "80 mm" }
active_coils = { min = 2.5, max = 12.5, step = 1 }

[objectives]
mass = "min"
"""

    def spring_force_at(self, lift: Value) -> Value:
        return self.preload + self.force_at(lift)

    @rule("mm")
    def spring_seat(self) -> Condition:
        """The spring's ground end rests on the claw disc."""
        within_rim = at_most(self.coil_diameter + self.wire_diameter, self.outer_diameter)
        return within_rim & at_least(self.coil_diameter - self.wire_diameter, self.inner_diameter)

    @rule("Hz")
    def surge(self) -> Condition:
        """The spring follows the ratcheting claws: its natural frequency is at least twice theirs."""
        return at_least(self.natural_frequency, 2 * self.ratchet_frequency)

    def data_sheet(self, cases: Sequence[Self]) -> "list[Table]":
        from sizewright_models.clutch import sheet

        clutch = self.heaviest(cases)
        return [*sheet.clutch_tables(clutch), *sheet.coil_tables(clutch)]

    def geometry(self, cases: Sequence[Self]) -> "Geometry":
        from sizewright_models.clutch import geometry

        return geometry.coil_clutch(self.heaviest(cases))
