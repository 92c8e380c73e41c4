"""Where a study's files are: a folder, a zip, or one of the built-in studies."""

import gzip
import io
import posixpath
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Protocol

from quakebrief.core.errors import InputError, nearest_name, suggest

STUDY_FILE = "study.toml"
_LARGEST_FILE_BYTES = 500_000_000


class Folder(Protocol):
    def read(self, name: str) -> bytes:
        """A file's content, by its path from the study file."""


@dataclass(frozen=True)
class DiskFolder:
    path: Path

    def read(self, name: str) -> bytes:
        target = self.path / name.replace("\\", "/")
        try:
            if not target.is_file():
                beside = target.parent.iterdir() if target.parent.is_dir() else ()
                raise _missing(name, [path.name for path in beside])
            _check_size(name, target.stat().st_size)
            return target.read_bytes()
        except OSError as error:
            cure = "Check its name and permissions, and close it in other programs."
            raise InputError(f"cannot be read ({error.strerror})", cure, file=name) from None


@dataclass(frozen=True)
class ZipFolder:
    """Only the archive's own members can be reached, and nothing is unpacked to disk."""

    archive: zipfile.ZipFile
    root: str

    def read(self, name: str) -> bytes:
        member = posixpath.normpath(posixpath.join(self.root, name.replace("\\", "/")))
        if member not in self.archive.namelist():
            raise _missing(name, [posixpath.basename(path) for path in self.archive.namelist()])
        _check_size(name, self.archive.getinfo(member).file_size)
        try:
            return self.archive.read(member)
        except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
            raise InputError(
                "cannot be unpacked", "Zip the study again, with no password.", file=name
            ) from None


@dataclass(frozen=True)
class MemoryFolder:
    files: Mapping[str, bytes]

    def read(self, name: str) -> bytes:
        if name not in self.files:
            raise _missing(name, list(self.files))
        return self.files[name]


def built_in_studies() -> dict[str, Path]:
    folder = Path(str(files("quakebrief_data") / "studies"))
    return {path.parent.name: path.parent for path in sorted(folder.glob(f"*/{STUDY_FILE}"))}


def locate_study(source: str | Path) -> tuple[Folder, str]:
    """A study's folder, and the name of its study file there."""
    path, built_in = Path(source), built_in_studies()
    if isinstance(source, str) and source.casefold() in built_in and not (path / STUDY_FILE).is_file():
        path = built_in[source.casefold()]
    if path.is_dir():
        return DiskFolder(path), STUDY_FILE
    if path.suffix.lower() == ".zip":
        return open_zip(DiskFolder(path.parent).read(path.name), path.name), STUDY_FILE
    if path.suffix.lower() == ".toml":
        return DiskFolder(path.parent), path.name
    cure = (
        f"Give a study's folder, its .toml file, a .zip, or a built-in name. {suggest(path.name, built_in)}"
    )
    raise InputError("is not a study", cure, value=str(source))


def open_zip(data: bytes, file: str) -> ZipFolder:
    """A zipped study, whose files may lie inside one folder."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except zipfile.BadZipFile:
        raise InputError(
            "is not a zip that can be opened", "Zip the study's folder again.", file=file
        ) from None
    studies = [name for name in archive.namelist() if posixpath.basename(name) == STUDY_FILE]
    if len(studies) != 1:
        raise InputError(f"holds {len(studies)} files named {STUDY_FILE}", "It needs just one.", file=file)
    return ZipFolder(archive, posixpath.dirname(studies[0]))


def unpacked(data: bytes, file: str) -> bytes:
    """The content of a gzip file, or else the data as they are."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(data)).read(_LARGEST_FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError("cannot be unpacked", "Download or compress it again.", file=file) from None
    _check_size(file, len(content))
    return content


def _missing(name: str, present: list[str]) -> InputError:
    near = nearest_name(posixpath.basename(name), present, similarity=0.6)
    return InputError(
        "was not found", f'Did you mean "{near}"?' if near else "Check its name and folder.", file=name
    )


def _check_size(name: str, size: int) -> None:
    if size > _LARGEST_FILE_BYTES:
        what = f"is larger than the limit of {_LARGEST_FILE_BYTES // 10**6} MB"
        raise InputError(what, "Merge nearby rows, or split the region.", file=name)
