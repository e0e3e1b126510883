"""Diagrams of a PTO drive: against the steering angle, and over one turn of the shaft."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from sizewright import Value
from sizewright.diagrams import Axis, Curve, Diagram
from sizewright_models.pto import turn

if TYPE_CHECKING:
    from sizewright_models.pto.drive import JointedDrive
    from sizewright_models.pto.pto_shaft import PtoShaft

_GUIDE_VALUE = 1 / 25
_STEER = Axis("Steering angle", "deg")
_TURN = Axis("Angle of the tractor's shaft", "deg")


def _level(label: str, x: Value, height: float) -> Curve:
    return Curve(label, [x[0], x[-1]], [height, height], "limit")


def _steering_range(cases: Sequence[PtoShaft]) -> Value:
    """The range of the cases; around a single angle, as far to either side and at least 30°."""
    steers = [case.steer for case in cases]
    if min(steers) < max(steers):
        return np.linspace(min(0, *steers), max(0, *steers), 181)
    return np.linspace(-1, 1, 181) * max(abs(steers[0]), np.radians(30))


def against_steering(cases: Sequence[PtoShaft]) -> list[Diagram]:
    """The curves keep the pitch and roll of the most uneven case, and the points are all the cases."""
    worst = max(cases, key=lambda case: case.nonuniformity)
    steer = _steering_range(cases)
    swept = worst._at_steer(steer)
    given_limit = worst.has("nonuniformity_limit")
    uneven = [
        Curve("Non-uniformity", steer, np.broadcast_to(swept.nonuniformity, steer.shape)),
        Curve("Cases", [case.steer for case in cases], [case.nonuniformity for case in cases], "points"),
        _level("Limit", steer, worst.nonuniformity_limit)
        if given_limit
        else _level("Guide value 1/25", steer, _GUIDE_VALUE),
    ]
    diagrams = [Diagram("Non-uniformity against steering", _STEER, Axis("Non-uniformity U"), uneven)]
    for index, moving in enumerate(swept._shafts()):
        shafts = [case._shafts()[index] for case in cases]
        which = ", second shaft" if index else ""
        steers = [case.steer for case in cases]
        angles = _joint_angles(moving, steer, shafts, steers)
        lengths = _lengths(moving, steer, shafts, steers)
        diagrams.append(
            Diagram(f"Joint angles against steering{which}", _STEER, Axis("Angle", "deg"), angles)
        )
        diagrams.append(Diagram(f"Telescoping{which}", _STEER, Axis("Cross to cross", "mm"), lengths))
    return diagrams


def _joint_angles(moving: PtoShaft, steer: Value, shafts: Sequence[PtoShaft], steers: Value) -> list[Curve]:
    steepest = [max(shaft.angle_front, shaft.angle_rear) for shaft in shafts]
    kinds = dict.fromkeys((moving.front_joint, moving.rear_joint))
    return [
        Curve("Front joint", steer, np.broadcast_to(moving.angle_front, steer.shape)),
        Curve("Rear joint", steer, np.broadcast_to(moving.angle_rear, steer.shape)),
        Curve("Cases, steeper joint", steers, steepest, "points"),
        *(
            _level(f"Limit, {kind.replace('_', '-')} joint", steer, moving._joint_limit(kind))
            for kind in kinds
        ),
    ]


def _lengths(moving: PtoShaft, steer: Value, shafts: Sequence[PtoShaft], steers: Value) -> list[Curve]:
    closed = shafts[0]._closed_length
    return [
        Curve("Shaft length", steer, np.broadcast_to(moving.shaft_length, steer.shape)),
        Curve("Cases", steers, [shaft.shaft_length for shaft in shafts], "points"),
        _level("Least overlap", steer, shafts[0]._longest(closed, closed - 2 * shafts[0].yoke_length)),
        _level("Tubes bottom", steer, closed),
    ]


def over_a_turn(cases: Sequence[JointedDrive]) -> list[Diagram]:
    """Torque and speed in the case with the highest torque, from where the implement runs fastest."""
    worst = max(cases, key=lambda case: case.torque_max)
    angle = np.linspace(0, 2 * np.pi, 721)
    ratio = turn.speed_ratio(worst.nonuniformity, angle)
    torque = turn.driving_torque(worst.nonuniformity, worst.speed, worst.torque, worst.driven_inertia, angle)
    torques = [
        Curve("At the tractor", angle, torque),
        Curve("Without the inertia", angle, worst.torque * ratio),
        _level("Working torque", angle, worst.torque),
    ]
    speeds = [Curve("Implement", angle, worst.speed * ratio), _level("Tractor", angle, worst.speed)]
    which = ", worst case" if len(cases) > 1 else ""
    return [
        Diagram(f"Torque over a turn{which}", _TURN, Axis("Torque", "N*m"), torques),
        Diagram(f"Speed over a turn{which}", _TURN, Axis("Speed", "rpm"), speeds),
    ]
