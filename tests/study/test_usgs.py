"""USGS files: small ones written here, and real ones against the values published beside them."""

import gzip
import json

import numpy as np
import pytest

from helpers import EXPOSURE, command_json, public_file, write_study
from quakebrief import InputError, Retrofit, Scenario, load_study, median_shaking, simulate_casualties
from quakebrief.core.intensity import PGA, IntensityMeasure
from quakebrief.formats.hazard_curves import as_hazard_table
from quakebrief.formats.usgs.forecast import read_forecast
from quakebrief.formats.usgs.rupture import read_rupture_json
from quakebrief.formats.usgs.shakemap import read_grid, with_uncertainty
from quakebrief.presenting.study import status_mark
from quakebrief.shaking.medians import shaking_at
from quakebrief.study.importing.uploads import with_file

MEASURES = {
    "PGA": PGA,
    **{f"PSA{int(10 * period):02}": IntensityMeasure(period) for period in (0.3, 1.0, 3.0)},
}
GRIDS = [
    "lomaprieta1989_v35_grid.xml.gz",
    "lomaprieta1989_cropped_grid.xml",
    "coso2020_v4_grid.xml.zip",
    "hawaii2018_v35_grid.xml.gz",
    "acala_scenario_v35_grid.xml.gz",
]


def expected(folder):
    return json.loads(public_file(f"usgs/{folder}/expected.json").read_text("utf-8"))


def real_grid(name):
    return read_grid(public_file(f"usgs/shakemap/{name}").read_bytes(), name)


def grid(values=(20, 40, 20, 40), kind="ACTUAL"):
    """Four nodes around (10, 45), with PGA in %g, SA(0.3) twice that, SA(1.0) the same, and a sigma of 0.5."""
    nodes = zip(((9, 46), (11, 46), (9, 44), (11, 44)), values, strict=True)
    rows = "\n".join(f"{lon} {lat} {pga} {2 * pga} {pga} 0.5" for (lon, lat), pga in nodes)
    units = {"LON": "dd", "LAT": "dd", "PGA": "pctg", "PSA03": "pctg", "PSA10": "pctg", "STDPGA": "ln(pctg)"}
    fields = "".join(
        f'<grid_field index="{index}" name="{name}" units="{unit}"/>'
        for index, (name, unit) in enumerate(units.items(), 1)
    )
    return (
        f'<shakemap_grid event_id="ab1" shakemap_version="7" shakemap_event_type="{kind}">'
        '<event magnitude="6.5" depth="9" lat="45" lon="10" event_timestamp="2030-01-01T00:00:00UTC"/>'
        '<grid_specification lon_min="9" lat_min="44" lon_max="11" lat_max="46" nlon="2" nlat="2"/>'
        f"{fields}<grid_data>\n{rows}\n</grid_data></shakemap_grid>"
    ).encode()


def town(folder, lon=10):
    return load_study(write_study(folder, exposure=EXPOSURE + f"A,{lon},45,URML-pre,100,500\n"))


@pytest.mark.parametrize("name", GRIDS)
def test_real_grids(name):
    wanted, shakemap = expected("shakemap")[name], real_grid(name)
    assert shakemap.is_scenario == (wanted["event_type"] == "SCENARIO")
    assert shakemap.earthquake["magnitude"] == float(wanted["event"]["magnitude"])
    for field in MEASURES.keys() & wanted["max"].keys():
        medians = shakemap.medians[MEASURES[field]]
        assert np.nanmax(medians) == pytest.approx(wanted["max"][field] / 100)
        for point in wanted["points"]:
            value = point.get("bilinear", {}).get(field)
            found = shakemap.at(medians, np.array([point["lon"]]), np.array([point["lat"]]))[0]
            assert found == pytest.approx(np.nan if value is None else value / 100, rel=0.005, nan_ok=True)


@pytest.mark.parametrize("stem", ["lomaprieta1989_cropped_{}.xml", "coso2020_v4_{}.xml.zip"])
def test_real_uncertainty_grids(stem):
    shakemap = with_uncertainty(real_grid(stem.format("grid")), real_grid(stem.format("uncertainty")))
    largest = expected("shakemap")[stem.format("uncertainty")]["max"]
    assert {
        field: np.nanmax(shakemap.sigmas[measure]) for field, measure in MEASURES.items()
    } == pytest.approx({field: largest[f"STD{field}"] for field in MEASURES})


