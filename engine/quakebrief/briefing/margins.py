"""What stands at the head and the foot of every page."""

from quakebrief.core import Provenance, english, say, say_as, translated
from quakebrief.presenting.workspace import is_as_shared
from quakebrief.study import Study
from quakebrief.workspace import Event

ESTIMATES_IN_A_LINE = {
    "none": english("the engineering model"),
    "history": english("as past earthquakes suggest"),
}


def page_mark(study: Study, exercise: bool, imagined: bool = False, event: Event | None = None) -> str:
    """Only the event's own study, or else the ShakeMap of a real earthquake, is marked as real."""
    named = event if event and not event.is_practice else None
    mapped = study.real_shakemap
    if exercise or (named and not named.is_real):
        marks = [say("EXERCISE")]
    elif imagined or (not is_as_shared(named, study) if named else mapped is None):
        marks = [say("SCENARIO")]
    else:
        source = (
            say("ShakeMap {id}, version {version}", id=mapped.event_id, version=mapped.version)
            if mapped
            else say("shaking from a model")
        )
        marks = [say("REAL EARTHQUAKE"), source] if named else [source]
    marks[1:1] = [named.name] if named else []
    return " · ".join([*marks, say("ROUGH FIRST MODEL")] if study.settings.rough else marks)


def provenance_line(made: Provenance) -> str:
    return say(
        "quakebrief {version} · study {fingerprint} · seed {seed} · {fields:,} simulations · algorithm "
        "{algorithm} · {calibration}",
        version=made.version,
        fingerprint=made.fingerprint,
        seed=made.seed,
        fields=made.fields,
        algorithm=say_as("algorithm", "automatic") if made.algorithm == "auto" else made.algorithm,
        calibration=translated(ESTIMATES_IN_A_LINE[made.calibration]),
    )


def left_out_line() -> str:
    return say("Left out: tsunami, landslides, liquefaction, fire, and people outdoors.")
