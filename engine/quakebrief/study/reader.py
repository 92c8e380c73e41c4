"""Reads a study's files, and keeps them, so that a study can be changed or saved whole."""

import hashlib
import posixpath
from collections.abc import Sequence

from quakebrief.core.notices import Notice
from quakebrief.formats.columns import Column
from quakebrief.formats.folders import Folder
from quakebrief.formats.tables import Table, read_table


class Reader:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.files: dict[str, bytes] = {}
        self.notices: list[Notice] = []

    def read(self, name: str) -> bytes:
        if name not in self.files:
            self.files[name] = self.folder.read(name)
        return self.files[name]

    def table(self, file: str | None, kind: str, columns: Sequence[Column]) -> Table | None:
        if file is None:
            return None
        table = read_table(self.read(file), file, columns, sheet=kind)
        self.notices += table.notices
        return table

    def fingerprint(self, settings: str) -> str:
        digests = [hashlib.sha256(data).digest() for data in (settings.encode(), *self.files.values())]
        return hashlib.sha256(b"".join(digests)).hexdigest()[:16]


def beside(file: str, name: str) -> str:
    """The path of a file that another file names.

    >>> beside("hospitals/north.toml", "demands.csv")
    'hospitals/demands.csv'
    """
    return posixpath.join(posixpath.dirname(file.replace("\\", "/")), name)
