"""The passcode that guards a dashboard served beyond this computer."""

import hmac
import secrets
import time
from collections.abc import Callable
from threading import Lock

from cachetools import LRUCache

PASSCODE_VARIABLE = "QUAKEBRIEF_PASSCODE"
LOOPBACK_NAMES = ("127.0.0.1", "localhost", "::1")
SHORTEST_PASSCODE = 6
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # None that look alike on a phone.
_FREE_TRIES = 3
_LONGEST_WAIT_SECONDS = 300


def new_passcode() -> str:
    return "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(3))


class Gatekeeper:
    """Checks guesses in constant time. Each failure after the first few doubles that address's wait."""

    def __init__(self, passcode: str, clock: Callable[[], float] = time.monotonic) -> None:
        self._salt = secrets.token_bytes(32)
        self._clock = clock
        self._digest = self._digested(passcode)
        self._failures = LRUCache[str, tuple[int, float]](10_000)
        self._lock = Lock()
        self.ticket = secrets.token_urlsafe(32)  # Kept by a browser that passed, until the server stops.

    def wait_seconds(self, address: str) -> float:
        return max(self._failures.get(address, (0, 0.0))[1] - self._clock(), 0)

    def admits(self, guess: str, address: str) -> bool:
        with self._lock:
            if self.wait_seconds(address):
                return False
            if hmac.compare_digest(self._digested(guess), self._digest):
                self._failures.pop(address, None)
                return True
            failures = self._failures.get(address, (0, 0.0))[0] + 1
            wait = (
                min(2 ** min(failures - _FREE_TRIES + 1, 20), _LONGEST_WAIT_SECONDS)
                if failures >= _FREE_TRIES
                else 0
            )
            self._failures[address] = failures, self._clock() + wait
            return False

    def honours(self, ticket: str) -> bool:
        return hmac.compare_digest(self._digested(ticket), self._digested(self.ticket))

    def _digested(self, text: str) -> bytes:
        """Digests have one length, so not even the passcode's length shows in the timing."""
        return hmac.digest(self._salt, text.strip().encode(errors="replace"), "sha256")
