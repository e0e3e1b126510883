"""The one error that bad input raises, and how its parts are worded."""

from __future__ import annotations

import difflib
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
    """The known name that this one is probably a misspelling of."""
    by_lower = {other.lower(): other for other in islice(known, 5000)}
    near = difflib.get_close_matches(name.lower()[:100], by_lower, n=1, cutoff=cutoff)
    return by_lower[near[0]] if near else None


def suggest(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A fix for a misspelt name: the nearest known one, or else `otherwise`, or else the list."""
    names = list(known)
    if near := nearest(name, names):
        return f"did you mean '{near}'?"
    return otherwise or "use one of: " + ", ".join(names[:30])
