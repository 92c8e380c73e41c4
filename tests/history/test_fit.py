"""The recipe finds the terms with which tolls were simulated."""

import importlib

import numpy as np
import pandas as pd
import pytest

from helpers import ROOT
from quakebrief.casualties.calibrated.lethal import OFFSETS
from quakebrief.casualties.calibrated.terms import chosen


def test_the_fit_recovers_simulated_terms(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "data" / "recipes" / "history")
    random = np.random.default_rng(3)
    events = pd.DataFrame(
        {
            "country": random.choice(["IR", "CL"], 1500),
            "magnitude": random.uniform(5.5, 8, 1500),
            "depth_km": 20.0,
        }
    )
    offsets = np.where(events.country == "IR", 2.0, 3.0) - 0.5 * (events.magnitude - 6.5)
    errors = np.minimum(np.exp(random.normal(0, np.sqrt(1.2**2 - 0.6**2), 1500)), 6) * np.exp(
        random.normal(0, 0.6, 1500)
    )
    events["deaths"] = random.poisson(1e5 * np.exp(-3 * random.normal(offsets, 0.7).clip(0)) * errors)
    terms = chosen()._replace(lethality_sigma=1.2, patchiness_sigma=0.6, most_lethal=0.6)
    fit = importlib.import_module("deaths").fit_deaths(
        events, [{"any": 1e5 * np.exp(-3 * OFFSETS)}] * 1500, terms
    )
    assert fit.offsets(events)[0] == pytest.approx(offsets.to_numpy(), abs=0.15)
    assert fit.tau == pytest.approx(0.7, abs=0.06)
