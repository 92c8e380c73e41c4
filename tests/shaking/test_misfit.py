import pytest

from quakebrief import Scenario
from quakebrief.shaking.medians import study_rupture
from quakebrief.shaking.misfit import setting_misfit
from quakebrief.study.settings import Earthquake


@pytest.mark.parametrize(
    ("lon", "lat", "depth_km", "setting", "words"),
    [
        (26.7, 45.7, 140, "crustal", "too deep for a shallow fault"),
        (26.7, 45.7, 10, "intraslab", "too shallow"),
        (26.7, 45.7, 140, "intraslab", None),
        (26.1, 44.4, 30, "interface", "no subduction zone"),
        (37.6, 55.7, 100, "intraslab", "no sinking plate"),
        (-77.9, -12.2, 200, "interface", "too deep"),
        (-125, 45, 20, "interface", None),
        (185, -20, 30, "interface", None),
    ],
)
def test_a_depth_or_place_that_does_not_fit_is_questioned(lon, lat, depth_km, setting, words):
    misfit = setting_misfit(Earthquake(magnitude=7, lon=lon, lat=lat, depth_km=depth_km, setting=setting))
    assert words in misfit.text if words else misfit is None


def test_a_given_plane_turns_to_the_strike_and_keeps_its_size(lima):
    before, after = (
        study_rupture(each).surface.planes[0] for each in (lima, Scenario(strike=20).apply(lima))
    )
    assert after.strike == pytest.approx(20, abs=1)
    assert (after.length_km, after.width_km, after.dip) == pytest.approx(
        (before.length_km, before.width_km, before.dip), rel=0.02
    )
