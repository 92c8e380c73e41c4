"""Fit the calibration to the earthquakes up to 2007: ``python data/recipes/history/fit.py EVENTS.csv [CACHE]``.

It writes fitted.csv and countries.csv in data/quakebrief_data/history. See past.py for the events file.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from deaths import REGIONS, Form, fit_deaths, mean_deaths, memberships
from injuries import fit_injuries
from past import events_of_command, is_fitted

from quakebrief.casualties import USUAL_DEPTH_KM, USUAL_MAGNITUDE, chosen

OUTPUT = Path(__file__).parents[2] / "quakebrief_data" / "history"


def calibration_tables(events: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The shared terms, and each country's."""
    terms = chosen()
    injuries = fit_injuries(events, terms.prior_sigma)
    shaken = events[is_fitted(events)]
    deaths = fit_deaths(shaken, [mean_deaths(each, Form(terms)) for each in shaken.shaken], terms)
    print(
        f"Deaths: {len(shaken):,} earthquakes, tau {deaths.tau:.2f}. Injuries: {(events.injured > 0).sum():,}."
    )
    shared = {"magnitude": deaths.coefficients[1], "depth": deaths.coefficients[2], **injuries.terms}
    usual = pd.DataFrame({"country": REGIONS.index, "magnitude": USUAL_MAGNITUDE, "depth_km": USUAL_DEPTH_KM})
    offsets, sigmas = deaths.offsets(usual)
    countries = {
        "iso2": REGIONS.index,
        "events": [int((shaken.country == code).sum()) for code in REGIONS.index],
        "offset": offsets,
        "event_sigma": sigmas,
        "injury_factor": np.exp(memberships(usual) @ injuries.of_places),
    }
    return pd.DataFrame(shared.items(), columns=["term", "value"]), pd.DataFrame(countries)


if __name__ == "__main__":
    for name, table in zip(("fitted", "countries"), calibration_tables(events_of_command()), strict=True):
        table.round(3).to_csv(OUTPUT / f"{name}.csv", index=False, lineterminator="\n")
