"""A function of plain floats, called once for each design and case, as a part of a graph."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sizewright.graph.node import Node
from sizewright.problem.parts import Name


@dataclass(frozen=True)
class Failure:
    inputs: Mapping[str, Any]
    cause: str


class BlackBox:
    """Remembers each evaluation, so that no design is computed twice. One that fails gives NaN."""

    pure = False
    quick = False

    def __init__(self, label: str, function: Callable[..., Mapping[str, float]], inputs: Mapping[str, Name]):
        self.label = label
        self.function = function
        self.inputs = inputs
        self.outputs: list[str] = []
        self.results: dict[tuple[float, ...], Mapping[str, float]] = {}
        self.failures: list[Failure] = []
        self._call = Node("call", tuple(each.node for each in inputs.values()), self)

    def output(self, name: str) -> Node:
        """The node of one entry of the function's result."""
        if name not in self.outputs:
            self.outputs.append(name)
        return Node("item", (self._call,), self.outputs.index(name))

    def __call__(self, *arrays: Any) -> Sequence[Any]:
        columns = np.broadcast_arrays(*arrays)
        rows = list(zip(*(column.ravel().tolist() for column in columns), strict=True))
        for row in rows:
            if row not in self.results and np.isfinite(row).all():
                self.results[row] = self._evaluate(row)
        found = [self.results.get(row, {}) for row in rows]
        return [
            np.reshape([each.get(name, np.nan) for each in found], columns[0].shape) for name in self.outputs
        ]

    def _evaluate(self, row: tuple[float, ...]) -> Mapping[str, float]:
        arguments = {
            name: each.words[int(value)]
            if each.words
            else int(value)
            if each.whole and value % 1 == 0
            else value
            for (name, each), value in zip(self.inputs.items(), row, strict=True)
        }
        try:
            return {name: float(value) for name, value in self.function(**arguments).items()}
        except Exception as error:
            self.failures.append(Failure(arguments, f"{type(error).__name__}: {error}"))
            return {}
