"""What the import contract cannot see: the names that pass through each subject's door."""

import ast
import inspect
import re
import tomllib
from importlib import import_module

import pytest

import quakebrief
from helpers import ROOT

ENGINE = ROOT / "engine" / "quakebrief"
DASHBOARD = ROOT / "dashboard" / "quakebrief_dashboard"
SUBJECTS = sorted(file.parent.name for file in ENGINE.glob("*/__init__.py"))
SCIENCE = (
    "shaking",
    "damage",
    "casualties",
    "aftershocks",
    "hospitals",
    "tagging",
    "fragility",
    "structures",
)
PUBLIC = [name for name in quakebrief.__all__ if callable(getattr(quakebrief, name))]


def engine_imports(folder):
    """Each import from the engine, as its file, its module and its name."""
    for file in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.module or "").partition(".")[0] == "quakebrief":
                yield from ((file.name, node.module, alias.name) for alias in node.names)


@pytest.mark.parametrize("subject", SUBJECTS)
def test_a_door_gives_every_name_that_it_lists(subject):
    door = import_module(f"quakebrief.{subject}")
    assert door.__all__
    # A name that is also a module's would be the one or the other, by the order of imports.
    modules = [name for name in door.__all__ if inspect.ismodule(getattr(door, name))]
    inside = {path.stem for path in (ENGINE / subject).iterdir()}
    clashes = [name for name in door.__all__ if name in inside]
    assert modules == clashes == (door.__all__ if subject == "presenting" else [])


@pytest.mark.parametrize("subject", SUBJECTS)
def test_a_subject_comes_into_another_by_its_door(subject):
    own = (f"quakebrief.{subject}.", "quakebrief.presenting.")
    inside = [
        (file, module)
        for file, module, _ in engine_imports(ENGINE / subject)
        if module.count(".") > 1 and not module.startswith(own)
    ]
    assert inside == []


@pytest.mark.parametrize("subject", sorted(set(SUBJECTS) - {"cli"}))
def test_no_subject_reaches_upwards_through_the_public_api(subject):
    assert [each for each in engine_imports(ENGINE / subject) if each[1] == "quakebrief"] == []


@pytest.mark.parametrize("subject", SCIENCE)
def test_the_science_reads_no_file(subject):
    handles_files = re.compile(r"(read|load|write|save)_.*|.*Folder|Reader")
    assert [each for each in engine_imports(ENGINE / subject) if handles_files.fullmatch(each[-1])] == []


def test_the_contract_lets_the_pages_into_at_most_thirty_modules():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["importlinter"][
        "contracts"
    ]
    (doors,) = [each["ignore_imports"] for each in contracts if each.get("id") == "doors"]
    assert len(doors) <= 30
    assert not any("*" in door.partition("->")[2] for door in doors)


def test_no_page_reads_a_simulations_inner_arrays():
    assert [file.name for file in DASHBOARD.rglob("*.py") if ".workings" in file.read_text("utf-8")] == []


@pytest.mark.parametrize(
    "name", [name for name in PUBLIC if name != "Study"]
)  # Nobody builds a Study by hand.
def test_a_public_docstring_explains_every_argument(name):
    public = getattr(quakebrief, name)
    headings = re.findall(r"^([\w, ]+) : ", inspect.getdoc(public), flags=re.MULTILINE)
    assert ", ".join(headings).split(", ") == list(inspect.signature(public).parameters)
