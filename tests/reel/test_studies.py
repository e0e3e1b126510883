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
