"""A model of your own: a flat steel bar, clamped at one end and loaded at the other."""

from sizewright import Input, Model, at_most, output, rule


class Bracket(Model):
    """A cantilever of rectangular section, by simple beam theory."""

    load = Input("N", "force at the free end", above=0)
    length = Input("mm", "from the wall to the force", above=0)
    width = Input("mm", "of the section, across the force", above=0)
    height = Input("mm", "of the section, along the force", above=0)
    allowable_stress = Input("MPa", "in bending", default="160 MPa")
    modulus = Input("GPa", "of elasticity", default="210 GPa")
    density = Input("kg/m^3", "of the material", default="7850 kg/m^3")

    @output("kg")
    def mass(self):
        """Of the bar."""
        return self.density * self.length * self.width * self.height

    @output("mm")
    def deflection(self):
        """At the free end."""
        return 4 * self.load * self.length**3 / (self.modulus * self.width * self.height**3)

    @rule("MPa")
    def strength(self):
        """The bending stress at the wall is allowable."""
        return at_most(6 * self.load * self.length / (self.width * self.height**2), self.allowable_stress)
