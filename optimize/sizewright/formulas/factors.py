"""The factors of a product, and the forms of product in which an angle is certainly in radians."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from sizewright.formulas.syntax import Tree
from sizewright.formulas.terms import Term
from sizewright.graph.simplify import is_number
from sizewright.units.dimension import ANGLE, FORCE, LENGTH, MASS, PLAIN, TIME, Dimension

TORQUE = FORCE * LENGTH
POWER = TORQUE / TIME

# What a name says of a value. Only a radius makes a reading certain; the others can only cast doubt.
_RADIUS = re.compile(r"(?:^|_)(?:r\d*|radius\d*|halbmesser)$|^(?:r|radius)_")
_DIAMETER = re.compile(r"(?:^|_)(?:d\d*|m|dia|module?)$|^d_|diameter|durchmesser")
_PER_TURN = re.compile(r"^p$|lead|pitch$|feed|stroke|displacement|swept|circumference|steigung|teilung")
_ENERGY = re.compile(r"^[we]$|work|energy|heat|arbeit|energie")
_SECTION_MODULUS = re.compile(r"^[wzs](?:[tbpxy]|_\w+)?$|modulus|section|polar|widerstand")


@dataclass(frozen=True)
class Factor:
    """`power` is 1 above the line and -1 below it. It is `apart` in a bracket of plain numbers: `(2*pi)`."""

    term: Term
    power: int
    tree: Tree
    apart: bool = False

    @property
    def number(self) -> float:
        """Its magnitude if it is a fixed, plain number, and otherwise 0."""
        return abs(self.term.node.data) if is_number(self.term.node) and self.term.dimension == PLAIN else 0

    @property
    def is_pi(self) -> bool:
        return self.number in (math.pi, math.tau)

    def is_about(self, *numbers: float) -> bool:
        return any(math.isclose(self.number, number, rel_tol=2e-3) for number in numbers)

    @property
    def is_angle_unit(self) -> bool:
        """`1 rev` or `1 rad`, by which a formula says what it counts."""
        amount = self.tree.amount
        return amount is not None and amount.unit.dimension == ANGLE and amount.value == amount.unit.size >= 1

    def has(self, dimension: Dimension) -> bool:
        return self.term.dimension is not None and self.term.dimension.fits(dimension)

    def is_called(self, pattern: re.Pattern[str]) -> bool:
        return self.tree.kind == "name" and bool(pattern.search(self.tree.name.rpartition(".")[2].lower()))

    @property
    def is_torque(self) -> bool:
        """Work has the same dimension, and work times a speed counts strokes."""
        in_joules = self.term.unit is not None and self.term.unit.text.endswith("J")
        return self.has(TORQUE) and not in_joules and not self.is_called(_ENERGY)

    @property
    def length_power(self) -> float:
        dimension = self.term.dimension
        assert dimension
        return float(dimension.exponents[1]) if dimension.fits(LENGTH ** dimension.exponents[1]) else 0.0


def pi_power(factors: Sequence[Factor]) -> int:
    """How often the product holds π, as a name or in figures."""
    once, inverse, twice = (math.pi, math.tau), (1 / math.pi, 1 / math.tau), (math.pi**2, math.tau**2)
    return sum(f.power * (f.is_about(*once) - f.is_about(*inverse) + 2 * f.is_about(*twice)) for f in factors)


def pi_is_of_an_area(factors: Sequence[Factor]) -> bool:
    """The π in pi * d^2/4 * stroke * speed converts nothing."""
    pis = pi_power(factors)
    is_apart = any(each.apart and each.is_pi for each in factors) and any(
        each.apart and each.number == 2 for each in factors
    )
    return abs(pis) == 1 and not is_apart and sum(f.length_power for f in factors if f.power == pis) >= 2


def pi_counts_turns(factors: Sequence[Factor], side: int) -> bool:
    """Whether an angle on this side of the line is divided by 2π, and not by a circle's circumference."""
    if pi_power(factors) * side >= 0 or pi_is_of_an_area(factors):
        return False
    below = [each for each in factors if each.power == -side]
    lengths = [each for each in below if each.has(LENGTH) and not each.is_called(_PER_TURN)]
    if any(each.is_called(_RADIUS) for each in lengths):
        return False
    return not lengths or any(each.is_about(2, math.tau) for each in below)


def has_radius(factors: Sequence[Factor], side: int) -> bool:
    """Whether a radius, or half a diameter, stands on this side of the line, as in a rim's speed."""
    beside = [each for each in factors if each.power == side]
    lengths = [each for each in beside if each.has(LENGTH)]
    if (
        any(each.length_power and each.is_called(_PER_TURN) for each in beside)
        or pi_power(factors) * side > 0
    ):
        return False
    if any(each.is_called(_RADIUS) for each in lengths):
        return not any(each.number in (2, 4) for each in beside)  # the stroke of a crank is 2 r
    if not any(each.number == (0.5 if each.power == side else 2) for each in factors):
        return False
    has_count = any(each.term.whole and not each.number for each in beside)  # as in teeth * t * speed / 2
    return any(each.is_called(_DIAMETER) for each in lengths) or (len(lengths) == 1 and not has_count)


def needs_radians(factors: Sequence[Factor], angle: float, result: Dimension) -> bool:
    """Whether the product, which holds this power of a rotation's angle, is a law that holds in radians."""
    if abs(angle) != 1:
        return abs(angle) == 2  # centrifugal force and kinetic energy
    side = int(angle)
    beside, across = ([each for each in factors if each.power == sign] for sign in (side, -side))
    if has_radius(factors, side) or any(each.is_torque or each.has(MASS * LENGTH**2) for each in beside):
        return True
    if any(
        each.length_power and each.is_called(_PER_TURN) and not each.term.rotation.power for each in factors
    ):
        return False
    if result.fits(TORQUE) and side > 0 and any(each.has(MASS) for each in beside):
        return True  # an inertia, written out, times an angular acceleration
    if result.fits(TORQUE) and side < 0 and any(each.term.rotation.power < 0 for each in across):
        return True  # force times lead, or pressure times displacement, with the unit saying "per turn"
    # Power over speed is a torque, unless a travel or a volume for each turn makes it a force or a pressure.
    volumes = [
        each for each in beside if each.has(LENGTH**3) and each.term.node.op in ("leaf", "lookup", "const")
    ]
    is_capacity = any(not each.is_called(_SECTION_MODULUS) for each in volumes)
    return any(each.has(POWER) for each in across) and not is_capacity and not (result**-side).fits(FORCE)
