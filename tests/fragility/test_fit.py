import json
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

from helpers import TESTS, command, command_json, public_file
from quakebrief import InputError, fit_survey, load_survey
from quakebrief.fragility import quadrature, step
from quakebrief.fragility.likelihood import step_counts
from quakebrief.fragility.vulnerability import loss_statistics, parse_consequences
from quakebrief.presenting.fragility import fragility_table, nrml
from quakebrief.study.surveys.survey import Counts, Survey
from quakebrief.study.surveys.survey_file import Layout

REFERENCE = json.loads((TESTS / "reference" / "fragility.json").read_text())
REESE, LAQUILA, NEPAL = (
    "surveys/Reese_et_al_2011.csv",
    "derived/laquila_2009_buildings.csv",
    "surveys/05b_pga_vs_damage.csv",
)
SOURCES = {
    "samoa_brick": ("surveys/buildingclass1.csv", {}, "all"),
    "samoa_brick_zeros_dropped": (REESE, {"by": "Building class"}, "1"),
    "samoa_timber": (REESE, {"by": "Building class"}, "2"),
    "samoa_fale": (REESE, {"by": "Building class"}, "7"),
    "samoa_all": (REESE, {}, "all"),
    **{f"laquila_{name}": (LAQUILA, {"by": "BuildingClass"}, name) for name in ("A-L", "B-MH", "C1-L")},
    "laquila_A-L_binned": ("derived/laquila_2009_A-L_binned.csv", {}, "all"),
    "nepal_stone": (NEPAL, {}, "all"),
    "nepal_stone_neic": (NEPAL, {"im": "pga_neic_v9"}, "all"),
    "baker_2015": ("derived/baker_2015_stripes.csv", {}, "all"),
}
# Baker's (2015) stripes: collapses in 40 analyses at each level.
BAKER = (
    "IM,analyses,collapses\n0.2,40,0\n0.3,40,0\n0.4,40,0\n0.6,40,4\n0.7,40,6\n0.8,40,13\n0.9,40,12\n1,40,16\n"
)


def as_survey(counts):
    return Survey(
        "s.csv", Layout(im=("PGA",)), {state: str(state) for state in range(6)}, {"all": counts}, ()
    )


def simulated(count, seed, medians=(0.2, 0.4, 0.8), beta=0.5):
    random = np.random.default_rng(seed)
    im = np.sort(random.lognormal(np.log(0.4), 0.8, count))
    states, state = np.unique(
        np.searchsorted(medians, im * random.lognormal(0, beta, count)), return_inverse=True
    )
    return Counts(im, tuple(states.tolist()), np.eye(len(states))[state])


def fit(counts, **options):
    return fit_survey(as_survey(counts), **options)["all"]


@pytest.fixture
def survey_of(tmp_path):
    def written(text, **columns):
        (tmp_path / "s.csv").write_text(text)
        return load_survey(tmp_path / "s.csv", **columns)

    return written


@pytest.mark.parametrize("case", REFERENCE)
def test_real_surveys_against_a_separate_quadrature(case, tmp_path):
    path, columns, name = SOURCES[case]
    file, expected = public_file(f"surveys/{path}"), REFERENCE[case]
    if case == "samoa_all":  # The reference sets the four zero depths to 0.01.
        rows = [line.split(",") for line in file.read_text("utf-8-sig").splitlines()]
        (file := tmp_path / "s.csv").write_text(
            "\n".join(f"{row[5] if row[5] != '0' else 0.01},{row[7]}" for row in rows)
        )
    counts = load_survey(file, **columns).classes[name]
    assert (counts.buildings.sum(), list(counts.states)) == (expected["n"], expected["states"])
    for prior, key in (("default", "recommended"), ("computefrag", "computefrag")):
        found = fit(counts, prior=prior)
        assert found.fitted == (expected[key] is not None)
        for link, each in found.links.items():
            wanted = expected[key][link]
            assert (each.weight, each.log_evidence) == pytest.approx(
                (wanted["weight"], wanted["log_evidence"]), abs=0.005
            )
            assert each.mle == [
                mle and pytest.approx((mle["a0"], mle["a1"]), abs=1e-3) for mle in expected["mle"][link]
            ]
            for index, curve in enumerate(wanted["curves"]):
                assert each.curves.at(expected["im"])[index] == pytest.approx(curve["mean"], abs=0.003)
                assert np.interp(
                    np.log(expected["im"]), each.curves.ln_im, each.curves.sd[index]
                ) == pytest.approx(curve["sd"], abs=0.004)
                if curve["median"] and counts.im.min() < curve["median"] < counts.im.max():
                    assert each.curves.summary(index) == pytest.approx(
                        {key: curve[key] for key in ("median", "beta", "beta_uf")}, rel=0.01, abs=0.001
                    )


