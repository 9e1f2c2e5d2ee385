"""The assignment problem. SciPy solves it too, but takes a third of a second to import."""

from inrc2._core.assignment import cheapest_assignment

__all__ = ["cheapest_assignment"]
