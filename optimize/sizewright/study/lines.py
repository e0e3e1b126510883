"""Find the line on which each key of a TOML text stands."""

import re

_PART = r"""(?:[\w-]++|"[^"]*+"|'[^']*+')"""
_KEY = rf"{_PART}(?:\s*+\.\s*+{_PART})*+"
HEADER = re.compile(rf"\s*+\[\[?\s*+({_KEY})\s*+\]\]?\s*+(?:#.*)?")
ASSIGNMENT = re.compile(rf"\s*+({_KEY})\s*+=")


def key_lines(text: str) -> dict[str, int]:
    """By keys such as `given` and `given.speed`."""
    lines: dict[str, int] = {}
    table, in_long_text = "", False
    for number, line in enumerate(text.split("\n"), 1):
        key = ""
        if not in_long_text and (header := HEADER.fullmatch(line)):
            key = table = _bare(header[1])
        elif not in_long_text and (assignment := ASSIGNMENT.match(line)):
            key = f"{table}.{_bare(assignment[1])}".lstrip(".")
        while key and key not in lines:
            lines[key] = number
            key = key.rpartition(".")[0]
        if in_long_text or not line.lstrip().startswith("#"):
            in_long_text ^= (line.count('"""') + line.count("'''")) % 2 == 1
    return lines


def _bare(key: str) -> str:
    return ".".join(part.strip("\"'")[:200] for part in re.findall(_PART, key))
