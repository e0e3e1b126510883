"""What goes on the paper besides the shapes. Lengths are millimetres of paper, with y up."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from sizewright.geometry.drawing import Item
from sizewright.geometry.flat import Points

TEXT_SIZE = 3.4
ARROW_LENGTH = 2.8


def direction(angle: float) -> Points:
    return np.array([math.cos(angle), math.sin(angle)])


def left_of(along: Points) -> Points:
    return np.array([-along[1], along[0]])


@lru_cache(maxsize=1024)
def text_width(text: str, size: float = TEXT_SIZE) -> float:
    """An estimate for a wide sans-serif face, since the reader's font is unknown."""
    narrow = sum(character in " .,:;'|!()ijltfrI/-" for character in text)
    wide = sum(character in "mwMWØ×±=+−%" or character.isupper() for character in text)
    return size * (0.62 * len(text) - 0.27 * narrow + 0.16 * wide)


@dataclass(frozen=True, eq=False)
class Words:
    """One line of text about its `centre`, turned by `angle`."""

    text: str
    centre: Points
    angle: float = 0.0
    size: float = TEXT_SIZE
    bold: bool = False

    def corners(self, margin: float = 0.0) -> Points:
        along = direction(self.angle)
        half = np.array([text_width(self.text, self.size), self.size]) / 2 + margin
        signs = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
        return self.centre + (signs * half) @ np.array([along, left_of(along)])

    def covers(self, points: Points, margin: float = 0.8) -> int:
        """How many of the points lie under the text."""
        along = direction(self.angle)
        local = np.abs((points - self.centre) @ np.array([along, left_of(along)]).T)
        half = np.array([text_width(self.text, self.size), self.size]) / 2 + margin
        return int((local <= half).all(axis=1).sum())


def arrow(tip: Points, along: Points) -> Points:
    """The corners of an arrowhead that points along a unit vector."""
    base, half = tip - ARROW_LENGTH * along, 0.16 * ARROW_LENGTH * left_of(along)
    return np.array([tip, base + half, base - half])


def dot(at: Points) -> Points:
    return at + 0.5 * np.array([direction(step * math.tau / 8) for step in range(8)])


@dataclass(eq=False)
class Callout:
    """A dimension, note or label as drawn: thin lines, filled heads and words.

    `anchor` is a point of its dimension line.
    """

    item: Item | None
    words: Words
    lines: list[Points] = field(default_factory=list)
    heads: list[Points] = field(default_factory=list)
    anchor: Points = field(default_factory=lambda: np.zeros(2))

    def outline(self) -> Points:
        return np.concatenate([self.words.corners(), *self.lines, *self.heads])

    @cached_property
    def ink(self) -> Points:
        """Points all over the callout, which later text keeps clear of."""
        corners = self.words.corners()
        return densely([corners[[0, 1, 2, 3, 0, 2]], *self.lines])


def densely(lines: Sequence[Points], step: float = 1.0) -> Points:
    """Evenly spaced points along the polylines."""
    if not lines:
        return np.empty((0, 2))
    # All are walked as one line, with the jumps between them left out.
    corners = np.concatenate(lines)
    run = np.concatenate([[0], np.cumsum(np.hypot(*(corners[1:] - corners[:-1]).T))])
    last = np.cumsum([len(line) for line in lines]) - 1
    starts, stops = run[np.concatenate([[0], last[:-1] + 1])], run[last]
    counts = np.minimum((stops - starts) / step, 5000).astype(int) + 2
    numbers = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    at = np.repeat(starts, counts) + numbers * np.repeat((stops - starts) / (counts - 1), counts)
    return np.array([np.interp(at, run, corners[:, 0]), np.interp(at, run, corners[:, 1])]).T
