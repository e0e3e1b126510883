"""Speed and torque over one turn, behind any chain of cardan joints.

However the joints lie, the speed ratio has one shape, which the non-uniformity U fixes alone:

    i = 1 / (m − h cos 2φ) = m + h cos ψ,     h = U/2,     m = √(1 + h²)

Here φ is the angle of the driving shaft and ψ twice that of the driven shaft, both counted from
where the driven shaft runs fastest.
"""

import numpy as np

from sizewright import Value, maths


def _mean_and_swing(nonuniformity: Value) -> tuple[Value, Value]:
    return maths.hypot(1, nonuniformity / 2), nonuniformity / 2


def single_joint_nonuniformity(angle: Value) -> Value:
    """U = 1/cos α − cos α behind one plain joint (Reichel's eq. 2)."""
    return maths.sin(angle) * abs(maths.tan(angle))


def speed_ratio(nonuniformity: Value, angle: Value) -> Value:
    """Driven speed over driving speed at the angle φ (eq. 5)."""
    mean, swing = _mean_and_swing(nonuniformity)
    return 1 / (mean - swing * maths.cos(2 * angle))


def highest_speed_ratio(nonuniformity: Value) -> Value:
    """The lowest ratio is the reciprocal of this."""
    mean, swing = _mean_and_swing(nonuniformity)
    return mean + swing


def highest_acceleration(nonuniformity: Value, speed: Value) -> Value:
    """The peak of ε = −2 ω² h i sin ψ (eq. 8), which lies where 2h cos²ψ + m cos ψ = h."""
    mean, swing = _mean_and_swing(nonuniformity)
    cosine = 2 * swing / (mean + maths.sqrt(mean**2 + 8 * swing**2))
    return 2 * speed**2 * swing * (mean + swing * cosine) * maths.sqrt(1 - cosine**2)


def driving_torque(nonuniformity: Value, speed: Value, torque: Value, inertia: Value, angle: Value) -> Value:
    """(M + Θ ε) i at the angle φ: the joints pass on the power of the load and of the inertia."""
    ratio = speed_ratio(nonuniformity, angle)
    acceleration = -(speed**2) * nonuniformity * maths.sin(2 * angle) * ratio**2
    return (torque + inertia * acceleration) * ratio


@maths.numeric()
def highest_torque(nonuniformity: Value, speed: Value, torque: Value, inertia: Value) -> Value:
    """The peak of `driving_torque`. A load that resists the motion gives a single hill."""
    curve = _TorqueCurve(nonuniformity, torque, 2 * inertia * speed**2)
    return curve.climb(*curve.toward_peak(*curve.inertia_peak()))


@maths.numeric()
def lowest_torque(nonuniformity: Value, speed: Value, torque: Value, inertia: Value) -> Value:
    """The trough of `driving_torque`.

    A large U can give two troughs: one where the inertia pushes hardest, one near the lowest speed.
    """
    mirrored = _TorqueCurve(nonuniformity, -torque, 2 * inertia * speed**2)
    return -np.maximum(mirrored.climb(*mirrored.inertia_peak()), mirrored.climb(-1.0, 0.0))


class _TorqueCurve:
    """The driving torque as M i + K h i² sin ψ with K = 2 Θ ω², a low trigonometric polynomial in ψ.

    A position is the pair (cos ψ, sin ψ), which spares the search every trigonometric function.
    """

    def __init__(self, nonuniformity: Value, load: Value, inertia: Value) -> None:
        self.mean, self.swing = _mean_and_swing(nonuniformity)
        self.load, self.inertia = load, inertia

    def inertia_peak(self) -> tuple[Value, Value]:
        """Where the torque would peak without the load: 3h cos²ψ + m cos ψ = 2h."""
        cosine = 4 * self.swing / (self.mean + np.sqrt(self.mean**2 + 24 * self.swing**2))
        return cosine, np.sqrt(1 - cosine**2)

    def toward_peak(self, cosine: Value, sine: Value) -> tuple[Value, Value]:
        """One fixed-point step on tan ψ = K i² / (M + 2 K h i sin ψ), which holds at the peak."""
        ratio = self.mean + self.swing * cosine
        pull = self.inertia * ratio
        return _normalised(self.load + 2 * self.swing * sine * pull + _TINY, pull * ratio)

    def climb(self, cosine: Value, sine: Value) -> Value:
        """The height of the hill that a position is on, by Newton steps that always lead upward."""
        for _ in range(60):
            ratio, fall = self.mean + self.swing * cosine, self.swing * sine
            slope = self.inertia * ratio * (ratio * cosine - 2 * fall * sine) - self.load * sine
            bend = self.inertia * sine * (ratio * (ratio + 6 * self.swing * cosine) - 2 * fall**2)
            step = slope / np.maximum(bend + self.load * cosine, 3 * np.abs(slope) + _TINY)
            cosine, sine = _normalised(cosine - step * sine, sine + step * cosine)
            # The next step would be this one squared, and the height's error is that squared again.
            if not np.any(np.abs(step) > 1e-4):
                break
        ratio = self.mean + self.swing * cosine
        return ratio * (self.load + self.inertia * self.swing * sine * ratio)


# Keeps 0/0 out of a shaft that has neither load nor inertia.
_TINY = 1e-100


def _normalised(cosine: Value, sine: Value) -> tuple[Value, Value]:
    length = np.sqrt(cosine**2 + sine**2)
    return cosine / length, sine / length
