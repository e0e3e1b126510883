"""What a rule or a requirement asks of a value, and by what margin it holds."""

from dataclasses import dataclass
from typing import Literal, NoReturn, TypeAlias

from sizewright import maths
from sizewright.graph.node import Node
from sizewright.maths import Value

Sense: TypeAlias = Literal["<=", "<", ">=", ">", "==", "whole"]

TOLERANCE = 1e-9
"""Every condition holds while its margin is at least minus this."""

EQUALITY_TOLERANCE = 1e-6

_CANCELLED = 1e-13
"""A sum below this share of its largest term is zero: 0.03 - 0.01 - 0.02 is not, in floats."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """`value` against `limit`, both in SI."""

    value: Value
    sense: Sense
    limit: Value

    def __post_init__(self) -> None:
        for side in (self.value, self.limit):
            if side is None or isinstance(side, str | Condition):
                raise TypeError(
                    f"a condition compares numbers in SI, such as 0.008 for 8 mm, not {side!r:.40}"
                )

    def scale(self, unit_size: float = 1.0) -> Value:
        """What the margin is a share of: the limit or, where that is zero, the largest term of a side.

        Sides of one term each have no size of their own to compare with, and count in `unit_size`.
        """
        of_value, of_limit = _largest_term(self.value), _largest_term(self.limit)
        sizes = [size for size in (of_value, of_limit) if size is not None]
        fallback = maths.maximum(*sizes, 1e-300) if sizes else unit_size
        noise = 0.0 if of_limit is None else _CANCELLED * of_limit
        return maths.where(abs(self.limit) > noise, abs(self.limit), fallback)

    def margin(self, unit_size: float = 1.0) -> Value:
        """The relative room that is left. The comparison holds if this is at least -TOLERANCE.

        The margins of `==`, `<` and `>` are shifted so that this one test serves all senses.
        """
        return self.margin_over(self.scale(unit_size))

    def margin_over(self, scale: Value) -> Value:
        if self.sense == "whole":
            return -abs(self.value - maths.nearest_whole(self.value))
        room = self.value - self.limit if self.sense in (">=", ">") else self.limit - self.value
        margin = room / scale
        if self.sense == "==":
            return (EQUALITY_TOLERANCE - TOLERANCE) - abs(margin)
        return margin - 2 * TOLERANCE if self.sense in ("<", ">") else margin


@dataclass(frozen=True, eq=False)
class Condition:
    """Comparisons that must all hold. Join conditions with `&`."""

    comparisons: tuple[Comparison, ...]

    def __and__(self, other: "Condition") -> "Condition":
        return Condition(self.comparisons + other.comparisons)

    def __bool__(self) -> NoReturn:
        """`a and b` would silently be `b` alone."""
        raise TypeError("join conditions with &; `and`, `or`, `not` and `if` cannot take one")

    @property
    def margin(self) -> Value:
        """The least relative margin; negative when the condition is broken."""
        return maths.minimum(*(comparison.margin() for comparison in self.comparisons))

    @property
    def holds(self) -> Value:
        return self.margin >= -TOLERANCE


def _largest_term(value: Value, depth: int = 6) -> Value | None:
    """That of a sum, also where the sum is a factor: (a - b) / c has the terms a / c and b / c."""
    terms = _terms(value)
    if len(terms) > 1:
        return maths.maximum(*map(abs, terms))
    term = terms[0]
    if depth and isinstance(term, Node) and term.op in ("mul", "div"):
        first, second = term.args
        if (size := _largest_term(first, depth - 1)) is not None:
            return size * abs(second) if term.op == "mul" else size / abs(second)
        if term.op == "mul" and (size := _largest_term(second, depth - 1)) is not None:
            return size * abs(first)
    return None


def _terms(value: Value) -> list[Value]:
    terms: list[Value] = []
    pending = [value]
    while pending and len(terms) + len(pending) < 64:
        term = pending.pop()
        if isinstance(term, Node) and term.op in ("add", "sub", "neg"):
            pending.extend(term.args)
        else:
            terms.append(term)
    return terms + pending


def at_most(value: Value, limit: Value) -> Condition:
    return Condition((Comparison(value, "<=", limit),))


def at_least(value: Value, limit: Value) -> Condition:
    return Condition((Comparison(value, ">=", limit),))


def below(value: Value, limit: Value) -> Condition:
    return Condition((Comparison(value, "<", limit),))


def above(value: Value, limit: Value) -> Condition:
    return Condition((Comparison(value, ">", limit),))


def between(value: Value, low: Value, high: Value) -> Condition:
    """Both ends are allowed."""
    return at_least(value, low) & at_most(value, high)


def equal(value: Value, target: Value) -> Condition:
    return Condition((Comparison(value, "==", target),))


def whole(value: Value) -> Condition:
    """The value is a whole number."""
    return Condition((Comparison(value, "whole", maths.nearest_whole(value)),))
