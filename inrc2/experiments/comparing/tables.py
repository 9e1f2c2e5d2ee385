"""A comparison as rows and sentences, for the terminal and for a paper."""

from inrc2.experiments.comparing.methods import Design, Method
from inrc2.experiments.comparing.multiple import MultipleComparison, Standing
from inrc2.experiments.comparing.pairwise import SIGNIFICANCE


def p_text(p_value: float | None) -> str:
    if p_value is None:
        return "none"
    return "<0.0001" if p_value < 0.0001 else f"{p_value:.4f}"


def cost_table(design: Design) -> list[list[str]]:
    """Each instance's mean costs. The published methods share a column, with the best of theirs."""
    own = [method for method in design.methods if not method.published]
    published = [method for method in design.methods if method.published]
    rows = [["instance", *(method.name for method in own)]]
    if published:
        rows[0].append(published[0].name if len(published) == 1 else "best published")
    for instance in design.instances:
        row = [instance, *(_cost_text(method, instance) for method in own)]
        if published:
            row.append(f"{min(method.mean(instance) or 0 for method in published):.1f}")
        rows.append(row)
    return rows


def _cost_text(method: Method, instance: str) -> str:
    return method.trouble(instance) or f"{method.mean(instance):.1f}"


def standings_table(result: MultipleComparison) -> list[list[str]]:
    titles = ["method", "mean cost", "mean rank", "gap %", "wins", "ties", "losses", "p", "Holm p"]
    rows = [_standing_row(standing) for standing in result.standings]
    return [titles, *(row + [""] * (len(titles) - len(row)) for row in rows)]


def _standing_row(standing: Standing) -> list[str]:
    cost = "bad runs" if standing.mean_cost is None else f"{standing.mean_cost:.1f}"
    row = [standing.name, cost, f"{standing.mean_rank:.2f}"]
    if pair := standing.against_first:
        row.append("none" if pair.troubles or pair.gap is None else f"{pair.gap:+.2f}")
        row += map(str, (pair.wins, pair.ties, pair.losses))
        row += map(p_text, (pair.p_value, standing.holm_p_value))
    return row


def explanation(result: MultipleComparison) -> list[str]:
    """What the table of standings shows."""
    design = result.design
    pairs = len(design.seeds or design.instances)
    sample = f"{pairs} instances" if pairs > 1 else design.instances[0]
    if design.seeds:
        sample = f"{pairs} seeds of {design.instances[0]}"
    lines = [
        f"Each method is set against {result.standings[0].name} on {sample}. "
        "The gap is the geometric mean, and a win is a lower cost.",
        "p is of Wilcoxon's two-sided signed-rank test, before and after Holm's correction.",
    ]
    lowest_possible = (len(result.standings) - 1) * 2 / 2**pairs
    if lowest_possible >= SIGNIFICANCE:
        lines.append(f"These are too few pairs for any Holm p below {SIGNIFICANCE}.")
    if result.friedman_p_value is not None:
        lines.append(f"Friedman's test of the mean ranks has p {p_text(result.friedman_p_value)}.")
    if any(standing.mean_cost is None for standing in result.standings):
        lines.append("A bad run ranks last, and voids its method's mean, gap and test.")
    if design.methods[0].foresight:
        lines.append("All weeks were known, so these are no results of the competition.")
    return lines


def omissions(unpaired: list[str], other_content: list[str]) -> list[str]:
    lines = []
    if unpaired:
        lines.append(f"Left out, as not every side ran them: {', '.join(unpaired)}")
    if other_content:
        lines.append(f"Left out, as their content differs: {', '.join(other_content)}")
    return lines
