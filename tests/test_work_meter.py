import pytest

from inrc2._support.work import OutOfWorkError, WorkMeter


def test_a_part_charges_the_whole_and_ends_with_it():
    whole = WorkMeter(10)
    part = whole.part(4)
    part.charge(4)
    assert part.is_exhausted() and (whole.left, whole.progress()) == (6, 0.4)
    other = whole.part(100)
    other.charge(5)
    other.check()
    other.charge(1)
    with pytest.raises(OutOfWorkError):
        other.check()


def test_a_part_may_have_its_least_work_beyond_the_limit():
    part = WorkMeter(0).part(least=3)
    part.charge(2)
    assert not part.is_exhausted()
    part.charge(1)
    assert part.is_exhausted()


def test_a_meter_stops_on_request():
    assert WorkMeter(must_stop=lambda: True).part().is_exhausted()
