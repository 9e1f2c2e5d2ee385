"""What the time limit decided in one week's search. With the seed, it replays that search."""

import re
from dataclasses import dataclass, field

from inrc2.errors import InputError, quoted


@dataclass
class Decisions:
    """As text, such as "41:12,380:57,x0", or "none"."""

    skips: dict[int, int] = field(default_factory=dict)  # At the nth look: on to this percent.
    # Teams whose exact model ran out of time: that of this week, and that of the later weeks.
    abandoned: list[int] = field(default_factory=list)
    unsecured: list[int] = field(default_factory=list)

    def __str__(self) -> str:
        parts = [f"{look}:{percent}" for look, percent in self.skips.items()]
        parts += [f"x{team}" for team in self.abandoned]
        parts += [f"y{team}" for team in self.unsecured]
        return ",".join(parts) or "none"

    @classmethod
    def parse(cls, text: object) -> "Decisions":
        decisions = cls()
        for part in [] if text == "none" else str(text).split(","):
            if skip := re.fullmatch(r"([0-9]{1,18}):(100|[0-9]{1,2})", part):
                decisions.skips[int(skip[1])] = int(skip[2])
            elif re.fullmatch("x[0-9]", part):
                decisions.abandoned.append(int(part[1]))
            elif re.fullmatch("y[0-9]", part):
                decisions.unsecured.append(int(part[1]))
            else:
                cause = "give what the solver printed, such as 41:12,380:57, or none"
                raise InputError(f"cannot replay {quoted(text)}; {cause}")
        return decisions
