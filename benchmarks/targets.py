"""The known answers of the problems in `problems/`."""

from pathlib import Path
from typing import Any, NamedTuple

import moocore
import numpy as np

FOLDER = Path(__file__).parent / "problems"

OPTIMA = {
    "speed_reducer": 2994.4245,
    "tension_spring": 0.01266523,
    "stock_wire_spring": 2.658559,
    "pressure_vessel": 6059.7143,
    "welded_beam": 1.724852,
    "step_cone_pulley": 16.090273,
    "gear_train": 2.700857e-12,
    "ravigneaux": 0.52325,
}


class Front(NamedTuple):
    ideal: Any
    nadir: Any
    hypervolume: float = 1.0

    def share(self, costs: Any) -> float:
        """The hypervolume of costs (objectives, designs), scaled to this front, as a share of its own."""
        if not np.size(costs):
            return 0.0
        points = (np.transpose(costs) - self.ideal) / np.subtract(self.nadir, self.ideal)
        return moocore.hypervolume(points, ref=[1.1] * len(self.ideal)) / self.hypervolume


FRONTS = {
    "front_welded_beam": Front((2.380956, 0.00043904), (36.42088, 0.01575916), 1.1417),
    "front_truss": Front((0.004, 8432.74), (0.051387, 100000), 1.0659),
    "front_disc_brake": Front((1.274, 1.139072), (5.306696, 3.070947), 1.0131),
    "front_gear_train": Front((7.894737e-5, 23), (3.257389, 49), 1.0142),
    "front_osy": Front((-274, 4), (-42, 76), 0.9685),
    "front_tnk": Front((0.042441, 0.042441), (1.038064, 1.038064), 0.5187),
}


def study_file(name: str) -> Path:
    return FOLDER / f"{name}.toml"
