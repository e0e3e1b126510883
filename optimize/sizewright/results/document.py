"""Write dataclasses as strict JSON, and read them back by their type hints."""

import contextlib
import dataclasses
import functools
import json
import math
import sys
import types
import typing
from typing import Any, TypeVar

NOT_STORED = {"stored": False}

_Record = TypeVar("_Record")


class MalformedError(ValueError):
    """The document does not have the shape of its dataclass."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause, self.path = cause, ""

    def __str__(self) -> str:
        return f"{self.path.removeprefix('.') or 'the document'} {self.cause}"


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
        kind: type = type(value)
        return {name: to_plain(getattr(value, name)) for name in _stored(kind)}
    return value


@functools.cache
def _stored(kind: type) -> dict[str, Any]:
    hints = typing.get_type_hints(kind)
    return {each.name: hints[each.name] for each in dataclasses.fields(kind) if each.metadata != NOT_STORED}


def from_plain(kind: type[_Record], plain: Any) -> _Record:
    """Keys that the dataclass does not know are left out, and missing ones take their defaults."""
    return _read(kind, plain)


def _within(hint: Any, plain: Any, key: str | int) -> Any:
    try:
        return _read(hint, plain)
    except MalformedError as error:
        error.path = (f"[{key}]" if isinstance(key, int) else f".{key}") + error.path
        raise


def _read(hint: Any, plain: Any) -> Any:
    if hint is Any:
        return plain
    if type(plain) is hint or (hint is float and type(plain) is int):
        if hint is float and not abs(plain) <= sys.float_info.max:
            raise MalformedError("is not a finite number")
        return plain
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (types.UnionType, typing.Union):
        for option in arguments[:0:-1]:
            with contextlib.suppress(MalformedError):
                return _read(option, plain)
        return _read(arguments[0], plain)
    if origin is typing.Literal and plain in arguments:
        return plain
    if origin is list and isinstance(plain, list):
        return [_within(arguments[0], each, index) for index, each in enumerate(plain)]
    if origin is dict and isinstance(plain, dict):
        return {key: _within(arguments[1], each, key) for key, each in plain.items()}
    if isinstance(hint, type) and dataclasses.is_dataclass(hint) and isinstance(plain, dict):
        for each in dataclasses.fields(hint):
            if each.name not in plain and each.default is each.default_factory is dataclasses.MISSING:
                raise MalformedError(f"lacks '{each.name}'")
        return hint(
            **{key: _within(each, plain[key], key) for key, each in _stored(hint).items() if key in plain}
        )
    raise MalformedError("has a value of the wrong kind")
