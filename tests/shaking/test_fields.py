import numpy as np
import pytest

from helpers import EXPOSURE, FRAGILITY, make_study, reference
from quakebrief import Scenario
from quakebrief.core.geodesy import earth_centred
from quakebrief.core.intensity import PGA, parse_measure
from quakebrief.shaking.fields import Fields
from quakebrief.shaking.period_correlation import baker_jayaram, goda_atkinson
from quakebrief.shaking.residuals import ANCHORS, Places, Residuals
from quakebrief.shaking.spatial_correlation import TITLES, structures
from quakebrief.shaking.spatial_sampler import SpatialSampler, plan_layout
from quakebrief.study.sites import Sites

ONE_SECOND = parse_measure("SA(1.0)")
KM = 180 / np.pi / 6371


def sites_at(lon, lat=0.0):
    lon, lat = np.broadcast_arrays(np.array(lon, float), lat)
    return Sites(lon.copy(), lat.copy(), *(np.full(lon.shape, value) for value in (400, 0, np.nan, np.nan)))


def model_correlation(model, km, period=0.0, other=None):
    """What the structures say, between one period and itself or another."""
    parts = structures(model, [period] if other is None else [period, other])
    return sum(
        part.covariance[0, -1] * (part.kernels[0](np.asarray(km, float)) if part.kernels else np.equal(km, 0))
        for part in parts
    )


def simulate(sites, model, measures=(PGA, ONE_SECOND), blocks=80, extra=None):
    places = Places(sites, extra)
    residuals = Residuals(places, measures, model, seed=1)
    drawn = [residuals.block(block) for block in range(blocks)]
    return np.hstack([each.between for each in drawn]), np.dstack(
        [each.within[:, places.of_site] for each in drawn]
    )


def test_jayaram_baker_matches_openquake():
    for row in reference("correlation_spatial"):
        model = "JB09" if row["model"] == "JB2009_unclustered" else "JB09-clustered"
        found = model_correlation(model, float(row["distance_km"]), parse_measure(row["imt"]).period)
        assert found == pytest.approx(float(row["rho"]), abs=1e-8), row


def test_correlation_across_periods_matches_openquake():
    for row in reference("correlation_cross_period"):
        periods = parse_measure(row["imt1"]).period, parse_measure(row["imt2"]).period
        model = goda_atkinson if row["model"] == "GodaAtkinson2009" else baker_jayaram
        if model is goda_atkinson or 0 not in periods:
            assert model(*periods) == pytest.approx(float(row["rho"]), abs=1e-8), row


def test_the_other_models_against_their_printed_constants():
    assert model_correlation("GH08", 4.0, 1.0) == pytest.approx(np.exp(-0.62 * 2))
    assert model_correlation("GH08", 1.0) == pytest.approx(np.exp(-0.93))
    assert model_correlation("LB13", 10.0) == pytest.approx(0.29 * np.exp(-1.5) + 0.47 * np.exp(-3 / 7))


def test_markhvida_against_its_formula_written_out():
    loadings = np.array([0.2709639562, -0.1394181571, 0.06904200608, -0.1060948661])
    short, long = np.array([4.52, 1.4, 0.42, 0.225]), np.array([6.78, 2.6, 0.63, 0.225])

    def covariance(km):
        return loadings**2 @ (
            short * np.exp(-3 * km / np.array([15, 10, 15, 10]))
            + long * np.exp(-3 * km / np.array([250, 160, 160, 120]))
        )

    assert model_correlation("MCB18", 30.0) / model_correlation("MCB18", 2.0) == pytest.approx(
        covariance(30) / covariance(2)
    )
    assert model_correlation("MCB18", 0.0) == pytest.approx(1)


