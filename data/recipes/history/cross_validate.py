"""Score each choice against its alternatives: ``python data/recipes/history/cross_validate.py EVENTS.csv [CACHE]``.

There are five folds, and a country's earthquakes of one year stay together, so that no aftershock tells on its
mainshock.
"""

import zlib

import numpy as np
import pandas as pd
from deaths import Form, fit_deaths, forecast, mean_deaths
from past import events_of_command, is_fitted

from quakebrief.casualties import chosen
from quakebrief.history import DEADLY, STRONGLY_SHAKEN, score

FOLDS = 5
OURS = chosen()
FORMS = {
    "As chosen": Form(OURS),
    "Countryside like the towns": Form(OURS._replace(rural=0.0)),
    "Hazus's beta of 0.64": Form(OURS._replace(beta=0.64)),
    "No error in lethality": Form(OURS._replace(lethality_sigma=OURS.patchiness_sigma)),
    "Countries nearer their regions (0.2)": Form(OURS._replace(prior_sigma=0.2)),
    "Adobe and rubble weaker (0.4)": Form(OURS, adobe=0.4),
    **{f"PAGER's share {share:g}": Form(OURS._replace(pager_share=share)) for share in (0, 0.4, 0.6, 1)},
}


def unseen_scores(events: pd.DataFrame, is_scored: "pd.Series[bool]", form: Form) -> pd.DataFrame:
    groups = events.country + events.year.astype(str)
    fold = np.array([zlib.crc32(each.encode()) % FOLDS for each in groups])
    means = pd.Series([mean_deaths(each, form) for each in events.shaken])
    fitted = is_fitted(events)
    scores = {}
    for left_out in range(FOLDS):
        seen = fitted & (fold != left_out)
        unseen = events[is_scored & (fold == left_out)]
        offsets = fit_deaths(events[seen], means[seen].tolist(), form.terms).offsets(unseen)
        for row, offset, sigma in zip(unseen.index, *offsets, strict=True):
            found = score(
                forecast(events.shaken[row], means[row], offset, sigma, form.terms), events.deaths[row]
            )
            scores[row] = found.error, found.held
    return pd.DataFrame(scores.values(), list(scores), ["error", "held"])


def main(events: pd.DataFrame) -> None:
    kinds = {
        "strong": events.mmi7 + events.mmi8 + events.mmi9 >= STRONGLY_SHAKEN,
        "deadly": events.deaths >= DEADLY,
    }
    print({kind: int(rows.sum()) for kind, rows in kinds.items()})
    for name, form in FORMS.items():
        scores = unseen_scores(events, kinds["strong"] | kinds["deadly"], form)
        means = [scores.loc[events.index[rows]].mean() for rows in kinds.values()]
        cells = [f"{each.error:.3f}, {each.held:.0%}" for each in means]
        print(f"| {name} | {' | '.join(cells)} | {sum(each.error for each in means):.3f} |", flush=True)


if __name__ == "__main__":
    main(events_of_command())
