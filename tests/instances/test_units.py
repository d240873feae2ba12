import pytest

import routefront as rf
from routefront.instances.units import bits_per_second, microseconds_per


def test_spellings():
    assert [microseconds_per(unit) for unit in ("µs", "MS", "s")] == [1, 1e3, 1e6]
    assert [bits_per_second(unit) for unit in ("kbps", "Mbit/s", "Gb/s")] == [1e3, 1e6, 1e9]


@pytest.mark.parametrize("unit", ["MB/s", "MBps", "km", ""])
def test_bytes_and_other_units_are_not_taken_for_bits(unit):
    with pytest.raises(rf.InputError, match="not a unit of bandwidth"):
        bits_per_second(unit)
