"""Records of ground acceleration: PEER AT2 in both header styles, and two columns of seconds and g."""

import re
from dataclasses import dataclass

import numpy as np

from quakebrief.core import Floats, InputError
from quakebrief.formats.limits import SETTINGS_BYTES, check_size
from quakebrief.formats.text import decode

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_HEADERS = (rf"NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*({_NUMBER})", rf"^\s*(\d+)\s+({_NUMBER})\s+NPTS")
_LARGEST_G = 10
_LONGEST_SECONDS = 600


@dataclass(frozen=True, eq=False)
class Accelerogram:
    name: str
    step: float  # Seconds.
    g: Floats

    @property
    def seconds(self) -> float:
        return self.step * (len(self.g) - 1)


def read_accelerogram(data: bytes, file: str) -> Accelerogram:
    check_size(file, len(data), SETTINGS_BYTES)
    lines = decode(data, file)[0].splitlines()
    header = next(
        filter(None, (re.search(style, "".join(lines[3:4]), re.IGNORECASE) for style in _HEADERS)), None
    )
    record = _at2(lines, header, file) if header else _two_columns(lines, file)
    if not 0 < np.abs(record.g).max() <= _LARGEST_G:
        raise InputError(f"peaks at {np.abs(record.g).max():g}", "Give accelerations in g.", file=file)
    if not (0 < record.step <= 0.1 and record.seconds <= _LONGEST_SECONDS):
        cure = f"Give at most {_LONGEST_SECONDS} seconds, in steps of at most 0.1."
        raise InputError(f"lasts {record.seconds:g} in steps of {record.step:g}", cure, file=file)
    return record


def _at2(lines: list[str], header: re.Match[str], file: str) -> Accelerogram:
    if re.search("VELOCITY|DISPLACEMENT", lines[2], re.IGNORECASE):
        raise InputError("is not a record of acceleration", "Use its .AT2 file.", file=file, row=3)
    values = [value for row, line in enumerate(lines[4:], 5) for value in _numbers(line, file, row)]
    if len(values) != int(header[1]) or not values:
        what = f"holds {len(values):,} values, and its header says {int(header[1]):,}"
        raise InputError(what, "Download it again.", file=file)
    return Accelerogram(file, float(header[2]), np.array(values))


def _two_columns(lines: list[str], file: str) -> Accelerogram:
    start = next(
        (row for row, line in enumerate(lines) if re.match(rf"\s*{_NUMBER}[\s,;]+{_NUMBER}", line)),
        len(lines),
    )
    rows = [_numbers(line, file, row) for row, line in enumerate(lines[start:], start + 1) if line.strip()]
    if len(rows) < 2 or any(len(row) != 2 for row in rows):
        raise InputError(
            "is neither a PEER AT2 file nor two columns",
            "Give seconds, then g, with decimal points.",
            file=file,
        )
    times, values = np.transpose(rows)
    step = float(np.diff(times).mean())
    if not np.allclose(np.diff(times), step, rtol=0.02):
        raise InputError("has uneven steps of time", "Resample it evenly.", file=file)
    return Accelerogram(file, step, values)


def _numbers(line: str, file: str, row: int) -> list[float]:
    """Fixed-width values may touch, as in ``.1E-02-.2E-02``."""
    if re.sub(rf"{_NUMBER}|[\s,;]", "", line):
        raise InputError(
            "is not a row of numbers", "Mend or remove it.", file=file, row=row, value=line.strip()
        )
    return [float(text.lower().replace("d", "e")) for text in re.findall(_NUMBER, line)]
