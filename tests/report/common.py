from dataclasses import replace

from inrc2.api.views import ward_view
from inrc2.planner.results import model_of
from inrc2.workbook.memory import Memory


def thirty_for_a_month(result):
    """The example ward's 31 days, with five more people."""
    ward = model_of(result.ward)
    twins = {name: f"Extra {n}" for n, name in enumerate(list(ward.people)[:5], 1)}
    people = {twin: replace(ward.people[name], name=twin) for name, twin in twins.items()}
    rules = [
        replace(rule, who=rule.who.union(twins[name] for name in rule.who if name in twins))
        for rule in ward.rules
    ]
    roster = result.roster | {twin: result.roster[name] for name, twin in twins.items()}
    ward = replace(ward, people=ward.people | people, rules=tuple(rules))
    return ward_view(ward, roster, Memory())
