import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import reference
from quakebrief import InputError, Scenario, median_shaking
from quakebrief.core.geodesy import wrap_longitude
from quakebrief.shaking.rupture import build_rupture, vary_earthquake
from quakebrief.shaking.scaling import rupture_size
from quakebrief.study.settings import Earthquake

RUPTURES = {row["rupture"]: row for row in reference("ruptures")}
CORNERS = ("top_left", "top_right", "bottom_right", "bottom_left")


def earthquake_of(row, order=CORNERS, turn=0.0):
    def point(name):
        return (
            float(wrap_longitude(float(row[f"{name}_lon"]) + turn)),
            float(row[f"{name}_lat"]),
            float(row[f"{name}_depth"]),
        )

    lon, lat, depth = point("hypo")
    corners = tuple(map(point, order))
    return Earthquake(
        magnitude=float(row["mag"]), lon=lon, lat=lat, depth_km=depth, setting="interface", corners=corners
    )


@pytest.mark.parametrize("astride_180", [False, True])
@pytest.mark.parametrize("name", RUPTURES)
def test_distances_match_openquake(name, astride_180):
    row = RUPTURES[name]
    turn = 180 - float(row["hypo_lon"]) if astride_180 else 0.0
    rupture = build_rupture(earthquake_of(row, turn=turn))
    plane, sites = (
        rupture.surface.planes[0],
        [site for site in reference("distances") if site["rupture"] == name],
    )
    column = {key: np.array([float(site[key]) for site in sites]) for key in sites[0] if key != "rupture"}
    where = wrap_longitude(column["lon"] + turn), column["lat"]
    for key, method in {
        "rrup": plane.rrup_km,
        "rjb": plane.rjb_km,
        "rx": plane.rx_km,
        "rhypo": rupture.rhypo_km,
    }.items():
        assert method(*where) == pytest.approx(column[key], abs=1e-5), key
    shape = [plane.strike, plane.dip, plane.width_km, plane.length_km, plane.top_km]
    assert shape == pytest.approx(
        [float(row[key]) for key in ("strike", "dip", "width", "length", "ztor")], abs=1e-5
    )


def test_scaling_matches_openquake():
    rakes = {"all": None, "strike_slip": 180, "reverse": 90, "normal": -90}
    for row in reference("magnitude_scaling"):
        setting = "crustal" if row["class"] in rakes else row["class"]
        length, width = rupture_size(float(row["mag"]), setting, rakes.get(row["class"]))
        if setting == "intraslab":
            assert length * width == pytest.approx(float(row["area_km2"]))
        else:
            assert (length, width) == pytest.approx((float(row["length_km"]), float(row["width_km"])))


@given(
    st.floats(5, 8),
    st.floats(-180, 180),
    st.floats(-60, 60),
    st.floats(0, 40),
    st.floats(0, 359),
    st.floats(10, 90),
)
def test_a_scaled_plane_has_its_size_and_stays_underground(magnitude, lon, lat, depth, strike, dip):
    source = Earthquake(
        magnitude=magnitude,
        lon=lon,
        lat=lat,
        depth_km=depth,
        setting="crustal",
        rake=90,
        strike=strike,
        dip=dip,
    )
    plane = build_rupture(source).surface.planes[0]
    assert (plane.length_km, plane.width_km) == pytest.approx(
        rupture_size(magnitude, "crustal", 90), rel=0.01
    )
    assert plane.top_km >= 0
    assert plane.dip == pytest.approx(dip, abs=0.1)
    assert plane.rrup_km(lon, lat, depth) < 1


def test_corners_from_the_other_end_give_the_same_plane():
    row = RUPTURES["reverse"]
    reversed_order = ("top_right", "top_left", "bottom_left", "bottom_right")
    assert (
        build_rupture(earthquake_of(row, reversed_order)).surface.planes[0]
        == build_rupture(earthquake_of(row)).surface.planes[0]
    )


@pytest.mark.parametrize("order", [("top_left", "top_right", "bottom_left", "bottom_right"), CORNERS[::-1]])
def test_corners_out_of_order_are_refused(order):
    with pytest.raises(InputError, match="top-left, top-right"):
        build_rupture(earthquake_of(RUPTURES["reverse"], order))


def test_a_given_plane_follows_the_what_if():
    source = earthquake_of(RUPTURES["lima_interface"])
    before = build_rupture(source).surface.planes[0]
    nudged = build_rupture(vary_earthquake(source, magnitude=8.80001)).surface.planes[0]
    assert np.array(nudged.corners) == pytest.approx(np.array(before.corners), abs=1e-3)
    moved = build_rupture(vary_earthquake(source, magnitude=7.8, lon=-80.0, lat=-8.0))
    assert moved.surface.planes[0].length_km == pytest.approx(before.length_km * 10**-0.585, rel=0.01)
    assert moved.surface.planes[0].width_km == pytest.approx(before.width_km * 10**-0.351, rel=0.01)
    assert moved.surface.planes[0].rrup_km(-80, -8, 30) < 1


@pytest.mark.parametrize("preset", ["great", "1940"])
def test_a_larger_earthquake_never_shakes_lima_less(lima, preset):
    runs = [
        median_shaking(Scenario(preset=preset, magnitude=size).apply(lima))
        for size in (8.0, 8.4, 8.8, 9.2, 9.6)
    ]
    assert (np.diff([run.median.mean() for run in runs]) > 0).all()
    # Following the curve is a second-order correction, which leaves up to 2% on a plane of 1,350 km.
    assert (runs[-1].rrup_km < 1.02 * runs[2].rrup_km).all()
