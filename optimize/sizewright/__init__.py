"""Sizewright: a constraint-driven design optimizer.

The names in `__all__`, with the modules `maths`, `diagrams` and `geometry`, are the public interface.
Each is imported on first use, so that a command loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sizewright.cad.exporting import Export, export
    from sizewright.cad.release import RefusedError
    from sizewright.conditions import Condition, above, at_least, at_most, below, between, equal, whole
    from sizewright.descriptions import models
    from sizewright.errors import InputError
    from sizewright.explore.server import open_explorer
    from sizewright.maths import Value
    from sizewright.model import Input, Model, output, rule
    from sizewright.results.reading import load_result
    from sizewright.results.result import Design, Result
    from sizewright.results.sweep import Sweep
    from sizewright.runs.checking import check
    from sizewright.runs.running import run
    from sizewright.runs.sweeping import sweep
    from sizewright.starter import new
    from sizewright.stock import Catalog, Series
    from sizewright.study.load import load_study
    from sizewright.study.study import Study

__version__ = "0.1.0"

_HOMES = {
    "cad.exporting": ["Export", "export"],
    "cad.release": ["RefusedError"],
    "conditions": ["Condition", "above", "at_least", "at_most", "below", "between", "equal", "whole"],
    "descriptions": ["models"],
    "errors": ["InputError"],
    "explore.server": ["open_explorer"],
    "maths": ["Value"],
    "model": ["Input", "Model", "output", "rule"],
    "results.reading": ["load_result"],
    "results.result": ["Design", "Result"],
    "results.sweep": ["Sweep"],
    "runs.checking": ["check"],
    "runs.running": ["run"],
    "runs.sweeping": ["sweep"],
    "starter": ["new"],
    "stock": ["Catalog", "Series"],
    "study.load": ["load_study"],
    "study.study": ["Study"],
}

__all__ = [
    "Catalog",
    "Condition",
    "Design",
    "Export",
    "Input",
    "InputError",
    "Model",
    "RefusedError",
    "Result",
    "Series",
    "Study",
    "Sweep",
    "Value",
    "above",
    "at_least",
    "at_most",
    "below",
    "between",
    "check",
    "equal",
    "export",
    "load_result",
    "load_study",
    "models",
    "new",
    "open_explorer",
    "output",
    "rule",
    "run",
    "sweep",
    "whole",
]


def __getattr__(name: str) -> Any:
    if name in ("diagrams", "geometry", "maths"):
        return import_module(f"sizewright.{name}")
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"sizewright.{module}"), name)
    raise AttributeError(f"module 'sizewright' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
