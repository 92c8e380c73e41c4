"""Days after an earthquake as local dates. Each has its hour and its zone, so that none can be read a day early."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo

from quakebrief.core import local_date, say
from quakebrief.formats import in_utc
from quakebrief.study import Study, time_zones


@dataclass(frozen=True)
class Clock:
    """``origin`` is when the earthquake struck, if that is known.

    >>> clock = Clock(datetime(2030, 3, 1, 2, tzinfo=UTC), ZoneInfo("America/Lima"))
    >>> clock.day(9), clock.day(None)
    ('day 9 (9 Mar 2030, 21:00 UTC-5)', 'not within ten years')
    """

    origin: datetime | None = None
    zone: tzinfo = UTC

    def day(self, day: int | None) -> str:
        if day is None:
            return say("not within ten years")
        if self.origin is None:
            return say("day {day:,}", day=day)
        # Rounded up to the minute.
        time = self.origin + timedelta(days=day, minutes=1, microseconds=-1)
        return say("day {day:,} ({moment})", day=day, moment=self.moment(time))

    def moment(self, time: datetime) -> str:
        local = in_utc(time).astimezone(self.zone)
        hours, minutes = f"{local:%z}"[:3], f"{local:%z}"[3:5]
        offset = f"{hours[0]}{int(hours[1:])}{f':{minutes}' if minutes != '00' else ''}"
        return f"{local_date(local.date())}, {local:%H:%M} UTC{offset if local.utcoffset() else ''}"


def local_zone(study: Study, readers: str | None = None) -> tzinfo:
    """The study's; else that in which its earthquake's time is written; else the reader's own; else UTC."""
    earthquake = study.settings.earthquake
    if study.settings.time_zone:
        return ZoneInfo(study.settings.time_zone)
    if earthquake and earthquake.time and earthquake.time.tzinfo and earthquake.time.utcoffset():
        return earthquake.time.tzinfo
    return ZoneInfo(readers) if readers and readers in time_zones() else UTC


def day_words(day: float) -> str:
    """
    >>> [day_words(day) for day in (0, 0.13, 1, 12.47)]
    ['Day 0', 'Hour 3', 'Day 1', 'Day 12.5']
    """
    if hour := early_hour(day):
        return say("Hour {hour:.0f}", hour=hour)
    return say("Day {day:,.0f}", day=day) if day == int(day) else say("Day {day:,.1f}", day=day)


def early_hour(day: float) -> int | None:
    """Within the first two days, part of a day is told in hours."""
    return round(max(24 * day, 1)) if day < 2 and day != int(day) else None


def zone_place(zone: object) -> str:
    """
    >>> zone_place("America/Mexico_City"), zone_place("UTC")
    ('Mexico City', 'UTC')
    """
    return str(zone).rpartition("/")[2].replace("_", " ")
