"""What the command line says about itself."""

from collections import defaultdict
from typing import Any

from typer.core import TyperGroup

ABOUT = """Solves the Second International Nurse Rostering Competition (INRC-II), and plans wards.

Given flags and no command, it solves one week, as the official Simulator calls it.

Exit codes: 0 success, 1 a hard constraint is violated, 2 bad input."""

WHERE_TO_BEGIN = """inrc2 solves the Second International Nurse Rostering Competition (INRC-II).

  inrc2 demo                                 solves an example week by week
  inrc2 --sce F --his F --week F --sol F     solves one week: the official call
  inrc2 bench late --out-dir out/bench       compares us with the teams of 2015

It also plans a real ward's month:

  inrc2 open                                 in your browser
  inrc2 new ward.xlsx --example              a filled workbook to look at
  inrc2 plan ward.xlsx --out planned.xlsx    its roster

`inrc2 -h` lists all commands, and `inrc2 COMMAND -h` explains one."""

_WEEK = "--sce Sc.txt --his H0.txt --week WD.txt"
_NAME = "n030w4_1_6-2-9-1"
# The words after each command's name. A line that is wider than the terminal is hard to copy.
EXAMPLES = {
    "open": ["july.xlsx", "july.xlsx --no-browser --port 8123"],
    "new": ["ward.xlsx --example"],
    "plan": [
        "ward.xlsx --out planned.xlsx --out roster.html",
        "july.xlsx --keep --from 2027-07-19 --out july.xlsx",
        f"{_NAME} --bound",
    ],
    "validate": ["out/run --verbose", f"{_NAME} --sols simulator-out", "planned.xlsx"],
    "repair": ['july.xlsx --absent "Aide 2" --from 2027-07-13 --out new.xlsx'],
    "why": ['july.xlsx --who "Nurse 3" --on 2027-07-10 --want Off'],
    "swap": ['july.xlsx --who "Nurse 3" --on 2027-07-13'],
    "rules": ["ward.xlsx"],
    "next": ["july.xlsx --out august.xlsx"],
    "report": [
        "planned.xlsx --out roster.html --out calendars",
        "out/run --out roster.html",
        "out/bench --out table.tex --out gaps.pdf --plot gap",
    ],
    "solve": [f"{_WEEK} --sol sol.txt"],
    "simulate": [f"{_NAME} --timeout 2 --out-dir out/run"],
    "check": [_WEEK],
    "demo": ["--out-dir inrc2-demo"],
    "convert": ["Sc.txt Sc.json"],
    "export": [f"{_NAME} --out model.mps", f"{_WEEK} --out week.lp"],
    "import": [f"{_NAME} --solution model.sol --out-dir out/mip"],
    "generate": [
        "--nurses 60 --weeks 8 --out-dir out",
        "--weekdays 1.5,1,1,1,1,0.5,0.5 --trend 0.1 --scarce Lead:Mon",
    ],
    "bench": ['late --only "n030*" --jobs 2 --out-dir out/bench', "hidden --out-dir out/final"],
    "sweep": [f"{_NAME} --seeds 1-10 --out-dir out/sweep"],
    "compare": ["out/before out/after", "out/ours theirs.csv --teams all --out table.tex"],
    "bound": [_NAME],
    "tune": [
        "n030w4 n040w4 --trials 30 --jobs 2 --out-dir out/tune",
        "--estimate idea.py:spread --search weight=5:80",
    ],
    "calibrate": ["--from benchmark-output.txt"],
    "models allocation": ["--example --method tabu"],
    "models month": ["--example --nurses 12 --days 30"],
    "models rooms": ["--example --reserve 5"],
    "data fetch": ["--data official", "--hidden"],
}


def examples(command: str) -> str:
    """Of one command, or of all in a group."""
    names = [name for name in EXAMPLES if command in (name, name.split()[0])]
    lines = [f"  inrc2 {name} {words}" for name in names for words in EXAMPLES[name]]
    # The backspace keeps the lines from being filled into a paragraph.
    return "\n".join(["\b", "Examples:" if lines[1:] else "Example:", *lines])


class Group(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """Under their headings, and with nothing cut short."""
        rows_by_heading = defaultdict(list)
        for name, command in self.commands.items():
            heading = getattr(command, "rich_help_panel", None)
            row = name, (command.help or "").partition("\n")[0]
            rows_by_heading[heading if isinstance(heading, str) else "Commands"].append(row)
        for heading, rows in rows_by_heading.items():
            with formatter.section(heading):
                formatter.write_dl(rows)
