"""What `Model.geometry` returns: parts, profiles, solids and a drawing, as plain data.

Lengths are in metres and angles in radians, anticlockwise from the x axis. Nothing here draws or needs
a CAD kernel; the writers in `sizewright.cad` do that.

    def geometry(self, cases):
        outline = circle(self.diameter, holes=[circle(self.bore)])
        washer = Part(
            "washer",
            material="steel",
            dimensions=[Dimension("diameter", self.diameter, "mm", "outer diameter")],
            solid=Extrusion(outline, self.thickness),
            flat=[outline],
        )
        front = View("Front", [Face(outline), Diameter(self.diameter, shows="washer.diameter")])
        return Geometry([washer], Drawing([front]))
"""

from sizewright.geometry.drawing import Angle, Diameter, Drawing, Face, Label, Length, Note, Stroke, View
from sizewright.geometry.flat import Arc, Polyline, Profile, Spline, around, circle, polygon, rectangle
from sizewright.geometry.parts import Dimension, Geometry, Part
from sizewright.geometry.solids import (
    Coil,
    Cut,
    Extrusion,
    Placed,
    Placement,
    RadialSweep,
    Revolution,
    Solid,
    Tube,
    Union,
)

__all__ = [
    "Angle",
    "Arc",
    "Coil",
    "Cut",
    "Diameter",
    "Dimension",
    "Drawing",
    "Extrusion",
    "Face",
    "Geometry",
    "Label",
    "Length",
    "Note",
    "Part",
    "Placed",
    "Placement",
    "Polyline",
    "Profile",
    "RadialSweep",
    "Revolution",
    "Solid",
    "Spline",
    "Stroke",
    "Tube",
    "Union",
    "View",
    "around",
    "circle",
    "polygon",
    "rectangle",
]
