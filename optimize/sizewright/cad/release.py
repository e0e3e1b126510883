"""Release a design for the drawing: verify it against its study, round it, and verify it again."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sizewright.cad.rounding import rounded
from sizewright.errors import InputError
from sizewright.problem.problem import Problem
from sizewright.problem.variables import Array
from sizewright.results.building import point_of, rate
from sizewright.results.result import Design
from sizewright.study.study import Study
from sizewright.units.display import format_quantity


class RefusedError(Exception):
    """There is no design to export, or the design fails a requirement."""


@dataclass(frozen=True)
class Release:
    """`found` and `drawn` are rated afresh, before and after rounding. `differs` names the values that
    the results had otherwise, since the study or its model has changed."""

    found: Design
    drawn: Design
    differs: list[str]


def release(study: Study, stored: Design) -> Release:
    problem = study.problem
    x = _point(study, stored)
    # A design that fails as it stands is refused even if rounding would happen to mend it.
    found = _verified(problem, x, stored.id)
    on_drawing = rounded(problem, x)
    drawn = found if (on_drawing == x).all() else _verified(problem, on_drawing, stored.id)
    differs = [name for name, value in found.values.items() if not _same(value, stored.values.get(name))]
    return Release(found, drawn, differs)


def _point(study: Study, design: Design) -> Array:
    try:
        column = point_of(study.problem, design)
        if not np.isfinite(column).all():
            raise ValueError("a variable is undefined")
    except (KeyError, TypeError, ValueError):
        raise InputError(
            "the variables of this study are not those of the results",
            "run the study again",
            file=study.source.label,
        ) from None
    allowed = study.problem.snap(column)
    for variable, value, nearest in zip(study.problem.variables, column[:, 0], allowed[:, 0], strict=True):
        if not math.isclose(value, nearest, rel_tol=1e-12):
            raise RefusedError(
                f"design {design.id} has a value of {variable.name} that its study does not allow"
            )
    return allowed[:, 0]


def _verified(problem: Problem, x: Array, number: int) -> Design:
    [design] = rate(problem, x[:, None])
    if not design.feasible:
        raise RefusedError(f"design {number} fails: {'; '.join(_faults(problem, design))}")
    return replace(design, id=number)


def _faults(problem: Problem, design: Design) -> list[str]:
    faults = []
    for constraint in problem.constraints:
        if design.margins[constraint.name] < 0:
            check, unit = design.checks[constraint.name], constraint.unit
            value, limit = (
                format_quantity(each, unit.text, unit.size, 8) for each in (check.value, check.limit)
            )
            wanted = "a whole number" if check.sense == "whole" else f"{check.sense} {limit}"
            faults.append(f"{constraint.name} is {value} and must be {wanted}")
    return faults or ["a formula or an objective is undefined for it"]


def _same(value: Any, stored: Any) -> bool:
    if isinstance(value, list) and isinstance(stored, list):
        return len(value) == len(stored) and all(map(_same, value, stored))
    if isinstance(value, int | float) and isinstance(stored, int | float):
        return math.isclose(value, stored, rel_tol=1e-6, abs_tol=1e-12)
    return bool(value == stored)
