"""Decides exactly whether a week's hard constraints can be met, and if not, says why."""

from inrc2.official.feasibility.conflict import Conflict, check_week

__all__ = ["Conflict", "check_week"]
