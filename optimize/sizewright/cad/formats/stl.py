"""Solids as binary STL, in millimetres."""

from pathlib import Path
from typing import Any

from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.StlAPI import StlAPI_Writer

from sizewright.cad.formats import Files
from sizewright.cad.formats.shapes import saved
from sizewright.cad.spec import Spec

_DEVIATION_MM = 0.02
_ANGLE = 0.35


def write(spec: Spec) -> Files:
    return saved(spec, "stl", _save)


def _save(shape: Any, path: Path) -> None:
    """build123d's own writer takes the deviation as a share of each edge, which bounds nothing in mm."""
    BRepMesh_IncrementalMesh(shape.wrapped, _DEVIATION_MM, False, _ANGLE, True)
    writer = StlAPI_Writer()
    writer.ASCIIMode = False
    writer.Write(shape.wrapped, str(path))