def test_real_ruptures():
    wanted = expected("shakemap")["ridgecrest2019_rupture.json"]
    fault, point = (
        read_rupture_json(public_file(f"usgs/shakemap/{name}_rupture.json").read_bytes(), name)
        for name in ("ridgecrest2019", "point")
    )
    assert len(fault["segments"]) == sum((count - 1) // 2 - 1 for count in wanted["vertices_per_ring"])
    corners = np.reshape(fault["segments"], (-1, 3))
    assert [corners[:, 0].min(), corners[:, 0].max()] == pytest.approx(wanted["lon_range"])
    assert (point["magnitude"], "segments" in point) == (5.9219, False)


@pytest.mark.parametrize(
    "name",
    [
        "lomaprieta1989_day7_generic",
        "lomaprieta1989_day7_bayesian",
        "lomaprieta1989_day7_sequence_specific",
        "napa2014_20min_generic",
        "napa2014_day3_bayesian",
        "nepal2015_20min_generic",
    ],
)
def test_real_forecasts_give_their_own_tables(name, tmp_path):
    file = public_file(f"usgs/forecast/{name}.json")
    issued = json.loads(file.read_text("utf-8"))
    week = issued["forecast"][1]
    day = (week["timeStart"] - expected("forecast")[file.name]["mainshock_time_ms"]) / 86_400_000
    magnitude = issued["model"]["parameters"]["magMain"]
    (tmp_path / "forecast.json").write_bytes(file.read_bytes())
    earthquake = (
        f'[earthquake]\nmagnitude = {magnitude}\nlon = 0\nlat = 0\ndepth_km = 9\nsetting = "crustal"\n'
    )
    result = command_json(
        "aftershocks",
        write_study(tmp_path, earthquake + '[aftershocks]\nforecast = "forecast.json"'),
        "--day",
        day,
    )
    chances = {int(size): chance for size, chance in result["probability"]["week"].items()}
    published = {
        each["magnitude"]: each["probability"] for each in week["bins"] if each["magnitude"] in chances
    }
    # A file holds only the mode and deviation of a, so even the best reading of it is off by this much.
    unavoidable = abs(
        expected("forecast")[file.name][
            "own_worst_relative_probability_error_with_truncated_normal_from_file"
        ]
    )
    assert len(published) >= 3
    assert {key: chances[key] for key in published} == pytest.approx(
        published, rel=unavoidable + 0.002, abs=1e-4
    )


def test_an_etas_forecast_is_refused_by_name():
    with pytest.raises(InputError, match="is an ETAS forecast"):
        read_forecast(b'{"model": {"name": "Epidemic-Type", "parameters": {"ams": -2}}}', "forecast.json")


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("usgs_static_2014_la.json", "PGA"),
        ("nshm2018_san_francisco_ca_lnx.json", "Peak Ground Acceleration"),
        ("nshmp_haz_curves_peer_case10.csv", "PEER S1-Area-Site1"),
    ],
)
def test_real_hazard_curves(name, key):
    table, _ = as_hazard_table(public_file(f"usgs/hazard/{name}").read_bytes(), name, (-122, 38))
    rows = [
        list(map(float, line.split(",")[1:]))
        for line in table.decode("utf-8-sig").splitlines()
        if line.startswith("PGA")
    ]
    wanted = expected("hazard")[name][key]
    assert [*rows[0], *rows[-1]] == pytest.approx([*wanted["first"], *wanted["last"]], rel=1e-4)


def test_an_openquake_curve_of_chances_becomes_rates():
    text = b"#,\"investigation_time=50.0, imt='PGA'\"\nlon,lat,depth,poe-0.1,poe-0.5\n10,45,0,0.1,0.02\n"
    rows = as_hazard_table(text, "curve.csv", None)[0].decode().splitlines()[1:]
    assert [1 / float(row.split(",")[2]) for row in rows] == pytest.approx([475, 2475], abs=0.5)


def test_a_shakemap_shakes_the_study_and_names_its_version(tmp_path):
    study = with_file(town(tmp_path), "shakemap", "grid.xml.gz", gzip.compress(grid()))
    shaking = median_shaking(study)
    assert shaking.median == pytest.approx([0.3 / 1.1])
    assert np.hypot(shaking.tau, shaking.phi) == pytest.approx([0.5])
    assert (status_mark(study), study.settings.earthquake.magnitude) == ("ShakeMap ab1, version 7", 6.5)
    assert status_mark(with_file(study, "shakemap", "grid.xml", grid(kind="SCENARIO"))) == "SCENARIO"


def test_a_missing_period_and_sigma_are_filled_with_a_warning(tmp_path):
    study = with_file(town(tmp_path), "shakemap", "grid.xml", grid())
    low, middle, high = (
        shaking_at(study, study.exposure.sites, IntensityMeasure(period)) for period in (0.3, 0.3**0.5, 1.0)
    )
    assert middle.median == pytest.approx(np.sqrt(low.median * high.median))
    assert {"interpolated", "assumed."} <= {
        word for notice in middle.warnings for word in notice.text.split()
    }


@pytest.mark.parametrize(("lon", "values"), [(11.5, (20, 40, 20, 40)), (10, (20, 40, 20, np.nan))])
def test_a_site_off_the_grid_or_on_nan_is_never_unshaken(tmp_path, lon, values):
    with pytest.raises(InputError, match="1 of 1 sites are outside"):
        simulate_casualties(with_file(town(tmp_path, lon), "shakemap", "grid.xml", grid(values)))
    shaking = median_shaking(with_file(town(tmp_path, lon), "shakemap", "grid.xml", grid(values), "model"))
    assert shaking.median[0] > 0.005
    assert any("They are shaken by" in notice.text for notice in shaking.warnings)


def test_a_real_shakemap_sets_the_time_and_a_retrofit_makes_it_a_scenario(tmp_path):
    exposure = EXPOSURE.replace("night", "night,occupants_day") + "A,10,45,URML-pre,100,500,300\n"
    noon = grid().replace(b"T00:00", b"T12:00")
    study = with_file(
        load_study(write_study(tmp_path, exposure=exposure)), "shakemap", "g.xml", noon, setting="interface"
    )
    assert (study.settings.time_of_day, study.settings.earthquake.setting) == ("day", "interface")
    assert status_mark(Scenario(retrofit=Retrofit("URML-pre", "RM2L-high", 1)).apply(study)) == "SCENARIO"


def test_files_from_elsewhere_are_noticed(tmp_path, lima):
    rupture = public_file("usgs/shakemap/ridgecrest2019_rupture.json").read_bytes()
    with pytest.raises(InputError, match="not the earthquake of"):
        with_file(with_file(town(tmp_path), "shakemap", "g.xml", grid()), "rupture", "r.json", rupture)
    study = with_file(
        lima, "hazard", "la.json", public_file("usgs/hazard/usgs_static_2014_la.json").read_bytes()
    )
    assert any("km from the buildings" in notice.text for notice in study.warnings)
