import pytest
from pytest import approx

import sizewright


def test_the_short_crop_limits_the_grip_in_the_tall_one():
    # A bat reaches equally deep into every crop: a third of 550 mm at most, in stalks of up to 950 mm.
    designs = sizewright.run("reel", method="search").designs
    assert max(design.values["least_grip"] for design in designs) == approx(550 / 3 / 950, rel=1e-4)


def test_at_8_kilometres_an_hour_the_speed_ratio_and_the_bat_speed_conflict():
    result = sizewright.run("reel", values={"ground_speed": "8 km/h"})
    assert not result.designs
    assert set(result.conflict) == {"speed_ratio_range", "bat_speed_limit"}


@pytest.mark.parametrize(
    ("heights", "depth"), [(["700 mm", "1100 mm"], 0.095), (["400 mm", "1150 mm"], 0.0625)]
)
def test_the_lightest_reel_still_holds_the_stalks(heights, depth):
    # A tenth of the longest cut; over a wide range of crops, a quarter of the shortest.
    study = {
        "model": "reel",
        "given": {"ground_speed": "5 km/h", "cut_height": "150 mm", "bats": 5},
        "vary": {"diameter": {"min": "0.1 m", "max": "4 m"}, "speed": {"min": "5 rpm", "max": "200 rpm"}},
        "cases": {"crop_height": heights},
        "objectives": {"mass": "min"},
    }
    reel = sizewright.run(study, method="search").designs[0].values
    assert reel["grip_fraction"][0] * reel["cut_length"][0] == approx(depth, rel=1e-4)
