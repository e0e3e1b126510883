"""Sizewright: a constraint-driven design optimizer.

The names in `__all__`, with the modules `maths`, `diagrams` and `geometry`, are the public interface.
Each is imported on first use, so that a command loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sizewright.conditions import Condition, above, at_least, at_most, below, between, equal, whole
    from sizewright.errors import InputError
    from sizewright.maths import Value
    from sizewright.model import Input, Model, output, rule
    from sizewright.stock import Catalog, Series

__version__ = "0.1.0"

_HOMES = {
    "conditions": ["Condition", "above", "at_least", "at_most", "below", "between", "equal", "whole"],
    "errors": ["InputError"],
    "maths": ["Value"],
    "model": ["Input", "Model", "output", "rule"],
    "stock": ["Catalog", "Series"],
}

__all__ = [
    "Catalog",
    "Condition",
    "Input",
    "InputError",
    "Model",
    "Series",
    "Value",
    "above",
    "at_least",
    "at_most",
    "below",
    "between",
    "equal",
    "output",
    "rule",
    "whole",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"sizewright.{module}"), name)
    raise AttributeError(f"module 'sizewright' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
