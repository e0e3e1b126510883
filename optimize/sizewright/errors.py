"""The one error that bad input raises, and how its parts are worded."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice
from typing import NoReturn

from sizewright.limits import MISTAKES


@dataclass(frozen=True)
class Mistake:
    """One thing wrong in the user's input: where it is, its cause and how to put it right."""

    cause: str
    fix: str = ""
    file: str = ""
    line: int | None = None
    key: str = ""

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else self.file
        text = ": ".join(part for part in (place, self.key, self.cause) if part)
        return f"{text}\n  fix: {self.fix}" if self.fix else text


class InputError(Exception):
    """Bad input. `mistakes` lists everything that was found wrong."""

    def __init__(
        self, cause: str = "", fix: str = "", *, file: str = "", line: int | None = None, key: str = ""
    ) -> None:
        super().__init__(cause)
        self.mistakes = [Mistake(cause, fix, file, line, key)]

    @classmethod
    def of(cls, mistakes: Iterable[Mistake]) -> InputError:
        error = cls()
        error.mistakes = list(mistakes)
        return error

    def __str__(self) -> str:
        return "\n".join(map(str, self.mistakes))


class _FinalError(InputError):
    """It ends the reading: no `Mistakes` gathers it and goes on."""


class Mistakes:
    """Gathers mistakes, so that the user hears of all of them at once."""

    def __init__(self) -> None:
        self.found: list[Mistake] = []

    def add(self, error: InputError, file: str = "", line: int | None = None, key: str = "") -> None:
        """Keep the error's mistakes; those that name no file of their own get this place."""
        for mistake in error.mistakes:
            if not mistake.file:
                mistake = replace(mistake, file=file, line=mistake.line or line, key=mistake.key or key)
            if mistake not in self.found:
                self.found.append(mistake)
        if isinstance(error, _FinalError):
            raise _FinalError.of(self._in_order()) from None
        if len(self.found) >= MISTAKES:
            more = Mistake(f"the reading stopped after {MISTAKES} mistakes", "put these right first")
            raise _FinalError.of([*self._in_order(), more]) from None

    def stop(self, error: InputError) -> NoReturn:
        """Raise what was found, with this mistake, after which nothing more can be read."""
        self.add(error)
        raise _FinalError.of(self._in_order())

    @contextmanager
    def at(self, file: str = "", line: int | None = None, key: str = "") -> Iterator[None]:
        """Keep an InputError raised in the block, and go on after the block."""
        try:
            yield
        except InputError as error:
            self.add(error, file, line, key)

    def raise_any(self) -> None:
        if self.found:
            raise InputError.of(self._in_order())

    def _in_order(self) -> list[Mistake]:
        return sorted(self.found, key=lambda m: (not m.file, m.file, m.line is None, m.line or 0))


def quoted(value: object) -> str:
    """The start of a value that the user wrote, for a message."""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return f"'{text}'" if len(text) <= 40 else f"'{text[:40]}...'"


def nearest(name: str, known: Iterable[str], cutoff: float = 0.7) -> str | None:
    """The known name that is most like this one. It may name another thing; `misspelt` is stricter."""
    return next(iter(_similar(name, known, cutoff)), None)


def _similar(name: str, known: Iterable[str], cutoff: float = 0.7) -> list[str]:
    by_lower: dict[str, list[str]] = {}
    for other in dict.fromkeys(islice(known, 5000)):
        by_lower.setdefault(other.lower(), []).append(other)
    near = difflib.get_close_matches(name.lower()[:100], by_lower, n=5, cutoff=cutoff)
    return [other for lower in near for other in by_lower[lower]]


def misspelt(name: str, known: Iterable[str]) -> list[str]:
    """The known names from which this one differs by a slip of the keys only."""
    return [other for other in _similar(name, known, 0.5) if _is_slip(name[:100], other[:100])]


def _is_slip(name: str, other: str) -> bool:
    """Not so for 6205 and 6206, inner_bore and outer_bore, force_x and force_y, or D and d."""
    numbers = [re.findall(r"\d+(?:[./]\d+)*", each.replace(",", ".")) for each in (name, other)]
    words, others = (re.findall(r"[^\W_]+", each.lower()) for each in (name, other))
    if numbers[0] != numbers[1]:
        return False
    if "".join(words) == "".join(others):
        symbols = [re.findall(r"(?:^|\.)([^\W\d]\w?)$", each) for each in (name, other)]
        return symbols[0] == symbols[1]
    if numbers[0]:
        return False  # in a designation such as 42CrMoS4 every letter counts
    if len(words) != len(others):
        return False
    return all(a == b or _is_slip_in_word(a, b) for a, b in zip(words, others, strict=True))


def _is_slip_in_word(word: str, other: str) -> bool:
    """One letter missing, extra or wrong, or two neighbours swapped."""
    short, long = sorted((word, other), key=len)
    if len(short) < 3:
        return False
    if len(short) != len(long):
        return any(long[:i] + long[i + 1 :] == short for i in range(len(long)))
    first = next(i for i in range(len(long)) if short[i] != long[i])
    swapped = short[:first] + short[first : first + 2][::-1] + short[first + 2 :]
    return swapped == long or short[first + 1 :] == long[first + 1 :]


def suggest(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A fix for an unknown name: what it is a misspelling of, or else `otherwise`, or else the list.

    A name that is only similar is never offered as the one that was meant.
    """
    names = list(known)
    if meant := misspelt(name, names):
        return "did you mean " + " or ".join(f"'{each}'" for each in meant) + "?"
    similar = _similar(name, names)
    if not otherwise:
        return "use one of: " + ", ".join(list(dict.fromkeys([*similar, *names]))[:30])
    return otherwise + f" (similar, but perhaps not the same: {', '.join(similar[:3])})" * bool(similar)
