"""Tables for LaTeX's booktabs. Users' text stays text."""

import re
from collections.abc import Sequence

_ROWS_ON_A_PAGE = 32
_COMMANDS = {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    # At the start of a row, these would be taken for options of the line break before it.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
} | {sign: f"\\{sign}" for sign in "{}$&#_%"}


def latex_text(text: str) -> str:
    escaped = "".join(_COMMANDS.get(sign, sign) for sign in " ".join(text.split()))
    return re.sub("-(?=-)", "-{}", escaped)  # Two hyphens would become a dash.


def _cell(value: object) -> str:
    text = "" if value is None else str(value)
    if re.fullmatch(r"[-+]\d+(\.\d+)?", text):
        return f"${text}$"  # For a true minus sign.
    return latex_text(text)


def latex_table(rows: Sequence[Sequence[object]], caption: str) -> str:
    """The first row is the header. A table that would not fit on a page is split."""
    header, *body = (" & ".join(map(_cell, row)) + r" \\" for row in rows)
    columns = "l" + "r" * (len(rows[0]) - 1)
    padding = 2 if len(columns) > 4 else 6  # So that the widest fit the class `article`.
    lines = []
    for start in range(0, max(len(body), 1), _ROWS_ON_A_PAGE):
        lines += [
            r"\begin{table}",
            rf"\centering\footnotesize\setlength{{\tabcolsep}}{{{padding}pt}}",
            rf"\caption{{{'Continued.' if start else latex_text(caption)}}}",
            r"\smallskip",
            rf"\begin{{tabular}}{{@{{}}{columns}@{{}}}}",
            r"\toprule",
            header,
            r"\midrule",
            *body[start : start + _ROWS_ON_A_PAGE],
            r"\bottomrule",
            r"\end{tabular}",
            r"\end{table}",
            "",
        ]
    return "\n".join(lines) + "\n"
