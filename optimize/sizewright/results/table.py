"""The designs of a result as a table: for pandas, and as `designs.csv`."""

from __future__ import annotations

import csv
import io
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from sizewright.files.cells import as_text
from sizewright.results.result import Result

if TYPE_CHECKING:
    import pandas as pd

_ROLE_ORDER = ("vary", "column", "define", "output", "given", "default", "case")


@dataclass(frozen=True)
class Column:
    name: str
    unit: str
    cells: list[Any]


def columns(result: Result, si: bool = False) -> list[Column]:
    """Variables, objectives, the other names, then margins.

    A name that differs between cases gives two columns, `lowest(name)` and `highest(name)`; an objective
    also gives one under its own name, at its worst case.
    """
    designs = result.designs
    found = [Column("design id" if "id" in result.names else "id", "", [design.id for design in designs])]
    if any(design.label for design in designs):
        found.append(Column("design label", "", [design.label for design in designs]))

    def rank(name: str) -> float:
        role = _ROLE_ORDER.index(result.names[name].role)
        return min(role, 1.5) if name in result.objectives else role

    for name in sorted(result.names, key=rank):
        cells = [design.values[name] for design in designs]
        forms = {name: cells}
        if cells and isinstance(cells[0], list):
            forms = _over_cases(name, cells)
            if name in result.objectives:
                forms = {name: [result.objective_value(design, name) for design in designs], **forms}
        unit, size = (result.units[name], 1.0) if si else (result.names[name].unit, result.names[name].size)
        found += [
            Column(title, unit, [in_unit(cell, size) for cell in form]) for title, form in forms.items()
        ]
    for name in result.requirements:
        found.append(Column(f"margin({name})", "", [design.margins[name] for design in designs]))
    if any(design.tolerances for design in designs):
        shares = [design.tolerances and design.tolerances.pass_share for design in designs]
        found.append(Column("pass share", "", shares))
    if result.method == "check":
        found.append(Column("is feasible", "", [design.feasible for design in designs]))
    if len(result.objectives) > 1 and result.method != "check":
        found.append(Column("is knee", "", [design.knee for design in designs]))
    if result.caveats:
        about = ", ".join(dict.fromkeys(name for each in result.caveats for name in each.about))
        found.append(Column("caveats on", "", [about] * len(designs)))
    return found


def _over_cases(name: str, cells: list[list[Any]]) -> dict[str, list[Any]]:
    if any(isinstance(each, str) for each in cells[0]):
        return {name: [", ".join(dict.fromkeys(map(str, cell))) for cell in cells]}
    ends = {"lowest": min, "highest": max}
    return {f"{word}({name})": [None if None in c else end(c) for c in cells] for word, end in ends.items()}


def in_unit(cell: Any, size: float) -> Any:
    """To 15 digits, so that 0.3 m is 300 mm and not 299.99999999999994."""
    return cell if size == 1 or cell is None or isinstance(cell, str) else float(f"{cell / size:.15g}")


def design_frame(result: Result, si: bool) -> pd.DataFrame:
    table = columns(result, si)
    frame = frame_of(table).set_index(table[0].name)
    del frame.attrs["units"][table[0].name]
    return frame


def frame_of(table: list[Column]) -> pd.DataFrame:
    import pandas as pd

    frame = pd.DataFrame({column.name: column.cells for column in table})
    frame.attrs["units"] = {column.name: column.unit for column in table}
    return frame


def to_csv(table: list[Column]) -> str:
    """With units in the header. A byte-order mark goes first only if Excel needs one to read it."""
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(as_text(f"{each.name} [{each.unit}]" if each.unit else each.name) for each in table)
    for row in zip(*(column.cells for column in table), strict=True):
        writer.writerow(as_text(cell) if isinstance(cell, str) else cell for cell in row)
    text = out.getvalue()
    return text if text.isascii() else "\ufeff" + text
