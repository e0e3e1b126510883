"""The models of a study, each traced into the graph under its own prefix."""

import functools
import inspect
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

from sizewright.conditions import Condition, at_least
from sizewright.errors import InputError
from sizewright.graph.node import Node, Word, as_node, leaf
from sizewright.model import Input, Model, NotGivenError
from sizewright.own.black_box import BlackBox
from sizewright.own.loading import load_from_file
from sizewright.problem.parts import Name
from sizewright.registry import load_registered


class Part:
    """A model in a study. `name` is empty for the study's only model, and otherwise prefixes its names."""

    def __init__(self, name: str, reference: str, folder: Path, run_code: bool) -> None:
        self.name = name
        self.prefix = f"{name}." if name else ""
        self.key = f"parts.{name}" if name else "model"
        self.reference = reference
        self.file: Path | None = None
        file, colon, member = reference.rpartition(":")
        if colon or reference.endswith(".py"):
            if not colon or not file.endswith(".py"):
                raise InputError("name the file and what to take from it", 'write "bracket.py:Bracket"')
            if not run_code:
                raise InputError(
                    f"this study runs the Python code in {file}",
                    "read that file; if you trust it, repeat the command with --trust",
                )
            self.file = folder / file
            self.target = load_from_file(self.file, member)
        else:
            self.target = load_registered("models", reference.strip())
        is_model = isinstance(self.target, type) and issubclass(self.target, Model)
        self.model: type[Model] | None = self.target if is_model else None
        self.black_box: BlackBox | None = None

    @functools.cached_property
    def inputs(self) -> dict[str, Input | None]:
        """What the study may set. A plain function declares nothing about its parameters."""
        if self.model:
            return dict(self.model.settable())
        return dict.fromkeys(self._parameters)

    @property
    def _parameters(self) -> dict[str, inspect.Parameter]:
        parameters = inspect.signature(self.target).parameters.values()
        return {
            each.name: each for each in parameters if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        }

    @property
    def required(self) -> list[str]:
        if self.model:
            return [name for name, each in self.model.declared_inputs.items() if each.required]
        return [name for name, each in self._parameters.items() if each.default is each.empty]

    def wire(self, names: Collection[str], read: Callable[[str], Name]) -> None:
        """Connect the inputs that the study sets; `read` resolves one when a formula first needs it."""
        self._names, self._read = names, read
        if self.model:
            self._traced = self.model._wired(names, lambda name: _symbol(read(name)))
            self._opaque = _untraceable(self.model, names) if not _is_built_in(self.model) else []

    def _box(self) -> BlackBox:
        if self.black_box is None:
            function = functools.partial(_rate, self.model, self._opaque) if self.model else self.target
            inputs = {name: self._read(name) for name in self._names}
            self.black_box = BlackBox(self.reference, function, inputs)
        return self.black_box

    def _member(self, name: str) -> Any:
        assert self.model
        for opaque in self._opaque:
            if opaque in self.model.declared_outputs and opaque not in vars(self._traced):
                vars(self._traced)[opaque] = self._box().output(opaque)
        return getattr(self._traced, name)

    def output(self, name: str) -> Node:
        """Raises NotGivenError if the output needs an optional input that is not set."""
        if self.model is None:
            return self._box().output(name)
        value = self._member(name)
        if not isinstance(value, Node | int | float):
            raise InputError(f"the output '{name}' is not a number", "let it return one value in SI")
        return as_node(value)

    def rule(self, name: str) -> Condition:
        if name in self._opaque:
            return at_least(self._box().output(name), 0)
        condition = self._member(name)
        if not isinstance(condition, Condition):
            raise InputError(
                f"the rule '{name}' does not return a condition",
                "return at_most(value, limit), at_least, between, above, below, equal or whole",
            )
        return condition


def _is_built_in(model: type[Model]) -> bool:
    """A fault in one of our own models must show, not turn it into a black box."""
    return model.__module__.startswith("sizewright_models.")


def _symbol(name: Name) -> Any:
    if not name.words:
        return name.node
    return name.words[0] if len(name.words) == 1 else Word(name.node, name.words)


def _untraceable(model: type[Model], names: Collection[str]) -> list[str]:
    """The outputs and rules that need plain numbers, found by trying each on symbols."""
    inputs = model.settable()
    probe = model._wired(names, lambda n: Word(leaf(n), inputs[n].choices) if inputs[n].choices else leaf(n))
    opaque = []
    for name in [*model.declared_outputs, *model.declared_rules]:
        try:
            getattr(probe, name)
        except NotGivenError:
            continue
        except Exception:
            opaque.append(name)
            vars(probe)[name] = leaf(name)
    return opaque


def _rate(model: type[Model], members: list[str], /, **inputs: Any) -> Mapping[str, float]:
    design = model(**inputs)
    values = {name: getattr(design, name) for name in members}
    return {name: value.margin if isinstance(value, Condition) else value for name, value in values.items()}
