"""A mower drive over one turn of its crank."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from sizewright import Value
from sizewright.diagrams import Axis, Curve, Diagram

if TYPE_CHECKING:
    from sizewright_models.mower.crank import MowerCrank

_TURN = Axis("Crank angle from the outer dead centre", "deg")


def over_a_turn(mower: MowerCrank) -> list[Diagram]:
    if not np.isfinite(mower.torque_mean):
        return []
    now = mower.over_a_turn()
    angle = now.angle - now.angle[0]

    def level(label: str, height: Value) -> Curve:
        return Curve(label, [angle[0], angle[-1]], [height, height], "limit")

    forces = [
        Curve("Inertia of the knife", angle, -mower.knife_mass * now.acceleration),
        Curve("At the knife head", angle, -now.head_force(mower.reciprocating_mass - mower.knife_mass)),
        Curve("In the rod", angle, -now.rod_force),
    ]
    torques = [Curve("Without flywheel", angle, now.torque), level("Mean", mower.torque_mean)]
    speeds = [
        Curve("Knife", angle, np.abs(now.velocity)),
        level("Mean", mower.knife_speed_mean),
        level("Ground speed", mower.ground_speed),
    ]
    shaking = [
        Curve("With the counterweight", angle, mower._shaken_mass * now.shaking(mower.balance)),
        Curve("With only the turning mass balanced", angle, mower._shaken_mass * now.shaking(0.0)),
    ]
    # From the force on the rod in the frame of its line of motion, to that on the pin as it is seen.
    out, across = now.pin_force(mower.rotating_mass)
    on_pin = -(out - 1j * mower._sense * across) * np.exp(-1j * mower._tilt)
    pin = [
        Curve("On the pin", np.append(on_pin.real, on_pin.real[0]), np.append(on_pin.imag, on_pin.imag[0]))
    ]
    return [
        Diagram("Knife force", _TURN, Axis("Force, tension positive", "N"), forces),
        Diagram("Torque at the crank", _TURN, Axis("Torque", "N*m"), torques),
        Diagram("Knife speed", _TURN, Axis("Speed", "m/s"), speeds),
        Diagram("Shaking force", _TURN, Axis("Free force on the frame", "N"), shaking),
        Diagram("Force on the crank pin", Axis("Outward", "N"), Axis("Upward", "N"), pin, to_scale=True),
    ]
