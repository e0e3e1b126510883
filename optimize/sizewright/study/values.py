"""Read the values that a study writes for one name, and hold them against the model's input."""

import operator
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sizewright.errors import InputError, suggest
from sizewright.limits import CASES
from sizewright.model import Input, in_si
from sizewright.study.settings import whole_number
from sizewright.units.dimension import NO_UNIT, Unit
from sizewright.units.display import format_quantity
from sizewright.units.names import parse_unit
from sizewright.units.quantities import Amount, conform, parse_quantity

_SENSES = {
    ">": (operator.gt, "above"),
    ">=": (operator.ge, "at least"),
    "<": (operator.lt, "below"),
    "<=": (operator.le, "at most"),
}
_WORD = re.compile(r"\s*[^\W\d]")


@dataclass(frozen=True)
class Values:
    """Numbers in SI, or, with `words`, indices into those."""

    numbers: tuple[float, ...]
    unit: Unit = NO_UNIT
    words: tuple[str, ...] = ()

    @property
    def whole(self) -> bool:
        return not self.unit.text and not self.words and all(number % 1 == 0 for number in self.numbers)


def read_values(written: Sequence[Any], declared: Input | None) -> Values:
    """Quantities of one dimension, or words."""
    are_words = all(isinstance(each, str) and _WORD.match(each) for each in written)
    if declared.choices if declared else are_words:
        chosen = [read_word(each, declared) for each in written]
        words = tuple(dict.fromkeys(chosen))
        return Values(tuple(float(words.index(word)) for word in chosen), words=words)
    values = read_numbers(written, declared)
    check_range(values.numbers, values.unit, declared)
    return values


def read_word(written: Any, declared: Input | None) -> str:
    word = str(written).strip()
    if declared is None:
        return word
    for choice in declared.choices:
        if choice.lower() == word.lower():
            return choice
    raise InputError(f"'{word}' is not a choice for this input", suggest(word, declared.choices))


def read_numbers(written: Sequence[Any], declared: Input | None) -> Values:
    amounts = [parse_quantity(each) for each in written]
    lead = next((amount for amount in amounts if amount.unit.text), Amount(0.0, NO_UNIT))
    wanted = parse_unit(declared.unit) if declared else lead.unit
    shown = conform(lead, wanted).unit if lead.unit.text else wanted
    if declared and wanted.text == "%" and not lead.unit.text:
        shown = NO_UNIT
    return Values(tuple(conform(amount, wanted).value for amount in amounts), shown)


def check_range(numbers: Sequence[float], unit: Unit, declared: Input | None) -> None:
    if declared is None:
        return
    for number in numbers:
        shown = format_quantity(number, unit.text, unit.size, 8)
        if declared.count and number % 1:
            raise InputError(f"{shown} is not a whole number", "this input is a count")
        for sense, limit in declared.valid_range.items():
            holds, words = _SENSES[sense]
            on_limit = np.isclose(number, in_si(limit), rtol=1e-12, atol=0)
            if not holds(in_si(limit) if on_limit else number, in_si(limit)):
                raise InputError(f"{shown} is outside the model's range", f"use a value {words} {limit}")


def check_keys(table: Mapping[str, Any], required: Sequence[str], optional: Sequence[str] = ()) -> None:
    for key in table:
        if key not in (*required, *optional):
            raise InputError(f"'{key}' does not belong here", suggest(key, [*required, *optional]))
    for key in required:
        if key not in table:
            raise InputError(
                f"'{key}' is missing", f"write {{ {', '.join(f'{k} = ...' for k in required)} }}"
            )


def read_case(written: Any, declared: Input | None) -> Values:
    """One entry of `[cases]`: a list, or `{ from, to, count }`."""
    if isinstance(written, dict):
        check_keys(written, ("from", "to", "count"))
        ends = read_numbers([written["from"], written["to"]], declared)
        count = whole_number(written["count"], 2, CASES)
        # Weights in place of steps, so that the middle of a symmetric range is exactly zero.
        first, last = ends.numbers
        numbers = tuple((first * (count - 1 - i) + last * i) / (count - 1) for i in range(1, count - 1))
        values = Values((first, *numbers, last), ends.unit)
        check_range(values.numbers, values.unit, declared)
        return values
    if not isinstance(written, list) or not written:
        raise InputError(
            "a case name needs several values",
            'write a list, or { from = "0 deg", to = "45 deg", count = 4 }; one value belongs under [given]',
        )
    return read_values(written, declared)


def read_tolerance(written: Any, unit: Unit) -> tuple[float, bool]:
    """The half-width, and whether it is a share of the value."""
    amount = parse_quantity(
        written.strip().removeprefix("±").removeprefix("+-") if isinstance(written, str) else written
    )
    relative = amount.unit.text == "%"
    width = amount.value if relative else conform(amount, unit).value
    if width < 0:
        raise InputError("a tolerance cannot be negative", 'write the half-width, such as "0.05 mm" or "2 %"')
    return width, relative
