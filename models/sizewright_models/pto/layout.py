"""Where a shaft over a hitch lies in space, and how its crosses pass on the rotation."""

from dataclasses import dataclass, replace
from functools import cached_property

from sizewright import Value, maths
from sizewright_models.pto.vector import ACROSS, ALONG, UP, Vector


@dataclass(frozen=True, eq=False)
class Layout:
    """`hitch` is seen from the front cross. `arm`, fixed in the implement, leads on to the rear cross."""

    hitch: Vector
    arm: Vector
    roll: Value
    pitch: Value
    steer: Value
    yoke_phase: Value
    front_joint: Value
    rear_joint: Value

    @cached_property
    def straight(self) -> "Layout":
        return replace(self, roll=0.0, pitch=0.0, steer=0.0)

    def swung(self, direction: Vector) -> Vector:
        """A direction that is fixed in the implement, as the tractor sees it."""
        return direction.rolled_pitched_steered(self.roll, self.pitch, self.steer)

    def moved(self, point: Vector) -> Vector:
        """Where a point of the implement has gone."""
        return self.hitch + self.swung(point - self.hitch)

    @cached_property
    def shaft(self) -> Vector:
        """From the front cross to the rear cross."""
        return self.hitch + self.swung(self.arm)

    @property
    def hitch_distance(self) -> Value:
        return self.hitch.cross(self.shaft).length / self.shaft.length

    @cached_property
    def input_axis(self) -> Vector:
        return self.swung(ALONG)

    @cached_property
    def _phased_axis(self) -> Vector:
        """Where the implement's shaft would point for yokes in phase to run as these do."""
        return self.input_axis.turned(self.shaft.direction, -self.yoke_phase)

    @property
    def twist(self) -> Value:
        axis = self.shaft.direction
        front, rear = axis.cross(ALONG), axis.cross(self._phased_axis)
        sine, cosine = front.cross(rear).dot(axis), front.dot(rear)
        return maths.atan2(2 * sine * cosine, cosine**2 - sine**2) / 2

    @property
    def plain_nonuniformity(self) -> Value:
        """U = |a × c| |a × c′| / ((a·b)(b·c)) for unit axes a, b, c, where c′ is c mirrored in b.

        The two factors vanish in the Z and in the W arrangement, so no digits cancel near U = 0.
        """
        shaft, axis = self.shaft, self._phased_axis
        reach = shaft.dot(self.input_axis)
        mirrored = shaft * (2 * reach) - axis * shaft.dot(shaft)
        cosines = shaft.x * reach
        return maths.hypot(axis.y, axis.z) * maths.hypot(mirrored.y / cosines, mirrored.z / cosines)

    def pins(self, first: Vector) -> tuple[Vector, Vector, Vector]:
        """The pins in the two inner yokes and in the implement's yoke, given the one in the tractor's.

        They are linear in `first`, and not of unit length.
        """
        axis = self.shaft.direction
        second = _next_pin(self.front_joint, first, ALONG, axis)
        third = second.turned(axis, self.yoke_phase)
        return second, third, _next_pin(self.rear_joint, third, axis, self.input_axis)

    def passed_on(self, first: Vector) -> Vector:
        """The last of those pins, as the implement sees it."""
        last = self.pins(first)[-1]
        return Vector(0.0, last.dot(self.swung(ACROSS)), last.dot(self.swung(UP)))


def _next_pin(joint: Value, pin: Vector, axis: Vector, next_axis: Vector) -> Vector:
    """A cross holds its second pin square to the first and to its own shaft.

    A wide-angle joint is two crosses that share the bend: its last pin is the mirror image of its first.
    """
    square = next_axis.cross(pin)
    mirrored = pin - (axis + next_axis) * (pin.dot(next_axis) / (1 + axis.dot(next_axis)))
    pairs = zip(square, mirrored, strict=True)
    return Vector(*(maths.pick(joint, {"plain": plain, "wide_angle": wide}) for plain, wide in pairs))
