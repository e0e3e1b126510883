"""Figures for documents, drawn with matplotlib, which is imported only when one is asked for."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sizewright.figures.diagram import diagram_figure, diagram_png, diagram_svg

__all__ = ["diagram_figure", "diagram_png", "diagram_svg"]


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(import_module(f"{__name__}.diagram"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
