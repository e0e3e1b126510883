"""Two cardan joints in a row, with their angles given."""

from sizewright import Condition, Input, Value, at_most, maths, output, rule
from sizewright_models.pto.drive import JointedDrive


class CardanPair(JointedDrive):
    """Two cardan joints at given angles: speed and torque over a turn.

    The parts are rigid and frictionless, and the tractor's shaft turns evenly. After Reichel, "Über
    die Anordnung der Gelenkwelle zwischen Schlepper und Landmaschine".
    """

    example = """
[given]
angle_front = "25 deg"
twist = "10 deg"
speed = "540 rpm"
torque = "120 N*m"
driven_inertia = "0.3 kg*m^2"

[vary]
angle_rear = { min = "5 deg", max = "35 deg" }

[objectives]
nonuniformity = "min"
"""

    angle_front = Input("deg", "bend of the joint at the tractor", at_least=0, below="90 deg")
    angle_rear = Input("deg", "bend of the joint at the implement", at_least=0, below="90 deg")
    twist = Input("deg", "angle between the planes of the two bends, less that of the inner yokes", default=0)

    @output()
    def nonuniformity(self) -> Value:
        """Highest less lowest speed of the implement, over the mean speed."""
        front, rear = maths.cos(self.angle_front), maths.cos(self.angle_rear)
        sine, cosine = maths.sin(self.twist), maths.cos(self.twist)
        c1 = sine * cosine * front * maths.sin(self.angle_rear) ** 2
        c2 = sine**2 + (cosine * rear) ** 2
        c3 = front**2 * (cosine**2 + (sine * rear) ** 2)
        return maths.hypot(c2 - c3, 2 * c1) / (front * rear)

    @rule("deg")
    def front_joint_angle(self) -> Condition:
        """The front joint is not bent further than it may run."""
        return at_most(self.angle_front, self.plain_joint_limit)

    @rule("deg")
    def rear_joint_angle(self) -> Condition:
        """The rear joint is not bent further than it may run."""
        return at_most(self.angle_rear, self.plain_joint_limit)
