"""Warnings that travel with a result, so that every view of it shows the same ones."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Notice:
    """A ``caution`` may change how far a result is trusted; an ``assumption`` filled a gap."""

    kind: Literal["caution", "assumption"]
    text: str

    def __str__(self) -> str:
        return self.text


def distinct(*groups: Iterable[Notice]) -> tuple[Notice, ...]:
    """The notices of all groups, each once, in their first order."""
    return tuple(dict.fromkeys(notice for group in groups for notice in group))
