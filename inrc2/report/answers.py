"""The answers to a planner's questions, in plain sentences."""

from collections.abc import Sequence

from inrc2.planner.model import WardModel
from inrc2.planner.questions.swaps import Swap
from inrc2.planner.questions.why import Answer
from inrc2.planner.results import Change
from inrc2.planner.ward_roster import Entry
from inrc2.planner.words import counted
from inrc2.report.view import View, in_words


def entry_before(change: Change) -> Entry:
    return Entry(change.before or change.day_off_before, change.skill_before or "")


def entry_after(change: Change) -> Entry:
    return Entry(change.after or change.day_off_after, change.skill_after or "")


def spoken(entry: Entry) -> str:
    return f"{entry.value} as {entry.skill}" if entry.skill else in_words(entry)


def change_sentence(ward: WardModel, change: Change) -> str:
    before, after = spoken(entry_before(change)), spoken(entry_after(change))
    return f"{change.person}, {ward.calendar.day_name(change.day)}: {before} → {after}"


def answer_headline(answer: Answer) -> str:
    if not answer.changes:
        return f"{answer.wish} already."
    if answer.feasible:
        return (
            f"It can be arranged that {answer.wish}, with {counted(len(answer.changes), 'change')}."
        )
    if answer.proved:
        return f"It cannot be arranged that {answer.wish}."
    return f"No way was found to arrange that {answer.wish}."


def certainty(answer: Answer) -> str:
    if not answer.changes:
        return ""
    if answer.feasible:
        return (
            "There is no better way."
            if answer.proved
            else "This is the best way found. There may be a better one."
        )
    if answer.proved:
        return "This is proved: no roster allows it."
    return "This is not proved. There may be a way that the search missed."


def swap_sentence(ward: WardModel, name: str, swap: Swap) -> str:
    """What the other person does. `name` is the one who asked."""
    if swap.who == name:
        return "; ".join(change_sentence(ward, change) for change in swap.changes)
    takes, gives = [], []
    for change in (change for change in swap.changes if change.person == swap.who):
        when = ward.calendar.day_name(change.day)
        if change.after:
            takes.append(f"takes {spoken(entry_after(change))} on {when}")
        if change.before:
            gives.append(f"gives {name} their {change.before} on {when}")
    return f"{swap.who} {', and '.join([*takes, *gives]) or 'changes no shift'}"


def answer_lines(view: View, answer: Answer) -> list[str]:
    lines = [answer_headline(answer)]
    hard = [violation for violation in answer.breaches if violation.binding]
    if hard:
        lines.append("These binding rules stand in the way:")
        lines += [f"  {view.sentence(violation)} [{violation.rule}]" for violation in hard]
    elif answer.changes:
        lines += [f"  {change_sentence(view.ward, change)}" for change in answer.changes]
        suffer = " These rules would suffer:" if answer.breaches else ""
        lines.append(f"The cost changes by {answer.cost_change:+g}.{suffer}")
        lines += [f"  {view.sentence(found)} [{found.rule}]" for found in answer.breaches]
    return [*lines, *filter(None, [certainty(answer)])]


def swap_lines(view: View, name: str, swaps: Sequence[Swap]) -> list[str]:
    possible = [swap for swap in swaps if swap.feasible]
    lines = ["These keep every binding rule. Each has what it adds to the cost."]
    if not possible:
        lines = ["No swap keeps every binding rule."]
    for swap in possible:
        lines.append(f"  {swap_sentence(view.ward, name, swap)} [{swap.cost_change:+g}]")
    if stopped := [swap for swap in swaps if not swap.feasible]:
        lines.append("These do not:")
    for swap in stopped:
        first = swap.breaches[0]
        lines.append(f"  {swap_sentence(view.ward, name, swap)}")
        lines.append(f"    {view.sentence(first)} [{', '.join(swap.blocked_by)}]")
    return lines
