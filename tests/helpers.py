"""Small wards written by hand or drawn at random, and a way to run the command line."""

import gc
import io
import itertools
import os
import random
import signal
import subprocess
import sys
import time
import warnings
from collections import Counter
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

from inrc2 import (
    Assignment,
    Contract,
    History,
    Instance,
    Nurse,
    NurseHistory,
    Parameters,
    Range,
    Request,
    Requirement,
    Roster,
    Scenario,
    ShiftType,
    Week,
    read_instance,
)
from inrc2.cli import main
from inrc2.planner.compiling.part import EngineSettings, parts_of
from inrc2.planner.sources.official import ward_of

INRC2 = [sys.executable, "-m", "inrc2"]
# Very little work under a generous limit, so that the clock never decides.
QUICK = {"timeout": 10, "parameters": Parameters(work_rate=0.01)}
FREE = Range(0, 99)
FIXTURES = Path(__file__).parent / "fixtures"


def cli(*arguments, expect=0, cwd="."):
    """Runs a command in this process, which saves the time that Python takes to start."""
    stdout, stderr = io.StringIO(), io.StringIO()
    code = 0
    with chdir(cwd), redirect_stdout(stdout), redirect_stderr(stderr), _as_if_just_started():
        sys.argv = ["inrc2", *map(str, arguments)]
        try:
            main()
        except SystemExit as stop:
            code = stop.code or 0
    done = subprocess.CompletedProcess(arguments, code, stdout.getvalue(), stderr.getvalue())
    assert done.returncode == expect, done.stdout + done.stderr
    return done


@contextmanager
def _as_if_just_started():
    """The CPU time starts at 0, and whatever a command sets for its process is undone."""
    process_time, started = time.process_time, time.process_time()
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        with (
            patch.object(time, "process_time", lambda: process_time() - started),
            patch.object(sys, "argv"),
            patch.object(gc, "freeze"),
            patch.object(gc, "set_threshold"),
            patch.dict(os.environ),
            warnings.catch_warnings(),
        ):
            yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def cli_process(*arguments, expect=0, **options):
    """Runs a command as a process of its own, for a test in which that is the point."""
    done = subprocess.run([*INRC2, *map(str, arguments)], capture_output=True, text=True, **options)
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == expect, done.stdout + done.stderr
    return done


def warnings_of(done):
    prefix = "inrc2: warning: "
    return [line[len(prefix) :] for line in done.stderr.splitlines() if line.startswith(prefix)]


def contents(folder):
    return {
        f.relative_to(folder).as_posix(): f.read_bytes() for f in folder.rglob("*") if f.is_file()
    }


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def ward(
    *,
    weeks=1,
    nurses=("A",),
    early=FREE,
    total=FREE,
    work=FREE,
    rest=FREE,
    weekends=9,
    complete=False,
    past=(None, 0, 0, 0),
    done=(0, 0),
    demand=(),
    requests=(),
):
    """Shifts E and N, where E may not follow N; skills K, which all hold, and X, which none does.

    `demand` maps (day, shift, skill) to (minimum, optimal), and is the same in every week.
    """
    scenario = Scenario(
        "w",
        weeks,
        ("K", "X"),
        (ShiftType("E", early), ShiftType("N", FREE, ("E",))),
        (Contract("C", total, work, rest, weekends, complete),),
        [Nurse(name, "C", ("K",)) for name in nurses],
    )
    history = History("w", 0, [NurseHistory(name, *done, *past) for name in nurses])
    rows = [
        Requirement(
            s, k, *zip(*(dict(demand).get((d, s, k), (0, 0)) for d in range(7)), strict=True)
        )
        for s in "EN"
        for k in "KX"
    ]
    return Instance(scenario, history, [Week("w", rows, requests)] * weeks)


def rosters_of(line):
    """Nurse A's weeks, such as "EE--NN- -------"."""
    return [
        Roster("w", number, [Assignment("A", d, s, "K") for d, s in enumerate(week) if s != "-"])
        for number, week in enumerate(line.split())
    ]


