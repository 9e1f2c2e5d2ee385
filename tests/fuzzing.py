"""Damages valid files at random. Each must end in a result or in our own error.

`python -m tests.fuzzing SECONDS` keeps going with new seeds; the test suite runs the first few.
"""

import contextlib
import itertools
import random
import re
import sys
import tempfile
import time
from pathlib import Path

import inrc2
from inrc2.companions import month, rooms
from inrc2.companions.common import ImpossibleError
from inrc2.official.generator import generate
from inrc2.weekly.custom import CustomFile, read_custom, write_custom

TOKENS = [
    b"", b"-1", b"0", b"1", b"29", b"100000", b"1e999", b"9" * 30, b"1.5", b"null", b"true", b"[]",
    b"{}", b'""', b"Any", b"None", b"=", b"(", b"(,)", b"<a/>", b"&x;", b"\0", b"\xff", b"\xc3\xa9",
    b"\\ud800", b"\n", b"[" * 2000, b"NURSES = 1", b"<!DOCTYPE a>", b"nan", b'"', b";",
]  # fmt: skip


def damage(data, rng):
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        spans = [
            m.span() for m in re.finditer(rng.choice([rb"\w+", rb"\d+", rb".*\n", rb"."]), data)
        ]
        if not spans:
            break
        (start, stop), other = rng.choice(spans), slice(*rng.choice(spans))
        new = rng.choice(
            [rng.choice(TOKENS), rng.choice(TOKENS), data[other], data[start:stop] * 2]
        )
        data = data[:start] + new + (data[stop:] if rng.random() > 0.05 else b"")
    return data


class Fuzzer:
    def __init__(self, folder):
        instance, rosters = generate(5, weeks=2, shifts=2, skills=2)
        parts = {"sce": instance.scenario, "his": instance.history, "week": instance.weeks[0]}
        self.uses = {}
        for extension in (".txt", ".json", ".xml"):
            paths = [folder / f"{name}{extension}" for name in (*parts, "sol")]
            for part, path in zip([*parts.values(), rosters[0]], paths, strict=True):
                inrc2.write(part, path)
                self.uses[path] = lambda seed, paths=paths: self.solve(seed, *paths)
        custom, config, period = folder / "custom", folder / "p.toml", folder / "month.json"
        write_custom(custom, CustomFile(instance.weeks, {"seen": [1]}), 0)
        config.write_text(inrc2.Parameters().to_toml())
        month.write_month(month.generate_month(3, 4), period)
        self.uses[custom] = lambda _: read_custom(custom, instance.scenario, instance.history)
        self.uses[config] = lambda _: inrc2.Parameters.load(config)
        self.uses[period] = lambda _: month.read_month(period)
        tables = {
            folder / "classes.csv": "class,students,home_building,day\nc,10,a,Mon\nd,20,b,Mon\n",
            folder / "rooms.csv": "room,capacity,building\nr,15,a\ns,30,b\n",
            folder / "distances.csv": "building,a,b\na,0,7.5\nb,7.5,0\n",
        }
        for path, text in tables.items():
            path.write_text(text)
            self.uses[path] = lambda _: rooms.allocate(rooms.read_campus(*tables))

    @staticmethod
    def solve(seed, sce, his, week, sol):
        """What the readers let through must be safe in the compiled code as well."""
        instance = inrc2.read_instance(sce, his, [week])
        inrc2.score(instance, [inrc2.read_roster(sol, instance.scenario, instance.history.week)])
        if seed % 8 == 0:
            inrc2.simulate(instance, timeout=5, parameters=inrc2.Parameters(work_rate=0.01))

    def run(self, seed):
        """Returns whether the damaged file was accepted."""
        rng = random.Random(seed)
        path = rng.choice(list(self.uses))
        original = path.read_bytes()
        path.write_bytes(damage(original, rng))
        try:
            with contextlib.suppress(ImpossibleError):
                self.uses[path](seed)
        except inrc2.InputError as error:
            assert error.path, f"seed {seed}: the message names no file: {error}"
            assert "\n" not in str(error), f"seed {seed}: the message is not one line: {error}"
            return False
        except Exception as error:
            error.add_note(f"seed {seed}, {path.name}")
            raise
        finally:
            path.write_bytes(original)
        return True


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        fuzzer, end = Fuzzer(Path(scratch)), time.monotonic() + float(sys.argv[1])
        seeds = itertools.takewhile(lambda _: time.monotonic() < end, itertools.count())
        accepted = list(map(fuzzer.run, seeds))
    print(f"{len(accepted)} damaged files: {sum(accepted)} read, the rest refused, no crash")
