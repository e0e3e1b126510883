"""The choice of tooth counts for a planetary set without profile shift."""

from collections.abc import Sequence
from typing import Self

from sizewright import Condition, Input, Value, at_least, output, rule
from sizewright.diagrams import Diagram, Table
from sizewright_models.planetary.tooth_counts import ToothCounts
from sizewright_models.planetary.unsized import UnsizedSet


class PlanetaryTeeth(UnsizedSet, ToothCounts):
    """Tooth counts of a simple planetary set: its six ratios and the conditions for fitting the planets.

    Spur gears of 20° without profile shift. After K. Queitsch, "Grundlagen der Umlaufrädergetriebe und
    ihre Anwendung in der modernen Landtechnik (II)", eqs. 67 to 71.
    """

    example = """
[given]
wanted_ratio = 4.87

[vary]
sun_teeth = { min = 17, max = 60 }
planet_teeth = { min = 17, max = 60 }
planets = { min = 3, max = 5 }

[define]
ratio_error = "abs(ratio / wanted_ratio - 1)"

[objectives]
ratio_error = "min"
"""

    least_teeth = Input("", "fewest teeth that are cut without undercut", default=17, count=True, at_least=5)

    @output("mm")
    def centre_distance(self) -> Value:
        """Distance from the axis to each planet's axis."""
        return self.module * (self.sun_teeth + self.planet_teeth) / 2

    @output("mm")
    def ring_diameter(self) -> Value:
        """Reference diameter of the ring."""
        return self.module * self.ring_teeth

    @rule()
    def undercut(self) -> Condition:
        """Sun and planets have enough teeth to be cut without undercut."""
        return at_least(self.sun_teeth, self.least_teeth) & at_least(self.planet_teeth, self.least_teeth)

    def _toothing(self) -> dict[str, Value]:
        return {"sun_teeth": self.sun_teeth, "planet_teeth": self.planet_teeth, "planets": self.planets}

    def diagrams(self, cases: Sequence[Self]) -> list[Diagram]:
        from sizewright_models.planetary import diagrams

        return [diagrams.ratio_lever(self)]

    def data_sheet(self, cases: Sequence[Self]) -> list[Table]:
        from sizewright_models.planetary import sheet

        return [sheet.ratios(self), *self._gear_tables()]
