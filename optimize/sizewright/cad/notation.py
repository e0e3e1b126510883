"""How numbers are written on drawings and data sheets."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from sizewright.diagrams import Quantity
from sizewright.geometry.drawing import Text
from sizewright.units.names import parse_unit

_SYMBOLS = {"*": "·", "^2": "²", "^3": "³", "^4": "⁴"}


def decimal(number: float, digits: int = 12) -> str:
    """The number to this many significant digits, with no exponent and no trailing zeros."""
    if number == 0 or not math.isfinite(number):
        return "0" if number == 0 else str(number)
    places = max(digits - 1 - math.floor(math.log10(abs(number))), 0)
    text = f"{number:.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def figure(number: float, digits: int = 5) -> str:
    """A size that was chosen is written in full, and one that follows from others to a few digits."""
    if not math.isfinite(number):
        return "undefined"
    chosen = math.isclose(number, float(f"{number:.8g}"), rel_tol=1e-12)
    return decimal(number, 8 if chosen else digits).replace("-", "−")


@dataclass(frozen=True)
class Notation:
    """`units` maps a unit as a model declares it to the one that the reader uses, where they differ."""

    units: Mapping[str, str] = field(default_factory=dict)

    def unit(self, declared: str) -> str:
        return self.units.get(declared, declared)

    def number(self, value: float, declared: str) -> float:
        return value / parse_unit(self.unit(declared)).size

    def symbol(self, declared: str) -> str:
        symbol = self.unit(declared)
        for plain, typeset in _SYMBOLS.items():
            symbol = symbol.replace(plain, typeset)
        return "°" if symbol == "deg" else symbol

    def figure(self, value: float, declared: str) -> str:
        number = self.number(value, declared)
        # What is left of a difference of equal values is noise, not a size.
        if abs(number) < 1e-9 and declared in ("mm", "deg"):
            return "0"
        return figure(number, 5 if declared == "mm" else 4)

    def quantity(self, value: float, declared: str) -> str:
        symbol = self.symbol(declared)
        if not math.isfinite(value):
            return figure(value)
        return self.figure(value, declared) + (symbol if symbol in ("", "°") else f" {symbol}")

    def tolerance(self, deviations: tuple[float, float] | None, declared: str) -> str:
        if deviations is None:
            return ""
        lower, upper = (decimal(self.number(each, declared), 3) for each in deviations)
        if lower == f"-{upper}":
            return f"±{upper}"
        return "/".join(f"+{each}" if float(each) > 0 else each.replace("-", "−") for each in (upper, lower))

    def text(self, text: Text) -> str:
        pieces = [text] if isinstance(text, str) else text
        return "".join(
            self.quantity(piece.value, piece.unit) if isinstance(piece, Quantity) else str(piece)
            for piece in pieces
        )
