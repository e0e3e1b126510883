"""A mower's knife drive, completed by its crank pin, belt, flywheel and counterweight."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Self

from sizewright import Condition, Input, Value, at_least, at_most, maths, output, rule
from sizewright_models.mower import motion
from sizewright_models.mower.knife_drive import KnifeDrive

if TYPE_CHECKING:
    from sizewright.diagrams import Diagram, Table
    from sizewright.geometry import Geometry

# The counterweight is a third of a ring on the back of the disc, from half its radius out to the rim.
COUNTERWEIGHT_SPAN = 2 * maths.pi / 3
COUNTERWEIGHT_BORE = 0.5

_USUAL_DISC = 0.25
_THINNEST_DISC = 0.012
_STEEL_MODULUS = 210e9
# The energy swing of a steady force on a sine stroke, over force times stroke.
_CUTTING_SWING = 0.2105


class MowerCrank(KnifeDrive):
    """Crank drive of a mower knife: motion, forces, torque, flywheel, counterweight and belt.

    The parts are rigid, the joints have no play and the crank turns evenly. Measured forces are higher,
    because real drives vibrate. After Thiel, "Kräfte im Schubkurbelgetriebe von Schlepper-Anbaumähwerken".
    """

    example = """
[given]
rod_length = "800 mm"
offset = "300 mm"
knife_mass = "4 kg"
rod_mass = "2.7 kg"
ground_speed = "9 km/h"
cutting_force = "500 N"
stroke_min = "76.2 mm"
stroke_max = "84 mm"

[vary]
crank_radius = { min = "30 mm", max = "50 mm" }
speed = { min = "600 rpm", max = "1400 rpm" }

