"""Numbers and lists in a planner's words."""

from collections.abc import Sequence

MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
AWAY = "×"  # What we print for leave and for sickness.
_MOST_NAMES = 4


def hours(minutes: float) -> str:
    return f"{round(minutes / 60, 2):g}"


def counted(number: float, noun: str, plural: str = "") -> str:
    return f"{number:g} {noun if number == 1 else plural or noun + 's'}"


def either(words: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMES
    if more < 2:
        return ", ".join(names)
    return f"{', '.join(names[:_MOST_NAMES])} and {more} more"


def abbreviations(names: Sequence[str]) -> dict[str, str]:
    """The shortest prefixes that tell the names apart, or else a letter and a number."""

    def shortest(name: str) -> str | None:
        prefixes = (name[:size] for size in range(1, 4))
        return next(
            (p for p in prefixes if not any(o != name and o[: len(p)] == p for o in names)), None
        )

    codes = {name: shortest(name) or (name if len(name) <= 3 else "") for name in names}
    if all(codes.values()):
        return codes
    return {name: f"{name[0]}{number}" for number, name in enumerate(names, 1)}
