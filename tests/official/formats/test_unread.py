import pytest

from inrc2 import InputError, InputWarning, Request, read_scenario
from inrc2.cli.settings import Settings
from inrc2.official.formats import read_any
from inrc2.official.formats.io import render
from tests.helpers import ward

INSTANCE = ward(nurses=("Ann", "Bea"), requests=[Request("Bea", 2)])
PARTS = {"sce": INSTANCE.scenario, "his": INSTANCE.history, "week": INSTANCE.weeks[0]}


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("week.json", '"optimal"', '"maximum": 3, "optimal"', "key 'maximum' .* is 'minimum'"),
        ("his.json", '"week"', '"note": 1, "note": {"a": 2}, "week"', "key 'note' is not read"),
        ("sce.xml", "<Maximum>", "<Hard>3</Hard><Maximum>", "tag 'Hard' is not read"),
        ("sce.xml", "<Contract>", "<Grade>a<b/></Grade><Grade/><Contract>", "tag 'Grade'"),
        ("sce.xml", "<Nurse ", '<Nurse Ward="2" ', "attribute 'Ward' is not read"),
        ("sce.xml", "<CompleteWeekends>", '<CompleteWeekends weight="9">', "attribute 'weight'"),
        ("sce.xml", "<Skill>X", "<Comment>hello</Comment><Skill>X", "tag 'Comment' is not read"),
        ("week.xml", "ShiftOffRequest>", "Request>", "'Request' is read as 'ShiftOffRequest'"),
        ("week.xml", "</ShiftOffRequests>", "<ShiftOnRequest/></ShiftOffRequests>", "is not read"),
        ("week.xml", "WeekData>", "Week>", "root element 'Week'"),
        ("week.txt", "SHIFT_OFF", "VACATIONS\nAnn Mon\nSHIFT_OFF", "section 'VACATIONS'"),
        ("sce.txt", "WEEKS", "WARD = 3\nWEEKS", "section 'WARD'"),
        ("sce.txt", "SHIFT_TYPES =", "GRADES = 1\nICU\nSHIFT_TYPES =", "section 'GRADES'"),
    ],
)
def test_one_warning_names_it_and_the_rest_is_read(tmp_path, file, old, new, message):
    path, part = tmp_path / file, PARTS[file.split(".")[0]]
    text = render(part, path)
    path.write_text(text.replace(old, new))
    with pytest.warns(InputWarning, match=message) as caught:
        assert read_any(path) == part
    line = text[: text.index(old)].count("\n") + 1
    assert [str(warning.message).split(": ")[0] for warning in caught] == [f"{path}:{line}"]


def test_a_skill_in_capitals_is_no_section(tmp_path):
    path = tmp_path / "sce.txt"
    path.write_text(render(INSTANCE.scenario, path).replace("\nX\n", "\nICU\n"))
    assert read_scenario(path).skills == ("K", "ICU")


@pytest.mark.parametrize("inside", ["<Day/>", "<Contracts/>"])
def test_a_foreign_root_element_is_named(tmp_path, inside):
    (tmp_path / "a.xml").write_text(f"<Timetable>{inside}</Timetable>")
    with pytest.raises(InputError, match=r"root element .*'Timetable'"):
        read_scenario(tmp_path / "a.xml")


def test_our_own_records_warn_too():
    Settings().save()
    Settings.path().write_text(Settings.path().read_text().replace("{", '{"workrate": 2,'))
    with pytest.warns(InputWarning, match="'workrate' is not read; .* 'work_rate'"):
        assert Settings.load() == Settings()


@pytest.mark.parametrize("form", ["text", "json", "xml"])
def test_the_official_files_are_read_whole(official, form):
    """Warnings are errors here."""
    files = [file for file in official(form).glob("n0[0-3]*/*") if file.is_file()]
    assert files and all(map(read_any, files))
