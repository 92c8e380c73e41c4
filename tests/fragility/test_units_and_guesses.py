import numpy as np
import pytest
from scipy.special import ndtr

from quakebrief import InputError, fit_survey, load_survey, weigh_judgement
from quakebrief.fragility.using import use_curves
from quakebrief.presenting.fragility import fragility_table
from quakebrief.study.surveys.guessing import guess_layout
from quakebrief.study.surveys.states import number_states
from quakebrief.study.surveys.survey_file import SurveyFile


def test_percentages_in_gal_are_exported_in_g(tmp_path):
    """Symmetric in ln IM about 400 gal, which is 0.408 g."""
    (tmp_path / "s.csv").write_text(
        "PGA (gal),n,collapsed (%)\n100,500,2\n200,500,16\n400,500,50\n800,500,84\n1600,500,98\n"
    )
    survey = load_survey(tmp_path / "s.csv")
    assert fragility_table(fit_survey(survey), "probit")["median"][0] == pytest.approx(0.408, rel=0.02)


def test_curves_in_the_wrong_unit_are_refused(lima):
    with pytest.raises(InputError, match="Check the unit"):
        use_curves(
            lima, "URML-pre", {"collapse": lambda level: ndtr(np.log(level / 350) / 0.5)}, measure="PGA"
        )


@pytest.mark.parametrize(
    ("headings", "im", "total"),
    [
        ("flow_depth,max_velocity,damage", "flow_depth", None),
        ("Maximum flow depth,age,damage", "Maximum flow depth", None),
        ("pga,N,damage", "pga", None),
    ],
)
def test_guesses(headings, im, total):
    rows = "".join(f"\n{row / 40},{row},{row % 4}" for row in range(1, 40))
    layout = guess_layout(SurveyFile((headings + rows).encode(), "s.csv"))
    assert (layout.im, layout.state, layout.total) == ((im,), "damage", total)


def test_an_x_among_digits_is_not_ten():
    with pytest.raises(InputError, match="not known"):
        number_states(["0", "1", "x"])


def test_falling_estimates_are_questioned(tmp_path):
    (tmp_path / "e.csv").write_text("expert,intensity,collapse_probability\nA,7,0.5\nA,8,0.2\nA,9,0.01\n")
    assert any("fall as" in notice.text for notice in weigh_judgement(tmp_path / "e.csv").warnings)
