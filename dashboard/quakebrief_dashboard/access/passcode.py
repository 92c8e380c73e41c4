"""The passcodes that guard a dashboard served beyond this computer, and the tickets given in return."""

import hmac
import time
from collections.abc import Callable, Mapping
from threading import Lock

from cachetools import LRUCache

PASSCODE_VARIABLE = "QUAKEBRIEF_PASSCODE"
LOOPBACK_NAMES = ("127.0.0.1", "localhost", "::1")
SHORTEST_PASSCODE = 6
TICKET_DAYS = 7
COORDINATOR = "coordinator"
_FREE_TRIES = 3
_LONGEST_WAIT_SECONDS = 300


class Gatekeeper:
    """Checks guesses in constant time. Each failure after the first few doubles that address's wait.

    A door is ``COORDINATOR``, or an event's id; and ``passcodes`` gives each door's.
    """

    def __init__(self, key: bytes, clock: Callable[[], float] = time.time) -> None:
        self._key = key
        self._clock = clock
        self._failures = LRUCache[str, tuple[int, float]](10_000)
        self._lock = Lock()

    def wait_seconds(self, address: str) -> float:
        return max(self._failures.get(address, (0, 0.0))[1] - self._clock(), 0)

    def ticket_for(self, guess: str, address: str, passcodes: Mapping[str, str]) -> str | None:
        with self._lock:
            if self.wait_seconds(address):
                return None
            door = next(
                (door for door, passcode in passcodes.items() if self._matches(guess, door, passcode)), None
            )
            if door is None:
                self._fail(address)
                return None
            if door == COORDINATOR:  # An inspector's own passcode must not buy more guesses at this one.
                self._failures.pop(address, None)
        return self._ticket(door, str(int(self._clock()) + TICKET_DAYS * 86_400), passcodes[door])

    def door_of(self, ticket: str, passcodes: Mapping[str, str]) -> str | None:
        """A ticket outlives a restart, but not a change of its passcode."""
        door, _, rest = ticket.partition(".")
        ends = rest.partition(".")[0]
        if door not in passcodes or not self._same(ticket, self._ticket(door, ends, passcodes[door])):
            return None
        return door if int(ends) > self._clock() else None

    def _fail(self, address: str) -> None:
        failures = self._failures.get(address, (0, 0.0))[0] + 1
        wait = (
            min(2 ** min(failures - _FREE_TRIES + 1, 20), _LONGEST_WAIT_SECONDS)
            if failures >= _FREE_TRIES
            else 0
        )
        self._failures[address] = failures, self._clock() + wait

    def _matches(self, guess: str, door: str, passcode: str) -> bool:
        """A phone's keyboard changes capitals and hides hyphens, so neither counts in an event's passcode."""
        if door != COORDINATOR:
            guess, passcode = ("".join(filter(str.isalnum, each.lower())) for each in (guess, passcode))
        return self._same(guess.strip(), passcode.strip())

    def _ticket(self, door: str, ends: str, passcode: str) -> str:
        return f"{door}.{ends}.{self._digest(repr((door, ends, passcode))).hex()}"

    def _same(self, one: str, other: str) -> bool:
        """Digests have one length, so not even the passcode's length shows in the timing."""
        return hmac.compare_digest(self._digest(one), self._digest(other))

    def _digest(self, text: str) -> bytes:
        return hmac.digest(self._key, text.encode(errors="replace"), "sha256")
