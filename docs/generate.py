"""Write each model's tables into the manual: `python docs/generate.py [PAGE...]`."""

import re
import sys
from pathlib import Path

from sizewright.descriptions import describe

_BLOCK = re.compile(r"(<!-- model: (\w+) -->\n).*?(<!-- end model -->)", re.DOTALL)


def _table(rows: list[list[str]]) -> str:
    header, *body = rows
    escaped = [[re.sub(r"([|*<])", r"\\\1", cell) for cell in row] for row in body]
    lines = [header, ["---"] * len(header), *([f"`{row[0]}`", *row[1:]] for row in escaped)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _filled(block: re.Match[str]) -> str:
    model = describe(block[2])
    tables = [_table(rows) for rows in (model.inputs, model.outputs, model.rules) if len(rows) > 1]
    return "\n".join([block[1], *tables, block[3]])


def generated(page: str) -> str:
    return _BLOCK.sub(_filled, page)


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:] or sorted(Path(__file__).parent.glob("machines/*.md"))):
        path.write_text(generated(path.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
