"""Waiting out an outage: longer pauses each time, and an end after too long without progress."""

import logging
import random
import time
from collections.abc import Callable
from typing import TypeVar

from analyzer_service.engine.connection.failures import EngineError
from analyzer_service.errors import BokhapError

log = logging.getLogger(__name__)

Result = TypeVar("Result")

DEFAULT_RETRY_SECONDS = 900
_FIRST_PAUSE, _LONGEST_PAUSE = 0.25, 5.0
_SECONDS_BETWEEN_WARNINGS = 30


class Outage:
    """Begins at the first `wait`."""

    def __init__(self, retry_for: float) -> None:
        self._retry_for = retry_for
        self._pause = _FIRST_PAUSE
        self._began: float | None = None
        self._next_warning = 0.0

    def wait(self, error: EngineError) -> None:
        now = time.monotonic()
        if self._began is None:
            self._began = now
        left = self._retry_for - (now - self._began)
        if left <= 0:
            raise BokhapError(f"gave up after {self._retry_for:g} s without progress: {error}")
        if now >= self._next_warning:
            log.warning("%s; trying again for up to %.0f s", error, left)
            self._next_warning = now + _SECONDS_BETWEEN_WARNINGS
        # Uneven, so that clients that failed together do not all come back together.
        time.sleep(min(self._pause * random.uniform(0.5, 1), left))
        self._pause = min(self._pause * 2, _LONGEST_PAUSE)


def patiently(request: Callable[[], Result], retry_for: float) -> Result:
    """For a request that is safe to repeat."""
    outage = Outage(retry_for)
    while True:
        try:
            return request()
        except EngineError as error:
            if not error.passing:
                raise
            outage.wait(error)
