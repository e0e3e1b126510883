"""Catch inputs that are missing, and names that are set but reach nothing, as a misspelt one does."""

from sizewright.errors import InputError, nearest, suggest
from sizewright.study.network import Network
from sizewright.study.parts import Part


def check_inputs(network: Network) -> None:
    entries = network.entries
    explained = _check_unused(network)
    for part in network.parts:
        for name in part.required:
            if part.prefix + name not in entries.keys and part.prefix + name not in explained:
                with network.at(part.key):
                    raise _missing(part, name)
        for group in part.model.one_of if part.model else ():
            with network.at(part.key):
                names = [part.prefix + name for name in group]
                if sum(name in entries.keys for name in names) != 1:
                    raise InputError(f"exactly one of {', '.join(names)} must be set", "set one of them")


def _missing(part: Part, name: str) -> InputError:
    declared = part.inputs[name]
    meaning = f" ({declared.meaning.rstrip('.')})" if declared else ""
    example = f' = "... {declared.unit}"' if declared and declared.unit else " = ..."
    return InputError(
        f"the input '{part.prefix}{name}' is not set{meaning}",
        f"add {part.prefix}{name}{example} under [given], or let it vary",
    )


def _check_unused(network: Network) -> set[str]:
    """Returns the inputs that a misspelt name was probably meant for."""
    entries, used, meant = network.entries, network.names_in_formulas, set()
    unset = [name for name in entries.declared if name not in entries.keys]
    for name, key in entries.keys.items():
        if name in entries.declared or key.partition(".")[2] != name:
            continue
        with network.at(key):
            if name in network.outputs:
                raise InputError(
                    f"'{name}' is computed by the model, so it cannot be set",
                    f'to ask for a value, write a requirement such as "{name} == ..."; or use another name',
                )
            if name in used or any(other.startswith(f"{name}.") for other in used):
                continue
            near = nearest(name, unset, cutoff=0.8)
            if near:
                meant.add(near)
                raise InputError(f"the model has no input '{name}'", f"did you mean '{near}'?")
            first = network.source.first
            was_there = any(name in first.table(table) for table in ("given", "vary", "cases", "define"))
            if not was_there:
                raise InputError(f"there is no name '{name}'", suggest(name, sorted(network.known - {name})))
            if name in ("title", "model", "waive"):
                raise InputError(f"'{name}' stands inside a table", "move it above the first [table]")
            if name not in entries.formulas:
                network.warnings.append(f"{key} is not used by the model or by any formula")
    return meant
