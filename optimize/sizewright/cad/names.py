"""Names that every CAD program and file system accepts, and that stay the same from run to run."""

import re
import unicodedata
import zlib
from collections import Counter
from collections.abc import Mapping

_SPELLED = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"})


def legal(name: str) -> str:
    """ASCII letters, digits and `_`, with a letter first."""
    plain = re.sub(r"[^A-Za-z0-9_]+", "_", spelled_out(name))
    return plain if plain[:1].isalpha() else f"x{plain}"


def spelled_out(text: str) -> str:
    """The text with every letter in ASCII: `ö` as `oe`, `é` as `e`, `α` as `alpha`."""
    decomposed = unicodedata.normalize("NFKD", unicodedata.normalize("NFC", text).translate(_SPELLED))
    return "".join(map(_in_ascii, decomposed))


def _in_ascii(character: str) -> str:
    if unicodedata.combining(character):
        return ""
    if character.isascii() or not character.isalnum():
        return character
    if greek := re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(character, "")):
        return greek[1].capitalize() if character.isupper() else greek[1].lower()
    return f"u{ord(character):04x}"


def distinct_names(wanted: Mapping[str, str]) -> dict[str, str]:
    """For each key, its wanted name made legal and unique whatever the case.

    All names in a clash get an ending, which depends on their own key alone. If one kept the plain name,
    a CAD model that was linked to `D` would silently follow `d` once the study had both.
    """
    names = {key: legal(name) for key, name in wanted.items()}
    clashing = _clashing(names)
    for key in clashing:
        last = key.rpartition(".")[2]
        names[key] += "_lower" if last.islower() else "_upper"
    for key in _clashing(names):
        names[key] = f"{legal(wanted[key])}_{zlib.crc32(key.encode()):08x}"
    return names


def _clashing(names: Mapping[str, str]) -> list[str]:
    counts = Counter(name.lower() for name in names.values())
    return [key for key, name in names.items() if counts[name.lower()] > 1]
