"""Read an entry of `[cases]` that is a list of rows."""

from collections.abc import Mapping
from typing import Any

from sizewright.errors import InputError, quoted

LABEL = "name"
"""The key of a row that labels it, and sets no value."""


def are_rows(written: Any) -> bool:
    return isinstance(written, list) and any(isinstance(each, dict) for each in written)


def columns_of(rows: list[Any]) -> dict[str, list[Any]]:
    """The values under each key. A key such as `shaft.speed` is one name."""
    if not all(isinstance(row, dict) for row in rows):
        raise InputError("this list mixes rows and single values", "write each row as { name = value, ... }")
    flat = [_flattened(row) for row in rows]
    names = dict.fromkeys(name for row in flat for name in row)
    if not names.keys() - {LABEL}:
        raise InputError("these rows set nothing", 'write each like { torque = "800 Nm", speed = "200 rpm" }')
    for number, row in enumerate(flat, 1):
        if missing := [name for name in names if name not in row]:
            raise InputError(f"row {number} has no {quoted(missing[0])}", "give every row the same names")
    return {name: [row[name] for row in flat] for name in names}


def rows_of(columns: Mapping[str, list[Any]]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _flattened(row: Mapping[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in row.items():
        if isinstance(value, dict) and value:
            flat |= {f"{key}.{part}": each for part, each in _flattened(value).items()}
        else:
            flat[key] = value
    return flat
