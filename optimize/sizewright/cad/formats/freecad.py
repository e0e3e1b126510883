"""Parameters as a FreeCAD macro that fills a spreadsheet, and updates it when it is run again."""

from importlib import resources
from string import Template

from sizewright.cad.formats import Files
from sizewright.cad.parameters import Parameter, parameters
from sizewright.cad.spec import Spec
from sizewright.cad.text import in_cell


def write(spec: Spec) -> Files:
    rows = [(each.name, _formula(each), in_cell(each.comment)) for each in parameters(spec)]
    name = f"{spec.stem}_parameters"
    template = Template(resources.files(__package__).joinpath("freecad.FCMacro").read_text("utf-8"))
    # `ascii` makes a Python literal, so no text of the user's can become code.
    macro = template.substitute(
        sheet=ascii(name),
        title=ascii(in_cell(spec.title)),
        origin=ascii(spec.origin),
        rows="".join(f"    {row!a},\n" for row in rows),
    )
    return {f"{name}.FCMacro": macro}


def _formula(parameter: Parameter) -> str:
    """FreeCAD keeps a whole number in 32 bits, and silently wraps a larger one."""
    if not parameter.unit and abs(parameter.value) >= 2**31:
        return f"={parameter.number} mm / 1 mm"
    return f"={parameter.quantity}"
