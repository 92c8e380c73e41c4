"""The offline form's submissions, as KoboToolbox and ODK Central export them.

Kobo heads a column by its question's label or name, with or without its groups, and separates CSV by semicolons.
Its workbooks drop the time zone. Central joins groups by hyphens, splits a position into four columns, and may
zip the table with its photos. Labels are understood in every language, whichever is being spoken.
"""

import hashlib
import math
import posixpath
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple
from urllib.parse import unquote
from zoneinfo import ZoneInfo

from quakebrief.core import (
    InputError,
    distance_km,
    english,
    language_codes,
    refuse_if_any,
    speaking,
    translated,
)
from quakebrief.formats import Sheet, ZipFolder, cell_text, in_utc, open_zip, read_sheets
from quakebrief.study import (
    DEFAULT_VS30,
    LARGEST_DRIFT,
    RAPID_ITEMS,
    BuildingList,
    Inspection,
    ListedBuilding,
    Study,
    all_standing_states,
    typology_of_plain,
)
from quakebrief.workspace.photos import shrunk_photo
from quakebrief.workspace.questions import FIXED_CHOICES, NOT_LISTED, QUESTIONS
from quakebrief.workspace.xlsform import choice_lists

_OTHERS = ("start", "visit_id", "event_id", "ReviewState", "_validation_status")
_REJECTED = ("rejected", "not approved", "validation_status_not_approved")
_FAR_KM = 0.3  # Assumed: more than a phone's error, and than a building's size.


class Submission(NamedTuple):
    """``name`` stays the same when it is edited. ``kind`` is ``real`` or ``drill``."""

    row: int
    name: str
    kind: str
    inspection: Inspection
    building: ListedBuilding | None
    photo: bytes | None


class Export(NamedTuple):
    """``events`` holds the id of each event that the form was made for."""

    submissions: list[Submission]
    events: set[str]
    remarks: list[str]


def read_export(data: bytes, file: str, study: Study, listed: BuildingList) -> Export | None:
    """None if it is not an export of the form."""
    table, media = _unzipped(data, file)
    sheets = read_sheets(table, file)
    if {"survey", "choices"} <= {sheet.name for sheet in sheets}:
        cure = english("Load it into KoboToolbox or ODK, and import what that exports.")
        raise InputError(english("is the blank form, and holds no inspections"), cure, file=file)
    for sheet in sheets:
        columns = _columns(sheet) if sheet.rows else {}
        if {"building", "damage", "start"} <= columns.keys():
            return _Reader(file, study, listed, media).export(sheet, columns)
    return None


def _unzipped(data: bytes, file: str) -> tuple[bytes, ZipFolder | None]:
    archive = open_zip(data, file) if data.startswith(b"PK") else None
    tables = (
        [name for name in archive.namelist() if name.endswith(".csv") and "/" not in name] if archive else []
    )
    if archive is None or not tables:
        return data, None
    return ZipFolder(archive, "").read(min(tables, key=len)), ZipFolder(archive, "media")


def _columns(sheet: Sheet) -> dict[str, int]:
    """Where each question stands, whatever groups are written before it."""
    spellings: dict[str, tuple[str, ...]] = {name: (name,) for name in QUESTIONS}
    for language in language_codes():
        with speaking(language):
            for name, question in QUESTIONS.items():
                spellings[name] += (translated(question.label),)
    spellings |= {each: (each,) for each in _OTHERS}
    for part in ("latitude", "longitude"):
        spellings[part] = (f"position-{part}", *(f"_{each}_{part}" for each in spellings["position"]))
    headings = [cell_text(cell) for cell in sheet.rows[0]]
    columns = {}
    for name, options in spellings.items():
        pattern = re.compile(rf"(.*[^\w\s])?({'|'.join(map(re.escape, options))})", re.IGNORECASE)
        if places := [place for place, heading in enumerate(headings) if pattern.fullmatch(heading)]:
            columns[name] = places[0]
    return columns


