"""A variable or a given value that nothing reads. The user most likely believes that it counts."""

from collections.abc import Iterator

from sizewright.explain.caveats.comparison import Subject
from sizewright.explain.edits import edit, removal, written
from sizewright.model import Model
from sizewright.results.findings import Caveat
from sizewright.study.source import VALUE_TABLES
from sizewright.study.study import Study

_NOTHING = "no model and no formula reads"


def caveats(subject: Subject) -> Iterator[Caveat]:
    study = subject.study
    tables = {table: study.source.first.table(table) for table in VALUE_TABLES}
    arbitrary = study.problem.arbitrary if subject.solved else []
    for name in arbitrary:
        yield _arbitrary(subject, name)
    for name in (*study.unread, *_unread_inputs(study)):
        if name not in arbitrary:
            text = f"{name} is set, but {_NOTHING} it, so it has no effect on the answer."
            yield Caveat(
                [name],
                text,
                [removal(table, name, entries[name]) for table, entries in tables.items() if name in entries],
            )


def _arbitrary(subject: Subject, name: str) -> Caveat:
    study, known = subject.study, subject.study.problem.names[name]
    entry = study.source.table("vary")[name]
    value = subject.designs[0].values[name] if subject.designs else None
    figure = "its value" if value is None else f"its value of {subject.shown.names[name].text(value)}"
    cause = _NOTHING if name in study.unread else "no objective, requirement or rule depends on"
    text = f"{name} varies, but {cause} it. It was not optimised, and {figure} is arbitrary."
    edits = [removal("vary", name, entry)]
    if name not in study.unread and value is not None:
        if "catalog" in entry:
            edits = [edit("vary", name, {**entry, "row": value})]
        else:
            edits.append(edit("given", name, value if known.words else written(value, known.unit)))
    return Caveat([name], text, edits)


def _unread_inputs(study: Study) -> list[str]:
    """Inputs that a model declares and never uses. One that it may draw or list is not among them."""
    problem = study.problem
    computed = [each.node for each in problem.names.values() if each.role in ("define", "output")]
    read = set().union(*(node.leaves for node in (*computed, *problem.deciding)))
    found, given = [], study.source.table("given")
    for part in study.parts if not study.source.document.get("waive") else ():
        if part.model and all(
            getattr(part.model, hook) is getattr(Model, hook)
            for hook in ("geometry", "data_sheet", "diagrams")
        ):
            names = (part.prefix + name for name in part.model.declared_inputs)
            found += [name for name in names if name in given and name in problem.given and name not in read]
    return found
