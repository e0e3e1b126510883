"""From a design to CAD: the spec, and every format that is written from it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sizewright.cad.formats import FORMATS

if TYPE_CHECKING:
    from sizewright.cad.exporting import Export, RefusedError, download, export

__all__ = ["FORMATS", "Export", "RefusedError", "download", "export"]


def __getattr__(name: str) -> Any:
    """The engine is imported on first use, so that `export --help` is quick."""
    if name in __all__:
        return getattr(import_module(f"{__name__}.exporting"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
