"""Read a number with its unit, as people type it."""

import functools
import math
import re
from dataclasses import dataclass
from typing import Any

from sizewright.errors import InputError
from sizewright.units.dimension import FORCE, FREQUENCY, MASS, NO_UNIT, ROTATION_SPEED, Unit
from sizewright.units.names import parse_unit

_TYPOGRAPHY = str.maketrans("−–‑\u00a0\u202f\u2009′’″”“º", '---   \'\'"""°')
DEGREES_MINUTES = r"(\d{1,9})\s*°\s*(\d{1,2}(?:[.,]\d+)?)\s*'(?:\s*(\d{1,2}(?:[.,]\d+)?)\s*(?:\"|''))?"
_DEGREES_MINUTES = re.compile(DEGREES_MINUTES)
_FRACTION = re.compile(r"(?:(\d{1,9})[ -])?(\d{1,9})/(\d{1,9})(?![\d.,])")
_NUMBER = re.compile(r"(?:\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:[eE][-+]?\d+)?", re.ASCII)


@dataclass(frozen=True)
class Amount:
    """A value in SI, and the unit in which it was written."""

    value: float
    unit: Unit


def to_si(number: float, unit: Unit) -> float:
    """Rounded to 15 digits, so that 300 mm is exactly the float 0.3."""
    value = number * unit.size
    return value if unit.dimension.angle or unit.size == 1 else float(f"{value:.15g}")


def parse_number(text: str) -> float:
    """Digits with a decimal point or comma. `1,500` could be either of two numbers, and is refused."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        whole, decimal = text.replace(",", ""), text.replace(",", ".").rstrip("0").rstrip(".")
        raise InputError(f"'{text}' could mean {decimal} or {whole}", f"write {decimal} or {whole}")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise InputError(
            f"cannot read the number '{text[:40]}'", "write it without separators between thousands"
        ) from None


def parse_quantity(written: Any) -> Amount:
    """A number, or text such as `1,5 mm`, `1 3/8 in` or `38°38'`."""
    if isinstance(written, bool) or not isinstance(written, int | float | str):
        raise InputError(
            f"{str(written)[:40]} is not a number", 'write a number or a quantity such as "20 mm"'
        )
    try:
        amount = _parse_text(written) if isinstance(written, str) else Amount(float(written), NO_UNIT)
    except OverflowError:
        amount = Amount(math.inf, NO_UNIT)
    if not math.isfinite(amount.value):
        raise InputError("this is not a finite number", "write a number of ordinary size")
    return amount


@functools.lru_cache(maxsize=4096)
def _parse_text(written: str) -> Amount:
    text = written.translate(_TYPOGRAPHY).strip()
    sign = -1.0 if text.startswith("-") else 1.0
    text = text[1:].lstrip() if text.startswith(("+", "-")) else text
    if angle := _DEGREES_MINUTES.fullmatch(text):
        degrees = sum(parse_number(part or "0") / 60**place for place, part in enumerate(angle.groups()))
        return Amount(sign * math.radians(degrees), parse_unit("deg"))
    if (fraction := _FRACTION.match(text)) and int(fraction[3]):
        number, rest = int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3]), text[fraction.end() :]
    elif digits := _NUMBER.match(text):
        number, rest = parse_number(digits[0]), text[digits.end() :]
    else:
        raise InputError(f"'{written[:40]}' does not start with a number", 'write a quantity such as "20 mm"')
    unit = parse_unit("in" if rest.strip() == '"' else rest)
    return Amount(to_si(sign * number, unit), unit)


def conform(amount: Amount, wanted: Unit) -> Amount:
    """The amount as a value of the wanted dimension, or an error that says what is wrong with its unit."""
    have, want = amount.unit.dimension, wanted.dimension
    if have == want:
        return amount
    number = f"{amount.value / amount.unit.size:.12g}"
    if not amount.unit.text:
        if amount.value == 0:
            return Amount(0.0, wanted)
        raise InputError(f"{number} has no unit, but this is {want}", f'write "{number} {wanted.text}"')
    if {have, want} == {FREQUENCY, ROTATION_SPEED}:
        turn = math.tau if want == ROTATION_SPEED else 1 / math.tau
        return Amount(amount.value * turn, Unit(amount.unit.text, amount.unit.size * turn, want))
    if want == ROTATION_SPEED and have == want.physical:
        raise InputError(
            f"'{amount.unit.text}' could mean revolutions or radians", "write rpm, Hz (revolutions) or rad/s"
        )
    if have.fits(want) and (any(want.exponents) or have.angle == want.angle):
        return Amount(amount.value, Unit(amount.unit.text, amount.unit.size, want))
    fix = f"use a unit such as {wanted.text}" if wanted.text else "leave the unit out"
    if (want / have).fits(FORCE / MASS):
        fix = f"a force is in N, kp or lbf, not in kg or lb; {fix}"
    raise InputError(f"'{amount.unit.text}' makes this {have}, but it must be {want}", fix)
