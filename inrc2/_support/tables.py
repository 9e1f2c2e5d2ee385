"""Tables as CSV, as Markdown and for a terminal. Users' text stays text in each."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence

Rows = Iterable[Sequence[object]]

_RUNNABLE = re.compile(r"'*\s*[=+\-@\t\r]")


def csv_text(rows: Rows) -> str:
    """Text that a spreadsheet would run gets an apostrophe. Numbers stay numbers."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(
        ["'" + cell if isinstance(cell, str) and _RUNNABLE.match(cell) else cell for cell in row]
        for row in rows
    )
    return buffer.getvalue()


def markdown_text(text: str) -> str:
    return re.sub(r"([\\`*\[\]<>|&]|(?<!\w)_|_(?!\w))", r"\\\1", " ".join(text.split()))


def text_table(rows: Rows, markdown: bool = False, names: int = 1) -> str:
    """The first row is the header. The first `names` columns align left, and the rest right."""
    cells = [["" if cell is None else str(cell) for cell in row] for row in rows]
    if markdown:
        cells = [list(map(markdown_text, row)) for row in cells]
    widths = [max(3 * markdown, *map(len, column)) for column in zip(*cells, strict=True)]
    lines = [
        [(cell.ljust if i < names else cell.rjust)(widths[i]) for i, cell in enumerate(row)]
        for row in cells
    ]
    if not markdown:
        return "\n".join("  ".join(line).rstrip() for line in lines)
    lines.insert(
        1, ["-" * (width - 1) + ("-" if i < names else ":") for i, width in enumerate(widths)]
    )
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def text_grid(
    heads: Sequence[Sequence[str]], rows: Mapping[str, Sequence[str]], gaps: Sequence[bool]
) -> list[str]:
    """People by days, with a wider gap before each day that `gaps` marks."""
    lines = [*(("", head) for head in heads), *rows.items()]
    names, width = max(map(len, rows)), max(len(cell) for _, line in lines for cell in line)
    return [
        name.ljust(names)
        + "".join(cell.rjust(width + 1 + gap) for cell, gap in zip(line, gaps, strict=True))
        for name, line in lines
    ]
