"""A ward's rules said back in plain sentences, each with whom and when it is about."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from inrc2.planner.model import MUST, Rule, WardModel
from inrc2.planner.sentences import Sentence, sentences_of


@dataclass(frozen=True)
class RuleStatement:
    """One rule of a ward, as it was understood.

    Attributes
    ----------
    rule
        The rule's name, as costs and violations give it.
    sentence
        What it asks.
    binding
        Whether it is a hard constraint.
    weight
        What breaking it once costs, or 0 for a hard constraint.
    people
        Those whom it is about, in the order of the file.
    days
        Those of the period on which it applies, counted from its first.
    dates
        The same as dates. They are empty for a ward without dates.
    """

    rule: str
    sentence: str
    binding: bool
    weight: float
    people: tuple[str, ...]
    days: tuple[int, ...]
    dates: tuple[date, ...]


class _Said(NamedTuple):
    rule: str
    weight: float
    text: str


def statements_of(ward: WardModel) -> list[RuleStatement]:
    """Hard rules come first. Sentences that differ only in their people or days are joined."""
    days_by_people: dict[_Said, dict[frozenset[str], set[int]]] = defaultdict(
        lambda: defaultdict(set)
    )
    for rule, sentence in _sentences(ward):
        said = _Said(sentence.rule or rule.name, sentence.weight or rule.weight, sentence.text)
        days = range(ward.days) if sentence.days is None else sentence.days
        in_period = (day for day in days if 0 <= day < ward.days and rule.applies_on(day))
        days_by_people[said][sentence.who or rule.who].update(in_period)
    statements = []
    for said, by_people in days_by_people.items():
        people_by_days: dict[tuple[int, ...], set[str]] = defaultdict(set)
        for people, days in by_people.items():
            people_by_days[tuple(sorted(days))].update(people)
        statements += [_statement(ward, said, *both) for both in people_by_days.items()]
    stated = {statement.rule for statement in statements}
    for name, why in ward.idle_rules.items():
        if name not in stated:
            statements.append(_statement(ward, _Said(name, MUST, f"Nothing, as {why}"), (), ()))
    return sorted(statements, key=lambda statement: not statement.binding)


def _sentences(ward: WardModel) -> Iterator[tuple[Rule, Sentence]]:
    for rule in ward.rules:
        for sentence in sentences_of(ward, rule):
            weight = rule.weight if sentence.weight is None else sentence.weight
            if weight:
                yield rule, sentence


def _statement(
    ward: WardModel, said: _Said, days: tuple[int, ...], people: Collection[str]
) -> RuleStatement:
    is_hard = said.weight == MUST
    return RuleStatement(
        said.rule,
        f"{said.text}.",
        is_hard,
        0 if is_hard else said.weight,
        tuple(name for name in ward.people if name in people),
        days,
        tuple(filter(None, map(ward.calendar.date_of, days))),
    )
