"""A data-sheet table of a model's values over the cases of a study."""

from collections.abc import Mapping, Sequence

from sizewright import Model
from sizewright.diagrams import Quantity, Table


def range_table(title: str, cases: Sequence[Model], labels: Mapping[str, str]) -> Table:
    """One row for each named input or output: its value, or its range if any of them differ between cases."""
    model = type(cases[0])
    units = {name: each.unit for name, each in (model.declared_inputs | model.declared_outputs).items()}
    values = {name: [getattr(case, name) for case in cases] for name in labels}
    rows: list[list[str | Quantity]]
    if not any(min(each) < max(each) for each in values.values()):
        rows = [[label, Quantity(values[name][0], units[name])] for name, label in labels.items()]
        return Table(title, ["Item", "Value"], rows)
    rows = [
        [label, Quantity(min(values[name]), units[name]), Quantity(max(values[name]), units[name])]
        for name, label in labels.items()
    ]
    return Table(title, ["Item", "From", "To"], rows)
