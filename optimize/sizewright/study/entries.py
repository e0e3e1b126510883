"""Read the tables that set names: `[given]`, `[vary]`, `[cases]` and `[define]`."""

import itertools
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from sizewright.errors import InputError, Mistakes
from sizewright.files.tables import Column
from sizewright.formulas.tokens import NAME
from sizewright.graph.node import Node, const, leaf
from sizewright.limits import CASES, VARIABLES
from sizewright.model import Input
from sizewright.problem.parts import Name, Role
from sizewright.problem.variables import Array, Variable
from sizewright.study.parts import Part
from sizewright.study.source import VALUE_TABLES, Source
from sizewright.study.values import Values, read_case, read_values
from sizewright.study.vary import read_variable


class Entries:
    """Everything that the study sets. A name that could not be read is in `keys` but not in `names`."""

    def __init__(self, source: Source, parts: Sequence[Part], mistakes: Mistakes) -> None:
        self.keys: dict[str, str] = {}
        self.names: dict[str, Name] = {}
        self.given: dict[str, float] = {}
        self.variables: list[Variable] = []
        self.formulas: dict[str, str] = {}
        self.files: dict[str, Path] = {}
        self.declared = {part.prefix + name: each for part in parts for name, each in part.inputs.items()}
        self._case_values: dict[str, Values] = {}
        self._folder = source.folder
        readers = dict(zip(VALUE_TABLES, (self._given, self._vary, self._case, self._define), strict=True))
        for table, read in readers.items():
            for name, written in source.table(table).items():
                with source.at(mistakes, f"{table}.{name}"):
                    self._claim(name, f"{table}.{name}")
                    read(name, written, self.declared.get(name))
        with source.at(mistakes, "vary"):
            if len(self.variables) > VARIABLES:
                raise InputError(f"there are more than {VARIABLES} variables", "fix some under [given]")
        self.cases: dict[str, Array] = {}
        with source.at(mistakes, "cases"):
            self.cases = self._combinations()

    def _claim(self, name: str, key: str) -> None:
        if name in self.keys:
            raise InputError(
                f"'{name}' is already set under [{self.keys[name].partition('.')[0]}]",
                "set a name in only one of [given], [vary], [cases] and [define]",
            )
        if name == "pi" or not re.fullmatch(NAME, name):
            raise InputError(
                f"'{name}' cannot be a name", "use letters, digits and _, and start with a letter"
            )
        self.keys[name] = key

    def _add(self, name: str, role: Role, node: Node, values: Values, whole: bool) -> None:
        declared = self.declared.get(name)
        count = bool(declared and declared.count) or (role == "vary" and whole)
        meaning = declared.meaning if declared else ""
        self.names[name] = Name(role, node, values.unit, meaning, values.words, whole, count)

    def add_fixed(self, name: str, role: Role, values: Values) -> None:
        if not values.words:
            self.given[name] = values.numbers[0]
        self._add(name, role, const(0) if values.words else leaf(name), values, values.whole)

    def _given(self, name: str, written: Any, declared: Input | None) -> None:
        if isinstance(written, list | dict):
            raise InputError(
                "a given name has one value", "a range belongs under [vary], and several values under [cases]"
            )
        self.add_fixed(name, "given", read_values([written], declared))

    def _vary(self, name: str, written: Any, declared: Input | None) -> None:
        varied = read_variable(name, written, declared, self._folder)
        self.variables.append(varied.variable)
        self._add(name, "vary", leaf(name), Values((), varied.unit, varied.variable.labels), varied.whole)
        if varied.file:
            self.files[name] = varied.file
        for column in varied.columns:
            self._claim(f"{name}.{column.name}", f"vary.{name}")
            self._column(name, column)

    def _column(self, row: str, column: Column) -> None:
        words = {word: float(index) for index, word in enumerate(dict.fromkeys(column.words))}
        values = Values(
            column.numbers or tuple(words[word] for word in column.words), column.unit, tuple(words)
        )
        node = Node("lookup", (leaf(row),), np.array(values.numbers))
        self._add(f"{row}.{column.name}", "column", node, values, values.whole)

    def _case(self, name: str, written: Any, declared: Input | None) -> None:
        values = self._case_values[name] = read_case(written, declared)
        self._add(name, "case", leaf(name, per_case=True), values, values.whole)

    def _define(self, name: str, written: Any, declared: Input | None) -> None:
        if isinstance(written, bool) or not isinstance(written, str | int | float):
            raise InputError("a formula is text", 'write it in quotes: area = "width * height"')
        self.formulas[name] = str(written)

    def _combinations(self) -> dict[str, Array]:
        lists = [values.numbers for values in self._case_values.values()]
        total = math.prod(map(len, lists))
        if total > CASES:
            raise InputError(
                f"the names combine to {total:,} cases, more than the limit of {CASES:,}",
                "use fewer values; the ends of each range are usually the ones that bind",
            )
        table = np.array(list(itertools.product(*lists)))
        return {name: table[:, [index]] for index, name in enumerate(self._case_values)}
