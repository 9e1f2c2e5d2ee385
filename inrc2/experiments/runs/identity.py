"""What really ran, and on what: digests of our code, of another solver's files, of an instance."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import astuple, dataclass, field
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import numpy

import inrc2
from inrc2._core.origin import SOURCES
from inrc2._support.references import FunctionReference
from inrc2.experiments.runs.process import find_program, split_command
from inrc2.official.model import Instance

_PACKAGE = Path(inrc2.__file__).parent


@dataclass(frozen=True)
class Code:
    """`sources` is equal wherever the same code is installed. `build` tells compilers apart."""

    sources: str
    build: str
    solver_files: dict[str, str] = field(default_factory=dict)  # By the word that names each.

    @classmethod
    def now(cls, method: str | None, run_dir: Path | None = None) -> "Code":
        """Reads the files each time, because each week's process does.

        `method` is another solver's command, or names a user's function.
        """
        texts = [
            part
            for path in sorted(_PACKAGE.rglob("[!.]*.py"), key=Path.as_posix)
            for part in (
                path.relative_to(_PACKAGE).as_posix().encode(),
                path.read_bytes().replace(b"\r\n", b"\n"),
            )
        ]
        modules = sorted((_PACKAGE / "_core").glob(f"*{EXTENSION_SUFFIXES[0]}"))
        return cls(
            _digest([SOURCES.encode(), *texts]),
            _digest([numpy.__version__.encode(), *map(Path.read_bytes, modules)]),
            {} if method is None else _file_digests(_named_files(method, run_dir)),
        )

    def changed_files(self, other: "Code") -> list[str]:
        """Of those that both have."""
        theirs = other.solver_files
        return [
            word for word, digest in self.solver_files.items() if theirs.get(word, digest) != digest
        ]


def _named_files(command: str, run_dir: Path | None) -> dict[str, Path]:
    """The program, and each file in its arguments, also after `=` or in a search path."""
    if reference := FunctionReference.parse(command, run_dir):
        return {reference.source: reference.file or Path()}
    program, *arguments = split_command(command)
    paths = {program: Path(find_program(program, run_dir) or "")}
    for word in arguments:
        value = word.partition("=")[2]
        for part in (word, value, *(value or word).split(os.pathsep)):
            paths.setdefault(part, Path(run_dir or "", part))
    return paths


def _file_digests(paths: dict[str, Path]) -> dict[str, str]:
    digests = {}
    for word, path in paths.items():
        with suppress(OSError, ValueError):
            if path.is_file():
                with path.open("rb") as file:
                    digests[word] = hashlib.file_digest(file, "sha256").hexdigest()[:16]
    return digests


def content_digest(instance: Instance) -> str:
    """Equal for equal instances, whatever the format of their files and the order of their rows."""
    scenario, history = instance.scenario, instance.history
    parts: list[Iterable[object]] = [
        [(scenario.weeks, history.week)],
        scenario.skills,
        [(s.name, astuple(s.run), sorted(s.forbidden_next)) for s in scenario.shifts],
        map(astuple, scenario.contracts),
        [(n.name, n.contract, sorted(n.skills)) for n in scenario.nurses],
        map(astuple, history.nurses),
    ]
    for week in instance.weeks:
        parts += [map(astuple, week.requirements), set(map(astuple, week.requests))]
    # With the letter, no spreadsheet takes a digest for a number.
    return "i" + _digest(ascii(sorted(map(ascii, part))).encode() for part in parts)


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]
