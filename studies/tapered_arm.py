"""A plain function as a model. It stands for any simulation: SI floats in by keyword, a dict out."""

import math

MODULUS = 210e9
DENSITY = 7850.0
SLICES = 5_000


def simulate(load, length, width, root_height, tip_height):
    """A cantilever whose height tapers evenly, summed slice by slice from the tip to the wall."""
    step = length / SLICES
    deflection = stress = 0.0
    for index in range(SLICES):
        arm = (index + 0.5) * step
        height = tip_height + (root_height - tip_height) * arm / length
        deflection += 12 * load * arm**2 / (MODULUS * width * math.pow(height, 3)) * step
        stress = max(stress, 6 * load * arm / (width * height**2))
    mass = DENSITY * length * width * (root_height + tip_height) / 2
    return {"mass": mass, "deflection": deflection, "stress": stress}
