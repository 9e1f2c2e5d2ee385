"""The hidden instances are our holdout, so generated files stand in for them."""

import csv
import hashlib
from dataclasses import replace
from statistics import fmean

import pytest

from inrc2 import InputError, draw_instances, named_instance, write
from inrc2.experiments.datasets import InstanceName
from inrc2.experiments.datasets import official as download
from inrc2.experiments.datasets.names import HIDDEN_DATASETS
from inrc2.experiments.datasets.published import hidden_instances
from inrc2.experiments.results import read_results
from inrc2.experiments.summary import Summary
from inrc2.official.generator import generate
from tests.helpers import cli

NAME = "n035w4_0_1-7-1-8"


@pytest.fixture
def stand_ins(tmp_path):
    instance, _ = generate(10, weeks=4, shifts=3, skills=2, tightness=0.7)
    folder = tmp_path / "data" / "n035w4"
    folder.mkdir(parents=True)
    write(instance.scenario, folder / "Sc-n035w4.txt")
    write(instance.history, folder / "H0-n035w4-0.txt")
    for number, week in zip((1, 7, 8), instance.weeks, strict=False):
        write(week, folder / f"WD-n035w4-{number}.txt")
    return folder


def bench(stand_ins, quick, out):
    return cli("bench", "hidden", "--only", NAME, "--data", stand_ins, *quick, "--out-dir", out)


def test_files_with_the_official_checksums_get_the_published_costs(
    stand_ins, quick, tmp_path, monkeypatch
):
    sums = {
        f"n035w4/{file.name}": hashlib.sha256(file.read_bytes()).hexdigest()
        for file in stand_ins.iterdir()
    }
    monkeypatch.setattr(download, "checksums", lambda: sums)
    week = stand_ins / "WD-n035w4-7.txt"
    week.write_bytes(week.read_bytes().replace(b"\n", b"\r\n"))
    printed = bench(stand_ins, quick, tmp_path / "out").stdout
    [run] = read_results(tmp_path / "out")
    gap = 100 * (run.cost / 1630 - 1)
    assert f"Mean gap to the finalists' best of 2015: {gap:+.2f}%." in printed
    assert Summary([run]).bench_table()[1][:7] == [
        *(NAME, run.cost, 1630, round(gap, 1)),
        *(1756.5, 1650, 1520),
    ]
    cli("report", tmp_path / "out", "--out", tmp_path / "page.html")
    assert "1756.5" in (tmp_path / "page.html").read_text()

    assert "No mean gap" in Summary([replace(run, status="overtime")]).standing()[0]
    assert not Summary([replace(run, foresight=True)]).standing()


def test_other_files_under_a_hidden_name_get_no_published_cost(stand_ins, quick, tmp_path):
    printed = bench(stand_ins, quick, tmp_path / "out").stdout
    assert "no published cost applies" in printed and "1630" not in printed


def test_a_missing_hidden_dataset_says_how_to_fetch_it(tmp_path):
    with pytest.raises(InputError, match="data fetch --hidden"):
        named_instance(NAME, tmp_path)


def test_a_file_called_hidden_is_still_a_suite(small, quick, tmp_path):
    (tmp_path / "hidden").write_text(small.name)
    cli("bench", "hidden", "--data", small.folder, *quick, "--out-dir", "out", cwd=tmp_path)
    assert [run.instance for run in read_results(tmp_path / "out")] == [small.name]


def test_no_hidden_sequence_is_drawn(stand_ins):
    """The three week files give 81 sequences, of which one is a hidden instance's."""
    names = draw_instances(["n035w4"], 80, data=stand_ins)
    assert len(set(names)) == 80 and NAME not in names


def test_our_table_restates_the_published_figures(official):
    def rows(name):
        return list(csv.DictReader((official("results") / name).read_text().splitlines()))

    table = hidden_instances()
    assert list(table) == [row["instance"] for row in rows("hidden-2015.csv")]
    for row in rows("hidden-2015.csv"):
        known = table[row.pop("instance")]
        assert [known.mischek_musliu, known.median, known.best] == list(map(float, row.values()))
    assert {row["instance"]: int(row["cost"]) for row in rows("hidden-ours.csv")} == {
        name: known.inrc2 for name, known in table.items()
    }


def test_the_manuals_figure_follows_from_the_table():
    table = hidden_instances()
    gaps = [known.gap(known.inrc2) for known in table.values()]
    assert (len(gaps), round(fmean(gaps), 1)) == (60, -7.5) and max(gaps) < 0
    assert {InstanceName.parse(name).dataset for name in table} == set(HIDDEN_DATASETS)
