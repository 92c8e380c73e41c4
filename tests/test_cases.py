"""The worked cases, whose answers were found independently."""

import json
import shlex
from functools import reduce

import pytest

from helpers import CASES, command

RUNS = [
    pytest.param(file.parent, run, id=f"{file.parent.name}: {run['command']}")
    for file in sorted(CASES.glob("*/expected.json"))
    for run in json.loads(file.read_text("utf-8"))["runs"]
]


def look_up(tree, path):
    return reduce(lambda node, key: node[int(key) if isinstance(node, list) else key], path.split("/"), tree)


def holds(value, wanted):
    return wanted[0] <= value <= wanted[1] if isinstance(wanted, list) else value == wanted


@pytest.mark.parametrize(("folder", "run"), RUNS)
def test_case(folder, run, monkeypatch):
    monkeypatch.chdir(folder)
    status, out, err = command(*shlex.split(run["command"]))
    if "refusal" in run:
        assert (status, out) == (2, "")
        assert all(word.lower() in err.lower() for word in run["refusal"]), err
        return
    assert status == 0, err
    output = json.loads(out)
    found = {path: (look_up(output, path), wanted) for path, wanted in run["expect"].items()}
    assert {path: pair for path, pair in found.items() if not holds(*pair)} == {}
