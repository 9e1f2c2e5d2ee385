"""The four kinds of official file, as text, JSON and XML.

Each codec turns text into one tree, shaped like the official JSON, and back. `building` makes the
model from that tree, so the three formats share every check and every message.
"""

from inrc2.official.formats.io import (
    read_any,
    read_history,
    read_instance,
    read_roster,
    read_scenario,
    read_week,
    write,
)

__all__ = [
    "read_any",
    "read_history",
    "read_instance",
    "read_roster",
    "read_scenario",
    "read_week",
    "write",
]
