"""The figures in the documentation's comparison with real earthquakes are those that the program gives."""

import numpy as np
import pytest

from helpers import ROOT, observed_case
from quakebrief import assess_buildings, load_study, tag_buildings

VALIDATION = (ROOT / "docs" / "validation.md").read_text("utf-8")


def shares(chances):
    return " / ".join(f"{100 * share:.0f}" for share in chances.values())


def tags_of(name):
    return tag_buildings(assess_buildings(load_study(observed_case(f"observed-tags-{name}"))), 1)


@pytest.mark.parametrize(
    ("name", "observed"), [("napa", (0.959, 0.036, 0.005)), ("laquila", (0.732, 0.055, 0.213))]
)
def test_a_towns_shares_are_within_seven_points_of_the_observed(name, observed):
    expected = tags_of(name).expected_shares
    assert np.array(list(expected.values())) == pytest.approx(observed, abs=0.07)
    assert shares(expected) in VALIDATION


def test_christchurch_is_reported_with_its_misses():
    tags = tags_of("christchurch")
    assert [name for name in tags.ids if shares(tags[name].tag_chances) not in VALIDATION] == []
