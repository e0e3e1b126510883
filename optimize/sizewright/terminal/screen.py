"""Print text and tables so that a user's text stays text: no markup, and no control characters."""

import itertools
import sys
from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from sizewright.files.printable import printable

_WIDTH_OF_A_PIPE = 120


class Screen:
    def __init__(self, stderr: bool = False) -> None:
        stream = sys.stderr if stderr else sys.stdout
        width = None if stream.isatty() else _WIDTH_OF_A_PIPE
        self.console = Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=width)

    def say(self, text: str = "", style: str = "") -> None:
        self.console.print(Text(printable(text), style), soft_wrap=True)

    def heading(self, text: str) -> None:
        self.say()
        self.say(text, "bold")

    def columns_that_fit(self, rows: Sequence[Sequence[str]], taken: int = 0) -> int:
        """How many of a table's first columns have room without folding, beside `taken` other letters."""
        ends = itertools.accumulate(max(map(len, column)) + 2 for column in zip(*rows, strict=True))
        return sum(end + taken <= self.console.width for end in ends)

    def table(
        self, rows: Iterable[Sequence[str]], header: Sequence[str] = (), styles: Sequence[str] = ()
    ) -> None:
        """`styles` has one entry for each row, or none."""
        table = Table(box=None, show_header=bool(header), header_style="dim", pad_edge=False)
        cells = [[Text(printable(cell)) for cell in row] for row in rows]
        for title in header or [""] * len(cells[0] if cells else ()):
            table.add_column(Text(printable(title)), overflow="fold")
        for index, row in enumerate(cells):
            table.add_row(*row, style=styles[index] if styles else "")
        self.console.print(Padding(table, (0, 0, 0, 2), expand=False))
