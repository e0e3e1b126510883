"""The text of a study: its TOML, the line of each key, and edits that keep its comments."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from sizewright.errors import InputError, Mistakes
from sizewright.files.text import read_text
from sizewright.limits import STUDY_BYTES

VALUE_TABLES = ("given", "vary", "cases", "define")
_SPECIFICATION_KEYS = {"min", "max", "integer", "step", "choices", "series", "catalog", "from", "to", "count"}
_KEY = r"""(?:[\w-]+|"[^"]*"|'[^']*')(?:\s*\.\s*(?:[\w-]+|"[^"]*"|'[^']*'))*"""
_HEADER = re.compile(rf"\s*\[\s*({_KEY})\s*\]\s*(?:#.*)?")
_ASSIGNMENT = re.compile(rf"\s*({_KEY})\s*=")


@dataclass(frozen=True, eq=False)
class Source:
    """`label` names the text in messages; files that it refers to are looked for in `folder`."""

    text: str
    label: str
    folder: Path
    original: Source | None = None
    changed: frozenset[str] = frozenset()

    @classmethod
    def read(cls, path: Path) -> Source:
        return cls(read_text(path, STUDY_BYTES), str(path), path.parent)

    @classmethod
    def of_mapping(cls, document: Mapping[str, Any]) -> Source:
        import tomlkit

        try:
            return cls(tomlkit.dumps(document), "study", Path())
        except (TypeError, ValueError) as error:
            raise InputError(
                f"the study is not plain data: {error}", "use text, numbers, lists and dicts"
            ) from None

    @cached_property
    def document(self) -> dict[str, Any]:
        try:
            return tomllib.loads(self.text)
        except (ValueError, RecursionError) as error:
            place = re.search(r" \(at line (\d+), column \d+\)", str(error))
            raise InputError(
                f"this is not valid TOML: {str(error).replace(place[0], '') if place else error}",
                'write one name = value on a line, with text in quotes: length = "20 mm"',
                file=self.label,
                line=int(place[1]) if place else None,
            ) from None

    @property
    def first(self) -> Source:
        """The study as it was before any edit."""
        return self.original.first if self.original else self

    def table(self, name: str) -> dict[str, Any]:
        """A table with dotted keys joined, so that `shaft.speed` is one name."""
        table = self.document.get(name)
        return _flattened(table) if isinstance(table, dict) else {}

    @cached_property
    def _lines(self) -> dict[str, int]:
        lines: dict[str, int] = {}
        table = ""
        for number, line in enumerate(self.text.split("\n"), 1):
            if header := _HEADER.fullmatch(line):
                table = _bare(header[1])
                lines.setdefault(table, number)
            elif assignment := _ASSIGNMENT.match(line):
                lines.setdefault(f"{table}.{_bare(assignment[1])}".lstrip("."), number)
        return lines

    def place(self, key: str) -> tuple[str, int | None, str]:
        """File, line and key, for a key such as `given.speed`."""
        if self.original is not None:
            return ("--set", None, key.partition(".")[2]) if key in self.changed else self.original.place(key)
        known = key
        while known and known not in self._lines:
            known = known.rpartition(".")[0]
        return self.label, self._lines.get(known), key

    def at(self, mistakes: Mistakes, key: str) -> AbstractContextManager[None]:
        return mistakes.at(*self.place(key))

    def edited(self, changes: Mapping[tuple[str, str], Any]) -> Source:
        """The study with each (table, name) set to a value, or removed by None. Table "" is the top."""
        import tomlkit

        self.document  # noqa: B018 (reports broken TOML in our words)
        document = tomlkit.parse(self.text)
        for (table, name), value in changes.items():
            if isinstance(value, Mapping):
                value, entries = tomlkit.inline_table(), value
                value.update(entries)
            holder: Any = document.setdefault(table, tomlkit.table()) if table else document
            if not isinstance(holder, Mapping):
                continue
            while name not in holder and isinstance(holder.get(name.partition(".")[0]), Mapping):
                head, _, name = name.partition(".")
                holder = holder[head]
            if value is None:
                holder.pop(name, None)  # type: ignore[attr-defined]
            else:
                holder[name] = value  # type: ignore[index]
        changed = frozenset(f"{table}.{name}" for table, name in changes)
        return Source(tomlkit.dumps(document), self.label, self.folder, self, changed)

    def with_values(self, values: Mapping[str, Any]) -> Source:
        """The study with each name given this value, wherever it was set before."""
        changes: dict[tuple[str, str], Any] = {}
        for name, value in values.items():
            changes |= {(table, name): None for table in VALUE_TABLES[1:] if name in self.table(table)}
            changes["given", name] = value
        return self.edited(changes) if changes else self


def _bare(key: str) -> str:
    return re.sub(r"""["']|\s*(\.)\s*""", r"\1", key)


def _flattened(table: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, dict) and not _SPECIFICATION_KEYS & set(value):
            flat |= _flattened(value, f"{prefix}{key}.")
        else:
            flat[prefix + key] = value
    return flat