def test_bakers_stripes(survey_of):
    a0, a1 = fit_survey(survey_of(BAKER))["all"].links["probit"].mle[0]
    assert (np.exp(-a0 / a1), 1 / a1) == pytest.approx((1.0761, 0.4293), abs=2e-4)


def test_a_simulation_recovers_known_curves():
    curves = fit(simulated(6000, seed=1)).curves()
    assert [curves.summary(index)["median"] for index in range(3)] == pytest.approx([0.2, 0.4, 0.8], rel=0.05)
    assert [curves.summary(index)["beta"] for index in range(3)] == pytest.approx([0.5] * 3, rel=0.08)


def test_condensing_the_rows_keeps_the_evidence(monkeypatch):
    data = step_counts(simulated(1500, seed=2, beta=0.2), 0)
    condensed = quadrature.integrate(step.Step(*data, step.LINKS["cloglog"])).ln_evidence
    monkeypatch.setattr(step, "_BINS", 10**6)
    assert condensed == pytest.approx(
        quadrature.integrate(step.Step(*data, step.LINKS["cloglog"])).ln_evidence, abs=0.01
    )


@pytest.mark.parametrize(
    ("count", "scale", "prior"), [(15, 1, "default"), (100, 1, "computefrag"), (40, 10_000, "default")]
)
def test_the_sampler_agrees_with_the_quadrature(count, scale, prior):
    small = simulated(count, seed=3, medians=(0.3, 0.6))
    counts = Counts(small.im, small.states, small.buildings * scale)
    exact, sampled = (fit(counts, method=method, prior=prior) for method in ("quadrature", "mcmc"))
    for link, each in sampled.links.items():
        assert each.log_evidence == pytest.approx(exact.links[link].log_evidence, abs=0.06)
        assert np.abs(each.curves.mean - exact.links[link].curves.mean).max() < 0.02
        assert max(chain["r_hat"] for chain in each.diagnostics) < 1.02


@settings(max_examples=6)
@given(st.integers(8, 60), st.integers(0, 999), st.sampled_from([0.01, 100.0, 981.0]))
def test_curves_never_cross_and_weights_ignore_the_unit(count, seed, factor):
    counts = simulated(count, seed)
    plain, scaled = fit(counts), fit(Counts(counts.im * factor, counts.states, counts.buildings))
    for link, each in plain.links.items():
        assert (np.diff(each.curves.mean, axis=0) <= 1e-12).all()
        assert (np.diff(each.curves.mean, axis=1) >= -1e-12).all()
        assert each.weight == pytest.approx(scaled.links[link].weight, abs=1e-5)