def random_instance(seed, nurses=6, shifts=3, skills=3, weeks=1, most=2, minimum_share=0.3):
    """Arbitrary limits, successions and histories, far outside the official style."""
    rng = random.Random(seed)

    def limits(top):
        low = rng.randint(0, top)
        return Range(low, low + rng.choice([0, 1, 2, 3, 30]))

    def some(names, chance):
        return [name for name in names if rng.random() < chance]

    shift_names, skill_names = [f"s{i}" for i in range(shifts)], [f"k{i}" for i in range(skills)]
    contracts = [
        Contract(
            name, limits(7 * weeks), limits(4), limits(4), rng.randint(0, weeks), rng.random() < 0.6
        )
        for name in "cd"
    ]
    staff = [
        Nurse(f"n{i}", rng.choice("cd"), some(skill_names, 0.5) or [rng.choice(skill_names)])
        for i in range(nurses)
    ]
    shift_types = [ShiftType(name, limits(3), some(shift_names, 0.25)) for name in shift_names]
    scenario = Scenario("r", weeks, skill_names, shift_types, contracts, staff)

    def past(nurse):
        run, totals = rng.choice([1, 1, 2, 3, 6, 28]), (rng.randint(0, 4), rng.randint(0, 1))
        if rng.random() < 0.4:
            return NurseHistory(nurse.name, *totals, None, 0, 0, rng.choice([0, run, run]))
        return NurseHistory(
            nurse.name, *totals, rng.choice(shift_names), run, run + rng.randint(0, 3), 0
        )

    def week():
        rows = []
        for shift, skill in itertools.product(shift_names, skill_names):
            optimal = [rng.randint(0, most) for _ in range(7)]
            minimum = [sum(rng.random() < minimum_share for _ in range(n)) for n in optimal]
            rows.append(Requirement(shift, skill, minimum, optimal))
        wishes = itertools.product([n.name for n in staff], range(7), [None, *shift_names])
        return Week("r", rows, [Request(*wish) for wish in some(wishes, 0.06)])

    return Instance(scenario, History("r", 0, map(past, staff)), [week() for _ in range(weeks)])


def weekly_case(name):
    folder = FIXTURES / "cases" / "weekly" / name
    return read_instance(folder / "Sc.txt", folder / "H0.txt", sorted(folder.glob("WD-*.txt")))


def many_skills(nurses, shifts, skills, skills_each):
    """One week of four, whose minima are a roster in which everyone works five days."""
    rng = random.Random(1)
    shift_names, skill_names = [f"S{i}" for i in range(shifts)], [f"K{i}" for i in range(skills)]
    staff = [Nurse(f"N{i}", "C", rng.sample(skill_names, skills_each)) for i in range(nurses)]
    need = Counter()
    for nurse in staff:
        start, shift = rng.randrange(7), rng.choice(shift_names)
        for day in range(start, start + 5):
            need[shift, rng.choice(nurse.skills), day % 7] += 1
    rows = []
    for shift, skill in itertools.product(shift_names, skill_names):
        minima = [need[shift, skill, day] for day in range(7)]
        rows.append(Requirement(shift, skill, minima, minima))
    rotation = [ShiftType(name, Range(1, 5), shift_names[:i]) for i, name in enumerate(shift_names)]
    contract = Contract("C", Range(15, 22), Range(2, 5), Range(1, 3), 3, False)
    history = History("m", 0, [NurseHistory(nurse.name, 0, 0, None, 0, 0, 1) for nurse in staff])
    scenario = Scenario("m", 4, skill_names, rotation, [contract], staff)
    return Instance(scenario, history, [Week("m", rows)])


def every_roster(instance):
    """All rosters of a tiny one-week instance that keep H1 and H4."""
    scenario = instance.scenario
    cells = [
        [None] + [Assignment(n.name, day, s.name, k) for s in scenario.shifts for k in n.skills]
        for n in scenario.nurses
        for day in range(7)
    ]
    for choice in itertools.product(*cells):
        yield Roster(scenario.name, 0, filter(None, choice))


def parts(instance):
    return parts_of(ward_of(instance), EngineSettings())
