import shutil

import numpy as np
import pytest

from helpers import CASES, public_file
from quakebrief import InputError, load_study, new_study
from quakebrief.formats.folders import MemoryFolder
from quakebrief.formats.openquake.fragility import read_fragility_xml
from quakebrief.shaking.medians import study_rupture
from quakebrief.study.importing.openquake.assets import read_assets
from quakebrief.study.importing.openquake.job import Job
from quakebrief.study.importing.openquake.sites import read_site_model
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
