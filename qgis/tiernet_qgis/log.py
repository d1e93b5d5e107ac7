"""Shows a run in Processing's log and progress bar."""

import math
import time
from collections.abc import Callable
from typing import Any

_SECONDS_BETWEEN_LINES = 1


class Log:
    def __init__(self, feedback: Any, time_limit: float, shown: Callable[[str], str]) -> None:
        self._feedback, self._time_limit, self._shown = feedback, time_limit, shown
        self._search_began: float | None = None
        self._last_line, self._last_seconds = "", -math.inf

    def is_cancelled(self) -> bool:
        # This is asked several times a second, so the bar also moves while the search has no news.
        if self._search_began is not None and self._time_limit > 0:
            share = (time.monotonic() - self._search_began) / self._time_limit
            self._feedback.setProgress(min(99, int(100 * share)))
        return bool(self._feedback.isCanceled())

    def note(self, text: str) -> None:
        self._feedback.pushConsoleInfo(self._shown(text))

    def progress(self, seconds: float, cost: float | None, bound: float | None) -> None:
        if self._search_began is None:
            self._search_began = time.monotonic() - seconds
        if cost is None:
            return
        line = f"objective {cost:,.0f}"
        if bound and cost > 0:
            line += f", at most {max(0, cost - bound) / cost:.2%} above the best"
        if line != self._last_line and seconds >= self._last_seconds + _SECONDS_BETWEEN_LINES:
            self._last_line, self._last_seconds = line, seconds
            self._feedback.setProgressText(f"{seconds:.0f} s: {line}")
