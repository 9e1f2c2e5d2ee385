"""How fast this machine is: for the competition's time limit, and for our count of work."""

import re
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

from inrc2._support.files import read_text
from inrc2.errors import InputError
from inrc2.experiments.datasets import example_instance
from inrc2.weekly.budget import nominal_limit
from inrc2.weekly.parameters import Parameters
from inrc2.weekly.preparation import WeekOptions
from inrc2.weekly.solver import search_week

# What the official benchmark program gave on the reference machine, where the work rate is 1.
REFERENCE_TIME_FACTOR = 1.56

_LINE = re.compile(r"(\d{1,6})\s*nurses\s*-+>\s*(\d+(?:[.,]\d+)?)\s*seconds", re.IGNORECASE)


def official_time_factor(path: Path) -> float:
    factors = [
        (float(match[2].replace(",", ".")) / nominal_limit(int(match[1])), number)
        for number, line in enumerate(read_text(path).split("\n"), 1)
        if (match := _LINE.search(line)) and int(match[1]) >= 20
    ]
    if not factors:
        raise InputError("has no line like '30 nurses ---> 62.40 seconds'", path)
    typical = median(factor for factor, _ in factors)
    for factor, number in factors:
        if abs(factor - typical) > 0.02 * typical or not 0.01 <= factor <= 100:
            raise InputError(f"this line's factor, {factor:.2f}, does not fit", path, number)
    return round(typical, 3)


def measure_work_rate() -> float:
    instance = example_instance()
    rates = []
    # A long timeout at a low rate is half a second of work, far from the clock's guard.
    timeout, rate = 70.0, 0.01
    for seed, week in enumerate(instance.weeks[:3]):
        start = time.thread_time()
        options = WeekOptions(timeout, seed, parameters=Parameters(work_rate=rate))
        solved = search_week(replace(instance, weeks=(week,)), options)
        rates.append(solved.work / 1e9 / (time.thread_time() - start))
    return round(min(max(median(rates), 0.01), 100), 2)
