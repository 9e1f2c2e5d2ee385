"""The names that an instance defines, and the ways in which its elements name a day."""

from collections.abc import Mapping
from dataclasses import dataclass

from inrc2.planner.model import Values, WardModel
from inrc2.planner.sources.tags import Tag


@dataclass(frozen=True)
class Vocabulary:
    ward: WardModel  # Without its rules.
    shift_groups: Mapping[str, Values]
    time_units: Mapping[str, int | None]  # By shift.

    def shift(self, tag: Tag) -> str:
        return tag.among(self.ward.shifts, "shift")

    def shift_group(self, tag: Tag) -> Values:
        return self.shift_groups[tag.among(self.shift_groups, "shift group")]

    def employee(self, tag: Tag) -> str:
        return tag.one("EmployeeID").among(self.ward.people, "employee")

    def day(self, tag: Tag) -> int:
        """Of an element such as <Date> or <Day>, which holds a date or else a day's number."""
        assert self.ward.first_day
        if tag.name.endswith("Date"):
            return tag.as_day(self.ward.first_day, self.ward.days)
        return tag.count(self.ward.days - 1)
