"""A profile as an unbroken chain of edges, which is what every writer needs."""

import numpy as np

from sizewright.geometry.flat import Arc, Edge, Points, Polyline, Profile, Shape

SAME_POINT = 1e-9
"""Points closer than this, in metres, are one."""


def distinct(points: Points) -> Points:
    """The points without those that repeat the one before."""
    steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    return points[np.concatenate([[True], steps > SAME_POINT])]


def ends(edge: Edge) -> Points:
    return edge.at([edge.start, edge.end]) if isinstance(edge, Arc) else edge.sampled()[[0, -1]]


def _has_length(edge: Edge) -> bool:
    if isinstance(edge, Arc):
        return abs(edge.radius * (edge.end - edge.start)) > SAME_POINT
    return len(distinct(edge.sampled())) > 1


def chain(profile: Profile) -> list[Edge]:
    """The outline's edges, with a straight line in every gap and without edges of no length."""
    limits = [ends(edge) for edge in profile.edges]
    edges: list[Edge] = []
    for edge, own, following in zip(profile.edges, limits, [*limits[1:], limits[0]], strict=True):
        edges += [edge, Polyline([own[1], following[0]])]
    return [edge for edge in edges if _has_length(edge)]


def chains(shape: Shape) -> list[list[Edge]]:
    """The outline of a profile and then that of each hole, or a lone edge by itself."""
    if isinstance(shape, Profile):
        return [chain(shape), *(each for hole in shape.holes for each in chains(hole))]
    return [[shape]] if _has_length(shape) else []


def beziers(points: Points) -> Points:
    """The cubic spline through the points, as the four control points of each span (n by 4 by 2).

    Its parameter is the chord length, and the first two spans share one cubic, as do the last two.
    Drawings, DXF and STEP all take the curve from here, so that they agree.
    """
    points = distinct(points)
    chords = np.linalg.norm(np.diff(points, axis=0), axis=1)
    slopes = _slopes(np.diff(points, axis=0) / chords[:, None], chords)
    reach = chords[:, None] / 3
    controls = [points[:-1], points[:-1] + reach * slopes[:-1], points[1:] - reach * slopes[1:], points[1:]]
    return np.stack(controls, axis=1)


def _slopes(secants: Points, chords: Points) -> Points:
    count = len(chords) + 1
    if count == 2:
        return np.repeat(secants, 2, axis=0)
    matrix, right = np.zeros((count, count)), np.zeros((count, 2))
    inner, before, after = np.arange(1, count - 1), chords[:-1], chords[1:]
    matrix[inner, inner - 1], matrix[inner, inner], matrix[inner, inner + 1] = (
        after,
        2 * (before + after),
        before,
    )
    right[inner] = 3 * (after[:, None] * secants[:-1] + before[:, None] * secants[1:])
    for end, next_in in ((0, 1), (-1, -2)):
        if count == 3:  # three points make a parabola
            matrix[end, [end, next_in]], right[end] = 1, 2 * secants[end]
            continue
        near, far = chords[end], chords[next_in]
        matrix[end, [end, next_in]] = far, near + far
        right[end] = ((3 * near + 2 * far) * far * secants[end] + near**2 * secants[next_in]) / (near + far)
    return np.linalg.solve(matrix, right).astype(np.float64)


def spline_knots(spans: Points) -> Points:
    """The parameter at the ends of the spans that `beziers` returns."""
    return np.concatenate([[0.0], np.cumsum(np.linalg.norm(spans[:, 3] - spans[:, 0], axis=1))])


def spline_poles(spans: Points) -> Points:
    """The control points of the same curve as one B-spline, whose inner knots are simple."""
    chords = np.diff(spline_knots(spans))
    stretch = np.concatenate([[0.0], chords[:-1] / chords[1:]])[:, None]
    inner = spans[:, 1] + stretch * (spans[:, 1] - spans[:, 2])
    return np.concatenate([spans[:1, 0], inner, spans[-1, 2:]])
