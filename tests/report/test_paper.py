import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from lxml import etree
from pypdf import PdfReader

import inrc2
from inrc2._support import late
from inrc2._support.latex import latex_table
from inrc2.experiments.comparing.sources import read_method
from inrc2.experiments.datasets.published import late_instances
from inrc2.experiments.results import read_results
from inrc2.report.paper import series
from tests.helpers import cli

AWKWARD = ["R&D_50%", r"\input{x} $y$", "[a]*#^~<b>|", "_first--last"]


def table(path, factor):
    rows = [f"{name},{factor * known.best}" for name, known in late_instances().items()]
    path.write_text("\n".join(["instance,cost", *rows]))
    return path


@pytest.fixture
def awkward(tmp_path):
    return [
        f"{name}={table(tmp_path / f'{index}.csv', 1 + index / 10)}"
        for index, name in enumerate(AWKWARD)
    ]


@pytest.fixture
def sweep(small, quick, tmp_path):
    flags = ["--data", small.folder, "--seeds", "1-2", "--out-dir", tmp_path / "sweep", *quick]
    cli("sweep", small.name, *flags)
    return tmp_path / "sweep"


def texts_of(svg):
    return ["".join(text.itertext()) for text in etree.parse(svg).iter("{*}text")]


def typeset(tex):
    """Returns the text of the PDF, after checking that nothing sticks out of the page."""
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    body = rf"\usepackage{{booktabs}}\begin{{document}}\input{{{tex.name}}}\end{{document}}"
    (tex.parent / "paper.tex").write_text(r"\documentclass{article}" + body)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=tex.parent, capture_output=True, text=True)
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout
    return "".join(page.extract_text() for page in PdfReader(tex.parent / "paper.pdf").pages)


def test_the_table_has_the_figures_that_compare_prints(awkward, tmp_path):
    printed = cli("compare", *awkward, "--teams", "all", "--out", tmp_path / "t.tex").stdout
    tex = (tmp_path / "t.tex").read_text()
    row = next(line for line in tex.splitlines() if line.startswith(r"\textbackslash{}input\{x\}"))
    figures = [cell.strip(" $\\") for cell in row.replace(r"\textless{}", "<").split("&")[1:]]
    assert figures[2:] == ["+10.00", "0", "0", "28", "<0.0001", "<0.0001"]
    assert re.search(r"\s+".join(map(re.escape, figures)), printed)
    assert r"R\&D\_50\%" in tex and r"\input{x}" not in tex


def test_awkward_names_stay_text_under_latex(awkward, tmp_path):
    cli("compare", *awkward, "--teams", "all", "--out", tmp_path / "t.tex")
    text = typeset(tmp_path / "t.tex")
    assert "R&D" in text and "input{x}$y$" in text.replace(" ", "") and "[a]*#" in text


def test_an_experiments_tables_are_typeset(sweep, tmp_path):
    inrc2.write_report(sweep, tmp_path / "t.tex")
    costs = [run.cost for run in read_results(sweep)]
    assert f" {sum(costs) / 2:g} " in typeset(tmp_path / "t.tex")


def test_a_long_table_is_split_and_loses_no_row():
    tex = latex_table([["n"], *([number] for number in range(70))], "Caption")
    assert tex.count(r"\begin{table}") == 3
    assert re.findall(r"^(\d+) \\\\", tex, re.MULTILINE) == [str(n) for n in range(70)]


def test_awkward_names_stay_text_in_a_plot(awkward, tmp_path):
    pytest.importorskip("matplotlib")
    cli("compare", *awkward, "--out", tmp_path / "a.svg", "--out", tmp_path / "b.svg")
    assert {*AWKWARD, "Gap to the best of 2015 (%)"} <= set(texts_of(tmp_path / "a.svg"))
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()


def test_an_experiment_has_all_four_plots(sweep, tmp_path):
    pytest.importorskip("matplotlib")
    done = cli("report", sweep, "--out", tmp_path / "all.svg", "--out", tmp_path / "all.pdf")
    assert not done.stderr
    texts = " ".join(texts_of(tmp_path / "all.svg"))
    for label in ("Gap to the best of these runs", "Mean cost of S1 to S5", "S7", "first roster"):
        assert label in texts
    assert "Mean cost" in PdfReader(tmp_path / "all.pdf").pages[0].extract_text()


def test_the_plotted_costs_add_up_to_the_total(sweep, small):
    method = read_method("sweep", sweep)
    by_constraint = series.cost_by_constraint(method, [small.name])
    (by_week,) = series.cost_by_week(method, [small.name]).values()
    assert sum(by_constraint) == pytest.approx(method.mean(small.name))
    assert len(by_week) == 2 and sum(by_week) == pytest.approx(sum(by_constraint[:5]))
    work, excess = series.convergence(method, [small.name])
    assert work[0] == 0 and excess[0] > 0 and excess[-1] == 0


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--out", "p.svg", "--plot", "week"], "needs a result with the folders of its runs"),
        (["--out", "p.svg", "--plot", "gaps"], "'gap'"),
        (["--out", "p.png"], "must end in .tex, .svg or .pdf"),
    ],
)
def test_a_plot_that_cannot_be_drawn_is_refused(awkward, tmp_path, monkeypatch, flags, cause):
    pytest.importorskip("matplotlib")
    monkeypatch.chdir(tmp_path)
    done = cli("compare", *awkward, *flags, expect=2)
    assert cause in done.stderr and not list(tmp_path.glob("p.*"))


def test_without_matplotlib_the_extra_is_named(awkward, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.delitem(vars(late), "matplotlib", raising=False)
    done = cli("compare", *awkward, "--out", tmp_path / "p.svg", expect=2)
    assert "plots" in done.stderr


def test_the_citation_has_this_version():
    citation = (Path(__file__).parents[2] / "CITATION.cff").read_text()
    assert f"\nversion: {inrc2.__version__}\n" in citation
