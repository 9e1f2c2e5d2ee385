"""The whole model: each nurse's part, and the cover that joins them.

docs/mip.md lists its variables. At an optimum, its objective is the reference scorer's total.
"""

from inrc2._support.files import StrPath
from inrc2._support.named_program import NamedProgram
from inrc2.official.mip.names import Labels, indexed, plain
from inrc2.official.mip.nurse import NurseModel
from inrc2.official.model import Instance, checks
from inrc2.official.scoring import rules


def write_mip(instance: Instance, path: StrPath) -> None:
    """Write an instance as a mixed-integer program, in which all of its weeks are known.

    As in `score`, S6 and S7 count only if the weeks end the horizon.

    Parameters
    ----------
    instance
        The scenario, history and weeks.
    path
        An .mps or .lp file. Its extension picks the format.

    Raises
    ------
    InputError
        If the file cannot be written.
    """
    checks.instance_of(instance, Instance, "the instance")
    build_model(instance).write(path)


def build_model(instance: Instance) -> NamedProgram:
    program = NamedProgram(plain(instance.scenario.name))
    labels = Labels(instance)
    for nurse in instance.scenario.nurses:
        NurseModel(program, instance, labels, nurse).add_constraints()
    _add_cover(program, instance, labels)
    return program


def _add_cover(program: NamedProgram, instance: Instance, labels: Labels) -> None:
    for week_index, week in enumerate(instance.weeks):
        for need in week.requirements:
            skilled = [n.name for n in instance.scenario.nurses if need.skill in n.skills]
            for weekday, (minimum, optimal) in enumerate(
                zip(need.minimum, need.optimal, strict=True)
            ):
                day = 7 * week_index + weekday
                cell = labels.days[day], labels.shifts[need.shift], labels.skills[need.skill]
                assigned = [labels.assignment(n, day, need.shift, need.skill) for n in skilled]
                cover = program.variable(indexed("cover", *cell))
                program.equal(indexed("define_cover", *cell), 0, assigned, [cover])
                if minimum:
                    program.at_least(indexed("H2", *cell), minimum, [cover])
                if optimal > minimum:
                    under = program.variable(indexed("S1_under", *cell), rules.COVER_WEIGHT)
                    program.at_least(indexed("S1", *cell), optimal, [cover, under])
