"""Write dataclasses as strict JSON, and read them back by their type hints."""

import dataclasses
import functools
import json
import math
import types
import typing
from typing import Any, TypeVar

NOT_STORED = {"stored": False}

_Record = TypeVar("_Record")


class MalformedError(ValueError):
    """The document does not have the shape of its dataclass."""


def to_json(record: Any) -> str:
    """One line for each top-level key and each item of its lists: readable, yet quick for a large front."""
    dump = json.JSONEncoder(allow_nan=False).encode
    lines = []
    for key, value in to_plain(record).items():
        if value and isinstance(value, list):
            lines.append(f" {dump(key)}: [\n  " + ",\n  ".join(map(dump, value)) + "\n ]")
        else:
            lines.append(f" {dump(key)}: {dump(value)}")
    return "{\n" + ",\n".join(lines) + "\n}\n"


def to_plain(value: Any) -> Any:
    """Dicts, lists, text and numbers. A number that is not finite becomes None."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: to_plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [to_plain(each) for each in value]
    if dataclasses.is_dataclass(value):
        return {name: to_plain(getattr(value, name)) for name in _stored(type(value))}
    return value


@functools.cache
def _stored(kind: type) -> dict[str, Any]:
    hints = typing.get_type_hints(kind)
    return {each.name: hints[each.name] for each in dataclasses.fields(kind) if each.metadata != NOT_STORED}


def from_plain(kind: type[_Record], plain: Any) -> _Record:
    """Keys that the dataclass does not know are left out, and missing ones take their defaults."""
    return _read(kind, plain, "the document")


def _read(hint: Any, plain: Any, where: str) -> Any:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if hint is Any:
        return plain
    if origin in (types.UnionType, typing.Union):
        for option in arguments[:0:-1]:
            try:
                return _read(option, plain, where)
            except MalformedError:
                continue
        return _read(arguments[0], plain, where)
    if origin is typing.Literal and plain in arguments:
        return plain
    if origin is list and isinstance(plain, list):
        return [_read(arguments[0], each, where) for each in plain]
    if origin is dict and isinstance(plain, dict):
        return {key: _read(arguments[1], each, where) for key, each in plain.items()}
    if isinstance(hint, type) and dataclasses.is_dataclass(hint) and isinstance(plain, dict):
        fields = {
            name: _read(each, plain[name], name) for name, each in _stored(hint).items() if name in plain
        }
        try:
            return hint(**fields)
        except TypeError:
            raise MalformedError(f"an entry is missing from {where}") from None
    if type(plain) is hint or (hint is float and type(plain) is int):
        return plain
    raise MalformedError(f"{where} has a value of the wrong kind")
