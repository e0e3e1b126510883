"""Rows as an xlsx workbook in which text stays text."""

import io
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import openpyxl
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from sizewright.cad.text import one_line
from sizewright.files.cells import as_text

Row: TypeAlias = Sequence[str | float | None]


def workbook(sheets: Mapping[str, Sequence[Row]]) -> bytes:
    """One worksheet for each name. Its first row is the header."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "B2"
        widths: dict[int, int] = {}
        for line, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                cell = sheet.cell(line, column, one_line(value) if isinstance(value, str) else value)
                if isinstance(value, str):
                    # The second setting keeps it text when somebody edits the cell.
                    cell.data_type, cell.quotePrefix = "s", as_text(value) != value
                if line == 1:
                    cell.font = Font(bold=True)
                widths[column] = max(widths.get(column, 10), len(str(value)))
        for column, width in widths.items():
            sheet.column_dimensions[get_column_letter(column)].width = min(width + 2, 70)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
