"""Turn a parsed formula into a graph, checking its dimensions on the way."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from sizewright import maths
from sizewright.errors import InputError, suggest
from sizewright.formulas.syntax import Tree
from sizewright.formulas.terms import Term, after_pi, aligned, settled
from sizewright.graph.node import Node, const
from sizewright.graph.simplify import is_number, simplify
from sizewright.units.dimension import ANGLE, LENGTH, PLAIN, ROTATION_SPEED, TIME, Dimension

_OF_PLAIN = {"exp": PLAIN, "log": PLAIN, "log10": PLAIN, "floor": PLAIN, "ceil": PLAIN}
_OF_PLAIN |= {"sin": PLAIN, "cos": PLAIN, "tan": PLAIN, "asin": ANGLE, "acos": ANGLE, "atan": ANGLE}
_KEEPING = ("abs", "highest", "lowest", "average")
_OF_ALIKE: dict[str, Callable[..., Node]] = {
    "min": maths.minimum,
    "max": maths.maximum,
    "mod": maths.mod,
    "atan2": maths.atan2,
}
FUNCTION_NAMES = ("sqrt", *_OF_PLAIN, *_KEEPING, *_OF_ALIKE)


class Translator:
    """Translates the parts of one formula. `lookup` gives the term of a name."""

    def __init__(self, formula: str, lookup: Callable[[str], Term]) -> None:
        self._formula = formula
        self._lookup = lookup
        self.warnings: list[str] = []

    def text(self, tree: Tree) -> str:
        return self._formula[tree.start : tree.end]

    def value(self, tree: Tree) -> Term:
        """The term of a whole formula, of a side of a comparison, or of a function's argument."""
        return settled(self._term(tree), self.text(tree))

    def alike(self, trees: Sequence[Tree]) -> tuple[list[Node], Term]:
        """The nodes of parts that must share a dimension, and a term that describes them all."""
        terms = [self.value(tree) for tree in trees]
        lead = min(range(len(terms)), key=lambda i: _vagueness(terms[i]))
        lead_term, lead_text = terms[lead], self.text(trees[lead])
        terms = [
            aligned(t, self.text(tree), lead_term, lead_text) for t, tree in zip(terms, trees, strict=True)
        ]
        unit = lead_term.unit or next((term.unit for term in terms if term.unit), None)
        shared = _joined(lead_term.node, lead_term.dimension, terms)
        return [term.node for term in terms], replace(shared, unit=unit)

    def _term(self, tree: Tree) -> Term:
        if tree.amount is not None:
            value, unit = tree.amount.value, tree.amount.unit
            if unit.text:
                return Term(const(value), unit.dimension, unit, measured=True)
            return Term(const(value), PLAIN, whole=value.is_integer(), bare=value, scaled=True)
        if tree.kind == "name":
            return Term(const(math.pi), PLAIN, scaled=True) if tree.name == "pi" else self._lookup(tree.name)
        if tree.kind == "negative":
            term = self._term(tree.parts[0])
            return replace(term, node=-term.node, bare=None if term.bare is None else -term.bare)
        if tree.kind == "comparison":
            raise InputError("a comparison has no value", "put it under [require]")
        steps = {"sum": self._sum, "product": self._product, "power": self._power, "call": self._call}
        return steps[tree.kind](tree)

    def _sum(self, tree: Tree) -> Term:
        (total, *others), term = self.alike(tree.parts)
        for operator, node in zip(tree.operators, others, strict=True):
            total = total + node if operator == "+" else total - node
        return replace(term, node=total)

    def _product(self, tree: Tree) -> Term:
        terms = [self._term(part) for part in tree.parts]
        powers = [1, *(1 if operator == "*" else -1 for operator in tree.operators)]
        node, dimension = terms[0].node, terms[0].dimension
        for term, power in zip(terms[1:], powers[1:], strict=True):
            node = node * term.node if power > 0 else node / term.node
            dimension = dimension and term.dimension and dimension * term.dimension**power
        pi_power = sum(power * _pi_power(part) for part, power in zip(tree.parts, powers, strict=True))
        if dimension and pi_power > 0 and dimension in (ROTATION_SPEED, ROTATION_SPEED * LENGTH):
            self.warnings.append(
                f"'{self.text(tree)}' multiplies a rotation speed by pi, but in formulas it is already "
                f"in rad/s: a rim's speed is speed * diameter / 2, in {(LENGTH / TIME).si_unit}"
            )
        dimension = dimension and after_pi(dimension, pi_power)
        carriers = [term for term in terms if term.dimension != PLAIN]
        unit = carriers[0].unit if len(carriers) == 1 and carriers[0].dimension == dimension else None
        product = _joined(node, dimension, terms)
        return replace(product, unit=unit, whole=product.whole and -1 not in powers)

    def _power(self, tree: Tree) -> Term:
        base, exponent = self._term(tree.parts[0]), self._plain(tree.parts[1], "an exponent")
        [fixed] = simplify([exponent.node])
        dimension = base.dimension
        if is_number(fixed) and abs(fixed.data) < 1e6:
            dimension = dimension and dimension ** Fraction(fixed.data).limit_denominator(1000)
        elif dimension and any(dimension.exponents):
            raise InputError(
                f"'{self.text(tree.parts[0])}' is {dimension}, so its exponent must be a fixed number",
                "divide it by a value of the same unit first, as in (d / 1 mm)^n",
            )
        elif dimension:
            dimension = PLAIN
        whole = base.whole and exponent.whole and (exponent.bare or 0) > 0
        return replace(_joined(base.node**exponent.node, dimension, [base]), whole=whole)

    def _plain(self, tree: Tree, what: str) -> Term:
        term = self.value(tree)
        if term.dimension and not term.dimension.fits(PLAIN):
            unit = term.unit.text if term.unit else term.dimension.si_unit
            raise InputError(
                f"{what} must be a plain number, but '{self.text(tree)}' is {term.dimension}",
                f"divide it by a value of the same dimension, such as (1 {unit})",
            )
        return term

    def _call(self, tree: Tree) -> Term:
        name, count = tree.name, len(tree.parts)
        if name not in FUNCTION_NAMES:
            known = "use one of: " + ", ".join(FUNCTION_NAMES) + f"; to multiply, write {name}*(...)"
            raise InputError(f"there is no function '{name}'", suggest(name, FUNCTION_NAMES, known))
        if name in ("min", "max"):
            if count < 2:
                over_cases = "highest" if name == "max" else "lowest"
                raise InputError(
                    f"{name} needs two values or more", f"over the cases, write {over_cases}(...)"
                )
        elif count != (wanted := 1 + (name in _OF_ALIKE)):
            raise InputError(f"{name} takes {wanted} value(s), not {count}", "check the commas")
        if name in _OF_ALIKE:
            nodes, term = self.alike(tree.parts)
            node = _OF_ALIKE[name](*nodes)
            return Term(node, ANGLE, measured=term.measured) if name == "atan2" else replace(term, node=node)
        if name in _OF_PLAIN:
            return self._of_plain(name, tree.parts[0])
        term = self.value(tree.parts[0])
        if name == "sqrt":
            dimension = term.dimension and term.dimension ** Fraction(1, 2)
            if dimension == TIME**-1:  # the root of stiffness over mass is in rad/s
                dimension = ROTATION_SPEED
            return Term(maths.sqrt(term.node), dimension, scaled=term.scaled, measured=term.measured)
        node = abs(term.node) if name == "abs" else getattr(maths, name)(term.node)
        return replace(term, node=node, bare=None, whole=term.whole and name != "average")

    def _of_plain(self, name: str, argument: Tree) -> Term:
        term = self._plain(argument, f"the argument of {name}")
        if name in ("sin", "cos", "tan") and abs(term.bare or 0) > math.tau:
            raise InputError(f"the angle {term.bare:g} has no unit", f"write {name}({term.bare:g} deg)")
        node = getattr(maths, name)(term.node)
        return Term(node, _OF_PLAIN[name], whole=name in ("floor", "ceil"), measured=term.measured)


def _vagueness(term: Term) -> tuple[bool, ...]:
    """Of several terms that must agree, the least vague one sets the dimension."""
    dimension = term.dimension
    unmarked = dimension is None or not (dimension.angle or dimension.cycles)
    return term.bare == 0, dimension is None, term.bare is not None, unmarked, not term.node.leaves


def _joined(node: Node, dimension: Dimension | None, terms: Sequence[Term]) -> Term:
    return Term(
        node,
        dimension,
        whole=all(term.whole for term in terms),
        scaled=any(term.scaled for term in terms),
        measured=any(term.measured for term in terms),
    )


def _pi_power(tree: Tree) -> int:
    """The power of pi in a factor such as `pi` or `(2*pi)`; 0 if it holds other names too."""
    if tree.names() != ["pi"]:
        return 0
    if tree.kind == "product":
        signs = [1, *(1 if operator == "*" else -1 for operator in tree.operators)]
        return sum(sign * _pi_power(part) for part, sign in zip(tree.parts, signs, strict=True))
    return _pi_power(tree.parts[0]) if tree.parts else 1
