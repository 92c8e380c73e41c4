import pytest

from helpers import EXPOSURE, SHAKING, command_json, write_study


def test_people_are_counted_at_the_intensity_of_their_median_shaking(tmp_path):
    """Worden et al. (2012): MMI = 3.7 log10(PGA in cm/s²) - 1.6, for the larger component, which is 1.1 times ours."""
    towns = {"A": (5.6, 100), "B": (6.4, 20), "C": (7.0, 3000), "D": (9.7, 4), "Rest of E": (8.2, 50_000)}
    exposure, shaking = EXPOSURE, SHAKING
    for lon, (name, (intensity, people)) in enumerate(towns.items()):
        exposure += f"{name},{lon},45,W1-low,1,{people}\n"
        shaking += f"{lon},45,PGA,{10 ** ((intensity + 1.6) / 3.7) / 981 / 1.1},0.3,0.5\n"
    output = command_json(
        "casualties", write_study(tmp_path, "", exposure=exposure, shaking=shaking), "--fields", 5
    )
    assert [output["intensity"][level]["people"] for level in "56789"] == [0, 120, 3000, 50_000, 4]
    assert {each["name"]: each["intensity"] for each in output["largest_towns"]} == pytest.approx(
        {"D": 9.7, "C": 7.0, "A": 5.6, "B": 6.4}
    )
