"""A set of changes to a study."""

import hashlib
from dataclasses import dataclass, replace

from quakebrief.core.errors import InputError, suggest
from quakebrief.formats.toml_files import changed
from quakebrief.scenario.retrofit import Retrofit, retrofitted
from quakebrief.shaking.models.choice import models_for
from quakebrief.shaking.rupture import vary_earthquake
from quakebrief.study.settings import Earthquake, Settings
from quakebrief.study.study import Study

EARTHQUAKE_KEYS = ("magnitude", "lon", "lat", "depth_km", "setting")


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """What to change in a study; None leaves a value as it is. The preset is applied first.

    The rupture moves with the hypocentre and grows with the magnitude.

    >>> from quakebrief import load_study
    >>> smaller = Scenario(magnitude=8.2, time_of_day="day").apply(load_study("lima"))
    >>> smaller.settings.earthquake.magnitude, smaller.settings.time_of_day
    (8.2, 'day')
    """

    preset: str | None = None
    magnitude: float | None = None
    lon: float | None = None
    lat: float | None = None
    depth_km: float | None = None
    setting: str | None = None
    time_of_day: str | None = None
    model: str | None = None
    spatial_correlation: str | None = None
    retrofit: Retrofit | None = None

    def apply(self, study: Study) -> Study:
        """A new study with these changes, and a fingerprint of its own if anything differs."""
        settings = self._settings(study)
        if study.shaking_file and settings.earthquake != study.settings.earthquake:
            what = f"the shaking comes from {study.shaking_file}, so changing the earthquake would change nothing"
            raise InputError(what, "Name a model under [shaking] in its place.", file=study.file)
        retrofit = self.retrofit if self.retrofit and self.retrofit.share else None
        if settings == study.settings and retrofit is None:
            return study
        exposure = retrofitted(study, retrofit) if retrofit else study.exposure
        fingerprint = derived_fingerprint(study, settings.model_dump_json(), retrofit)
        return replace(
            study,
            settings=settings,
            exposure=exposure,
            fingerprint=fingerprint,
            is_what_if=True,
            is_retrofitted=study.is_retrofitted or bool(retrofit),
        )

    def _settings(self, study: Study) -> Settings:
        earthquake, shaking = preset_earthquake(study, self.preset), study.settings.shaking
        if changes := self._given(*EARTHQUAKE_KEYS):
            if earthquake is None:
                raise InputError(
                    "has no earthquake to change", "Add an [earthquake] section.", file=study.file
                )
            earthquake = vary_earthquake(earthquake, **changes)
        if (
            earthquake != study.settings.earthquake
            and earthquake
            and shaking.model not in models_for(earthquake.setting)
        ):
            shaking = changed(shaking, model=None)  # The new setting's default takes over.
        shaking = changed(shaking, **self._given("model", "spatial_correlation"))
        return changed(study.settings, earthquake=earthquake, shaking=shaking, **self._given("time_of_day"))

    def _given(self, *keys: str) -> dict[str, object]:
        return {key: getattr(self, key) for key in keys if getattr(self, key) is not None}


def preset_earthquake(study: Study, preset: str | None) -> Earthquake | None:
    """A preset's earthquake, or with None the study's own."""
    presets = study.settings.presets
    if preset is not None and preset not in presets:
        raise InputError("is not a preset of this study", suggest(preset, presets), value=preset)
    return (presets[preset].earthquake if preset is not None else None) or study.settings.earthquake


def derived_fingerprint(study: Study, *changes: object) -> str:
    return hashlib.sha256(repr((study.fingerprint, changes)).encode()).hexdigest()[:16]
