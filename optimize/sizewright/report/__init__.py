"""A result for people to look at: the page `report.html`, its figure, and its display in a notebook."""

from sizewright.report.writing import write_report

__all__ = ["write_report"]
