"""A formula's value with its dimension, and when two such values may be added or compared."""

import math
from dataclasses import dataclass, replace

from sizewright.errors import InputError
from sizewright.graph.node import Node
from sizewright.units.dimension import ANGLE, FREQUENCY, PLAIN, ROTATION_SPEED, Dimension, Unit


@dataclass(frozen=True, eq=False)
class Term:
    node: Node
    dimension: Dimension | None
    """None for the result of a plain Python function, which fits every dimension."""
    unit: Unit | None = None
    """The unit it was written in, as long as that still applies."""
    whole: bool = False
    bare: float | None = None
    """The value, if it is just a number written without a unit."""
    scaled: bool = False
    """A bare number or pi went into it, so it may have been converted between Hz and rad/s by hand."""
    measured: bool = False
    """Something written with a unit went into it."""


def aligned(term: Term, text: str, other: Term, other_text: str) -> Term:
    """`term`, ready to be added to or compared with `other`. Hz next to rad/s counts revolutions."""
    have, want = term.dimension, other.dimension
    if have is None or want is None or term.bare == 0 or other.bare == 0:
        return term
    for number, measure, measure_text in ((term, other, other_text), (other, term, text)):
        if number.bare is not None and _needs_unit(number.bare, measure):
            assert measure.dimension
            unit = measure.unit.text if measure.unit else measure.dimension.si_unit
            raise InputError(
                f"{number.bare:g} has no unit, but '{measure_text}' is {measure.dimension}",
                f"write its unit, such as {number.bare:g} {unit}",
            )
    if not have.fits(want):
        raise InputError(
            f"'{text}' is {have}, but '{other_text}' is {want}", "give both sides the same dimension"
        )
    if any(have.exponents[:2]) or not ((have.cycles and want.angle) or (have.angle and want.cycles)):
        return term
    if not any(have.exponents):
        return term
    if {have, want} != {FREQUENCY, ROTATION_SPEED} or term.scaled or other.scaled:
        raise _off_by_a_turn(f"'{text}' against '{other_text}'")
    factor = math.tau if want == ROTATION_SPEED else 1 / math.tau
    return replace(term, node=term.node * factor, dimension=want, unit=other.unit, whole=False)


def _needs_unit(number: float, measure: Term) -> bool:
    if measure.dimension == ANGLE:
        return measure.measured or abs(number) > math.tau
    return measure.dimension is not None and not measure.dimension.fits(PLAIN)


def settled(term: Term, text: str) -> Term:
    """Refuse a ratio of rad/s to Hz, which is 2π away from the ratio that was meant."""
    dimension = term.dimension
    if dimension and dimension.angle * dimension.cycles < 0 and not any(dimension.exponents[:2]):
        raise _off_by_a_turn(f"'{text}'")
    return term


def _off_by_a_turn(what: str) -> InputError:
    return InputError(
        f"{what} mixes a rotation speed (rad/s in formulas) with a frequency in Hz, and may be off by 2π",
        "write both in rpm, or convert one: speed/(2*pi) is in Hz, and 2*pi*frequency is in rad/s",
    )


def after_pi(dimension: Dimension, power: int) -> Dimension:
    """Times pi turns cycles into an angle; divided by pi turns an angle into cycles."""
    if dimension.cycles * power > 0:
        return replace(dimension, angle=dimension.angle + dimension.cycles, cycles=dimension.cycles * 0)
    if dimension.angle * power < 0:
        return replace(dimension, cycles=dimension.angle + dimension.cycles, angle=dimension.angle * 0)
    return dimension
