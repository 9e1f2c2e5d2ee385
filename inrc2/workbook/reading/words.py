"""The words Who and What, by which house rules name people and days' values."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from inrc2.errors import InputError, quoted, suggestion
from inrc2.planner import limits
from inrc2.planner.model import OFF, Values, WardModel
from inrc2.workbook.reading import cells


class Who(NamedTuple):
    names: frozenset[str]
    words: tuple[str, ...]


class What(NamedTuple):
    values: Values
    words: str  # In our spelling.


class Words:
    def __init__(
        self, ward: WardModel, contracts: Collection[str], former: Collection[str]
    ) -> None:
        self._ward = ward
        self._own_words: dict[str, Values] = {
            "Work": ward.work,
            "Off": frozenset({OFF}),
            "Leave": ward.leave_values,
            "Free": ward.free,
            "Any": ward.values,
        }
        # By word, and by what kind of word it is: the people.
        self._people: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for contract in contracts:
            self._people[contract]["contract"] = set()
        for name in former:
            self._people[name]["name"] = set()
        for name, person in ward.people.items():
            words = {
                "name": [name],
                "skill": person.skills,
                "contract": [person.contract],
                "group": person.groups,
            }
            for kind, words_of_kind in words.items():
                for word in filter(None, words_of_kind):
                    self._people[word][kind].add(name)

    def who(self, value: object) -> Who:
        names: set[str] = set()
        words = []
        for word in _listed(value, self._people):
            meanings = self._meanings(word)
            if len(set(map(frozenset, meanings.values()))) > 1:
                both = " and a ".join(meanings)
                raise InputError(f"{quoted(word)} is both a {both}; rename one of them")
            names.update(*meanings.values())
            words.append(word)
        return Who(frozenset(names), tuple(words))

    def _meanings(self, word: str) -> dict[str, set[str]]:
        """A word in its exact spelling, or else in any case."""
        alike = [known for known in self._people if known.casefold() == word.casefold()]
        if not alike:
            hint = suggestion(word, self._people)
            raise InputError(f"no name, skill, contract or group is called {quoted(word)}{hint}")
        meanings: dict[str, set[str]] = {}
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
                hint = suggestion(word, [*self._ward.shifts, *self._own_words, *further])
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
        for word in _listed(value, self._ward.shifts):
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
        for shift in self._ward.shifts:
            if shift.casefold() == text.casefold():
                return What(frozenset({shift}), shift)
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
