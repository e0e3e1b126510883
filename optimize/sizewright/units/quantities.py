"""Read a number with its unit, as people type it."""

import functools
import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from sizewright.errors import InputError, quoted
from sizewright.units.dimension import FORCE, FREQUENCY, MASS, NO_UNIT, ROTATION_SPEED, Dimension, Unit
from sizewright.units.names import parse_unit
from sizewright.units.numerals import NUMERAL, parse_number
from sizewright.units.typography import FRACTIONS, plain

_SIXTIETHS = r"([0-9]{1,2}(?:[.,][0-9]+)?)"
DEGREES_MINUTES = rf"""([0-9]{{1,9}})\s*°\s*{_SIXTIETHS}\s*'(?:\s*{_SIXTIETHS}\s*(?:"|''))?"""
_DEGREES_MINUTES = re.compile(DEGREES_MINUTES)
_FRACTION = re.compile(r"(?:(\d{1,9})[ -])?(\d{1,9})/(\d{1,9})(?![\d.,])", re.ASCII)
_PRINTED_FRACTION = re.compile(rf"([0-9]{{0,9}}) ?([{FRACTIONS}])")
_LONGEST = 500


@dataclass(frozen=True)
class Amount:
    """A value in SI, and the unit in which it was written."""

    value: float
    unit: Unit


def to_si(number: float, unit: Unit) -> float:
    """Rounded to 15 digits, so that 300 mm is exactly the float 0.3."""
    value = number * unit.size
    return value if unit.size == 1 or unit.dimension.angle else float(f"{value:.15g}")


def parse_quantity(written: Any) -> Amount:
    """A number, or text such as `1,5 mm`, `1 3/8 in` or `38°38'`."""
    is_number = isinstance(written, int | float) and not isinstance(written, bool)
    if not is_number and not (isinstance(written, str) and len(written) <= _LONGEST):
        raise InputError(f"{quoted(written)} is not a number", 'write a number or a quantity such as "20 mm"')
    try:
        amount = Amount(float(written), NO_UNIT) if is_number else _parse_text(written)
    except OverflowError:
        amount = Amount(math.inf, NO_UNIT)
    if not math.isfinite(amount.value):
        raise InputError("this is not a finite number", "write a number of ordinary size")
    return amount


@functools.lru_cache(maxsize=4096)
def _parse_text(written: str) -> Amount:
    text = " ".join(plain(written).split())
    sign = -1.0 if text.startswith("-") else 1.0
    text = text[1:].lstrip() if text.startswith(("+", "-")) else text
    if angle := _DEGREES_MINUTES.fullmatch(text):
        degrees, minutes, seconds = (float(part.replace(",", ".")) for part in angle.groups("0"))
        if max(minutes, seconds) >= 60:
            raise InputError(f"{quoted(written)} has 60 minutes or seconds or more", "write it in degrees")
        return Amount(sign * math.radians(degrees + minutes / 60 + seconds / 3600), parse_unit("deg"))
    if (start := _FRACTION.match(text)) and int(start[3]):
        number = int(start[1] or 0) + int(start[2]) / int(start[3])
    elif start := _PRINTED_FRACTION.match(text):
        number = int(start[1] or 0) + unicodedata.numeric(start[2])
    elif start := NUMERAL.match(text):
        number = parse_number(start[0])
    else:
        raise InputError(
            f"{quoted(written)} does not start with a number", 'write a quantity such as "20 mm"'
        )
    rest = text[start.end() :].strip()
    if re.match(r"[-+*·^]|(?!1 ?/)[\d.,]|/ ?\d", rest):
        raise InputError(
            f"{quoted(written)} is not one number with a unit",
            'write a quantity such as "20 mm" or "2.1e5 MPa"; a formula belongs under [define]',
        )
    unit = parse_unit(rest)
    return Amount(to_si(sign * number, unit), unit)


def conform(amount: Amount, wanted: Unit) -> Amount:
    """The amount as a value of the wanted dimension, or an error that says what is wrong with its unit."""
    have, want, text = amount.unit.dimension, wanted.dimension, amount.unit.text
    if have == want:
        return amount
    if not text:
        if amount.value == 0:
            return Amount(0.0, wanted)
        number = f"{amount.value:.12g}"
        raise InputError(f"{number} has no unit, but this is {want}", f'write "{number} {wanted.text}"')
    if {have, want} == {FREQUENCY, ROTATION_SPEED}:
        turn = math.tau if want == ROTATION_SPEED else 1 / math.tau
        return Amount(amount.value * turn, Unit(text, amount.unit.size * turn, want))
    if {have, want} == {ROTATION_SPEED, ROTATION_SPEED.physical}:
        unclear = text if want == ROTATION_SPEED else wanted.text
        raise InputError(
            f"'{unclear}' could mean revolutions or radians", "write rpm, Hz (revolutions) or rad/s"
        )
    if have.fits(want) and have.angle == want.angle:
        return Amount(amount.value, Unit(text, amount.unit.size, want))
    fix = f"use a unit such as {wanted.text}" if wanted.text else "leave the unit out"
    if have.fits(want) and any(want.exponents):
        raise InputError(f"'{text}' and '{wanted.text}' differ by an angle", fix)
    raise InputError(f"'{text}' makes this {have}, but it must be {want}", weight_hint(have, want) + fix)


def weight_hint(have: Dimension, want: Dimension) -> str:
    """The start of a fix, if a mass was written for a force."""
    return "a force is in N, kp or lbf, not in kg or lb; " * (want / have).fits(FORCE / MASS)
