"""The words Who and What, by which house rules name people and days' values."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from copy import copy
from typing import NamedTuple

from inrc2.errors import InputError, quoted, suggestion
from inrc2.planner import limits
from inrc2.planner.membership import Members, members_of
from inrc2.planner.model import OFF, Values, WardModel
from inrc2.workbook.reading import cells

_Posts = set[tuple[str, float]]


class Who(NamedTuple):
    members: Members
    words: tuple[str, ...]

    @property
    def names(self) -> frozenset[str]:
        return self.members.names


class What(NamedTuple):
    values: Values
    words: str  # In our spelling.


class Words:
    def __init__(
        self, ward: WardModel, contracts: Collection[str], former: Collection[str]
    ) -> None:
        self._ward = ward
        self._names = [*ward.shifts, *ward.days_off]
        self._own_words: dict[str, Values] = {
            "Work": ward.work,
            "Off": frozenset({OFF}),
            "Leave": ward.leave_values,
            "Free": ward.free,
            "Any": ward.values,
        }
        # By word, and by what kind of word it is: the posts, each as a name and its first day.
        self._people: dict[str, dict[str, _Posts]] = defaultdict(lambda: defaultdict(set))
        for contract in contracts:
            self._people[contract]["contract"] = set()
        for name in former:
            self._people[name]["name"] = set()
        for name, person in ward.people.items():
            for post in person.posts:
                words = {
                    "name": [name],
                    "skill": post.skills,
                    "contract": [post.contract],
                    "group": post.groups,
                }
                for kind, words_of_kind in words.items():
                    for word in filter(None, words_of_kind):
                        self._people[word][kind].add((name, post.since))

    def with_any_day_off(self) -> "Words":
        """In which Off is not the plain kind alone."""
        words = copy(self)
        words._own_words = self._own_words | {"Off": self._ward.off_values}  # noqa: SLF001
        return words

    def who(self, value: object) -> Who:
        posts: _Posts = set()
        words = []
        for word in _listed(value, self._people):
            meanings = self._meanings(word)
            if len(set(map(frozenset, meanings.values()))) > 1:
                both = " and a ".join(meanings)
                raise InputError(f"{quoted(word)} is both a {both}; rename one of them")
            posts.update(*meanings.values())
            words.append(word)
        members = members_of(self._ward, lambda person, post: (person.name, post.since) in posts)
        return Who(members, tuple(words))

    def _meanings(self, word: str) -> dict[str, _Posts]:
        """A word in its exact spelling, or else in any case."""
        alike = [known for known in self._people if known.casefold() == word.casefold()]
        if not alike:
            hint = suggestion(word, self._people)
            raise InputError(f"no name, skill, contract or group is called {quoted(word)}{hint}")
        meanings: dict[str, _Posts] = {}
        for known in [word] if word in alike else alike:
            for kind, names in self._people[known].items():
                meanings[kind if kind not in meanings else f"second {kind}"] = names
        return meanings

    def what(self, value: object, further: Collection[str] = ()) -> What:
        """`further` are the other words that this cell may hold, for the message."""
        text = cells.text(value)
        if single := self._single(text):
            return single
        if negated := re.fullmatch(r"(?is)not\s+(.+)", text):
            inner = self.what(negated[1])
            return What(self._own_words["Any"] - inner.values, f"not {inner.words}")
        parts = []
        for word in re.split(r"(?i)\s+or\s+", text):
            if not (part := self._single(word)):
                hint = suggestion(word, [*self._names, *self._own_words, *further])
                if re.search("[,;/]", word):
                    hint = '; join several with "or"'
                raise InputError(f"unknown shift or word {quoted(word)}{hint}")
            parts.append(part)
        values = frozenset(value for part in parts for value in part.values)
        return What(values, " or ".join(part.words for part in parts))

    def repeated(self, value: object) -> tuple[int, What]:
        """Such as "4 Long"."""
        text = cells.text(value)
        if counted := re.fullmatch(r"(\d{1,9})\s*(?:[x×]\s)?\s*(\D.*)", text):
            if not self._single(text):
                return cells.count(int(counted[1]), high=limits.SEQUENCE_DAYS), self.what(
                    counted[2]
                )
            if self._single(counted[2]):
                raise InputError(
                    f"{quoted(text)} is both a shift and a number of shifts; rename one"
                )
        return 1, self.what(text)

    def sequence(self, value: object) -> list[What]:
        steps: list[What] = []
        for word in _listed(value, self._names):
            times, step = self.repeated(word)
            steps += [step] * times
            if len(steps) > limits.SEQUENCE_DAYS:
                raise InputError(f"it is longer than the limit of {limits.SEQUENCE_DAYS} days")
        if not steps:
            raise InputError("it names no day")
        return steps

    def is_known(self, text: str) -> bool:
        return self._single(text) is not None

    def refuse_if_shift(self, word: str) -> None:
        """For a word of ours that is about to be read as such."""
        if cells.key(word) in map(cells.key, self._ward.shifts):
            raise InputError(f"{quoted(word)} is both a shift and a word of ours; rename the shift")

    def _single(self, text: str) -> What | None:
        for word, values in self._own_words.items():
            if word.casefold() == text.casefold():
                self.refuse_if_shift(word)
                return What(values, word)
        for name in self._names:
            if name.casefold() == text.casefold():
                return What(frozenset({name}), name)
        return None


def _listed(value: object, known: Collection[str]) -> Iterator[str]:
    """The words of a list. A known one may have a comma of its own, as in "Smith, J"."""
    parts = re.split(r"[,;\n]", value) if isinstance(value, str) else [value]
    words = [text for text in map(cells.text, parts) if text]
    with_commas = {re.sub(r"\s*[,;]\s*", ",", word).casefold(): word for word in known}
    while words:
        longest = next((n for n in (3, 2) if ",".join(words[:n]).casefold() in with_commas), 1)
        joined = words[:longest]
        yield with_commas[",".join(joined).casefold()] if len(joined) > 1 else joined[0]
        del words[:longest]
