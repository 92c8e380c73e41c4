"""Times in tables. Only the international order is read, because 01/02/2030 means two different days."""

from datetime import UTC, datetime

from quakebrief.core import refuse_if_any
from quakebrief.formats.tables import Table


def in_utc(time: datetime) -> datetime:
    """A time with no zone is taken as UTC."""
    return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)


def read_times(table: Table, column: str) -> list[datetime | None]:
    times: list[datetime | None] = []
    problems = []
    for row, text in enumerate(table.texts.get(column, [""] * len(table))):
        try:
            times.append(
                in_utc(datetime.fromisoformat(text.upper().removesuffix("UTC").strip())) if text else None
            )
        except (ValueError, OverflowError):
            problems.append(
                table.problem(row, column, "is not a time", "Write it like 2030-03-01T18:00:00Z.")
            )
    refuse_if_any(problems)
    return times
