"""Choose the units in which a study is answered, and write numbers in them."""

import math
from collections import Counter
from collections.abc import Iterable

from sizewright.units.dimension import LENGTH, NO_UNIT, TIME, Dimension, Unit
from sizewright.units.names import parse_unit

# For each dimension, the unit that a metric and an inch drawing office would use.
_USUAL = [
    ("deg", "deg"),
    ("rpm", "rpm"),
    ("mm", "in"),
    ("mm^2", "in^2"),
    ("mm^3", "in^3"),
    ("mm^4", "in^4"),
    ("kg", "lb"),
    ("N", "lbf"),
    ("N*m", "lbf*ft"),
    ("N/mm", "lbf/in"),
    ("MPa", "psi"),
    ("kW", "hp"),
    ("m/s", "ft/s"),
    ("m/s^2", "ft/s^2"),
    ("kg*m^2", "lb*in^2"),
    ("kg/m^3", "lb/in^3"),
]


class UnitChooser:
    """Follows the units that the study itself is written in."""

    def __init__(self, written: Iterable[Unit]) -> None:
        self._favourite: dict[Dimension, Unit] = {}
        for unit, _ in Counter(written).most_common():
            self._favourite.setdefault(unit.dimension, unit)
        self.inches = LENGTH in self._favourite and not _is_metric(self._favourite[LENGTH])
        usual = (parse_unit(pair[self.inches]) for pair in _USUAL)
        self._usual = {unit.dimension: unit for unit in usual}

    def adapt(self, declared: Unit) -> Unit:
        """A model's own choice stands, unless the study is in another system (inches, kp, PS)."""
        dimension = declared.dimension
        if not any(dimension.exponents[:2]):
            return declared
        favourite = self._favourite.get(dimension)
        if favourite and not _is_metric(favourite) and dimension != LENGTH / TIME:
            return favourite
        return self._usual.get(dimension, declared) if self.inches else declared

    def choose(self, dimension: Dimension) -> Unit:
        """A unit for a formula's result."""
        if any(dimension.exponents[:2]):
            dimension = dimension.physical
        if not any(dimension.exponents) and dimension not in self._usual:
            return NO_UNIT
        return self._favourite.get(dimension) or self._usual.get(dimension) or si_unit(dimension)


def si_unit(dimension: Dimension) -> Unit:
    return Unit(dimension.si_unit, 1.0, dimension)


def _is_metric(unit: Unit) -> bool:
    return abs(math.log10(unit.size) - round(math.log10(unit.size))) < 1e-9


def format_number(value: float, digits: int = 5) -> str:
    """To `digits` significant figures, without an exponent where a drawing would have none."""
    if 10**digits <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def format_quantity(value: float | None, unit: str, size: float, digits: int = 5) -> str:
    """An SI value, written in the unit of this text and size."""
    if value is None or not math.isfinite(value):
        return "undefined"
    return f"{format_number(value / size, digits)} {unit}".rstrip()
