"""The peer that a Python user would pick instead: an OR-Tools CP-SAT model of the week.

It has every rule exactly, the thesis's estimate of S6 and S7, one worker, and the official flags:

    inrc2 bench late --solver "python benchmarks/cpsat_peer.py" --outDir out/cpsat
"""

import argparse
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from ortools.sat.python import cp_model

from inrc2.cli.argv import normalise
from inrc2.official.formats import read_instance, write
from inrc2.official.model import Assignment, Instance, NurseHistory, Range, Roster
from inrc2.official.scoring import rules
from inrc2.official.team import Team
from inrc2.weekly.budget import nominal_limit
from inrc2.weekly.estimate.thesis_rule import end_costs

Literal = cp_model.IntVar


class WeekModel:
    def __init__(self, instance: Instance) -> None:
        scenario, history, self.model = instance.scenario, instance.history, cp_model.CpModel()
        self.team = team = Team(scenario, history, instance.weeks[0], scenario.skills)
        self.costs: list[cp_model.LinearExprT] = []
        self.fills = {
            (nurse, day, shift, skill): self.model.new_bool_var("")
            for nurse, day, shift, skill in np.ndindex(team.size, *team.minimum.shape)
            if team.kind_skills[team.kind[nurse], skill]
        }
        for nurse, end_cost in enumerate(end_costs(team).astype(int)):
            self.add_nurse(nurse, history._of[team.nurses[nurse].name], end_cost.tolist())
        for cell, optimal in np.ndenumerate(team.optimal):
            short = self.model.new_int_var(0, int(optimal - team.minimum[cell]), "")
            cover = sum(self.fills.get((nurse, *cell), 0) for nurse in range(team.size))
            self.model.add(cover + short >= int(optimal))
            self.costs.append(rules.COVER_WEIGHT * short)
        self.model.minimize(sum(self.costs))

    def add_nurse(self, nurse: int, past: NurseHistory, end_cost: list[list[int]]) -> None:
        model, team, contract = self.model, self.team, self.team.contracts[nurse]
        on = [[model.new_bool_var("") for _ in range(team.values)] for _ in range(7)]
        sunday = team.last_value[team.contract[nurse], team.start[nurse]]
        for day, values in enumerate(on):
            model.add_exactly_one(values)
            for value in range(1, team.values):
                skills = (
                    self.fills.get((nurse, day, value - 1, k), 0) for k in range(len(team.skills))
                )
                model.add(values[value] == sum(skills))
                self.costs.append(int(team.request_cost[nurse, day, value]) * values[value])
                if day:
                    barred = [values[after] for after in np.flatnonzero(team.barred[value])]
                    model.add_at_most_one([on[day - 1][value], *barred])
                elif team.barred[sunday, value]:
                    model.add(values[value] == 0)

        off = [values[0] for values in on]
        self.add_runs(off, contract.rest_run, past.rest_run, rules.REST_RUN_WEIGHT)
        self.add_runs(
            [~day for day in off], contract.work_run, past.work_run, rules.WORK_RUN_WEIGHT
        )
        for value, shift in enumerate(team.shifts, 1):
            carried = past.shift_run if value == sunday else 0
            self.add_runs(
                [values[value] for values in on], shift.run, carried, rules.SHIFT_RUN_WEIGHT
            )
        for one, other in ((5, 6), (6, 5)):
            self.charge([off[one], ~off[other]], int(team.split_cost[nurse]))

        weekend = model.new_bool_var("")
        model.add_max_equality(weekend, [1 - off[5], 1 - off[6]])
        self.costs.append((end_cost[1][0] - end_cost[0][0]) * weekend)
        # The cost of the days worked is convex, so it is the largest of its straight pieces.
        total = model.new_int_var(0, max(end_cost[0]), "")
        for days in range(7):
            slope = end_cost[0][days + 1] - end_cost[0][days]
            model.add(total >= end_cost[0][days] + slope * (7 - sum(off) - days))
        self.costs.append(total)

    def add_runs(self, active: list[Literal], limits: Range, carried: int, weight: int) -> None:
        for stop in range(7):
            for start in range(stop + 1):
                length = stop - start + (carried if start == 0 else 0)
                if 0 < length < limits.minimum and (start < stop or start == 0):
                    before = [~active[start - 1]] if start else []
                    run = [*before, *active[start:stop], ~active[stop]]
                    self.charge(run, weight * (limits.minimum - length))
            # A day is one too many if the maximum's worth of days before it were active too.
            if (first := stop - limits.maximum) >= -carried:
                self.charge(active[max(first, 0) : stop + 1], weight)

    def charge(self, pattern: list[Literal], cost: int) -> None:
        paid = self.model.new_bool_var("")
        self.model.add_bool_or([paid, *(~literal for literal in pattern)])
        self.costs.append(cost * paid)

    def solve(self, seconds: float, seed: int) -> list[Assignment] | None:
        solver, team = cp_model.CpSolver(), self.team
        solver.parameters.num_workers = 1
        solver.parameters.random_seed = seed % 2**31
        solver.parameters.max_time_in_seconds = max(seconds, 0.01)
        # On one worker, this is several times better than the default search or the full portfolio.
        solver.parameters.interleave_search = solver.parameters.use_lns_only = True
        if solver.solve(self.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        return [
            Assignment(team.nurses[nurse].name, day, team.shifts[shift].name, team.skills[skill])
            for (nurse, day, shift, skill), chosen in self.fills.items()
            if solver.value(chosen)
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for flag in ("--sce", "--his", "--week", "--sol", "--cusIn", "--cusOut"):
        parser.add_argument(flag, required=not flag.startswith("--cus"))
    parser.add_argument("--rand", type=int, default=1)
    parser.add_argument("--timeout", type=float)
    flags = parser.parse_args(normalise(["solve", *sys.argv[1:]])[1:])
    instance = read_instance(flags.sce, flags.his, [flags.week])
    timeout = flags.timeout or nominal_limit(len(instance.scenario.nurses))
    model = WeekModel(instance)
    assignments = model.solve(0.97 * timeout - 0.35 - time.process_time(), flags.rand)
    write(
        Roster(instance.scenario.name, instance.history.week, tuple(assignments or ())), flags.sol
    )
    sys.exit(0 if assignments is not None else 1)


if __name__ == "__main__":
    main()
