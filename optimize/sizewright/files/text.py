"""Read a text file in whichever encoding an editor or a spreadsheet saved it."""

import codecs
import os
import re
import unicodedata
from pathlib import Path

from sizewright.errors import InputError, suggest

_MARKS = [
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def find_file(folder: Path, reference: str) -> Path:
    """A file that a study names, also if it was written on Windows or its umlauts were saved on a Mac."""
    if any(character < " " for character in reference):
        raise InputError(
            f"the path {reference[:80]!r} holds a control character", "write / in place of each backslash"
        )
    slashed = reference.replace("\\", "/")
    paths = [folder / each for each in (reference, slashed, unicodedata.normalize("NFD", slashed))]
    return next((path for path in paths if os.path.exists(path)), paths[1])  # noqa: PTH110 (never raises)


def nearest_file(path: Path) -> str:
    """A fix for a path that leads nowhere."""
    try:
        return suggest(path.name, [each.name for each in path.parent.iterdir()], "check the name")
    except (OSError, ValueError):
        return "check the folder"


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", nearest_file(path), file=str(path)) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"cannot read it: {cause}", "name a file that you may read", file=str(path)
        ) from None
    if len(content) > limit:
        cause = f"the file is larger than the limit of {limit // 10**6} MB"
        raise InputError(cause, "make it smaller", file=str(path))
    return content


def read_text(path: Path, limit: int) -> str:
    return decoded(read_bytes(path, limit), path)


def decoded(content: bytes, path: Path) -> str:
    """The text with `\\n` line ends. Without a byte-order mark it is UTF-8, UTF-16 or else Windows-1252."""
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    even, odd = content[0:400:2], content[1:400:2]
    if not encodings and 2 * max(even.count(0), odd.count(0)) > len(even):
        encodings = ["utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding).lstrip("\ufeff").rstrip("\0\x1a")
        except UnicodeDecodeError as error:
            if encoding == "utf-8" and re.search(
                rb"\xc3[\x84-\xbc]|\xc2[\xb0-\xb7]|\xe2[\x80-\x89]", content
            ):
                line = content.count(b"\n", 0, error.start) + 1
                cause, fix = (
                    "the file mixes UTF-8 with another encoding",
                    "retype this line, and save as UTF-8",
                )
                raise InputError(cause, fix, file=str(path), line=line) from None
            continue
        if "\0" not in text:
            return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(
        "this is not a text file in UTF-8, UTF-16 or Windows-1252", "save it as UTF-8 text", file=str(path)
    )
