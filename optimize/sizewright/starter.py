"""Write a first study: from a model's declaration and example, or as a copy of a shipped one."""

import inspect
import os
import textwrap
import tomllib
from pathlib import Path

from sizewright.descriptions import describe, meaning_of, model_class, models
from sizewright.errors import InputError, suggest
from sizewright.files.atomic import write_atomically
from sizewright.model import Model
from sizewright.study.load import load_study
from sizewright.study.shipped import shipped_studies

_WIDTH = 108


def new(name: str, output: str | os.PathLike[str] | None = None) -> Path:
    """Write a commented study for a model, or copy a shipped study. No file is overwritten."""
    path, shipped = Path(output or f"{name.rpartition(':')[2].lower()}.toml"), shipped_studies()
    if name in models() or ":" in name:
        files = {path: _study_for(name).encode()}
    elif name in shipped:
        study = load_study(shipped[name])
        needed = [*(part.file for part in study.parts if part.file), *study.catalog_files.values()]
        files = {path.parent / file.relative_to(study.source.folder): file.read_bytes() for file in needed}
        files[path] = shipped[name].read_bytes()
    else:
        raise InputError(f"there is no model or shipped study '{name}'", suggest(name, [*models(), *shipped]))
    for file, content in files.items():
        if file.exists() and (file == path or not file.is_file() or file.read_bytes() != content):
            raise InputError("this file exists already", "choose another place with -o", file=str(file))
    for file, content in files.items():
        write_atomically(file, content)
    return path


def _study_for(reference: str) -> str:
    """The text of a commented study for this model, ready to run."""
    import tomlkit

    model, described = model_class(reference), describe(reference)
    example = inspect.cleandoc(model.example) or _blank_example(model)
    tables = tomllib.loads(example)
    head = [*_comment(described.summary), f"model = {tomlkit.item(reference).as_string()}"]
    if "title" not in tables:
        head.insert(-1, f"title = {tomlkit.item(f'My {reference}').as_string()}")
    lines = [_annotated(model, line) for line in example.split("\n")]
    in_use = {name for table in tables.values() if isinstance(table, dict) for name in table}
    unset = [row for row in described.inputs[1:] if row[0] not in in_use]
    sections = {
        "More inputs, to set under [given] or [vary]": [f"{r[0]} ({r[2]}): {r[4]}" for r in unset],
        "Outputs, for formulas, requirements and objectives": [
            ", ".join(r[0] for r in described.outputs[1:])
        ],
        'Rules that apply unless named in waive = ["..."], below the model': [
            f"{name}: {meaning}" for name, meaning in described.rules[1:]
        ],
    }
    for heading, entries in sections.items():
        if any(entries):
            lines += ["", f"# {heading}:", *(line for entry in entries for line in _comment(entry, "  "))]
    return "\n".join([*head, "", *lines, ""])


def _blank_example(model: type[Model]) -> str:
    required = {name: each for name, each in model.declared_inputs.items() if each.required}
    return "\n".join(["[given]", *(f'{name} = "... {each.unit}"' for name, each in required.items())])


def _annotated(model: type[Model], line: str) -> str:
    name = line.partition("=")[0].strip()
    is_goal = line.partition("=")[2].strip() in ('"min"', '"max"')
    if name not in model.settable() or "#" in line or is_goal:
        return line
    annotated = f"{line:<34}  # {meaning_of(model, name)}"
    return annotated if len(annotated) <= _WIDTH else "\n".join([*_comment(meaning_of(model, name)), line])


def _comment(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent=f"# {indent}", subsequent_indent=f"# {indent * 2}")
