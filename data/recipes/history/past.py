"""Past earthquakes as the fit needs them: a first model of each, reduced to its people by shaking.

The events file has year, lon, lat, depth_km, magnitude, period (night, day or commute), deaths, injured and status, and
its own people at each intensity as mmi5 to mmi9. The USGS's EXPO-CAT gives all of them. A blank toll counts as 0.
"""

import multiprocessing
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from rich.progress import track

from quakebrief import Scenario, earthquake_study
from quakebrief.casualties import LN_PGA, build_portfolio, pager_country, people_by_shaking
from quakebrief.core import PGA, Flags, Floats
from quakebrief.shaking import intensity_of, shaking_at

LAST_YEAR = 2007
LEAST_AT_V = 20_000  # By the file's own count. It only saves time.
LEAST_AT_VI = 30_000


class Shaken(NamedTuple):
    """People by ln PGA: the residents by country, and those indoors by country, class, and whether they are rural."""

    country: str
    residents: dict[str, Floats]
    indoors: dict[tuple[str, str, bool], Floats]


def events_of_command() -> pd.DataFrame:
    if len(sys.argv) not in (2, 3):
        sys.exit(f"Usage: python {sys.argv[0]} EVENTS.csv [CACHE]")
    events = Path(sys.argv[1])
    return past_earthquakes(events, Path(sys.argv[2]) if sys.argv[2:] else Path(f"{events.stem}.pickle"))


def is_fitted(events: pd.DataFrame) -> Flags:
    """Those that shook enough people by our own models, whatever their toll."""
    at_vi = intensity_of(np.exp(LN_PGA.nodes), PGA) >= 5.5
    return np.array(
        [sum(people @ at_vi for people in each.residents.values()) >= LEAST_AT_VI for each in events.shaken]
    )


def past_earthquakes(events_file: Path, cache: Path) -> pd.DataFrame:
    """With a column ``shaken``. The first models take 15 minutes on two cores, so they are kept in ``cache``."""
    events = pd.read_csv(events_file, keep_default_na=False, na_values=[""])
    events = events.query("year <= @LAST_YEAR and status != 'excluded'").fillna({"deaths": 0})
    events = events.query("mmi5 + mmi6 + mmi7 + mmi8 + mmi9 >= @LEAST_AT_V").reset_index(drop=True)
    origins = list(events[["year", "lon", "lat", "depth_km", "magnitude", "period"]].itertuples(False, None))
    known = pickle.loads(cache.read_bytes()) if cache.exists() else {}
    if missing := [each for each in origins if repr(each) not in known]:
        with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
            made = track(pool.map(shaken_by, missing), "Making first models", len(missing))
            known |= dict(zip(map(repr, missing), made, strict=True))
        cache.write_bytes(pickle.dumps(known))
    events["shaken"] = [known[repr(each)] for each in origins]
    events = events[events.shaken.notna()].reset_index(drop=True)
    return events.assign(
        country=[each.country for each in events.shaken], depth_km=events.depth_km.fillna(10)
    )


def shaken_by(origin: tuple[Any, ...]) -> Shaken | None:
    year, lon, lat, depth_km, magnitude, period = origin
    study = earthquake_study(
        magnitude=magnitude,
        lon=lon,
        lat=lat,
        depth_km=None if np.isnan(depth_km) else max(depth_km, 0),
        time=datetime(year, 7, 1, tzinfo=UTC),
    )
    if study.shakes_nobody:
        return None
    rows = build_portfolio(Scenario(time_of_day=period).apply(study))
    ln_pga = np.log(shaking_at(study, rows.exposure.sites, PGA).median)[rows.site]
    residents, indoors = {}, {}
    for place, code in enumerate(rows.exposure.countries):
        residents[code] = people_by_shaking(ln_pga, rows.residents * (rows.country == place))
        for index in np.unique(rows.typology[rows.country == place]):
            people = rows.people * (rows.country == place) * (rows.typology == index)
            for is_rural, share in ((False, 1 - rows.rural_share), (True, rows.rural_share)):
                indoors[code, rows.typologies[index].name, is_rural] = people_by_shaking(
                    ln_pga, people * share
                )
    return Shaken(pager_country(str(study.settings.country)).code, residents, indoors)
