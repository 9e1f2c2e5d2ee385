"""What the rows of the sheets Limits, Sequences and Together share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from inrc2.planner import limits
from inrc2.planner.membership import Members
from inrc2.planner.model import MUST, RuleFields, WardModel
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.day_lists import DayList
from inrc2.workbook.reading.days import read_days, why_no_day
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Line, Reader
from inrc2.workbook.reading.words import Who, Words


def rule_lines(
    reader: Reader, title: str, required: Sequence[str], columns: Sequence[str]
) -> list[Line]:
    table = reader.table(title, required, columns)
    lines = table.lines if table else []
    if beyond := lines[limits.HOUSE_RULES :]:
        beyond[0].mistake("Who", f"this row is beyond the limit of {limits.HOUSE_RULES}")
    return lines[: limits.HOUSE_RULES]


@dataclass(frozen=True)
class HouseRow:
    """A row, with all that is needed to read it."""

    line: Line
    ward: WardModel
    words: Words
    period: Period
    idle: dict[str, str]  # The ward's `idle_rules`, which it adds to.

    def who(self, title: str = "Who") -> Who:
        if title not in self.line.filled:
            return Who(Members(dict.fromkeys(self.ward.people)), ("the staff",))
        who = self.line.get(title, self.words.who)
        if who and not who.names:
            self.matches_nothing(title, "nobody in Staff is among these")
        return who or Who(Members({}), ())

    @cached_property
    def name(self) -> str:
        line = self.line
        return line.get("Name", cells.name) or f"{line.sheet.title.strip()} row {line.number}"

    @cached_property
    def weight(self) -> float:
        weight = self.line.get("Weight", cells.weight)
        return MUST if weight is None else weight

    def rule_fields(self, who: Who) -> list[RuleFields]:
        """Someone who is of Who on only some days gets a rule of their own."""
        return list(who.members.rule_fields(self.name, self.weight))

    def days(self) -> DayList | None:
        days = read_days(self.line, "Day", self.period, is_seen=True)
        if days and (why := why_no_day(days, self.period)):
            self._note_idle(why)
        return days

    def _note_idle(self, why: str) -> None:
        if self.weight == MUST:
            self.idle.setdefault(self.name, why)

    def bounds(self, parse: Callable[[object], int]) -> tuple[int | None, int | None]:
        low, high = self.line.get("Min", parse), self.line.get("Max", parse)
        if low is not None and high is not None and low > high:
            self.line.mistake("Min", "Min is above Max")
        return low, high

    def matches_nothing(self, title: str, why: str) -> None:
        if self.period.days:
            self._note_idle(why)
            self.line.reader.warn(self.line.where(title), f"this rule can match nothing, as {why}")

    def is_within_limit(self, title: str, looks: int) -> bool:
        """`looks` are the people × days of all the row's windows or shifts."""
        if looks > limits.LOOKS:
            cause = f"this row looks at {looks:,} people's days, and the limit is {limits.LOOKS:,}"
            self.line.mistake(title, f"{cause}; plan a shorter period, or name fewer people")
        return looks <= limits.LOOKS
