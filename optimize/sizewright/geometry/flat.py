"""Edges and closed profiles in a plane."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Point: TypeAlias = tuple[float, float]
Points: TypeAlias = NDArray[np.float64]

_ARC_STEP = math.radians(1)


def _moved(points: ArrayLike, x: float, y: float, turn: float) -> Points:
    cos, sin = math.cos(turn), math.sin(turn)
    return np.asarray(points, dtype=float) @ np.array([[cos, sin], [-sin, cos]]) + (x, y)


@dataclass(frozen=True, eq=False)
class _ThroughPoints:
    points: ArrayLike

    def sampled(self) -> Points:
        """Points along the edge from its start to its end, one a row."""
        return np.asarray(self.points, dtype=float).reshape(-1, 2)

    def moved(self, x: float = 0.0, y: float = 0.0, turn: float = 0.0) -> Self:
        """Turned about the origin, then shifted."""
        return replace(self, points=_moved(self.sampled(), x, y, turn))

    def mirrored(self) -> Self:
        """Mirrored in the x axis."""
        return replace(self, points=self.sampled() * (1, -1))

    def reversed(self) -> Self:
        """The same edge from its end to its start."""
        return replace(self, points=self.sampled()[::-1])


class Polyline(_ThroughPoints):
    """Straight lines through `points` (n by 2). In a profile, a single point is a corner."""


class Spline(_ThroughPoints):
    """A smooth curve through `points` (n by 2), such as a tooth flank. It has no corners."""


@dataclass(frozen=True)
class Arc:
    """An arc from the angle `start` to `end`: anticlockwise if `end` is the larger. By default, a circle."""

    radius: float
    start: float = 0.0
    end: float = math.tau
    centre: Point = (0.0, 0.0)

    @property
    def is_circle(self) -> bool:
        return abs(self.end - self.start) >= math.tau - 1e-9

    def at(self, angle: ArrayLike) -> Points:
        """The point of the circle at each angle."""
        points = np.empty((*np.shape(angle), 2))
        points[..., 0], points[..., 1] = np.cos(angle), np.sin(angle)
        return self.radius * points + self.centre

    def sampled(self) -> Points:
        steps = max(2, math.ceil(abs(self.end - self.start) / _ARC_STEP))
        return self.at(self.start + (self.end - self.start) / steps * np.arange(steps + 1))

    def moved(self, x: float = 0.0, y: float = 0.0, turn: float = 0.0) -> Arc:
        centre_x, centre_y = _moved(self.centre, x, y, turn)
        return Arc(self.radius, self.start + turn, self.end + turn, (centre_x, centre_y))

    def mirrored(self) -> Arc:
        return Arc(self.radius, -self.start, -self.end, (self.centre[0], -self.centre[1]))

    def reversed(self) -> Arc:
        return replace(self, start=self.end, end=self.start)


Edge: TypeAlias = Polyline | Spline | Arc


@dataclass(frozen=True, eq=False)
class Profile:
    """A closed outline with holes. Its `edges` follow each other, in either direction of travel.

    Wherever an edge ends short of the next, the last and the first included, a straight line joins them.
    """

    edges: Sequence[Edge]
    holes: Sequence[Profile] = ()

    def sampled(self) -> Points:
        """Points along the outline."""
        return np.concatenate([edge.sampled() for edge in self.edges])

    def moved(self, x: float = 0.0, y: float = 0.0, turn: float = 0.0) -> Profile:
        """Turned about the origin, then shifted."""
        holes = [hole.moved(x, y, turn) for hole in self.holes]
        return Profile([edge.moved(x, y, turn) for edge in self.edges], holes)

    def mirrored(self) -> Profile:
        """Mirrored in the x axis."""
        return Profile([edge.mirrored() for edge in self.edges], [hole.mirrored() for hole in self.holes])


Shape: TypeAlias = Edge | Profile
_Shape = TypeVar("_Shape", bound=Shape)


def circle(diameter: float, centre: Point = (0.0, 0.0), holes: Sequence[Profile] = ()) -> Profile:
    return Profile([Arc(diameter / 2, centre=centre)], holes)


def polygon(points: ArrayLike, holes: Sequence[Profile] = ()) -> Profile:
    return Profile([Polyline(points)], holes)


def rectangle(corner: Point, opposite: Point, holes: Sequence[Profile] = ()) -> Profile:
    return polygon([corner, (opposite[0], corner[1]), opposite, (corner[0], opposite[1])], holes)


def around(shapes: Sequence[_Shape], count: int) -> list[_Shape]:
    """The shapes repeated `count` times anticlockwise about the origin: one tooth becomes a wheel."""
    turns = np.arange(int(count)) * math.tau / count
    return [shape.moved(turn=turn) for turn in turns for shape in shapes]  # type: ignore[misc]
