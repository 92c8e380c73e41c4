"""Small studies written on the spot, and the command line run in this process."""

import contextlib
import csv
import io
import json
from pathlib import Path

import pytest
from PIL import Image

from quakebrief import load_study
from quakebrief.cli.app import run_app

TESTS = Path(__file__).parent
ROOT = TESTS.parent
CASES = TESTS / "cases"

EARTHQUAKE = '[earthquake]\nmagnitude = 7\nlon = 10\nlat = 45\ndepth_km = 10\nsetting = "crustal"\nrake = 0\n'
EXPOSURE = "area,lon,lat,typology,buildings,occupants_night\n"
FRAGILITY = "typology,im,damage_state,median,beta\n"
RATES = "typology,damage_state,severity_1,severity_2,severity_3,fatality\n"
SHAKING = "lon,lat,im,median,tau,phi\n"


def write_study(folder, settings=EARTHQUAKE, correlation="JB09", **tables):
    """Write ``study.toml`` and one CSV for each keyword."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text, "utf-8")
    source = 'table = "shaking.csv"' if "shaking" in tables else ""
    files = "\n".join(f'{name} = "{name}.csv"' for name in tables if name != "shaking")
    text = f'format = 1\n{settings}\n[shaking]\n{source}\nspatial_correlation = "{correlation}"\n[tables]\n{files}\n'
    (folder / "study.toml").write_text(text, "utf-8")
    return folder


def make_study(folder, **parts):
    return load_study(write_study(folder, **parts))


def one_state_study(folder, exposure, *, tau=0.0, phi=0.0, rates="0.4,0.2,0.05,0.1", **more):
    """Typology "hut" at (10, 45), whose one state is reached by half the buildings at the median shaking."""
    return make_study(
        folder,
        exposure=EXPOSURE + exposure,
        fragility=FRAGILITY + "hut,PGA,collapse,0.3,0.5\n",
        casualty_rates=RATES + f"hut,collapse,{rates}\n",
        shaking=SHAKING + f"10,45,PGA,0.3,{tau},{phi}\n",
        **more,
    )


def shakemap_grid(lon=10, lat=45, magnitude=6.5, time="2030-03-01T02:00:00Z", percent_g=30, version=1):
    """A real earthquake's, with even shaking for a degree around its epicentre."""
    corners = "\n".join(f"{lon + east} {lat + north} {percent_g}" for north in (1, -1) for east in (-1, 1))
    return f"""<shakemap_grid event_id="test" shakemap_version="{version}" shakemap_event_type="ACTUAL">
<event magnitude="{magnitude}" lon="{lon}" lat="{lat}" depth="10" event_timestamp="{time}"/>
<grid_specification lon_min="{lon - 1}" lat_min="{lat - 1}" lon_max="{lon + 1}" lat_max="{lat + 1}" nlon="2" nlat="2"/>
<grid_field index="1" name="LON" units="dd"/><grid_field index="2" name="LAT" units="dd"/>
<grid_field index="3" name="PGA" units="pctg"/>
<grid_data>\n{corners}\n</grid_data></shakemap_grid>""".encode()


def photo(width=3000, height=2000, **options):
    picture = io.BytesIO()
    Image.linear_gradient("L").resize((width, height)).save(picture, "JPEG", **options)
    return picture.getvalue()


def command(*arguments):
    """The exit status, standard output and standard error of a command."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err), pytest.raises(SystemExit) as stop:
        run_app(list(map(str, arguments)))
    return stop.value.code, out.getvalue(), err.getvalue()


def command_json(*arguments):
    status, out, err = command(*arguments, "--json")
    assert status == 0, err
    return json.loads(out, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


def reference(name):
    """A table of values from another program: see reference/README.md."""
    with (TESTS / "reference" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def public_file(path):
    """Someone else's file, which the project may not carry."""
    return _beside_the_checkout("public", path)


def observed_case(name):
    """A study made from someone else's survey, which the project may not carry."""
    return _beside_the_checkout("cases", name)


def history_file(name):
    """Other people's tolls, which the project may not carry."""
    return _beside_the_checkout("history", name)


def _beside_the_checkout(folder, path):
    file = ROOT.parent / "shared" / folder / path
    if not file.exists():
        pytest.skip(f"the third-party file {path} is not beside this checkout")
    return file
