"""Each formula against a calculation written out beside it, in MN, m and MPa."""

import math

import pytest

from quakebrief import InputError, assess_facility, load_facility
from quakebrief.formats.folders import built_in_studies
from quakebrief.formats.toml_files import checked
from quakebrief.hospitals.concrete import axial_term, concrete_term, member_capacity, steel_term
from quakebrief.study.hospitals.members import Joint, Rotation, Shear, SoftStorey

COLUMN = {
    "width_m": 0.4,
    "depth_m": 0.5,
    "shear_span_m": 1.5,
    "concrete_mpa": 25,
    "axial_mn": 1,
    "stirrup_ratio": 0.002,
    "stirrup_mpa": 400,
}
SHEAR = {**COLUMN, "effective_depth_m": 0.45, "compression_depth_m": 0.2, "steel_ratio": 0.02}
EXAMPLE = built_in_studies()["riverton"] / "general.toml"


def capacity(member):
    found = member_capacity(member)
    return found.median, found.beta


def test_shear():
    member = Shear(**SHEAR, plastic_ductility=2.5)
    # Vp = 0.3 / 3 × min(1, 2.75). Vc = 0.16 × 0.8 × 2 × 0.52 × 5 × 0.2. Vw = 0.002 × 0.4 × 0.405 × 400.
    assert [axial_term(member), concrete_term(member), steel_term(member)] == pytest.approx(
        [0.1, 0.13312, 0.1296]
    )
    median, beta = capacity(member)
    assert [median * math.exp(beta**2 / 2), math.sqrt(math.expm1(beta**2))] == pytest.approx(
        [0.83 * 0.36272, 0.261]
    )


def test_shear_at_its_caps():
    member = Shear(**{**SHEAR, "axial_mn": 4, "shear_span_m": 3, "steel_ratio": 0.001}, plastic_ductility=9)
    # Vp = 0.3 / 6 × 2.75. Vc = 0.16 × 0.6 × 0.5 × 0.2 × 5 × 0.2.
    assert [axial_term(member), concrete_term(member)] == pytest.approx([0.1375, 0.0096])


def test_joints():
    # 0.3 × 27^(2/3) = 2.7, and 0.6 × (1 − 25 / 250) × 25 = 13.5.
    assert capacity(Joint(stress="tension", concrete_mpa=27)) == pytest.approx((2.7, 0.2222), rel=1e-3)
    assert capacity(Joint(stress="compression", concrete_mpa=25)) == pytest.approx((13.5, 0.3169), rel=1e-3)


def test_rotation():
    keys = {**COLUMN, "tension_ratio": 0.01, "compression_ratio": 0.005, "steel_mpa": 400, "confinement": 0.5}
    # 0.016 × (0.54 × 1.6) × 0.25^0.2 × 12.5^0.25 × 3^0.4 × 25^0.016
    # = 0.013824 × 0.75786 × 1.88030 × 1.55185 × 1.05285 = 0.032186.
    assert capacity(Rotation(**keys, seismic_detailing=True))[0] == pytest.approx(0.032186, rel=1e-4)
    old_wall = Rotation(**keys, seismic_detailing=False, wall=True, cold_worked=True, diagonal_ratio=0.01)
    assert capacity(old_wall)[0] == pytest.approx(0.032186 * 0.85 * 0.625 * 0.0105 / 0.016 * 1.55, rel=1e-4)


def test_soft_storey():
    # φy = 2.1 × 0.002 / 0.5 = 0.0084, and θy = 0.0084 × 1.5 / 3.
    assert capacity(SoftStorey(height_m=3, depth_m=0.5, steel_mpa=400)) == pytest.approx(
        (0.0042, 0.198), rel=1e-3
    )


@pytest.mark.parametrize("slip", [{"width_m": 400}, {"axial_mn": 1000}, {"steel_ratio": 2}])
def test_other_units_are_refused(slip):
    with pytest.raises(InputError, match=next(iter(slip))):
        checked(Shear, SHEAR | slip)


def test_the_example_hospital_stands_in_light_shaking_and_not_in_violent():
    survival = assess_facility(load_facility(EXAMPLE)).levels["survival"]
    assert survival[0] > 0.99 > 0.05 > survival[-1]


def test_shear_against_a_drift_is_refused(tmp_path):
    (tmp_path / "f.toml").write_text(EXAMPLE.read_text("utf-8").replace('"shear_1"', '"drift_1"'), "utf-8")
    with pytest.raises(InputError, match="wrong kind of demand"):
        load_facility(tmp_path / "f.toml")
