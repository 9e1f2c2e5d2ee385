"""Splits skills into groups that can be rostered apart."""

from collections.abc import Collection, Iterable

_MOST_GROUPS = 4  # Each has overheads of its own, so any further ones are solved together.


def skill_groups(held: Iterable[Collection[str]], skills: Iterable[str]) -> list[set[str]]:
    """Two skills are in one group if someone holds both, or a chain of people links them."""
    groups: list[set[str]] = []
    for skill_set in set(map(frozenset, held)):
        linked = [group for group in groups if group & skill_set]
        apart = [group for group in groups if not group & skill_set]
        groups = [*apart, set(skill_set).union(*linked)]
    groups.sort(key=min)
    while len(groups) > _MOST_GROUPS:
        last = groups.pop()
        groups[-1] |= last
    # A skill that nobody holds still has demand, which some part must report as unmet.
    groups[0] |= set(skills).difference(*groups)
    return groups
