"""The week problem: the plain arrays through which an estimate speaks to a search."""

from inrc2.problem.team import Team, split_into_teams
from inrc2.problem.week_problem import Crowding, Guard, WeekProblem

__all__ = ["Crowding", "Guard", "Team", "WeekProblem", "split_into_teams"]
