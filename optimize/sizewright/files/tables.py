"""Read a table of parts or designs from CSV or xlsx, with units in the header: `thickness [mm]`."""

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sizewright.errors import InputError, Mistakes
from sizewright.files.text import read_bytes, read_text
from sizewright.limits import TABLE_BYTES, TABLE_ROWS
from sizewright.units.dimension import NO_UNIT, Unit
from sizewright.units.names import parse_unit
from sizewright.units.quantities import parse_quantity, to_si

_HEADER = re.compile(r"(.*?)\s*(?:\[(.*)\])?", re.DOTALL)


@dataclass(frozen=True)
class Column:
    """Either numbers in SI or words, one for each row."""

    name: str
    unit: Unit
    numbers: tuple[float, ...] = ()
    words: tuple[str, ...] = ()


@dataclass(frozen=True)
class Sheet:
    columns: tuple[Column, ...]
    lines: tuple[int, ...]
    """The line of the file on which each row stands."""


def read_table(path: Path) -> Sheet:
    rows = _xlsx_rows(path) if path.suffix.lower() in (".xlsx", ".xlsm") else _csv_rows(path)
    filled = [(line, row) for line, row in enumerate(rows, 1) if any(cell != "" for cell in row)]
    if not 1 < len(filled) <= TABLE_ROWS + 1:
        raise InputError(
            f"a table needs a header and 1 to {TABLE_ROWS} rows", "add or remove rows", file=str(path)
        )
    (header_line, header), body = filled[0], filled[1:]
    mistakes, columns = Mistakes(), []
    for index, title in enumerate(header):
        cells = [(line, row[index] if index < len(row) else "") for line, row in body]
        with mistakes.at(str(path), header_line, str(title)):
            columns.append(_column(str(title), cells))
    mistakes.raise_any()
    return Sheet(tuple(columns), tuple(line for line, _ in body))


def _column(title: str, cells: list[tuple[int, Any]]) -> Column:
    header = _HEADER.fullmatch(title)
    assert header
    name, unit = re.sub(r"\W+", "_", header[1]), parse_unit(header[2] or "")
    numbers = []
    for line, cell in cells:
        try:
            amount = parse_quantity(cell)
            if amount.unit != NO_UNIT:
                raise InputError(f"'{cell}' is not a plain number", "put the unit into the header")
        except InputError as error:
            if header[2] is None:
                return Column(name, NO_UNIT, words=tuple(str(cell) for _, cell in cells))
            raise InputError(error.mistakes[0].cause, error.mistakes[0].fix, line=line) from None
        numbers.append(to_si(amount.value, unit))
    return Column(name, unit, tuple(numbers))


def _csv_rows(path: Path) -> list[list[Any]]:
    text = read_text(path, TABLE_BYTES)
    delimiter = max(",;\t", key=text.split("\n", 1)[0].count)
    return [[cell.strip() for cell in row] for row in csv.reader(io.StringIO(text), delimiter=delimiter)]


def _xlsx_rows(path: Path) -> list[list[Any]]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(read_bytes(path, TABLE_BYTES)), read_only=True, data_only=True)
    return [["" if cell is None else cell for cell in row] for row in book.worksheets[0].values]
