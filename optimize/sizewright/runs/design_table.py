"""Read a spreadsheet of existing designs for a study."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from sizewright.errors import InputError, Mistakes, nearest, suggest
from sizewright.explain.edits import written
from sizewright.files.tables import Column, read_table
from sizewright.problem.variables import Array
from sizewright.study.inputs import declared_input
from sizewright.study.load import load_source
from sizewright.study.study import Study
from sizewright.study.values import check_range, read_word
from sizewright.units.dimension import Unit
from sizewright.units.names import parse_unit
from sizewright.units.quantities import Amount, conform, parse_quantity

_SETTABLE = ("vary", "given", "default")
_MOST_MISTAKES = 20


@dataclass(frozen=True, eq=False)
class Rows:
    """In `study`, each column of the table is a variable. `x` has a column for each row of the table."""

    study: Study
    x: Array
    labels: list[str]


def read_rows(study: Study, path: Path) -> Rows:
    """A design need not lie in the ranges or on the stock sizes of `[vary]`, which only guide a search."""
    sheet, mistakes = read_table(path), Mistakes()
    columns, others = _matched(study, sheet.columns, path, mistakes)
    cells: dict[str, list[Any]] = {name: [] for name in columns}
    for name, column in columns.items():
        with mistakes.at(str(path), key=name):
            _check_unit(study, name, column)
            for line, cell in zip(sheet.lines, column.words or column.numbers, strict=True):
                if len(mistakes.found) < _MOST_MISTAKES:
                    with mistakes.at(str(path), line, name):
                        cells[name].append(_value(study, name, cell, column))
    mistakes.raise_any()
    study = _spanning(study, cells)
    x = np.empty((len(study.problem.variables), len(sheet.lines)))
    for row, variable in zip(x, study.problem.variables, strict=True):
        indices = {label: index for index, label in enumerate(variable.labels)}
        row[:] = [indices.get(cell, cell) for cell in cells.get(variable.name, [variable.low])]
    strange = [column for column in others if not _is_computed(study, column.name)]
    naming = next((column for column in strange if column.words), None)
    if unused := [column.name for column in strange if column is not naming and column.name.lower() != "id"]:
        warning = f"These columns set no input of the study: {', '.join(unused)}."
        study = replace(study, warnings=(*study.warnings, warning))
    return Rows(study, x, list(naming.words) if naming else [""] * len(sheet.lines))


def _key(name: str) -> str:
    return name.lower().replace(".", "_").strip("_")


def _is_computed(study: Study, title: str) -> bool:
    """Whether `designs.csv` has this column besides the inputs, so that such a file can be checked again."""
    key = _key(title)
    known = {*map(_key, study.problem.names), "pass_share", "is_feasible", "is_knee"}
    return key in known or key.startswith(("margin_", "lowest_", "highest_"))


def _matched(
    study: Study, found: tuple[Column, ...], path: Path, mistakes: Mistakes
) -> tuple[dict[str, Column], list[Column]]:
    """The columns by the name that each sets, and the others."""
    roles = {name: each.role for name, each in study.problem.names.items()}
    roles |= {
        part.prefix + name: "given"
        for part in study.parts
        for name in part.inputs
        if part.prefix + name not in roles
    }
    by_key = {_key(name): name for name in roles}
    columns: dict[str, Column] = {}
    others = []
    for column in found:
        name = column.name if column.name in roles else by_key.get(_key(column.name), "")
        with mistakes.at(str(path), key=column.name):
            if name in columns:
                raise InputError(f"two columns set '{name}'", "keep one of them")
            if roles.get(name) in _SETTABLE:
                columns[name] = column
            else:
                others.append(column)
    for variable in study.problem.variables:
        with mistakes.at(str(path), key=variable.name):
            if variable.name not in columns and variable.low != variable.high:
                near = nearest(variable.name, [column.name for column in others])
                fix = f"rename the column '{near}'" if near else f"add one, or --set {variable.name}=VALUE"
                raise InputError("the study lets this vary, but the table has no column for it", fix)
    if not columns and not mistakes.found:
        raise InputError("no column is an input of the study", "name them as the study does", file=str(path))
    return columns, others


def _unit(study: Study, name: str) -> Unit:
    """An optional input that the study leaves out has only the model's unit."""
    declared = declared_input(study, name)
    known = study.problem.names.get(name)
    return known.unit if known else parse_unit(declared.unit if declared else "")


def _is_word(study: Study, name: str) -> bool:
    declared, known = declared_input(study, name), study.problem.names.get(name)
    return bool((known and known.words) or (declared and declared.choices))


def _is_catalogue(study: Study, name: str) -> bool:
    return "catalog" in study.source.table("vary").get(name, {})


def _check_unit(study: Study, name: str, column: Column) -> None:
    """Once for a column of numbers, in place of the same mistake in every row."""
    unit = _unit(study, name)
    if column.numbers and not _is_word(study, name):
        if not column.unit.text and unit.dimension != column.unit.dimension:
            raise InputError("the column has no unit", f"head it '{name} [{unit.text}]'")
        conform(Amount(1.0, column.unit), unit)


def _value(study: Study, name: str, cell: str | float, column: Column) -> str | float:
    declared, known = declared_input(study, name), study.problem.names.get(name)
    if _is_word(study, name):
        word = read_word(cell if isinstance(cell, str) else f"{cell:g}", declared)
        if not (known and _is_catalogue(study, name)) or word in known.words:
            return word
        if f"row {word}" not in known.words:
            raise InputError(f"the catalogue has no row '{word}'", suggest(word, known.words))
        return f"row {word}"
    unit = _unit(study, name)
    number = conform(parse_quantity(cell) if isinstance(cell, str) else Amount(cell, column.unit), unit).value
    check_range([number], unit, declared)
    if known and known.count and number % 1:
        raise InputError(f"{number:g} is not a whole number", "this is a count")
    return number


def _spanning(study: Study, cells: dict[str, list[Any]]) -> Study:
    """The study with each column as a variable that spans its values, so that every check of it applies."""
    changes: dict[tuple[str, str], Any] = {}
    for name, values in cells.items():
        if _is_catalogue(study, name):
            entry = {key: value for key, value in study.source.table("vary")[name].items() if key != "row"}
        elif _is_word(study, name):
            entry = {"choices": list(dict.fromkeys(values))}
        else:
            unit, known = _unit(study, name), study.problem.names.get(name)
            entry = {"min": written(min(values), unit), "max": written(max(values), unit)}
            entry |= {"integer": True} if known and known.count else {}
        changes |= {("given", name): None} if name in study.source.table("given") else {}
        changes["vary", name] = entry
    return load_source(study.source.edited(changes), {})
