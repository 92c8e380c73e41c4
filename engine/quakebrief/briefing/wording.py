"""Sentences from the data files, with numbers rewritten for the language."""

import tomllib
from dataclasses import asdict
from typing import Any

from quakebrief.core import InputError, Provenance, suggest
from quakebrief.formats import bundled_bytes
from quakebrief.presenting.study import local_time, position
from quakebrief.presenting.workspace import is_as_shared
from quakebrief.study import Study
from quakebrief.workspace import Event

LANGUAGES = {"en": "English", "es": "Español"}


class Wording:
    """
    >>> words = Wording("es")
    >>> words("health.range", span=words.number("5 to 80"))
    'rango: 5 a 80'
    """

    def __init__(self, language: str) -> None:
        if language not in LANGUAGES:
            raise InputError(
                "is not a language of the briefing", suggest(language, LANGUAGES), value=language
            )
        self.language = language
        self.texts: dict[str, Any] = tomllib.loads(bundled_bytes(f"briefing/{language}.toml").decode())

    def __call__(self, key: str, **fields: object) -> str:
        section, name = key.split(".")
        return str(self.texts[section][name].format(**fields))

    def number(self, rounded: str) -> str:
        """Only the words and separators change. The rounding is that of ``numbers``."""
        for english, own in self.texts["numbers"].items():
            rounded = rounded.replace(english, own)
        return rounded

    def count(self, exact: int) -> str:
        return self.number(f"{exact:,}")

    def mark(self, study: Study, exercise: bool, imagined: bool = False, event: Event | None = None) -> str:
        """Only the event's own study, or else the ShakeMap of a real earthquake, is marked as real."""
        named = event if event and not event.is_practice else None
        mapped = study.real_shakemap
        if exercise or (named and not named.is_real):
            marks = [self("mark.exercise")]
        elif imagined or (not is_as_shared(named, study) if named else mapped is None):
            marks = [self("mark.scenario")]
        else:
            source = (
                self("mark.real", id=mapped.event_id, version=mapped.version)
                if mapped
                else self("mark.modelled")
            )
            marks = [self("mark.event"), source] if named else [source]
        marks[1:1] = [named.name] if named else []
        return " · ".join([*marks, self("mark.rough")] if study.settings.rough else marks)

    def earthquake(self, study: Study) -> str:
        source = study.settings.earthquake
        time = self(f"earthquake.{study.settings.time_of_day}")
        if source is None:
            return self("earthquake.table", time=time)
        name = study.earthquake_name
        line = self(
            "earthquake.line",
            magnitude=f"{source.magnitude:g}",
            time=time,
            setting=self(f"earthquake.{source.setting}"),
            depth=f"{source.depth_km:.3g}",
            position=position(source.lon, source.lat).replace("W", self("earthquake.west")),
        )
        struck = (local_time(study) or "").replace("local time", self("earthquake.local"))
        return " ".join(
            filter(None, (name and f"{name}.", line, struck and self("earthquake.struck", time=struck)))
        )

    def typology(self, study: Study, name: str) -> str:
        """A library class, or a name that is matched to one, is called by its material."""
        known = study.settings.typologies.get(name, name)
        from_library = known.casefold() not in study.own_typologies or known != name
        material = next(
            (words for start, words in self.texts["materials"].items() if known.startswith(start)), None
        )
        return f"{material} ({name})" if material and from_library else name

    def provenance(self, made: Provenance) -> str:
        worded = {
            "fields": self.count(made.fields),
            "calibration": self(f"estimates.{made.calibration}").lower(),
        }
        return self("foot.provenance", **{**asdict(made), **worded})
