"""A repair tells which granted wishes it takes back."""

import openpyxl
import orjson
import pytest

from tests.helpers import cli
from tests.planner.common import case, save

SICK_CALL = ["--absent", "A", "--from", "2027-03-02"]


def test_the_change_the_json_and_the_note_name_the_wish(tmp_path):
    path = save(tmp_path / "w.xlsx", case("planner/revoked-wish"))
    line = "C, Tue 2 Mar: off → Day. This takes back a granted wish: C asked for the day off\n"
    assert line in cli("repair", path, *SICK_CALL).stdout
    changes = orjson.loads(cli("repair", path, *SICK_CALL, "--json", "--out", path).stdout)[
        "changes"
    ]
    assert {change["name"]: change.get("revoked_wishes") for change in changes} == {
        "A": None,
        "C": ["asked for the day off"],
    }
    assert "takes back a granted wish" in openpyxl.load_workbook(path)["Roster"]["C4"].comment.text


@pytest.mark.parametrize(
    ("wishes", "revoked"),
    [
        ([("C", "Not Day")], 1),
        ([("C", "Day")], 0),  # The repair grants this one.
        ([("A", "Day")], 0),  # Sickness is not the repair's doing.
    ],
)
def test_only_a_wish_that_was_granted_and_no_longer_is_counts(tmp_path, wishes, revoked):
    content = case("planner/revoked-wish")
    content["Wishes"][1:] = [[name, "2027-03-02", wish] for name, wish in wishes]
    done = cli("repair", save(tmp_path / "w.xlsx", content), *SICK_CALL)
    assert "C, Tue 2 Mar: off → Day" in done.stdout
    assert done.stdout.count("takes back") == revoked
