import shutil

import numpy as np
import pytest

from helpers import (
    CASES,
    EXPOSURE,
    FRAGILITY,
    RATES,
    SHAKING,
    command_json,
    make_study,
    public_file,
    write_study,
)
from pages import count, open_page, press, rerun, words
from quakebrief import InputError, load_study, new_study, simulate_casualties
from quakebrief.core.intensity import parse_measure
from quakebrief.formats.export import zip_bytes
from quakebrief.formats.folders import MemoryFolder
from quakebrief.formats.openquake.fragility import read_fragility_xml
from quakebrief.shaking.medians import shaking_at, study_rupture
from quakebrief.study.importing.openquake.assets import read_assets
from quakebrief.study.importing.openquake.job import Job
from quakebrief.study.importing.openquake.sites import listed_sites, read_site_model
from quakebrief.study.importing.uploads import with_file
from quakebrief.study.loading import read_rupture

HEAD = '<magnitude>7</magnitude><rake>90</rake><hypocenter lon="0.1" lat="0" depth="5"/>'
PLANE = (
    '<planarSurface><topLeft lon="{0}" lat="0" depth="0"/><topRight lon="{1}" lat="0" depth="0"/>'
    '<bottomLeft lon="{0}" lat="0" depth="10"/><bottomRight lon="{1}" lat="0" depth="10"/></planarSurface>'
)
DISCRETE = (
    '<nrml><fragilityModel><limitStates>cracked collapse</limitStates><fragilityFunction id="hut" format="discrete">'
    '<imls imt="PGA">0.1 0.2 0.4</imls><poes ls="cracked">0 0.5 1</poes><poes ls="collapse">0 0.1 0.3</poes>'
    "</fragilityFunction></fragilityModel></nrml>"
)


@pytest.fixture
def job(tmp_path):
    return shutil.copytree(CASES / "imports-openquake-job", tmp_path / "job")


def append(file, text):
    file.write_text(file.read_text("utf-8") + text, "utf-8")


@pytest.mark.parametrize(
    ("name", "magnitude"),
    [
        ("pisco_2007_usgs", 8.17),
        ("pisco_2007_hayes", 8.17),
        ("gorkha_2015_usgs", 7.8),
        ("gorkha_2015_stevens", 7.8),
    ],
)
def test_real_ruptures(name, magnitude):
    study = with_file(
        load_study("riverton"), "rupture", name, public_file(f"openquake/{name}.xml").read_bytes()
    )
    assert study.settings.earthquake.magnitude == pytest.approx(magnitude, abs=0.11)
    assert len(study_rupture(study).surface.corners) >= 4


def test_real_exposure_sites_and_fragility():
    file = public_file("openquake/exposure_model.xml")
    table = file.with_suffix(".csv").read_bytes()
    files = {"job.ini": b"[job]\nexposure_file = exposure.xml\n", "exposure.xml": file.read_bytes()}
    with pytest.raises(InputError, match=r"originalcsvfilename\.csv"):
        read_assets(Job(MemoryFolder(files), "job.ini"))
    assets = read_assets(Job(MemoryFolder(files | {"originalcsvfilename.csv": table}), "job.ini"))
    assert len(assets) == len(table.splitlines()) - 1
    sites = read_site_model(public_file("openquake/site_model.csv").read_bytes(), "site_model.csv")
    assert sites.numbers["vs30"].min() > 100
    curves = read_fragility_xml(public_file("openquake/fragility_state_dependent.xml").read_bytes(), "f.xml")
    assert b"AvgSA" in b"".join(curves.tables().values())


def test_several_planes():
    xml = f"<nrml><multiPlanesRupture>{HEAD}{PLANE.format(0, 0.2)}{PLANE.format(0.5, 0.7)}</multiPlanesRupture></nrml>"
    assert [plane[0][0] for plane in read_rupture(xml.encode(), "r.xml")["segments"]] == [0, 0.5]


def test_a_simple_fault_dips_to_the_right_of_its_trace():
    geometry = (
        "<simpleFaultGeometry><LineString><posList>0 0 0.2 0</posList></LineString><dip>45</dip>"
        "<upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>11.12</lowerSeismoDepth></simpleFaultGeometry>"
    )
    keys = read_rupture(
        f"<nrml><simpleFaultRupture>{HEAD}{geometry}</simpleFaultRupture></nrml>".encode(), "r.xml"
    )
    corners = np.reshape(keys.get("segments") or keys["corners"], (-1, 3))
    assert corners[corners[:, 2] > 0, 1] == pytest.approx(-0.1, abs=1e-4)