def _choice_names(listed: BuildingList, states: Sequence[str]) -> dict[str, dict[str, str]]:
    """Each list's names, by their labels and by themselves. English comes last, so no translation can outrank it."""
    names: dict[str, dict[str, str]] = defaultdict(dict)
    for language in reversed(language_codes()):
        with speaking(language):
            lists = choice_lists(listed, states)
        for kind, labels in lists.items():
            names[kind] |= {text.casefold(): name for name, label in labels.items() for text in (label, name)}
    return names


class _Reader:
    def __init__(self, file: str, study: Study, listed: BuildingList, media: ZipFolder | None) -> None:
        self.file = file
        self.study = study
        self.listed = listed
        self.media = media
        self.tally = Counter[str]()  # By message, which is filled in when the count is known.
        self.far: list[str] = []
        self.names = _choice_names(listed, all_standing_states(study.typologies.values()))

    def export(self, sheet: Sheet, columns: Mapping[str, int]) -> Export:
        if missing := [
            QUESTIONS[name].label
            for name in ("event_kind", *RAPID_ITEMS, "lean_percent", "placard")
            if name not in columns
        ]:
            raise InputError(
                english('lacks the question "{question_words}"', question_words=missing[0]),
                english("Export every question."),
                file=self.file,
            )
        headings: dict[str | None, str] = {
            name: cell_text(sheet.rows[0][place]) for name, place in columns.items()
        }
        submissions, problems, events = [], [], set()
        for number, cells in zip(sheet.row_numbers[1:], sheet.rows[1:], strict=True):
            answers = {
                name: cell_text(cells[place]) if place < len(cells) else "" for name, place in columns.items()
            }
            if answers.get("event_id"):
                events.add(answers["event_id"])
            try:
                if submission := self._submission(number, answers):
                    submissions.append(submission)
            except InputError as error:
                problems += [
                    replace(each, file=self.file, row=number, column=headings.get(each.column, each.column))
                    for each in error.problems
                ]
        refuse_if_any(problems)
        zone = self.study.settings.time_zone
        remarks = [message.format(count=count, zone=zone) for message, count in self.tally.items()]
        if self.far:
            names = ", ".join(dict.fromkeys(self.far))
            remarks.append(
                english(
                    "Check that the right building was chosen, for the phone was over 300 m from: {names}.",
                    names=names,
                )
            )
        return Export(submissions, events, remarks)

    def _submission(self, row: int, answers: Mapping[str, str]) -> Submission | None:
        if {answers.get(each, "").casefold() for each in ("ReviewState", "_validation_status")} & set(
            _REJECTED
        ):
            self.tally[english("Left out, as rejected by a reviewer: {count:,}.")] += 1
            return None
        damage = self._choice(answers, "damage", "damage")
        rapid = {item: rating for item in RAPID_ITEMS if (rating := self._choice(answers, item, "rating"))}
        placard = self._choice(answers, "placard", "placard")
        lean = _number(answers, "lean_percent", 0, 100 * LARGEST_DRIFT) if answers["lean_percent"] else None
        if not (damage or rapid or placard) and lean is None:
            self.tally[english("Left out, as saying nothing of the building: {count:,}.")] += 1
            return None
        time = self._time(answers["start"])
        # With no id, an edit that changes the building is a further record: two visits must never pass for one.
        visit = answers.get("visit_id") or repr(
            (f"{time:%Y%m%d%H%M%S}", answers.get("inspector"), answers["building"], answers.get("new_name"))
        )
        own_name = hashlib.sha256(visit.encode()).hexdigest()[:16]
        name, building = self._building(answers, own_name)
        inspection = Inspection(
            id=name,
            time=time,
            weights={damage: 1.0} if damage else {},
            residual_drift=None if lean is None else lean / 100,
            rapid=rapid,
            placard=placard,
            inspector=answers.get("inspector", ""),
            note=answers.get("remarks", ""),
        )
        kind = self._choice(answers, "event_kind", "kind")
        return Submission(row, own_name, kind, inspection, building, self._photo(answers.get("photo", "")))

    def _choice(self, answers: Mapping[str, str], question: str, kind: str) -> str:
        """Its name, from either that or its label. It is empty for what was not looked at."""
        text = answers.get(question, "")
        if text and text.casefold() not in self.names[kind]:
            raise InputError(
                english("is not one of the form's choices"),
                # The nearest spelling may well be a milder damage, so none is offered.
                english("Correct it in KoboToolbox or ODK, and export again."),
                column=question,
                value=text,
            )
        name = self.names[kind].get(text.casefold(), "")
        return "" if name in FIXED_CHOICES else unquote(name)

    def _time(self, text: str) -> datetime:
        try:
            time = datetime.fromisoformat(text)
        except ValueError:
            raise InputError(
                english("is not a time"),
                english("Export the table again, unedited."),
                column="start",
                value=text,
            ) from None
        if time.tzinfo:
            return in_utc(time)
        if not self.study.settings.time_zone:
            cure = english("Export as CSV, or with dates as text; or give the study a time zone.")
            raise InputError(english("has lost its time zone"), cure, column="start", value=text)
        self.tally[english("Times with no zone, taken as those of {zone}: {count:,}.")] += 1
        return in_utc(time.replace(tzinfo=ZoneInfo(self.study.settings.time_zone)))

    def _building(self, answers: Mapping[str, str], submission: str) -> tuple[str, ListedBuilding | None]:
        text = answers["building"]
        # A label begins with the id, so it is still understood after the building's name has changed.
        name = self.names["building"].get(text.casefold()) or text.partition(" · ")[0]
        place = _position(answers)
        if name and name != NOT_LISTED:
            name = unquote(name)
            if name.casefold() not in self.listed.rows:
                self.tally[
                    english(
                        "Of buildings that the study does not list, which are kept but not shown: {count:,}."
                    )
                ] += 1
            elif (
                place
                and distance_km(*place, (listed := self.listed.building(name)).lon, listed.lat) > _FAR_KM
            ):
                self.far.append(name)
            return name, None
        structure = self._choice(answers, "structure", "structure")
        if place is None or not structure:
            raise InputError(
                english("a building that is not listed lacks its position or its structure"),
                english("Add them."),
            )
        name = f"N-{submission[:10].upper()}"
        typology = typology_of_plain(structure, round(_number(answers, "storeys", 1, 200)))
        about = answers.get("new_name", ""), answers.get("new_address", "")
        return name, ListedBuilding(
            name, *place, DEFAULT_VS30, typology, _number(answers, "occupants", 0, 1e6), *about
        )

    def _photo(self, name: str) -> bytes | None:
        if not name:
            return None
        try:
            if self.media:
                return shrunk_photo(self.media.read(posixpath.basename(name)), name)
        except InputError:
            pass  # The record matters more than its photo.
        self.tally[english("Photos that are not in this file, and so are not kept: {count:,}.")] += 1
        return None


def _position(answers: Mapping[str, str]) -> tuple[float, float] | None:
    """Longitude and latitude. Whole, a position is its latitude, longitude, altitude and accuracy."""
    parts = dict(zip(("latitude", "longitude"), answers.get("position", "").split(), strict=False)) or answers
    if not parts.get("latitude") and not parts.get("longitude"):
        return None
    return _number(parts, "longitude", -180, 180), _number(parts, "latitude", -90, 90)


def _number(answers: Mapping[str, str], question: str, low: float, high: float) -> float:
    text = answers.get(question, "")
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        number = math.nan
    if not low <= number <= high:
        raise InputError(
            english("cannot be used"),
            english("Give a number from {low:g} to {high:,.10g}.", low=low, high=high),
            column=question,
            value=text,
        )
    return number
