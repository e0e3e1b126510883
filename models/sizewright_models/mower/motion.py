"""The exact motion of an offset slider crank, and the forces in it at a steady crank speed.

The crank angle ψ runs from the direction of the knife's outward stroke toward the knife's line, and
always rises with time: a crank that turns the other way is its mirror image, with the offset negated.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sizewright import Value, maths
from sizewright_models.mower import pieces


@dataclass(frozen=True, eq=False)
class SliderCrank:
    """Floats, or arrays of one shape. The masses and forces may be left out where only motion matters."""

    radius: Value
    rod: Value
    offset: Value
    speed: Value
    sliding_mass: Value = 0.0
    friction: Value = 0.0
    cutting_force: Value = 0.0

    @cached_property
    def dead_centres(self) -> Value:
        """The outer, the inner and again the outer one; NaN if the rod is too short to go round."""
        closes = np.where(self.rod - self.radius > np.abs(self.offset), 1.0, np.nan)
        outer = np.arcsin(closes * self.offset / (self.rod + self.radius))
        inner = np.pi + np.arcsin(closes * self.offset / (self.rod - self.radius))
        return np.stack([outer, inner, outer + 2 * np.pi])

    def _by_stroke(self, inward: Value, outward: Value) -> Value:
        return np.multiply.outer([inward, outward], np.ones(np.shape(self.radius)))

    def _pieces(self, splits: Value) -> tuple[Value, Value, Value]:
        """Start, end and the knife's sense of travel, for both strokes cut in two at the `splits`."""
        outer, inner, last = self.dead_centres
        bounds = np.stack([outer, splits[0], inner, splits[1], last])
        return bounds[:-1], bounds[1:], np.repeat(self._by_stroke(-1, 1), 2, axis=0)

    def highest(self, quantity: "Callable[[Instant], Value]") -> Value:
        """The peak over a turn. Forces jump at the dead centres, and both sides of each jump count."""
        start, end, sense = self._pieces((self.dead_centres[:-1] + self.dead_centres[1:]) / 2)
        return pieces.peak(lambda angle: quantity(Instant(self, angle, sense)), start, end).max(axis=0)

    def work(self) -> tuple[Value, Value, pieces.Function]:
        """The mean torque; and for four pieces of a turn, their angles and the work done along them."""
        senses = self._by_stroke(-1, 1)
        # The torque has a kink where the rod's force changes sign and the knife changes guide faces.
        kinks = pieces.falling_root(
            lambda angle: senses * Instant(self, angle, senses).load,
            self.dead_centres[:-1],
            self.dead_centres[1:],
        )
        start, end, sense = self._pieces(kinks)
        work = pieces.running_integral(lambda angle: Instant(self, angle, sense).torque, start, end)
        return work(np.ones_like(start)).sum(axis=0) / (2 * np.pi), end - start, work

    def over_a_turn(self, steps: int) -> "Instant":
        """One design from its outer dead centre on, in this many steps a stroke."""
        outer, inner, last = self.dead_centres
        angles = np.concatenate([np.linspace(outer, inner, steps + 1), np.linspace(inner, last, steps + 1)])
        return Instant(self, angles, np.repeat([-1.0, 1.0], steps + 1))


