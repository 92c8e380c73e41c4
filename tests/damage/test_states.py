import numpy as np
import pytest
from scipy import stats

from helpers import EXPOSURE, FRAGILITY, RATES, make_study
from quakebrief import simulate_casualties
from quakebrief.core.fragility import LognormalFragility
from quakebrief.core.intensity import PGA
from quakebrief.damage.grid import LARGEST_ERROR, fit_grid
from quakebrief.damage.states import merged_states, state_probabilities
from quakebrief.shaking.medians import median_shaking


@pytest.mark.parametrize("beta", [0.01, 0.1, 0.4, 1.5])
def test_tables_stay_within_their_bound(lima, beta):
    curves = LognormalFragility(PGA, ("a", "b"), (0.1, 0.7), (beta, beta), (1, 1))
    grid, ln_im = fit_grid(median_shaking(lima), [curves]), np.linspace(-4, 2, 50_001)
    below, above = grid.locate(ln_im)
    table = curves.exceedance(grid.nodes)
    error = table[:, below] * (1 - above) + table[:, below + 1] * above - curves.exceedance(ln_im)
    assert np.abs(error).max() < 1.01 * LARGEST_ERROR


def test_crossing_curves_are_capped_and_reported(tmp_path):
    study = make_study(
        tmp_path,
        exposure=EXPOSURE + "A,10,45,hut,10,40\n",
        fragility=FRAGILITY + "hut,PGA,bad,0.3,0.2\nhut,PGA,worse,0.4,0.9\n",
        casualty_rates=RATES + "hut,bad,0,0,0,0\nhut,worse,0,0,0,1\n",
    )
    milder = stats.norm.cdf(np.log(0.2 / 0.3) / 0.2)
    assert state_probabilities(study.typology("hut").fragility, np.log(0.2)) == pytest.approx(
        [1 - milder, 0, milder]
    )
    assert any("cross" in notice.text for notice in simulate_casualties(study, fields=10).warnings)


def test_different_damage_scales_merge_in_order():
    scales = [
        LognormalFragility(PGA, states, (), (), ())
        for states in (("slight", "heavy", "collapse"), ("moderate", "heavy"))
    ]
    assert merged_states(scales) == ["none", "slight", "moderate", "heavy", "collapse"]