[objectives]
rod_force_max = "min"
"""

    pto_speed = Input("rpm", "speed of the shaft that drives the belt", default="540 rpm", above=0)
    pulley_diameter = Input("mm", "pitch diameter of the pulley on the crankshaft", optional=True, above=0)
    allowable_belt_speed = Input("m/s", "highest speed of the belt", default="30 m/s", above=0)
    speed_fluctuation = Input(
        "", "swing of the crank's speed that is allowed, over its mean", default=0.04, above=0, below=1
    )
    density = Input("kg/m^3", "density of the disc and its counterweight", default="7850 kg/m^3", above=0)
    balance = Input(
        "",
        "share of the reciprocating mass that the counterweight opposes",
        default=0.5,
        at_least=0,
        at_most=1,
    )
    pin_mass = Input("kg", "mass of the crank pin and its bearing, to be balanced", default=0, at_least=0)
    pin_length = Input("mm", "length of the crank pin; the rod acts at its middle", default="40 mm", above=0)
    allowable_pin_stress = Input("MPa", "fatigue stress allowed in the crank pin", default="80 MPa", above=0)
    allowable_pin_pressure = Input("MPa", "pressure allowed in the pin's bearing", default="10 MPa", above=0)
    rod_buckling_safety = Input("", "buckling load of the rod over its highest force", default=5, at_least=1)

    @output("mm", settable=True, above=0)
    def disc_diameter(self) -> Value:
        """Diameter of the crank disc, the flywheel; unless given, 250 mm, or more for a large drive."""
        return maths.maximum(
            _USUAL_DISC, 1.25 * maths.highest(maths.maximum(self._pin_room, self._stubbiest_disc))
        )

    @cached_property
    def _pin_bound(self) -> Value:
        """A little more than `pin_diameter_min`, in a closed form, which keeps the rules symbolic."""
        return self._pin_for(self._pin_force_bound)

    @cached_property
    def _pin_room(self) -> Value:
        return 2 * (self.crank_radius + self._pin_bound)

    @cached_property
    def _stubbiest_disc(self) -> Value:
        """Diameter of a flywheel half as thick as it is wide.

        Its inertia is estimated for a sine stroke without friction, which keeps the rule symbolic. The
        swings of the kinetic energy and of the cutting work are then a quarter period apart.
        """
        kinetic = self.reciprocating_mass * self.stroke**2 / 8
        cutting = _CUTTING_SWING * self.cutting_force * self.stroke / self.speed**2
        inertia = maths.hypot(kinetic, cutting) / self.speed_fluctuation
        return (64 * inertia / (maths.pi * self.density)) ** (1 / 5)

    @output("mm")
    def pin_diameter_min(self) -> Value:
        """Thinnest crank pin that carries the highest pin force, in bending and in its bearing."""
        return self._pin_for(self.pin_force_max)

    def _pin_for(self, force: Value) -> Value:
        bending = (16 * force * self.pin_length / (maths.pi * self.allowable_pin_stress)) ** (1 / 3)
        return maths.maximum(bending, force / (self.allowable_pin_pressure * self.pin_length))

    @output("mm")
    def rod_diameter_min(self) -> Value:
        """Thinnest solid steel rod that is safe against buckling under the highest rod force."""
        load = self.rod_buckling_safety * self.rod_force_max
        return (64 * load * self.rod_length**2 / (maths.pi**3 * _STEEL_MODULUS)) ** (1 / 4)

    @output("mm")
    def disc_clearance(self) -> Value:
        """Height of the disc's lowest point above the knife head."""
        return self.offset - self.disc_diameter / 2

    @output()
    def belt_ratio(self) -> Value:
        """Crank speed over PTO speed, without slip."""
        return self.speed / self.pto_speed

    @output("N*m")
    def pto_torque_max(self) -> Value:
        """Highest torque at the PTO, with a rigid belt and no flywheel."""
        return self.belt_ratio * self.torque_max

    @output("N*m")
    def pto_torque_mean(self) -> Value:
        """Mean torque at the PTO."""
        return self.belt_ratio * self.torque_mean

    @output("mm")
    def pto_pulley_diameter(self) -> Value:
        """Pitch diameter of the pulley on the PTO."""
        return self.belt_ratio * self.pulley_diameter

    @output("m/s")
    def belt_speed(self) -> Value:
        """Speed of the belt."""
        return self.speed * self.pulley_diameter / 2

    @output("N")
    def belt_pull_max(self) -> Value:
        """Highest difference between the forces in the belt's two spans, with no flywheel."""
        return 2 * self.torque_max / self.pulley_diameter

    @output("J")
    def energy_swing(self) -> Value:
        """Energy that the flywheel gives up and takes back during a turn."""
        return motion.energy_swing(*self._dynamics)

    @output("kg*m^2")
    def flywheel_inertia(self) -> Value:
        """Moment of inertia that keeps the crank within its speed fluctuation, in every case."""
        return maths.highest(self.energy_swing / (self.speed_fluctuation * self.speed**2))

    @output("mm")
    def disc_thickness(self) -> Value:
        """Thickness of a plain disc with the flywheel's inertia; at least 12 mm, to hold the pin."""
        needed = 32 * self.flywheel_inertia / (maths.pi * self.density * self.disc_diameter**4)
        return maths.maximum(needed, _THINNEST_DISC)

    @output("kg")
    def disc_mass(self) -> Value:
        """Mass of the crank disc, without its pin and counterweight."""
        return self.density * maths.pi / 4 * self.disc_diameter**2 * self.disc_thickness

    @cached_property
    def _shaken_parts(self) -> tuple[Value, Value]:
        """The reciprocating mass along the line of the rod's end, and across it behind a rocker."""
        level = self.reciprocating_mass - self._rod_share
        return self._rod_share + level * maths.cos(self._tilt), level * maths.sin(self._tilt)

    @cached_property
    def _shaken_mass(self) -> Value:
        return maths.hypot(*self._shaken_parts)

    @cached_property
    def _opposed_mass(self) -> tuple[Value, Value]:
        """What the counterweight opposes, at the crank radius: at the pin, and 90° anticlockwise of it."""
        along, across = self._shaken_parts
        lag = motion.mean_slope(self.rod_length, self._working_offset)
        turning = self.rotating_mass + self.pin_mass
        return turning + self.balance * (along - across * lag), self.balance * (across + along * lag)

    @output("kg*mm")
    def counterweight_moment(self) -> Value:
        """Mass of the counterweight times the radius of its centre of gravity."""
        return self.crank_radius * maths.hypot(*self._opposed_mass)

    @output("deg")
    def counterweight_angle(self) -> Value:
        """How far anticlockwise of the point opposite the pin the counterweight sits."""
        at_pin, beside = self._opposed_mass
        return maths.atan2(beside, at_pin)

    @output("mm")
    def counterweight_radius(self) -> Value:
        """Radius of the centre of gravity of the counterweight, a third of a ring at the disc's rim."""
        half_span, bore = COUNTERWEIGHT_SPAN / 2, COUNTERWEIGHT_BORE
        return self.disc_diameter / 3 * (1 - bore**3) / (1 - bore**2) * maths.sin(half_span) / half_span

    @output("kg")
    def counterweight_mass(self) -> Value:
        """Mass of the counterweight."""
        return self.counterweight_moment / self.counterweight_radius

    @output("mm")
    def counterweight_thickness(self) -> Value:
        """Thickness of the counterweight."""
        area = COUNTERWEIGHT_SPAN / 8 * self.disc_diameter**2 * (1 - COUNTERWEIGHT_BORE**2)
        return self.counterweight_mass / (self.density * area)

    @output("N")
    def shaking_force_max(self) -> Value:
        """Highest free inertia force on the frame, with the counterweight."""
        return self._shaken_mass * motion.highest_shaking(self.balance, *self._kinematics)

    @rule("mm")
    def pin_on_disc(self) -> Condition:
        """The disc holds a pin for these forces, with a rim of half the pin's diameter."""
        return at_least(self.disc_diameter, self._pin_room)

    @rule("mm")
    def rod_holds_eyes(self) -> Condition:
        """The rod has room for two eyes of twice the pin's diameter, and a shank between them."""
        return at_least(self.rod_length, 3 * self._pin_bound)

    @rule("mm")
    def disc_proportion(self) -> Condition:
        """The flywheel is a disc and not a drum: about half as thick as its diameter at most."""
        return at_least(self.disc_diameter, self._stubbiest_disc)

    @rule("m/s")
    def belt_speed_limit(self) -> Condition:
        """The belt runs no faster than it may."""
        return at_most(self.belt_speed, self.allowable_belt_speed)

    def diagrams(self, cases: Sequence[Self]) -> list[Diagram]:
        from sizewright_models.mower import diagrams

        return diagrams.over_a_turn(max(cases, key=lambda case: case.rod_force_max))

    def data_sheet(self, cases: Sequence[Self]) -> list[Table]:
        from sizewright_models.mower import sheet

        return sheet.tables(cases)

    def geometry(self, cases: Sequence[Self]) -> Geometry | None:
        from sizewright_models.mower import geometry

        return geometry.assembly(self, cases)
