"""Seeded histories: worse evidence never gives a milder tag, and silence clears nothing."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from helpers import EARTHQUAKE, FRAGILITY, make_study
from quakebrief import Inspection, assess_buildings, tag_buildings
from quakebrief.study.tagging.inspections import RAPID_ITEMS, RATINGS, TAGS

STRUCK = datetime(2030, 3, 1, tzinfo=UTC)
HAZUS = ("none", "slight", "moderate", "extensive", "complete", "collapse")
STATES = {
    **dict.fromkeys(("URML-pre", "C1M-low", "C2M-high", "W1-moderate", "S1L-high"), HAZUS),
    "own": ("none", "ds1", "ds2", "ds3", "ds4", "ds5"),
}
TYPOLOGIES = list(STATES) * 100
THINGS = ("weights", "peak_drift", "residual_drift", "placard", *RAPID_ITEMS)


@pytest.fixture(scope="module", params=["risk", "damage_and_risk"])
def risk(request, tmp_path_factory):
    """600 buildings, from on the fault to 120 km away. Each gets a history of its own."""
    rows = [f"{row},{10 + 1.5 * (row / 600) ** 2:.4f},45,{name},10\n" for row, name in enumerate(TYPOLOGIES)]
    study = make_study(
        tmp_path_factory.mktemp("study"),
        settings=f'{EARTHQUAKE}time = {STRUCK.isoformat()}\n[tagging]\nrule = "{request.param}"',
        buildings="id,lon,lat,typology,occupants\n" + "".join(rows),
        fragility=FRAGILITY + "".join(f"own,PGA,ds{place},{0.1 * 2**place},0.6\n" for place in range(1, 6)),
        hazard="im,level,annual_rate\nPGA,0.01,0.4\nPGA,0.1,0.01\nPGA,1,3e-5\nPGA,5,1e-7\n",
    )
    return assess_buildings(study)


def value_of(thing, states, random):
    if thing == "weights":
        shares = random.multinomial(random.choice([1, 2, 10]), random.dirichlet([1, 1, 1, 1, 0.6, 0.3]))
        return {state: share / shares.sum() for state, share in zip(states, shares, strict=True)}
    if thing.endswith("drift"):
        return float(np.exp(random.uniform(np.log(2e-4), np.log(0.1 if thing == "peak_drift" else 0.03))))
    return str(random.choice(TAGS if thing == "placard" else RATINGS, p=[0.8, 0.15, 0.05]))


def worsened(thing, value, random):
    if thing == "weights":
        mild, bad = np.sort(random.choice(6, 2, replace=False))
        weights = list(value.values())
        weights[mild], weights[bad] = 0, weights[bad] + weights[mild]
        return dict(zip(value, weights, strict=True))
    if thing.endswith("drift"):
        return value * random.uniform(1, 4)
    order = TAGS if thing == "placard" else RATINGS
    return order[min(order.index(value) + 1, 2)]


def history(row, random):
    """Records, as what each says. Some may be from before the earthquake."""
    states = STATES[TYPOLOGIES[row]]
    return [
        {
            thing: value_of(thing, states, random)
            for thing in THINGS
            if thing == sure or random.random() < 0.25
        }
        for sure in random.choice(THINGS[:3], random.integers(1, 4))
    ]


def tagged(risk, day, histories):
    inspections = [
        Inspection(
            str(row),
            STRUCK + timedelta(hours=place + 1 - 2 * (row % 10 == 0)),
            rapid={thing: value for thing, value in said.items() if thing in RAPID_ITEMS},
            **{thing: value for thing, value in said.items() if thing not in RAPID_ITEMS},
        )
        for row, records in enumerate(histories)
        for place, said in enumerate(records)
    ]
    tags = tag_buildings(risk, day, inspections)
    return [tags[name] for name in tags.ids]


def strictness(tag, *names):
    """Each is a number that rises as the tag gets stricter. A day that never comes is infinite."""
    values = (getattr(tag, name) for name in names)
    return np.array(
        [TAGS.index(each) if each in TAGS else np.inf if each is None else each for each in values]
    )


def milder(before, after, *names):
    pairs = enumerate(zip(before, after, strict=True))
    return [row for row, (one, other) in pairs if (strictness(other, *names) < strictness(one, *names)).any()]


@pytest.mark.parametrize(("seed", "day"), [(1, 0), (2, 3), (3, 400)])
def test_worse_evidence_never_gives_a_milder_tag(risk, seed, day):
    random = np.random.default_rng(seed)
    histories = [history(row, random) for row in range(len(TYPOLOGIES))]
    worse = [
        [
            {
                thing: worsened(thing, value, random) if random.random() < 0.4 else value
                for thing, value in said.items()
            }
            for said in records
        ]
        for records in histories
    ]
    before, after = tagged(risk, day, histories), tagged(risk, day, worse)
    assert milder(before, after, "tag", "least_tag", "in_force", "yellow_day", "green_day") == []
    assert len(milder(after, before, "tag")) > 30
    assert {tag.tag for tag in before} == set(TAGS)


@pytest.mark.parametrize(("seed", "day"), [(4, 0), (5, 3), (6, 400)])
def test_silence_clears_nothing(risk, seed, day):
    """A later record gives the best of news, but only of things that no earlier one spoke of."""
    random = np.random.default_rng(seed)
    histories = [history(row, random) for row in range(len(TYPOLOGIES))]
    best = {"peak_drift": 1e-4, "residual_drift": 0, "placard": "green", **dict.fromkeys(RAPID_ITEMS, "none")}

    def after(news):
        rests = (
            {thing: news[thing] for thing in news.keys() - last_words(each).keys()} for each in histories
        )
        return tagged(
            risk, day, [[*each, rest] if rest else each for each, rest in zip(histories, rests, strict=True)]
        )

    # The first judgement of the damage may rightly be milder than the estimate from the shaking.
    before = tagged(risk, day, histories)
    judged = {row for row, tag in enumerate(before) if not tag.provisional}
    assert len(judged) > 300
    assert judged.isdisjoint(
        milder(before, after(best), "tag", "least_tag", "in_force", "yellow_day", "green_day")
    )

    cleared = after({**best, "weights": {"none": 1}})
    assert [row for row, records in enumerate(histories) if floor_of(records, row) > rank(cleared[row])] == []


def last_words(records):
    return {thing: value for said in records for thing, value in said.items()}


def rank(tag):
    return TAGS.index(tag.in_force)


def floor_of(records, row):
    """The table of floors in the documentation, written out again."""
    said = last_words(records)
    weights = list(last_words(records[row % 10 == 0 :]).get("weights", dict.fromkeys(HAZUS, 0)).values())
    lean = said.get("residual_drift", 0)
    ratings = [
        min(RATINGS.index(said.get(item, "none")), 1 if item in ("falling_hazard", "other_hazard") else 2)
        for item in RAPID_ITEMS
    ]
    damage = int(sum(weights[3:]) >= 0.5) + int(sum(weights[4:]) >= 0.5)
    return max(damage, (lean >= 0.01) + (lean >= 0.02), TAGS.index(said.get("placard", "green")), *ratings)


def test_time_never_makes_a_tag_stricter_and_its_dates_are_kept(risk):
    random = np.random.default_rng(7)
    histories = [history(row, random) if row % 3 else [] for row in range(len(TYPOLOGIES))]
    first = tagged(risk, 0, histories)
    for day in (1, 20, 300, 3000):
        due = [sum(each is None or each > day for each in (tag.yellow_day, tag.green_day)) for tag in first]
        assert [TAGS.index(tag.tag) for tag in tagged(risk, day, histories)] == due
