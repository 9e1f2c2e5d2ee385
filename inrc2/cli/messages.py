"""Lines that several commands print."""

import re
import shlex
import sys

from inrc2.official.scoring import Score

TIME_LIMIT_NOTE = (
    "The time limit ended the search before its work limit, so the seed alone may not repeat it. "
    "Try `inrc2 calibrate`."
)


def command(*words: object) -> str:
    """One that can be pasted into a shell."""
    return " ".join(["inrc2", *(_shell_word(str(word)) for word in words)])


def _shell_word(word: str) -> str:
    """In double quotes where those will do, as cmd.exe knows no others."""
    if re.fullmatch(r"[\w@+:./-]+", word):
        return word
    if sys.platform == "win32" or not re.search(r'["$`\\!]', word):
        return f'"{word}"'
    return shlex.quote(word)


def evaluation(score: Score) -> str:
    return f"{'feasible' if score.feasible else 'infeasible'}, cost {score.total}"


def costs(score: Score) -> str:
    return "  " + ", ".join(f"{rule} {cost}" for rule, cost in score.costs.items())


def bound_notes(cost: float, bound: float | None, asked_for: bool) -> list[str]:
    if bound == cost:
        return ["No roster is better."]
    if bound is None or not asked_for:
        return []
    return [f"No roster costs less than {bound:.10g}, a gap of {100 * (1 - bound / cost):.2f}%."]


def clock_notes(repeatable: bool, interrupted: bool) -> list[str]:
    if interrupted:
        return ["Interrupted: the best roster so far is kept."]
    return [] if repeatable else [TIME_LIMIT_NOTE]
