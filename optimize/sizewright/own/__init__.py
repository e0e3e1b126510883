"""The user's own models: loading their files, and calling those that are not symbolic."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sizewright.graph.node import Node
    from sizewright.own.black_box import BlackBox
    from sizewright.problem.problem import Problem


def black_boxes(problem: Problem) -> list[BlackBox]:
    """Those that are called whenever the problem evaluates a design."""
    folded = problem.folded
    return boxes_under([*folded.roots, *folded.guards])


def boxes_under(roots: list[Node]) -> list[BlackBox]:
    from sizewright.graph.node import walk

    return list(dict.fromkeys(node.data for node in walk(roots) if node.op == "call" and not node.data.pure))


def is_slow(problem: Problem) -> bool:
    """Whether every evaluation is precious: it calls a black box that has not proved to be quick."""
    return any(not box.quick for box in black_boxes(problem))
