"""A dimensioned drawing. Everything is given at true size: the writer picks the scale and the layout.

A dimension holds no number of its own. It measures the points that it is given, in the reader's unit.
Its `label` goes before the figure (`"a = "`, `"3 × "`). `shows` names the part's dimension that it
stands for (`"sun.tip_diameter"`); the figure then carries that dimension's tolerance.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias

from sizewright.diagrams import Quantity
from sizewright.geometry.flat import Point, Profile, Shape

Text: TypeAlias = str | Sequence[str | Quantity]
"""Words, or words and quantities to be joined: `["stroke ", Quantity(0.076, "mm")]`."""

LineStyle: TypeAlias = Literal["visible", "thin", "hidden", "centre", "phantom", "path"]


@dataclass(frozen=True, eq=False)
class Stroke:
    """An edge or an outline, not filled.

    `centre` also suits pitch circles, `phantom` is for neighbouring parts and other positions, and
    `path` is the track of a moving point.
    """

    shape: Shape
    style: LineStyle = "visible"


@dataclass(frozen=True, eq=False)
class Face:
    """A profile with a visible outline that covers what was drawn before it.

    `hatch` marks a cut face; give neighbouring parts opposite directions.
    """

    profile: Profile
    hatch: Literal["", "/", "\\"] = ""


@dataclass(frozen=True)
class Length:
    """The distance between two points.

    `above` and `below` measure along x, `left` and `right` along y; these are stacked outside the view,
    the shortest innermost. `aligned` measures straight from `start` to `end` and stands close by, to the
    left of that direction. `diameter` puts the sign ⌀ before the figure.
    """

    start: Point
    end: Point
    side: Literal["above", "below", "left", "right", "aligned"] = "below"
    _: KW_ONLY
    diameter: bool = False
    label: str = ""
    shows: str = ""

    @property
    def value(self) -> float:
        across, up = abs(self.end[0] - self.start[0]), abs(self.end[1] - self.start[1])
        if self.side == "aligned":
            return math.hypot(across, up)
        return across if self.side in ("above", "below") else up


@dataclass(frozen=True)
class Diameter:
    """The diameter of a circle, on a leader that leaves the view in the direction `towards`.

    With `as_radius`, the figure is half the diameter, after an R.
    """

    diameter: float
    centre: Point = (0.0, 0.0)
    towards: float = math.pi / 4
    _: KW_ONLY
    as_radius: bool = False
    label: str = ""
    shows: str = ""

    @property
    def value(self) -> float:
        return self.diameter / 2 if self.as_radius else self.diameter


@dataclass(frozen=True)
class Angle:
    """The angle at `vertex` between the directions `start` and `end`, on an arc of this `radius`."""

    vertex: Point
    start: float
    end: float
    radius: float
    _: KW_ONLY
    label: str = ""
    shows: str = ""

    @property
    def value(self) -> float:
        return abs(self.end - self.start)


@dataclass(frozen=True)
class Note:
    """Text outside the view, with a leader from the point `at` in the direction `towards`."""

    text: Text
    at: Point
    towards: float = math.pi / 4


@dataclass(frozen=True)
class Label:
    """Short text inside the view, on the given side of the point `at` unless lines are in the way."""

    text: Text
    at: Point
    side: Literal["centre", "above", "below", "left", "right"] = "centre"


Item: TypeAlias = Stroke | Face | Length | Diameter | Angle | Note | Label


@dataclass(frozen=True, eq=False)
class View:
    """Items in the order in which they are drawn, with x to the right and y up.

    A view stands to the right of the one before it, with y = 0 on the same line. With `below` it starts
    a new row, with x = 0 under that of the first view. All views have one scale, except that a `detail`
    is enlarged or reduced to suit the others.
    """

    title: str
    items: Sequence[Item]
    _: KW_ONLY
    below: bool = False
    detail: bool = False


@dataclass(frozen=True, eq=False)
class Drawing:
    """`notes` are listed under the views."""

    views: Sequence[View]
    notes: Sequence[Text] = ()
