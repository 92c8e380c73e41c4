import json
import runpy

import numpy as np
import pytest

from helpers import TESTS, public_file, reference
from quakebrief import InputError
from quakebrief.formats.accelerograms import read_accelerogram
from quakebrief.structures.model import simple_structure
from quakebrief.structures.oscillator import Spring, State, shake
from quakebrief.structures.records import spectral_acceleration, synthetic_records
from quakebrief.study.structure import Structure

PEER = runpy.run_path(str(TESTS / "reference" / "opensees_bilinear.py"))


def bilinear(period=1.0):
    return Structure(
        format=1, period=period, yield_g=0.2, backbone=[(1, 1), (101, 6)], states={"collapse": 100}
    )


def response(structure, ground, step, scale=1.0):
    history = []
    shake(
        structure,
        State.intact(1, float),
        np.array(ground)[:, None],
        step,
        np.zeros(1, int),
        np.array([scale]),
        history,
    )
    return np.array(history)[..., 0].T


def pushed(structure, *turns):
    spring, state, forces = Spring(structure), State.intact(1, float), []
    for turn in turns:
        change = (turn - state.x) / 400
        for _ in range(400):
            spring.move(state, change)
        forces.append(state.force[0])
    return forces


def test_the_linear_response_to_a_step():
    x, _ = response(bilinear(), np.full(3000, 0.05), 0.001)
    phase, damped = 2 * np.pi * 0.001 * (np.arange(3000) + 1.5), np.sqrt(1 - 0.05**2)
    exact = -0.25 * (
        1 - np.exp(-0.05 * phase) * (np.cos(damped * phase) + 0.05 / damped * np.sin(damped * phase))
    )
    assert x == pytest.approx(exact, abs=1e-4)


@pytest.mark.parametrize(
    "row", reference("opensees_bilinear"), ids=lambda row: f"{row['period']}s x{row['scale']}"
)
def test_against_opensees(row):
    x, _ = response(bilinear(float(row["period"])), PEER["ground"](), PEER["STEP"], float(row["scale"]))
    assert np.abs(x).max() == pytest.approx(float(row["peak"]), rel=0.005)
    assert x[-1] == pytest.approx(float(row["final"]), abs=0.005 * float(row["peak"]))


@pytest.mark.parametrize("pinch", [None, 0.3])
def test_energy_balances(pinch):
    structure, ground, step = (
        simple_structure(["hurt"], 1.0, 0.2, 10, pinch),
        np.array(PEER["ground"]()) * 0.4,
        PEER["STEP"],
    )
    x, force = response(structure, ground, step)
    omega, speed = 2 * np.pi, np.gradient(x, step)
    put_in = -np.trapezoid(np.append(ground[1:], 0) / 0.2, x)
    taken = speed[-1] ** 2 / (2 * omega**2) + np.trapezoid(0.1 * speed / omega, x) + np.trapezoid(force, x)
    assert np.abs(x).max() > 2
    assert taken == pytest.approx(put_in, rel=0.005)


@pytest.mark.parametrize("pinch", [None, 0.3])
def test_one_push_follows_the_backbone_down_its_falling_branch(pinch):
    assert pushed(simple_structure(["hurt"], 1, 0.2, 9, pinch), 0.5, 3, 5, 7, 9) == pytest.approx(
        [0.5, 1.05, 1.1, 0.8, 0.5]
    )


def test_pinching_slips_and_cycles_use_up_strength():
    lasting, frail = (simple_structure(["hurt"], 1, 0.2, 9, 0.3, capacity) for capacity in (1e9, 30))
    assert pushed(lasting, 5, -5, 0, 5)[2:] == pytest.approx([0.3 * 1.1, 1.1])
    peaks = pushed(frail, *[4, -4] * 4)[::2]
    assert (np.diff(peaks) < -0.05).all()


@pytest.mark.parametrize("name", ["RSN6_IMPVALL.I_I-ELC180.AT2", "NIS090.AT2", "RSN77_SFERN_PUL164.AT2"])
def test_real_records_and_their_spectra(name):
    wanted = json.loads(public_file("records/expected.json").read_text("utf-8"))[name]
    record = read_accelerogram(public_file(f"records/{name}").read_bytes(), name)
    spectrum = {period: spectral_acceleration(record, float(period)) for period in wanted["psa_5pct_g"]}
    assert spectrum == pytest.approx(wanted["psa_5pct_g"], rel=0.002)


@pytest.mark.parametrize(
    "text",
    [
        "a\nb\nc\nNPTS= 3, DT= .0100 SEC\n .1E+00-.2E+00\n.3",
        "a\nb\nc\n3 0.01 NPTS, DT\n0.1 -0.2 0.3",
        "time,g\n0,0.1\n0.01,-0.2\n0.02,0.3",
    ],
)
def test_three_layouts(text):
    record = read_accelerogram(text.encode(), "r")
    assert [record.step, *record.g] == pytest.approx([0.01, 0.1, -0.2, 0.3])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\nb\nc\n4 0.01 NPTS, DT\n0.1 0.2", "header says 4"),
        ("0 1 2\n1 2 3", "neither"),
        ("0 98\n0.01 350", "in g"),
        ("0 1\n0.01 1\n0.05 1", "uneven"),
        ("", "neither"),
    ],
)
def test_bad_records(text, message):
    with pytest.raises(InputError, match=message):
        read_accelerogram(text.encode(), "r")


def test_synthetic_records_follow_their_seed():
    first, same, other = (synthetic_records(1, seed)[0].g.tolist() for seed in (1, 1, 2))
    assert first == same != other
