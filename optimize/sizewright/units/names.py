"""Units from their names, as this field writes them. Pint knows the single words; we join them."""

import functools
import math
import re
from fractions import Fraction
from typing import Any

from sizewright.errors import InputError, suggest
from sizewright.units.dimension import ANGLE, FREQUENCY, NO_UNIT, PLAIN, ROTATION_SPEED, TIME, Dimension, Unit

# Words that pint lacks, or reads as something else (PS as petasiemens, Nm as a yarn count).
_ALIASES = {
    "PS": "metric_horsepower",
    "HP": "hp",
    "kp": "kgf",
    "Mp": "metric_ton_force",
    "kpm": "kgf*m",
    "kpcm": "kgf*cm",
    "Nm": "N*m",
    "Ncm": "N*cm",
    "Nmm": "N*mm",
    "mNm": "mN*m",
    "daNm": "daN*m",
    "kNm": "kN*m",
    "kgm": "kg*m",
    "lbs": "lb",
    "mil": "thou",
    "kmh": "km/h",
    "RPM": "rpm",
    "Upm": "rpm",
    "inches": "inch",
}
_OWN = {
    "%": (0.01, PLAIN),
    "rad": (1.0, ANGLE),
    "°": (math.pi / 180, ANGLE),
    "deg": (math.pi / 180, ANGLE),
    "rev": (math.tau, ANGLE),
    "U": (math.tau, ANGLE),
    "rpm": (math.tau / 60, ROTATION_SPEED),
}
_COMMON = ("mm", "m", "in", "deg", "rpm", "N", "kN", "N*m", "MPa", "GPa", "bar", "psi", "kg", "kW", "Hz", "s")
_PINT_BASES = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[temperature]": "K",
    "[current]": "A",
    "[substance]": "mol",
    "[luminosity]": "cd",
}

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
WORD = r"(?:°[CF]?|%|[^\W\d_⁰¹²³⁴-⁹]+(?:_[^\W\d_⁰¹²³⁴-⁹]+)*)"
POWER = (
    r"(?:(?:\^|\*\*)(?:[-−]?\d{1,2}(?:\.\d+)?(?!\d)|\([-−]?\d{1,2}(?:\.\d+)?\))|⁻?[¹²³⁴-⁹]|[234](?![\w.]))"
)
_TOKEN = re.compile(
    rf"\s*(?:(?P<word>{WORD}|1(?=\s*/)|\))(?P<power>{POWER}|-[123](?!\w))?|(?P<mark>[*·⋅×/(.-]))"
)
_POUND_LENGTH = re.compile(r"(?:lbs?[-*·⋅. ]?(ft|in)|(ft|in)[-*·⋅. ]?lb[sf]?)")


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@functools.lru_cache(maxsize=1024)
def _single(word: str) -> Unit | None:
    if word in _OWN:
        return Unit(word, *_OWN[word])
    if word in _ALIASES:
        return parse_unit(_ALIASES[word])
    if word in ("°C", "°F", "degC", "degF", "celsius", "fahrenheit"):
        raise InputError(
            f"'{word}' could be a temperature or a temperature difference",
            "write it in K (20 °C is 293.15 K; a rise of 20 °C is 20 K)",
        )
    registry = _registry()
    found = registry.parse_unit_name(word) if len(word) < 40 else ()
    if not found:
        return None
    prefix, name, _ = found[0]
    try:
        one = registry.Quantity(1.0, prefix + name).to_base_units()
        dimension = Dimension.of(**{_PINT_BASES[base]: power for base, power in one.dimensionality.items()})
        linear = registry.Quantity(0.0, prefix + name).to_base_units().magnitude == 0
    except (KeyError, TypeError, ValueError, AttributeError):
        return None
    if name == "hertz":
        dimension = FREQUENCY
    dimension *= ANGLE ** int(dict(one.unit_items()).get("radian", 0))
    size = float(one.magnitude)
    return Unit(word, size if dimension.angle else float(f"{size:.15g}"), dimension) if linear else None


def is_unit(word: str) -> bool:
    return _single(word) is not None


@functools.lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit that `text` spells, such as `N/mm²`, `ft-lb` or `1/min`."""
    text = text.strip()
    if text in ("", "1", "-"):
        return NO_UNIT
    if torque := _POUND_LENGTH.fullmatch(text):
        pound, length = parse_unit("lbf"), parse_unit(torque[1] or torque[2])
        return Unit(text, pound.size * length.size, pound.dimension * length.dimension)
    try:
        size, dimension = _product(text)
    except (OverflowError, ZeroDivisionError):
        size, dimension = math.inf, PLAIN
    if not 0 < size < math.inf:
        raise InputError(f"the unit '{text[:40]}' is too large or too small", "use a common unit")
    if dimension == TIME**-1 and math.isclose(size, 1 / 60):
        return Unit(text, *_OWN["rpm"])
    return Unit(text, size, dimension)


def _product(text: str) -> tuple[float, Dimension]:
    """A `/` divides by all that follows it up to the next `*`, so that `W/m K` is W/(m K)."""
    unreadable = InputError(f"cannot read the unit '{text[:40]}'", "write it like 'N*m', 'N/mm^2' or 'rpm'")
    size, dimension, sign = 1.0, PLAIN, 1
    outer: list[tuple[float, Dimension, int]] = []
    position, wants_word = 0, True
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None or len(text) > 80:
            raise unreadable
        position, word, mark = token.end(), token["word"], token["mark"]
        if mark == "(":
            outer.append((size, dimension, sign))
            size, dimension, sign, wants_word = 1.0, PLAIN, 1, True
        elif mark:
            if wants_word and not (mark == "/" and token.start() == 0):
                raise unreadable
            sign, wants_word = (-1 if mark == "/" else 1), True
        else:
            if word == ")":
                if not outer or wants_word:
                    raise unreadable
                unit = Unit("", size, dimension)
                size, dimension, sign = outer.pop()
            else:
                unit = NO_UNIT if word == "1" else _known(word)
            power = Fraction((token["power"] or "1").translate(_SUPERSCRIPTS).strip("^*()"))
            if word == "kgm" and power == 2:
                unit, power = parse_unit("kg*m^2"), Fraction(1)
            size *= unit.size ** float(sign * power)
            dimension *= unit.dimension ** (sign * power)
            wants_word = False
    if outer or wants_word:
        raise unreadable
    return size, dimension


def _known(word: str) -> Unit:
    unit = _single(word)
    if unit is None:
        fix = suggest(word, [*_COMMON, *_ALIASES], "use a unit such as mm, deg, rpm, N, N*m, MPa or kW")
        raise InputError(f"'{word}' is not a unit", fix)
    return unit