class Instant:
    """The drive at a crank angle. `sense` is +1 while the knife moves outward and −1 on its way in.

    Lengths and speeds along the knife count outward, and a force counts as it pushes the knife outward.
    """

    def __init__(self, crank: SliderCrank, angle: Value, sense: Value) -> None:
        self.crank, self.angle, self.sense = crank, angle, sense
        self.pin_out, self.pin_across = crank.radius * np.cos(angle), crank.radius * np.sin(angle)
        drop = crank.offset - self.pin_across
        self.reach = np.sqrt(crank.rod**2 - drop**2)
        self.slope = drop / self.reach

    @property
    def position(self) -> Value:
        return self.pin_out + self.reach

    @property
    def lever(self) -> Value:
        """Travel of the knife for each radian of the crank."""
        return self.pin_out * self.slope - self.pin_across

    @property
    def velocity(self) -> Value:
        return self.lever * self.crank.speed

    @property
    def acceleration(self) -> Value:
        swing = self.pin_out**2 * (1 + self.slope**2) / self.reach
        return -(self.crank.speed**2) * (self.pin_out + self.pin_across * self.slope + swing)

    @property
    def load(self) -> Value:
        """What inertia and cutting ask of the rod, before friction."""
        return self.crank.sliding_mass * self.acceleration + self.sense * self.crank.cutting_force

    @cached_property
    def thrust(self) -> Value:
        """P* = load ± μ |P* tan χ| (Thiel's eqs. 13 and 14), solved for P*; NaN if the knife jams."""
        load = self.load
        left = 1 - self.crank.friction * np.abs(self.slope) * np.sign(self.sense * load)
        return load / np.where(left > 0, left, np.nan)

    @property
    def rod_force(self) -> Value:
        return self.thrust * self.crank.rod / self.reach

    @property
    def torque(self) -> Value:
        return self.thrust * self.lever

    def head_force(self, other_mass: Value) -> Value:
        """The thrust less what accelerates the parts ahead of the knife head (eq. 15)."""
        return self.thrust - other_mass * self.acceleration

    def pin_force(self, turning_mass: Value) -> tuple[Value, Value]:
        """What the pin exerts on the rod, outward and toward the knife's line (eq. 17)."""
        whirl = turning_mass * self.crank.speed**2
        return self.thrust - whirl * self.pin_out, self.thrust * self.slope - whirl * self.pin_across

    def shaking(self, balance: Value) -> Value:
        """The free force for each kilogram that slides, with this share of it on the counterweight."""
        lag = mean_slope(self.crank.rod, self.crank.offset)
        whirl = balance * self.crank.speed**2
        along = self.acceleration + whirl * (self.pin_out + lag * self.pin_across)
        return np.hypot(along, whirl * (self.pin_across - lag * self.pin_out))


def mean_slope(rod: Value, offset: Value) -> Value:
    """tan χ in mid-stroke. The knife's motion lags the pin's by this angle."""
    return offset / maths.sqrt(rod**2 - offset**2)


# What follows has no closed form. The values after the named ones are the fields of `SliderCrank`.


@maths.numeric()
def highest_knife_speed(*crank: Value) -> Value:
    return SliderCrank(*crank).highest(lambda now: np.abs(now.velocity))


@maths.numeric()
def highest_knife_acceleration(*crank: Value) -> Value:
    return SliderCrank(*crank).highest(lambda now: np.abs(now.acceleration))


@maths.numeric()
def highest_rod_force(*crank: Value) -> Value:
    return SliderCrank(*crank).highest(lambda now: np.abs(now.rod_force))


@maths.numeric()
def highest_guide_force(*crank: Value) -> Value:
    return SliderCrank(*crank).highest(lambda now: np.abs(now.thrust * now.slope))


@maths.numeric()
def highest_head_force(other_mass: Value, *crank: Value) -> Value:
    return SliderCrank(*crank).highest(lambda now: np.abs(now.head_force(other_mass)))


@maths.numeric()
def highest_pin_force(turning_mass: Value, *crank: Value) -> Value:
    return SliderCrank(*crank).highest(lambda now: maths.hypot(*now.pin_force(turning_mass)))


@maths.numeric()
def highest_shaking(balance: Value, *crank: Value) -> Value:
    return SliderCrank(*crank).highest(lambda now: now.shaking(balance))


@maths.numeric()
def highest_torque(*crank: Value) -> Value:
    return SliderCrank(*crank).highest(lambda now: now.torque)


@maths.numeric()
def lowest_torque(*crank: Value) -> Value:
    return -SliderCrank(*crank).highest(lambda now: -now.torque)


@maths.numeric()
def mean_torque(*crank: Value) -> Value:
    return SliderCrank(*crank).work()[0]


@maths.numeric()
def energy_swing(*crank: Value) -> Value:
    """The range, over a turn, of the work taken less the work that the mean torque supplies."""
    mean, angles, work = SliderCrank(*crank).work()
    start, end = np.zeros_like(angles), np.ones_like(angles)
    gains = work(end) - mean * angles
    before = np.cumsum(gains, axis=0) - gains

    def drawn(share: Value) -> Value:
        return before + work(share) - mean * angles * share

    most, least = pieces.peak(drawn, start, end), -pieces.peak(lambda share: -drawn(share), start, end)
    return most.max(axis=0) - least.min(axis=0)
