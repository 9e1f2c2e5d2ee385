"""An OR-Tools CP-SAT model of an instance's weeks, with every rule exactly.

If the weeks stop before the horizon does, S6 and S7 get an even share of what is left.
"""

import numpy as np
from ortools.sat.python import cp_model

from inrc2.official.model import Assignment, Instance, NurseHistory, Range, Roster
from inrc2.official.model.history import pasts_by_nurse
from inrc2.official.scoring import rules
from inrc2.weekly.team import WeekTeam

Literal = cp_model.IntVar
# On one worker, "neighbourhoods" is several times better for a week than the other two.
SEARCHES = {
    "neighbourhoods": {"interleave_search": True, "use_lns_only": True},
    "portfolio": {"interleave_search": True},
    "default": {},
}


class RosterModel:
    def __init__(self, instance: Instance) -> None:
        scenario, history, self.model = instance.scenario, instance.history, cp_model.CpModel()
        self.team = team = WeekTeam(scenario, history, instance.weeks[0], scenario.skills)
        self.instance, self.days = instance, 7 * len(instance.weeks)
        minimum, demand = np.concatenate(list(map(team.demand, instance.weeks)), axis=1)
        self.requests = np.concatenate(list(map(team.requests, instance.weeks)), axis=1)
        self.costs: list[cp_model.LinearExprT] = []
        self.fills = {
            (nurse, day, shift, skill): self.model.new_bool_var("")
            for nurse, day, shift, skill in np.ndindex(team.size, *minimum.shape)
            if team.kind_skills[team.kind[nurse], skill]
        }
        for nurse in range(team.size):
            self.add_nurse(nurse, pasts_by_nurse(history)[team.nurses[nurse].name])
        for cell, optimal in np.ndenumerate(demand):
            short = self.model.new_int_var(0, int(optimal - minimum[cell]), "")
            cover = sum(self.fills.get((nurse, *cell), 0) for nurse in range(team.size))
            self.model.add(cover + short >= int(optimal))
            self.costs.append(rules.COVER_WEIGHT * short)
        self.model.minimize(sum(self.costs))

    def add_nurse(self, nurse: int, past: NurseHistory) -> None:
        model, team, contract = self.model, self.team, self.team.contracts[nurse]
        on = [[model.new_bool_var("") for _ in range(team.values)] for _ in range(self.days)]
        sunday = team.last_value[team.contract[nurse], team.start[nurse]]
        for day, values in enumerate(on):
            model.add_exactly_one(values)
            for value in range(1, team.values):
                skills = (
                    self.fills.get((nurse, day, value - 1, k), 0) for k in range(len(team.skills))
                )
                model.add(values[value] == sum(skills))
                self.costs.append(int(self.requests[nurse, day, value]) * values[value])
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
        weekends = []
        for saturday in range(5, self.days, 7):
            both = off[saturday : saturday + 2]
            for pair, other in (both, both[::-1]):
                self.charge([pair, ~other], int(team.split_cost[nurse]))
            weekends.append(model.new_bool_var(""))
            model.add_max_equality(weekends[-1], [1 - day for day in both])

        weeks, left, total = len(weekends), team.weeks_left, self.days - sum(off)
        low = min((contract.assignments.minimum - past.assignments) * weeks // left, self.days)
        high = max(-((past.assignments - contract.assignments.maximum) * weeks // left), 0)
        spare = max(contract.max_weekends - past.weekends, 0)
        for excess, weight in (
            (low - total, rules.TOTAL_WEIGHT),
            (total - high, rules.TOTAL_WEIGHT),
            (sum(weekends) - spare, rules.WEEKEND_WEIGHT),
        ):
            paid = model.new_int_var(0, self.days, "")
            model.add(paid >= excess)
            self.costs.append(weight * paid)

    def add_runs(self, active: list[Literal], limits: Range, carried: int, weight: int) -> None:
        for stop in range(self.days):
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

    def solve(
        self, seconds: float, seed: int, search: str = "neighbourhoods"
    ) -> list[Roster] | None:
        solver, team = cp_model.CpSolver(), self.team
        solver.parameters.num_workers = 1
        solver.parameters.random_seed = seed % 2**31
        solver.parameters.max_time_in_seconds = max(seconds, 0.01)
        for option, value in SEARCHES[search].items():
            setattr(solver.parameters, option, value)
        if solver.solve(self.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        weeks: list[list[Assignment]] = [[] for _ in self.instance.weeks]
        for (nurse, day, shift, skill), chosen in self.fills.items():
            if solver.value(chosen):
                names = team.shifts[shift].name, team.skills[skill]
                weeks[day // 7].append(Assignment(team.nurses[nurse].name, day % 7, *names))
        numbered = enumerate(weeks, team.week_number)
        return [Roster(self.instance.scenario.name, number, rows) for number, rows in numbered]
