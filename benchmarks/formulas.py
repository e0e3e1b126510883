"""The problems of `problems/` in hand-written NumPy, for the peers and as a yardstick for the evaluator.

Each takes the variables in the order of its study, and returns its costs and its relative shortfalls,
which must not be above zero.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy import pi, sqrt

Rating: TypeAlias = tuple[list[Any], list[Any]]


def speed_reducer(b: Any, m: Any, z: Any, l1: Any, l2: Any, d1: Any, d2: Any) -> Rating:
    pitch, square1, square2 = m * z, d1**2, d2**2
    cube1, cube2, bending = square1 * d1, square2 * d2, b * m * pitch
    weight = 0.7854 * b * m**2 * (3.3333 * z**2 + 14.9334 * z - 43.0934) - 1.508 * b * (square1 + square2)
    weight += 7.477 * (cube1 + cube2) + 0.7854 * (l1 * square1 + l2 * square2)
    return [weight], [
        1 - bending / 27,
        1 - bending * z / 397.5,
        1 - pitch * square1**2 / (1.93 * l1**2 * l1),
        1 - pitch * square2**2 / (1.93 * l2**2 * l2),
        pitch / 40 - 1,
        1 - b / m / 5,
        b / m / 12 - 1,
        sqrt((745 * l1 / pitch) ** 2 + 16.91e6) / (110 * cube1) - 1,
        sqrt((745 * l2 / pitch) ** 2 + 157.5e6) / (85 * cube2) - 1,
        1 - l1 / (1.5 * d1 + 1.9),
        1 - l2 / (1.1 * d2 + 1.9),
    ]


def tension_spring(wire: Any, coil: Any, turns: Any) -> Rating:
    square, coil_square = wire**2, coil**2
    stress = (4 * coil_square - wire * coil) / (12566 * (coil * square * wire - square**2))
    return [(turns + 2) * coil * square], [
        1 - coil_square * coil * turns / (71785 * square**2),
        stress + 1 / (5108 * square) - 1,
        coil_square * turns / (140.45 * wire) - 1,
        (wire + coil) / 1.5 - 1,
    ]


def stock_wire_spring(turns: Any, coil: Any, wire: Any) -> Rating:
    index, square = coil / wire, wire**2
    curvature = (4 * index - 1) / (4 * index - 4) + 0.615 / index
    rate = 11.5e6 * square**2 / (8 * turns * coil**2 * coil)
    return [pi**2 * coil * square * (turns + 2) / 4], [
        8000 * curvature * coil / (pi * square * wire) / 189000 - 1,
        (1000 / rate + 1.05 * (turns + 2) * wire) / 14 - 1,
        1 - index / 3,
        300 / rate / 6 - 1,
        1 - 700 / rate / 1.25,
    ]


def pressure_vessel(shell: Any, head: Any, radius: Any, length: Any) -> Rating:
    cost = 0.6224 * shell * radius * length + 1.7781 * head * radius**2
    cost += 3.1661 * shell**2 * length + 19.84 * shell**2 * radius
    return [cost], [
        1 - shell / (0.0193 * radius),
        1 - head / (0.00954 * radius),
        1 - (pi * radius**2 * length + 4 * pi * radius**2 * radius / 3) / 1296000,
    ]


def _weld(h: Any, length: Any, t: Any, b: Any, seams: float) -> tuple[Any, list[Any]]:
    """The cost and the limits that both welded beams share."""
    arm = sqrt(length**2 + (h + t) ** 2) / 2
    polar = seams * sqrt(2) * h * length * (length**2 / 12 + (h + t) ** 2 / 4)
    direct, twist = 6000 / (sqrt(2) * h * length), 6000 * (14 + length / 2) * arm / polar
    shear = sqrt(direct**2 + direct * twist * length / arm + twist**2)
    cost = 1.10471 * h**2 * length + 0.04811 * t * b * (14 + length)
    return cost, [shear / 13600 - 1, 6 * 6000 * 14 / (b * t**2) / 30000 - 1, h / b - 1]


def welded_beam(h: Any, length: Any, t: Any, b: Any) -> Rating:
    cost, shortfalls = _weld(h, length, t, b, 2)
    buckling = 4.013 * 30e6 / (6 * 14**2) * t * b**2 * b * (1 - t / 28 * sqrt(30 / 48))
    return [cost], [*shortfalls, 2.1952 / (t**2 * t * b) / 0.25 - 1, 1 - buckling / 6000]


def step_cone_pulley(d1: Any, d2: Any, d3: Any, d4: Any, width: Any) -> Rating:
    area, belts, shortfalls = 0.0, [], []
    for diameter, speed in zip((d1, d2, d3, d4), (750, 450, 250, 150), strict=True):
        ratio = speed / 350
        area = area + diameter**2 * (1 + ratio**2)
        belts.append(pi * diameter / 2 * (1 + ratio) + (ratio - 1) ** 2 * diameter**2 / 12 + 6)
        grip = np.exp(0.35 * (pi - 2 * np.arcsin((ratio - 1) * diameter / 6)))
        power = 14000 * width * (1 - 1 / grip) * pi * diameter * speed / 60
        shortfalls += [1 - grip / 2, 1 - power / 559.27485]
    shortfalls += [abs(belt / belts[0] - 1) - 1e-6 for belt in belts[1:]]
    return [7200 * width * pi / 4 * area], shortfalls


def gear_train(z1: Any, z2: Any, z3: Any, z4: Any) -> Rating:
    return [(1 / 6.931 - z1 * z2 / (z3 * z4)) ** 2], []


def ravigneaux(n1: Any, n2: Any, n3: Any, n4: Any, n5: Any, n6: Any, p: Any, m1: Any, m3: Any) -> Rating:
    second = n6 * (n1 * n3 + n2 * n4) / (n1 * n3 * (n6 - n4))
    error = np.maximum(np.maximum(abs(n6 / n4 - 3.11), abs(second - 1.84)), abs(3.11 - n2 * n6 / (n1 * n3)))
    a, b, s = n6 - n3, n4 + n5, np.sin(pi / p)
    beta = np.arccos((a**2 + b**2 - (n3 + n5) ** 2) / (2 * a * b))
    return [error], [
        m3 * (n6 + 2.5) / 220 - 1,
        m1 * (n1 + 2 * n2 + 2) / 220 - 1,
        m3 * (n4 + 2 * n5 + 2) / 220 - 1,
        abs(m1 * (n1 + n2) - m3 * a) / (m1 + m3) - 1,
        1 - (n1 + n2) * s / (n2 + 2.5),
        1 - a * s / (n3 + 2.5),
        1 - b * s / (n5 + 2.5),
        1 - (a**2 + b**2 - 2 * a * b * np.cos(2 * pi / p - beta)) / (n3 + n5 + 2.5) ** 2,
        1 - n6 / (2 * n3 + n4 + 5),
        1 - n6 / (n4 + 2 * n5 + 5),
        (n6 - n4) % p,
    ]


def front_welded_beam(h: Any, length: Any, t: Any, b: Any) -> Rating:
    cost, shortfalls = _weld(h, length, t, b, 1)
    buckling = 64746.022 * (1 - 0.0282346 * t) * t * b**2 * b
    return [cost, 2.1952 / (b * t**2 * t)], [*shortfalls, 1 - buckling / 6000]


def front_truss(x1: Any, x2: Any, y: Any) -> Rating:
    long, short = sqrt(16 + y**2), sqrt(1 + y**2)
    stress = np.maximum(20 * long / (y * x1), 80 * short / (y * x2))
    return [x1 * long + x2 * short, stress], [stress / 1e5 - 1]


def front_disc_brake(inner: Any, outer: Any, force: Any, faces: Any) -> Rating:
    squares, cubes = outer**2 - inner**2, outer**2 * outer - inner**2 * inner
    return [4.9e-5 * squares * (faces - 1), 9.82e6 * squares / (force * faces * cubes)], [
        1 - (outer - inner) / 20,
        force / (3.14 * squares) / 0.4 - 1,
        2.22e-3 * force * cubes / squares**2 - 1,
        1 - 2.66e-2 * force * faces * cubes / squares / 900,
    ]


def front_gear_train(z1: Any, z2: Any, z3: Any, z4: Any) -> Rating:
    error = abs(6.931 - z3 * z4 / (z1 * z2))
    return [error, np.maximum(np.maximum(z1, z2), np.maximum(z3, z4))], [error / 3.4655 - 1]


def front_osy(x1: Any, x2: Any, x3: Any, x4: Any, x5: Any, x6: Any) -> Rating:
    first = -(25 * (x1 - 2) ** 2 + (x2 - 2) ** 2 + (x3 - 1) ** 2 + (x4 - 4) ** 2 + (x5 - 1) ** 2)
    return [first, x1**2 + x2**2 + x3**2 + x4**2 + x5**2 + x6**2], [
        1 - (x1 + x2) / 2,
        (x1 + x2) / 6 - 1,
        (x2 - x1) / 2 - 1,
        (x1 - 3 * x2) / 2 - 1,
        ((x3 - 3) ** 2 + x4) / 4 - 1,
        1 - ((x5 - 3) ** 2 + x6) / 4,
    ]


def front_tnk(x1: Any, x2: Any) -> Rating:
    return [x1, x2], [
        1 - (x1**2 + x2**2 - 0.1 * np.cos(16 * np.arctan(x1 / x2))),
        ((x1 - 0.5) ** 2 + (x2 - 0.5) ** 2) / 0.5 - 1,
    ]