def test_discrete_fragility_keeps_its_points():
    curves = (
        with_file(new_study("Arequipa"), "fragility", "f.xml", DISCRETE.encode()).typology("hut").fragility
    )
    assert curves.exceedance(np.log([0.2])).ravel() == pytest.approx([0.5, 0.1])


def test_a_weighted_mapping_splits_the_buildings(job):
    before = load_study(job).exposure
    first, second = before.typologies[:2]
    rows = [f"{name},{name},1" for name in before.typologies[1:]]
    (job / "map.csv").write_text(
        "\n".join(["taxonomy,conversion,weight", f"{first},{first},0.25", f"{first},{second},0.75", *rows]),
        "utf-8",
    )
    append(job / "job.ini", "taxonomy_mapping_csv = map.csv\n")
    after = load_study(job).exposure
    assert after.buildings.sum() == pytest.approx(before.buildings.sum())
    assert after.buildings[after.typology == 0].sum() == pytest.approx(
        before.buildings[before.typology == 0].sum() / 4
    )


def test_what_is_not_supported_is_named(job):
    append(job / "job.ini", "amplification_csv = amplification.csv\n")
    try:
        said = " ".join(notice.text for notice in load_study(job).warnings)
    except InputError as error:
        said = str(error)
    assert "amplification_csv" in said
    with pytest.raises(InputError, match="griddedRupture"):
        read_rupture(f"<nrml><griddedRupture>{HEAD}</griddedRupture></nrml>".encode(), "r.xml")


def with_given_fields(job, rows):
    """At one site, which every asset takes."""
    kept = [
        line
        for line in (job / "job.ini").read_text("utf-8").splitlines()
        if not line.startswith(("rupture_model", "gsim"))
    ]
    added = ["gmfs_csv = gmfs.csv", "sites_csv = sites.csv", "asset_hazard_distance = 500"]
    (job / "job.ini").write_text("\n".join([*kept, *added]), "utf-8")
    exposure = load_study(CASES / "input-oq-damage-only").exposure
    (job / "sites.csv").write_text(f"site_id,lon,lat\n0,{exposure.sites.lon[0]},{exposure.sites.lat[0]}\n")
    (job / "gmfs.csv").write_text(f"sid,eid,gmv_PGA,gmv_SA(0.3),gmv_SA(1.0)\n{rows}")
    return load_study(job)


@pytest.fixture
def bare_job(tmp_path):
    return shutil.copytree(CASES / "input-oq-damage-only", tmp_path / "bare")


def test_given_fields_are_used_as_they_stand(bare_job):
    """One field of four destroys everything, and the others nothing."""
    rows = "".join(f"0,{event},{g},{g},{g}\n" for event, g in enumerate([1e-4, 29, 1e-4, 1e-4]))
    damage = list(simulate_casualties(with_given_fields(bare_job, rows), fields=400).damage.values())
    assert np.array(damage)[[0, -1]] / sum(damage) == pytest.approx([0.75, 0.25], abs=0.01)


def test_a_model_that_we_lack_is_named_and_can_be_replaced(bare_job):
    ini = bare_job / "job.ini"
    ini.write_text(ini.read_text("utf-8").replace("BooreEtAl2014", "ClimentEtAl1994"), "utf-8")
    with pytest.raises(InputError, match=r"ClimentEtAl1994.*--model"):
        load_study(bare_job)
    result = command_json("casualties", bare_job, "--model", "BSSA14", "--fields", 10_000)
    assert result["damage"]["complete"] == pytest.approx(85.5, rel=0.08)  # OpenQuake's, with BooreEtAl2014.
    assert any("in place of the job's ClimentEtAl1994" in text for text in result["warnings"])


def test_the_page_asks_for_a_model_gives_the_damage_and_offers_the_librarys_rates(bare_job):
    files = {
        each.name: each.read_bytes().replace(b"BooreEtAl2014", b"ClimentEtAl1994")
        for each in bare_job.iterdir()
    }
    app = open_page("study", {"study_tab": "Another city or study"}, fields=250)
    rerun(app.file_uploader(key="study_upload").set_value(("job.zip", zip_bytes(files), "application/zip")))
    assert "ClimentEtAl1994" in words(press(app, "Open it"))
    rerun(next(each for each in app.selectbox if each.label.startswith("Shake it")).set_value("BSSA14"))
    press(app, "Open it")
    assert "buildings reach the worst state" in words(rerun(app.switch_page("casualties/page.py")))
    assert "--" not in words(app)
    assert count(press(app, "Use the library's casualty rates"), "Lightly injured") > 0


