"""Read a text file in whichever encoding an editor or a spreadsheet saved it."""

import codecs
from pathlib import Path

from sizewright.errors import InputError, suggest

_MARKS = [
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError:
        beside = [each.name for each in path.parent.glob("*")] if path.parent.is_dir() else []
        fix = suggest(path.name, beside, "check the path")
        raise InputError("there is no such file", fix, file=str(path)) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"cannot read it: {cause}", "name a file that you may read", file=str(path)
        ) from None
    if len(content) > limit:
        raise InputError(f"the file is larger than {limit // 10**6} MB", "make it smaller", file=str(path))
    return content


def read_text(path: Path, limit: int) -> str:
    """The text with `\\n` line ends. Without a byte-order mark it is UTF-8, or else Windows-1252."""
    content = read_bytes(path, limit)
    marked = [encoding for mark, encoding in _MARKS if content.startswith(mark)]
    for encoding in marked[:1] or ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError("this is not a text file", "save it as UTF-8 text", file=str(path))
