"""An OR-Tools CP-SAT model of a Curtois–Qu instance, with every rule exactly."""

from ortools.sat.python import cp_model

from inrc2.planner.model import Person, Ward

Row = list[dict[str | None, cp_model.IntVar]]  # For each day: a literal by shift, or None.


def solve(ward: Ward, seconds: float) -> dict[str, list[str | None]] | None:
    model, costs = cp_model.CpModel(), []
    rows = {person.name: add_person(model, ward, person) for person in ward._people}
    for person in ward._people:
        for wish in person.wishes:
            on = rows[person.name][wish.day][wish.shift]
            costs.append(int(wish.weight) * (1 - on if wish.wanted else on))
    for (day, shift, _), need in ward._needs.items():
        under, over = model.new_int_var(0, need.ideal, ""), model.new_int_var(0, len(rows), "")
        model.add(sum(row[day][shift] for row in rows.values()) + under - over == need.ideal)
        costs += [int(need.under) * under, int(need.over) * over]
    model.minimize(sum(costs))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, seconds
    solver.parameters.interleave_search = True
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return {
        name: [next(shift for shift, on in day.items() if solver.value(on)) for day in row]
        for name, row in rows.items()
    }


def add_person(model: cp_model.CpModel, ward: Ward, person: Person) -> Row:
    contract, days = person.contract, range(ward.days)
    row: Row = [{shift: model.new_bool_var("") for shift in (None, *ward._shift)} for _ in days]
    for day in days:
        model.add_exactly_one(row[day].values())
        for shift in ward._shifts if day else ():
            barred = [row[day][after] for after in sorted(shift.not_followed_by)]
            model.add_at_most_one([row[day - 1][shift.name], *barred])
    for day, shift in person.pins.items():
        model.add(row[day][shift] == 1)
    for shift, most in contract.max_of:
        model.add(sum(day[shift] for day in row) <= most)
    minutes = sum(shift.minutes * day[shift.name] for day in row for shift in ward._shifts)
    model.add_linear_constraint(minutes, *contract.minutes)

    off, longest = [day[None] for day in row], contract.work_run.high
    for start in range(ward.days - longest):
        model.add_bool_or(off[start : start + longest + 1])
    for active, limits in ((off, contract.rest_run), ([~day for day in off], contract.work_run)):
        for start in days[1:]:
            for stop in range(start + 1, min(start + limits.low, ward.days)):
                broken = [~day for day in active[start:stop]]
                model.add_bool_or([active[start - 1], *broken, active[stop]])
    weekends = [model.new_bool_var("") for _ in ward._weekends]
    for worked, weekend in zip(weekends, ward._weekends, strict=True):
        model.add_max_equality(worked, [1 - off[day] for day in weekend])
    model.add(sum(weekends) <= contract.max_weekends)
    return row
