import re

import pytest

from inrc2 import named_instance, next_history, read_history, read_roster, score
from inrc2.official.scoring.validator import validator_report


def comparable(report):
    """The official list has no fixed order, and dates a request by the nurse's last one."""
    summary, _, details = report.partition("Total cost")
    return summary, sorted(re.sub(r"(request, .*day: )\d+", r"\1", details).splitlines())


def check_histories(instance, rosters, folder, extension):
    history, checked = instance.history, 0
    for roster in rosters:
        history = next_history(instance.scenario, history, roster)
        if (file := folder / f"history-week{roster.week}{extension}").exists():
            assert history == read_history(file)
            checked += 1
    return checked


@pytest.mark.parametrize(
    ("part", "reports", "with_history"), [("validated", 59, 8), ("validated-short", 5, 0)]
)
def test_all_validator_reports_and_histories(official, part, reports, with_history):
    folders, histories = sorted(official(part).iterdir()), 0
    assert len(folders) == reports
    for folder in folders:
        instance = named_instance(folder.stem, official("text"))
        rosters = [read_roster(folder / f"sol-week{w}.txt") for w in range(len(instance.weeks))]
        ours = validator_report(
            instance, rosters, score(instance, rosters), folder.suffix == ".verbose"
        )
        assert comparable(ours) == comparable((folder / "validator.txt").read_text()), folder.name
        histories += check_histories(instance, rosters, folder, ".txt")
    assert histories == with_history


@pytest.mark.parametrize("form", ["text", "json", "xml"])
def test_the_organisers_sample(official, form):
    instance = named_instance("n005w4_0_1-2-3-3", official(form))
    folder = official(form) / "n005w4" / "Solution_H_0-WD_1-2-3-3"
    files = sorted(folder.glob("Sol-*"))
    rosters = list(map(read_roster, files))
    assert score(instance, rosters).total == 1695
    assert check_histories(instance, rosters, folder, files[0].suffix)
