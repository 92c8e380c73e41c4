"""The tables that ship in ``quakebrief_data``."""

import io
from collections.abc import Mapping
from functools import cache
from importlib.resources import files

import numpy as np

from quakebrief.formats.columns import Column, NumberColumn
from quakebrief.formats.folders import unpacked
from quakebrief.formats.tables import Table, read_table


def bundled_bytes(path: str) -> bytes:
    return files("quakebrief_data").joinpath(path).read_bytes()


def bundled_arrays(path: str) -> Mapping[str, np.ndarray]:
    """Each array is unpacked when it is asked for."""
    arrays: Mapping[str, np.ndarray] = np.load(io.BytesIO(bundled_bytes(path)))
    return arrays


@cache
def bundled_table(path: str, *text_columns: str) -> Table:
    """A bundled table, read once. All but the named columns hold numbers."""
    data = unpacked(bundled_bytes(path), path)
    names = data.partition(b"\n")[0].decode().strip().split(",")
    columns = [(Column if name in text_columns else NumberColumn)(name, blanks=True) for name in names]
    return read_table(data, path, columns)
