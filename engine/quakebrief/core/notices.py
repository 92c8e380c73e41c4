"""Warnings, and the one way in which they travel: ``warnings_of`` gathers them from what a result was made from."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Literal


@dataclass(frozen=True)
class Notice:
    """A ``caution`` may change how far a result is trusted; an ``assumption`` filled a gap."""

    kind: Literal["caution", "assumption"]
    text: str

    def __str__(self) -> str:
        return self.text


class Warned:
    """A result that holds what it was made from, and so has their warnings beside its own ``notices``.

    A small result that should not keep a whole study alive has a plain field instead, filled by ``warnings_of``.

    >>> @dataclass(frozen=True)
    ... class Step(Warned):
    ...     notices: tuple[Notice, ...]
    ...     before: "Step | None" = None
    >>> first = Step((Notice("assumption", "The soil is assumed."),))
    >>> [str(each) for each in Step((Notice("caution", "Out of range."),), first).warnings]
    ['Out of range.', 'The soil is assumed.']
    """

    @cached_property
    def warnings(self) -> tuple[Notice, ...]:
        """Its own notices, and those of all that it was made from."""
        return warnings_of(*vars(self).values())


def warnings_of(*things: object) -> tuple[Notice, ...]:
    """The notices in some results, notices, or tuples, lists and dicts of them: each once, and cautions first."""
    distinct = dict.fromkeys(_notices_in(things))
    return tuple(sorted(distinct, key=lambda notice: notice.kind != "caution"))


def cautions_among(notices: Iterable[Notice]) -> list[Notice]:
    return [notice for notice in notices if notice.kind == "caution"]


def _notices_in(things: Iterable[object]) -> Iterator[Notice]:
    for thing in things:
        if isinstance(thing, Notice):
            yield thing
        elif isinstance(thing, tuple | list):
            yield from _notices_in(thing)
        elif isinstance(thing, dict | MappingProxyType):
            yield from _notices_in(thing.values())
        else:
            yield from getattr(thing, "warnings", ())