FORMS = {
    "no header": ("0.1,0\n0.1,1\n0.3,1\n0.3,2\n", {}),
    "labels": ("Survey\nid;PGA (g);Daño\n1;0,1;D0\n2;0,1;d1\n3;0,3;DS1\n4;0,3;D2\n", {}),
    "words": ("sa,seen\n0.1,No damage\n0.1,light\n0.3,Light\n0.3,severe\n", {}),
    "own order": ("im,state\n0.1,ok\n0.1,hurt\n0.3,hurt\n0.3,gone\n", {"order": ("ok", "hurt", "gone")}),
    "weighted rows": ("im,state,count\n0.1,0,1\n0.1,1,1\n0.3,1,1\n0.3,2,1\n0.3,0,0\n", {}),
    "bins": ("im_min,im_max,DS0,DS1,DS2\n0,0.2,1,1,0\n0.2,0.4,0,1,1\n", {}),
    "exceedance counts": ("pga,n,DS1,DS2\n0.1,2,1,0\n0.3,2,2,1\n", {}),
    "exceedance shares": ("pga,total,share_cracked,share_fallen\n0.1,2,50%,0\n0.3,2,1,0.5\n", {}),
    "named columns": ("x,a,b,c\n0.1,1,1,0\n0.3,0,1,1\n", {"form": "counts", "columns": ("a", "b", "c")}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_counts(survey_of, form):
    counts = survey_of(FORMS[form][0], **FORMS[form][1]).classes["all"]
    assert (counts.states, counts.buildings.tolist()) == ((0, 1, 2), [[1, 1, 0], [0, 1, 1]])
    assert counts.im == pytest.approx([0.1, 0.3])


@pytest.mark.parametrize(
    ("text", "columns", "words"),
    [
        ("im,state\n0,2\n1,0\n", {}, "row 2, column im"),
        ("im,state\n0.5,\n1,0\n", {}, "row 2, column state"),
        ("im,state\n0.5,ok\n1,gone\n", {}, "mildest to worst"),
        ("im,state\n0.5,0\n1,1\n", {"by": "stat"}, 'mean "state"'),
        ("im,trials,collapses\n0.5,4,5\n1,4,2\n", {}, "row 2"),
        ("just text\n", {}, "no table"),
    ],
)
def test_a_wrong_survey_is_named(survey_of, text, columns, words):
    with pytest.raises(InputError, match=words):
        survey_of(text, **columns)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,0\n2,2\n3,0\n4,2\n", "States are missing"),
        ("1,0\n2,0\n3,1\n4,1\n", "separated"),
        ("1,1\n2,0\n3,1\n4,0\n", "negative"),
        ("1,1\n2,2\n3,1\n4,2\n", "no undamaged"),
        (BAKER, "outside the data"),
        ("1,1\n2,1\n", "cannot be fitted"),
        ("im,n,collapses\n1,500,10\n2,500,300\n3,500,90\n4,500,450\n", "overdispersed"),
    ],
)
def test_trouble_is_said_in_plain_words(survey_of, text, words):
    assert words in " ".join(map(str, fit_survey(survey_of(text))["all"].warnings))


def test_the_band_widens_by_the_root_of_pearsons_ratio(survey_of):
    im, collapses = np.array([1, 2, 3, 4]), np.array([60, 300, 190, 450])
    survey = survey_of(
        "im,n,collapses\n" + "".join(f"{x},500,{y}\n" for x, y in zip(im, collapses, strict=True))
    )
    plain, wide = (fit_survey(survey, widen=widen)["all"] for widen in (False, True))
    name, best = max(plain.links.items(), key=lambda item: item[1].weight)
    chance = step.LINKS[name].chance(best.mle[0][0] + best.mle[0][1] * np.log(im))
    ratio = ((collapses - 500 * chance) ** 2 / (500 * chance * (1 - chance))).sum() / 2
    assert wide.curves().sd == pytest.approx(plain.curves().sd * np.sqrt(ratio))


def test_vulnerability_against_a_closed_form():
    """Half lose nothing, and half lose between 20% and 60%."""
    losses = loss_statistics(np.array([[0.5]]), (0, 1), parse_consequences("0 0.2-0.6"))
    expected = {
        "mean": 0.2,
        "std": np.sqrt(0.5 * (0.16 + 0.16 / 12) - 0.04),
        "p16": 0,
        "p50": 0,
        "p84": 0.2 + 0.4 * 0.68,
    }
    assert {name: values[0] for name, values in losses.items()} == pytest.approx(expected, abs=1e-3)


def test_the_downloads_hold_the_curves():
    survey = as_survey(simulated(3000, seed=4))
    fits = fit_survey(survey)
    assert fragility_table(fits)["median"].tolist() == pytest.approx([0.2, 0.4, 0.8], rel=0.07)
    function = ElementTree.fromstring(nrml(survey, fits)).find(".//{*}fragilityFunction")
    levels, *curves = (np.array(each.text.split(), float) for each in function)
    assert curves[1] == pytest.approx(norm.cdf(np.log(levels / 0.4) / 0.5), abs=0.04)


def test_one_class_failing_leaves_the_others(tmp_path):
    (tmp_path / "s.csv").write_text("class,im,state\na,1,0\na,2,1\na,3,0\na,4,1\nb,1,1\n")
    classes = command_json("fit", tmp_path / "s.csv", "--by", "class", "--losses", "hazus_house")["classes"]
    assert (classes["a"]["fitted"], classes["b"]["fitted"], len(classes["a"]["vulnerability"])) == (
        True,
        False,
        25,
    )
    assert '--by "class"' in command("fit", tmp_path / "s.csv")[1]
