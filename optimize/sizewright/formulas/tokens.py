"""Split a formula into tokens. A number takes with it the unit that follows it."""

import re
from collections.abc import Container
from dataclasses import dataclass

from sizewright.errors import InputError
from sizewright.units.names import POWER, WORD, is_unit
from sizewright.units.quantities import DEGREES_MINUTES, Amount, parse_quantity

NAME = r"[^\W\d²³][^\W²³]*(?:\.[^\W\d²³][^\W²³]*)*"

# One character for one, so that positions still point into the text as it was typed.
_TYPOGRAPHY = str.maketrans("−–‑\u00a0\u202f\u2009′’″”º÷×⋅", "---   ''\"\"°/··")
_OPERATORS = {"≤": "<=", "=<": "<=", "≥": ">=", "=>": ">=", "**": "^", "·": "*"}
_OPERATOR = re.compile(r"<=|>=|==|=<|=>|\*\*|[-+*/^()<>,≤≥·²³]")
_NAME = re.compile(NAME)
_DECIMAL = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_COMMA_DECIMAL = re.compile(r"[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?(?![0-9.])")
_INCH_FRACTION = re.compile(r"(?:[0-9]+ )?[0-9]+/[0-9]+(?=\s*(?:in\b|inch))")
_DEGREES_MINUTES = re.compile(DEGREES_MINUTES)
_BRACKETED = re.compile(r"\s*\[([^\]]*)\]")
_FIRST_WORD = re.compile(rf"(?P<joint>\s*(?:1\s*)?/\s*|\s*)(?P<word>{WORD}){POWER}?(?![\w.(])")
_NEXT_WORD = re.compile(rf"(?P<joint>\s*[*/·]\s*|-|\s+)(?P<word>{WORD}){POWER}?(?![\w.(])")
_DIVISOR_GROUP = re.compile(rf"/\({WORD}{POWER}?(?:[*· ]{WORD}{POWER}?)+\)")

# After a number these are units even if the study has a name like them. Any other name there, such as
# `2 b`, is a forgotten `*` far more often than two barns.
_EVERYDAY_UNITS = frozenset(
    [
        "m",
        "mm",
        "cm",
        "in",
        "ft",
        "s",
        "h",
        "min",
        "g",
        "kg",
        "t",
        "l",
        "L",
        "N",
        "kN",
        "W",
        "J",
        "K",
        "A",
        "V",
        "Pa",
        "bar",
        "deg",
        "rad",
        "rpm",
        "Hz",
    ]
)


@dataclass(frozen=True)
class Token:
    kind: str  # "number", "name", "end", or the operator itself
    text: str
    start: int
    end: int
    amount: Amount | None = None


def tokenize(formula: str, names: Container[str]) -> list[Token]:
    """`names` are the study's own, which tell `5 mm/t` from five millimetres a tonne."""
    text = formula.translate(_TYPOGRAPHY)
    tokens: list[Token] = []
    brackets: list[int | None] = []  # for each open bracket, where its argument list starts, if it has one
    position = 0
    while position < len(text):
        if text[position].isspace():
            position += 1
            continue
        last = tokens[-1] if tokens else Token("end", "", 0, 0)
        if _DECIMAL.match(text, position):
            end = _number_end(text, position, last.kind, brackets[-1] if brackets else None)
            token = _with_unit(text, position, end, names)
        elif match := _NAME.match(text, position):
            token = Token("name", "pi" if match[0] == "π" else match[0], position, match.end())
        elif match := _OPERATOR.match(text, position):
            token = Token(_OPERATORS.get(match[0], match[0]), match[0], position, match.end())
            if token.kind == "(":
                brackets.append(token.end if last.text in ("min", "max", "mod", "atan2") else None)
            elif token.kind == ")" and brackets:
                brackets.pop()
        else:
            fixes = {"=": "write == for an equality", "%": "write mod(a, b) for a remainder"}
            fix = fixes.get(text[position], "use numbers, names, + - * / ^, brackets and comparisons")
            raise InputError(f"unexpected {formula[position]!r} at column {position + 1}", fix)
        tokens.append(token)
        position = token.end
    return [*tokens, Token("end", "", len(text), len(text))]


def _number_end(text: str, start: int, before: str, arguments: int | None) -> int:
    special = _DEGREES_MINUTES.match(text, start)
    if before not in ("/", "^"):
        special = special or _INCH_FRACTION.match(text, start)
    comma = _COMMA_DECIMAL.match(text, start)
    if comma and not special and arguments is not None:
        if _commas_in_call(text, arguments) > 1:
            raise InputError(
                f"'{comma[0]}' could be one number or two",
                "write decimals with a point here, and put a space after a comma between arguments",
            )
        comma = None
    match = special or comma or _DECIMAL.match(text, start)
    assert match
    return match.end()


def _commas_in_call(text: str, start: int) -> int:
    depth = commas = 0
    for character in text[start:]:
        depth += (character == "(") - (character == ")")
        if depth < 0:
            break
        commas += character == "," and depth == 0
    return commas


def _with_unit(text: str, start: int, end: int, names: Container[str]) -> Token:
    if bracketed := _BRACKETED.match(text, end):
        written, end = f"{text[start:end]} {bracketed[1]}", bracketed.end()
    else:
        end = _unit_end(text, start, end, names)
        written = text[start:end]
    return Token("number", text[start:end], start, end, parse_quantity(written))


def _unit_end(text: str, start: int, end: int, names: Container[str]) -> int:
    number, first = text[start:end], _FIRST_WORD.match(text, end)
    if first is None:
        return end
    word = first["word"]
    if first["joint"].strip() == "/":
        if word in names or word not in ("min", "s", "h", "mm", "m", "K"):
            return end
    elif word == "pi" or (word in names and word not in _EVERYDAY_UNITS):
        raise InputError(f"'{number} {word}' lacks an operator", f"write {number}*{word}")
    end = first.end()
    while True:
        group = _DIVISOR_GROUP.match(text, end)
        if group and all(_only_unit(each, names) for each in re.findall(WORD, group[0])):
            end = group.end()
            continue
        following = _NEXT_WORD.match(text, end)
        if following is None or following["word"] == "pi" or not is_unit(following["word"]):
            return end
        word, joint = following["word"], following["joint"]
        if word in names and joint.strip() and joint != "·":
            if joint != joint.strip() or word not in _EVERYDAY_UNITS:
                return end
            unit = text[start + len(number) : following.end()].strip()
            raise InputError(
                f"in '{text[start : following.end()]}', '{word}' could be a unit or your name '{word}'",
                f"write {number} [{unit}] for the unit, or {text[start:end]} {joint} {word} for the name",
            )
        end = following.end()


def _only_unit(word: str, names: Container[str]) -> bool:
    return word not in names and word != "pi" and is_unit(word)
