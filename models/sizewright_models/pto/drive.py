"""What every drive through cardan joints shares: its loads, and speed and torque over a turn."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from sizewright import Condition, Input, Model, Value, at_most, output, rule
from sizewright_models.pto import turn

if TYPE_CHECKING:
    from sizewright.diagrams import Diagram, Table


class JointedDrive(Model):
    """A rigid, frictionless drive whose tractor end turns evenly. A subclass supplies the kinematics."""

    speed = Input("rpm", "speed of the tractor's PTO", above=0)
    torque = Input("N*m", "steady working torque of the implement", at_least=0)
    driven_inertia = Input("kg*m^2", "moment of inertia of the implement, at its input shaft", at_least=0)
    shaft_inertia = Input(
        "kg*m^2", "moment of inertia of the sliding shaft, with any clutch in it", optional=True, at_least=0
    )
    plain_joint_limit = Input(
        "deg", "largest angle at which a plain joint may run", default="35 deg", above=0, below="90 deg"
    )
    nonuniformity_limit = Input(
        "", "largest non-uniformity allowed; 1/25 is a guide for cutters and pumps", optional=True, above=0
    )

    angle_front: Value
    angle_rear: Value
    nonuniformity: Value

    @property
    def _shaft_nonuniformity(self) -> Value:
        return turn.single_joint_nonuniformity(self.angle_front)

    @output("deg")
    def angle_difference(self) -> Value:
        """Front joint angle less rear joint angle."""
        return self.angle_front - self.angle_rear

    @output("rpm")
    def speed_max(self) -> Value:
        """Highest speed of the implement during a turn."""
        return self.speed * turn.highest_speed_ratio(self.nonuniformity)

    @output("rpm")
    def speed_min(self) -> Value:
        """Lowest speed of the implement during a turn."""
        return self.speed / turn.highest_speed_ratio(self.nonuniformity)

    @output("kW")
    def power(self) -> Value:
        """Mean power carried."""
        return self.torque * self.speed

    @output("N*m")
    def inertia_torque_max(self) -> Value:
        """Highest torque that accelerates the implement, at its input shaft."""
        return self.driven_inertia * turn.highest_acceleration(self.nonuniformity, self.speed)

    @output("N*m")
    def shaft_inertia_torque_max(self) -> Value:
        """Highest torque that accelerates the sliding shaft; it is not part of `torque_max`."""
        return self.shaft_inertia * turn.highest_acceleration(self._shaft_nonuniformity, self.speed)

    @output("N*m")
    def torque_max(self) -> Value:
        """Highest torque at the tractor during a turn."""
        return turn.highest_torque(self.nonuniformity, self.speed, self.torque, self.driven_inertia)

    @output("N*m")
    def torque_min(self) -> Value:
        """Lowest torque at the tractor; below zero, the implement drives the tractor twice a turn."""
        return turn.lowest_torque(self.nonuniformity, self.speed, self.torque, self.driven_inertia)

    @rule()
    def even_running(self) -> Condition:
        """The non-uniformity stays within its limit."""
        return at_most(self.nonuniformity, self.nonuniformity_limit)

    def diagrams(self, cases: Sequence[Self]) -> list[Diagram]:
        from sizewright_models.pto import diagrams

        return diagrams.over_a_turn(cases)

    def data_sheet(self, cases: Sequence[Self]) -> list[Table]:
        from sizewright_models.pto import sheet

        return [sheet.duty(cases)]
