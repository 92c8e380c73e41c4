"""Ground-motion models against OpenQuake 3.26.2."""

import numpy as np
import pytest

from helpers import EARTHQUAKE, EXPOSURE, make_study, reference
from quakebrief import InputError, Scenario, median_shaking
from quakebrief.core.intensity import parse_measure
from quakebrief.shaking.models.base import Context
from quakebrief.shaking.models.choice import MODELS

TABLES = {
    "zhao2006_crustal": ("Zhao06", "crustal"),
    "zhao2006_interface": ("Zhao06", "interface"),
    "zhao2006_slab": ("Zhao06", "intraslab"),
    "bchydro2016_interface": ("BCHydro16", "interface"),
    "bchydro2016_slab": ("BCHydro16", "intraslab"),
    "bssa2014": ("BSSA14", "crustal"),
    "cb2014": ("CB14", "crustal"),
    "idriss2014": ("Idriss14", "crustal"),
    "cy2014": ("CY14", "crustal"),
    "cy2008": ("CY08", "crustal"),
    "ba2008": ("BA08", "crustal"),
    "sadigh1997": ("Sadigh97", "crustal"),
    "ab2010": ("AB10", "crustal"),
}


def context_of(row, setting):
    def value(name, default=np.nan):
        return float(row.get(name) or default)

    arrays = {name: np.array([value(name)]) for name in ("rrup", "rx", "rhypo", "vs30", "z2pt5_km")}
    return Context(
        setting=setting,
        magnitude=value("mag"),
        rake=value("rake") if row.get("rake") else None,
        dip=value("dip"),
        top_km=value("ztor"),
        width_km=value("width"),
        depth_km=value("hypo_depth"),
        rjb=np.array([value("rjb", value("rrup"))]),
        backarc=np.array([value("backarc", 0)]),
        z1pt0_m=np.array([np.nan if row.get("basin") == "none" else value("z1pt0_m")]),
        path_region=row.get("path_region", "global").split("_")[0],
        japan_sites=row.get("japan_site") == "1" or row.get("basin") == "japan",
        vs30_measured=row.get("vs30measured") == "1",
        **arrays,
    )


@pytest.mark.parametrize("table", TABLES)
def test_model_matches_openquake(table):
    name, setting = TABLES[table]
    rows = reference(f"gmm_{table}")
    assert len(rows) > 200
    for row in rows:
        ln_median, tau, phi = MODELS[name].motion(context_of(row, setting), parse_measure(row["imt"]))
        # OpenQuake rounds BSSA's regional attenuation coefficient.
        tolerance = 5e-4 if name == "BSSA14" and row["path_region"] != "global" else 1e-6
        assert ln_median[0] == pytest.approx(float(row["ln_median"]), abs=tolerance), row
        if total := row.get("sigma_capped") or (name == "Sadigh97" and row["sigma"]):
            assert np.hypot(tau, phi)[0] == pytest.approx(float(total), abs=1e-6), row
        else:
            assert (tau[0], phi[0]) == pytest.approx((float(row["tau"]), float(row["phi"])), abs=1e-6), row


@pytest.fixture
def town(tmp_path):
    rows = "area,lon,lat,vs30,typology,buildings,occupants_night\nA,10.3,45,600,W1-high,1,1\n"
    return make_study(tmp_path, exposure=rows, settings=EARTHQUAKE.replace("= 10\nset", "= 15\nset"))


@pytest.mark.parametrize(("model", "setting"), TABLES.values())
def test_each_model_warns_outside_its_range_and_only_there(town, model, setting):
    def cautions(**changes):
        shaking = median_shaking(Scenario(model=model, setting=setting, **changes).apply(town))
        return " ".join(notice.text for notice in shaking.warnings if "extrapolated" in notice.text)

    assert cautions() == ""
    assert "magnitudes" in cautions(magnitude=9.2)
    assert "1 of 1 sites" in cautions(lon=17)


def test_the_far_side_of_the_earth_is_unshaken(town):
    for lon, lat in ((-169.7, -45), (-170, -45)):
        assert median_shaking(Scenario(lon=lon, lat=lat).apply(town)).median[0] < 1e-6


def test_what_a_model_cannot_do_is_refused(town):
    with pytest.raises(InputError, match=r"0\.01 to 5 s"):
        median_shaking(town, "SA(8)")
    with pytest.raises(InputError, match="not a model for crustal"):
        median_shaking(Scenario(model="BCHydro16").apply(town))


def test_sites_come_in_the_order_of_the_exposure(tmp_path):
    rows = "".join(f"A,{lon},45,W1-high,1,1\n" for lon in (10.3, 10.1, 10.3, 10.2))
    assert median_shaking(make_study(tmp_path, exposure=EXPOSURE + rows)).lon.tolist() == [10.3, 10.1, 10.2]