def test_a_logic_trees_mean_is_that_of_its_branches(tmp_path):
    def complete(shaking):
        write_study(tmp_path, exposure=EXPOSURE + "A,10.2,45,URML-pre,1000,4000\n")
        file = tmp_path / "study.toml"
        file.write_text(file.read_text().replace("[shaking]", f"[shaking]\n{shaking}"))
        return simulate_casualties(load_study(tmp_path), fields=8000).damage["complete"]

    branches = 0.25 * complete('model = "Zhao06"') + 0.75 * complete('model = "CY14"')
    assert complete("models = { Zhao06 = 0.25, CY14 = 0.75 }") == pytest.approx(branches, rel=0.04)


def test_curves_in_intensity(tmp_path):
    """Worden et al. (2012) give a larger component of 1.1 × 0.3 g the intensity -1.60 + 3.70 log10(323.6)."""
    study = make_study(
        tmp_path,
        exposure=EXPOSURE + "A,10,45,hut,1000,4000\n",
        fragility=FRAGILITY + "hut,MMI,collapse,7.687,0.1\n",
        casualty_rates=RATES + "hut,collapse,0,0,0,0.1\n",
        shaking=SHAKING + "10,45,PGA,0.3,0,0\n",
    )
    assert simulate_casualties(study, fields=10).damage["collapse"] == pytest.approx(500, abs=10)


def test_an_average_spectral_acceleration_is_the_geometric_mean():
    study = load_study("riverton")
    low, high, both = (
        shaking_at(study, study.exposure.sites, parse_measure(name)).median
        for name in ("SA(0.2)", "SA(1.0)", "AvgSA(0.2 1.0)")
    )
    assert both == pytest.approx(np.sqrt(low * high))


def test_bare_sites_are_numbered_from_the_west_as_in_openquake():
    job = Job(MemoryFolder({"job.ini": b"[job]\nsites = 15.6 38.2, 15.4 38.3, 15.4 38.1\n"}), "job.ini")
    assert listed_sites(job)[1].decode("utf-8-sig").split()[1:] == ["15.4,38.1", "15.4,38.3", "15.6,38.2"]


def test_another_peril_is_refused_since_it_adds_damage(bare_job):
    append(bare_job / "job.ini", "landslide_fragility_file = slides.xml\n")
    with pytest.raises(InputError, match=r"landslide_fragility_file.*shaking alone"):
        load_study(bare_job)


def test_a_milder_curve_below_a_worse_one_is_raised(bare_job):
    function = (
        '<fragilityFunction id="{}" format="discrete"><imls imt="PGA">0.0001 9</imls>{}</fragilityFunction>'
    )
    poes = '<poes ls="cracked">0 0</poes><poes ls="collapse">0.9 0.9</poes>'
    functions = "".join(function.format(name, poes) for name in load_study(bare_job).exposure.typologies)
    (bare_job / "fragility.xml").write_text(
        f"<nrml><fragilityModel><limitStates>cracked collapse</limitStates>{functions}</fragilityModel></nrml>"
    )
    damage = list(simulate_casualties(load_study(bare_job), fields=20).damage.values())
    assert np.array(damage) / sum(damage) == pytest.approx([0.1, 0, 0.9], abs=0.001)


def test_a_taxonomy_that_the_mapping_lacks_is_refused(job):
    first = load_study(job).exposure.typologies[0]
    (job / "map.csv").write_text(f"taxonomy,conversion\n{first},{first}\n", "utf-8")
    append(job / "job.ini", "taxonomy_mapping_csv = map.csv\n")
    with pytest.raises(InputError, match=r"map\.csv.*has no row here"):
        load_study(job)


@pytest.mark.parametrize(
    ("file", "old", "new", "named"),
    [
        ("job.ini", "reference_vs30_value", "reference_vs30", "reference_vs30_value"),
        ("job.ini", "= 400", "= -400", "reference_vs30_value"),
        ("job.ini", "truncation_level = 99", "truncation_level = -3", "truncation_level"),
        ("fragility.xml", '"structural"', '"nonstructural"', "nonstructural curves"),
    ],
)
def test_a_slip_in_a_job_is_named_in_its_own_words(bare_job, file, old, new, named):
    (bare_job / file).write_text((bare_job / file).read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=named):
        load_study(bare_job)


def test_the_sites_own_ground_is_used(bare_job):
    sites = load_study(bare_job).exposure.sites
    (bare_job / "s.csv").write_text(f"lon,lat,vs30\n{sites.lon[0]},{sites.lat[0]},180\n")
    append(bare_job / "job.ini", "sites_csv = s.csv\n")
    assert load_study(bare_job).exposure.sites.vs30.tolist() == [180]