@pytest.mark.parametrize("model", TITLES)
def test_simulated_residuals_have_the_models_correlation(model):
    km = np.array([0, 0, 1e-4, 2, 10, 40])
    between, within = simulate(sites_at(179.95 + km * KM), model)
    assert within.std(axis=2) == pytest.approx(1, abs=0.02)
    assert np.array_equal(within[:, 0], within[:, 1])
    for row, period in enumerate((0.0, 1.0)):
        assert np.corrcoef(within[row])[0] == pytest.approx(model_correlation(model, km, period), abs=0.025)
    at_one_site = np.corrcoef(within[0].ravel(), within[1].ravel())[0, 1]
    assert at_one_site == pytest.approx(model_correlation(model, 0.0, 0.0, 1.0), abs=0.02)
    assert np.corrcoef(between)[0, 1] == pytest.approx(goda_atkinson(0, 1), abs=0.02)
    assert abs(np.corrcoef(between[0], within[0, 0])[0, 1]) < 0.025


@pytest.mark.parametrize("model", TITLES)
def test_many_close_periods_keep_unit_variance(model):
    measures = tuple(
        parse_measure(f"SA({period})") for period in (0, 0.01, 0.05, 0.06, 0.15, 0.3, 0.31, 0.7, 3, 5)
    )
    between, within = simulate(sites_at([0, 0.01, 0.1]), model, measures, blocks=40)
    assert np.append(within.std(axis=2), between.std(axis=1)) == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("model", [name for name in TITLES if name != "none"])
@pytest.mark.parametrize("clustered", [False, True])
def test_neighbour_conditioning_stays_within_two_percent(model, clustered):
    """The sampler is linear, so its exact covariance can be found without sampling."""
    lon, lat = (axis.ravel() for axis in np.meshgrid(np.arange(50) * KM, np.arange(50) * KM))
    if clustered:
        lon, lat = np.random.default_rng(0).standard_t(3, (2, 2000)) * 4 * KM
    points = Places(sites_at(lon, lat)).points
    layout, km = (
        plan_layout(points, ANCHORS),
        np.linalg.norm(points[:, None] - points[None], axis=-1),
    )
    found = 0
    for part in structures(model, [0.0]):
        unit = np.eye(len(points), dtype=np.float32)
        factor = SpatialSampler(layout, part.kernels[0])(unit) if part.kernels else unit
        found = found + part.covariance[0, 0] * (factor @ factor.T)
    exact = model_correlation(model, km)
    assert np.abs(found - exact).max() < 0.02
    assert np.sqrt(found.sum() / exact.sum()) == pytest.approx(1, abs=0.02)


def test_extra_sites_join_the_same_fields_and_leave_them_alone():
    own = sites_at(np.arange(40) * 2 * KM)
    _, alone = simulate(own, "JB09")
    _, extra = simulate(own, "JB09", extra=sites_at([0, 11 * KM]))
    assert extra[:, 0] == pytest.approx(alone[:, 0], abs=1e-5)
    assert np.corrcoef(extra[0, 1], alone[0, 5])[0, 1] == pytest.approx(np.exp(-3 / 8.5), abs=0.02)


def test_residuals_do_not_depend_on_the_earthquake_or_the_fragility(tmp_path):
    def standard(study):
        fields = Fields(study, [PGA], count=300, seed=5)
        return (np.log(fields.intensity("PGA") / fields.medians[PGA].median))[:260]

    exposure = EXPOSURE + "A,10.1,45,W1-high,1,1\nA,10.15,45,W1-high,1,1\n"
    plain = make_study(tmp_path, exposure=exposure, correlation="MCB18")
    other = make_study(
        tmp_path, exposure=exposure, correlation="MCB18", fragility=FRAGILITY + "a,SA(1),x,1,1"
    )
    # BSSA's tau and phi are constant at these magnitudes and distances.
    assert standard(Scenario(magnitude=6.2, lat=45.1).apply(other)) == pytest.approx(
        standard(plain), abs=1e-5
    )


def test_chords_are_as_good_as_arcs_where_correlation_matters():
    assert np.linalg.norm(earth_centred(0, 0) - earth_centred(300 * KM, 0)) == pytest.approx(300, rel=1e-4)
