"""Read a spreadsheet of existing designs for a study."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from sizewright.errors import InputError, Mistakes, nearest, suggest
from sizewright.files.tables import Column, Sheet, read_table
from sizewright.problem.variables import Array, Variable
from sizewright.study.inputs import declared_input
from sizewright.study.load import load_source
from sizewright.study.study import Study
from sizewright.study.values import check_range, read_word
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
    columns, others = _matched(study, sheet, path, mistakes)
    for variable in study.problem.variables:
        with mistakes.at(str(path), key=variable.name):
            if variable.name not in columns and variable.low != variable.high:
                near = nearest(variable.name, [column.name for column in others])
                fix = (
                    f"rename the column '{near}'" if near else f"add one, or add --set {variable.name}=VALUE"
                )
                raise InputError("the study lets this vary, but the table has no column for it", fix)
    if not columns and not mistakes.found:
        raise InputError(
            "no column is an input of the study", "name the columns as in the study", file=str(path)
        )
    study = _with_words(study, columns, path, sheet, mistakes)
    numbers = {name: _numbers(study, name, column, path, sheet, mistakes) for name, column in columns.items()}
    mistakes.raise_any()
    problem = study.problem
    known = {variable.name for variable in problem.variables}
    added = [Variable.of_levels(name, values) for name, values in numbers.items() if name not in known]
    kept = [
        Variable.of_levels(v.name, numbers[v.name]) if v.name in numbers and not v.labels else v
        for v in problem.variables
    ]
    problem = replace(
        problem,
        variables=(*kept, *added),
        given={name: value for name, value in problem.given.items() if name not in numbers},
        names={n: replace(each, role="vary") if n in numbers else each for n, each in problem.names.items()},
    )
    x = np.array([numbers.get(each.name, [each.low] * len(sheet.lines)) for each in problem.variables])
    worded = [
        column for column in others if column.words and _key(column.name) not in map(_key, problem.names)
    ]
    naming = next((column for column in worded if not _key(column.name).startswith("is_")), None)
    unused = [column.name for column in others if column is not naming and not _is_result(study, column.name)]
    warnings = [f"These columns set no input of the study: {', '.join(unused)}."] if unused else []
    study = replace(study, problem=problem, warnings=(*study.warnings, *warnings))
    return Rows(study, x, list(naming.words) if naming else [""] * len(sheet.lines))


def _key(name: str) -> str:
    return name.lower().replace(".", "_").strip("_")


def _is_result(study: Study, title: str) -> bool:
    """Whether `designs.csv` would have this column besides the inputs."""
    key = _key(title)
    computed = key in map(_key, study.problem.names) or key.startswith(
        ("margin_", "lowest_", "highest_", "is_")
    )
    return computed or key in ("id", "design", "pass_share")


def _matched(
    study: Study, sheet: Sheet, path: Path, mistakes: Mistakes
) -> tuple[dict[str, Column], list[Column]]:
    """The columns by the name that each sets, and the others."""
    settable = [name for name, each in study.problem.names.items() if each.role in _SETTABLE]
    by_key = {_key(name): name for name in settable}
    columns: dict[str, Column] = {}
    others = []
    for column in sheet.columns:
        exact = column.name in study.problem.names
        name = column.name if column.name in settable else None if exact else by_key.get(_key(column.name))
        with mistakes.at(str(path), key=column.name):
            if name in columns:
                raise InputError(f"two columns set '{name}'", "keep one of them")
            if name:
                columns[name] = column
            else:
                others.append(column)
    return columns, others


def _with_words(
    study: Study, columns: dict[str, Column], path: Path, sheet: Sheet, mistakes: Mistakes
) -> Study:
    """A word is built into the graph, so the study is loaded again with the table's words to choose from."""
    changes: dict[tuple[str, str], object] = {}
    for name, column in columns.items():
        if study.problem.names[name].words and "catalog" not in study.source.table("vary").get(name, {}):
            words = []
            for line, cell in zip(sheet.lines, column.words or column.numbers, strict=True):
                with mistakes.at(str(path), line, name):
                    words.append(read_word(cell, declared_input(study, name)))
            changes |= {("given", name): None, ("vary", name): {"choices": list(dict.fromkeys(words))}}
    mistakes.raise_any()
    return load_source(study.source.edited(changes), {}) if changes else study


def _numbers(
    study: Study, name: str, column: Column, path: Path, sheet: Sheet, mistakes: Mistakes
) -> list[float]:
    known, declared = study.problem.names[name], declared_input(study, name)
    numbers: list[float] = []
    for line, cell in zip(sheet.lines, column.words or column.numbers, strict=True):
        if len(mistakes.found) >= _MOST_MISTAKES:
            break
        with mistakes.at(str(path), line, name):
            if known.words:
                word = read_word(cell, declared) if isinstance(cell, str) else f"row {cell:g}"
                if word not in known.words:
                    raise InputError(f"the catalogue has no row '{word}'", suggest(word, known.words))
                numbers.append(known.words.index(word))
                continue
            if not column.words and not column.unit.text and known.unit.dimension != column.unit.dimension:
                mistakes.add(
                    InputError("the column has no unit", f"head it '{name} [{known.unit.text}]'"),
                    str(path),
                    key=name,
                )
                break
            amount = parse_quantity(cell) if isinstance(cell, str) else Amount(cell, column.unit)
            number = conform(amount, known.unit).value
            check_range([number], known.unit, declared)
            if known.count and number % 1:
                raise InputError(f"{number:g} is not a whole number", "this is a count")
            numbers.append(number)
    return numbers
