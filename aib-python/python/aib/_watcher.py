"""What the calling thread does while the extension works. Its ticks come from there."""

from __future__ import annotations

import dataclasses
import math
import time

from ._options import Options
from ._progress import Progress, line

# Shorter work shows no progress.
QUIET = 1.0
# `timeout` and some job runners send one stop as two signals, within this time.
ECHO = 0.1
# Two presses within this time are a double one, even if the next solve gets the second.
DOUBLE = 0.5
INTERRUPTED = "Ctrl-C: this is the best answer so far. Press it twice to stop Python as well."

_Report = tuple[str, float | None, float | None, tuple[int, int] | None, int | None]


class Watcher:
    """Passes on reports, and says when to stop."""

    _last_ctrl_c = -math.inf

    def __init__(self, options: Options) -> None:
        self._cancel = options.cancel
        self._callback = options.progress if callable(options.progress) else None
        is_shown = options.progress is True or (options.progress is None and not options.log)
        self._line = line(is_forced=options.progress is True) if is_shown else None
        self._start = time.monotonic()
        self._next_update = QUIET
        self._latest = Progress("solving")
        self._is_interrupted = False
        self.has_audience = self._callback is not None or self._line is not None

    def tick(self, report: _Report | None) -> bool:
        """Takes the newest report, if there is one, and says whether to cancel the work."""
        seconds = time.monotonic() - self._start
        if report is not None:
            self._latest = Progress(*report, seconds)
            if self._callback is not None:
                self._callback(self._latest)
        if self._line is not None and seconds >= self._next_update:
            self._next_update = seconds + self._line.pause
            self._line.show(str(dataclasses.replace(self._latest, seconds=seconds)))
        return self._cancel is not None and self._cancel.is_set()

    def interrupt(self) -> bool:
        """Notes a Ctrl-C, and says whether the answer so far is still wanted."""
        now = time.monotonic()
        since, Watcher._last_ctrl_c = now - Watcher._last_ctrl_c, now
        is_wanted = since < ECHO if self._is_interrupted else since > DOUBLE
        self._is_interrupted = True
        return is_wanted

    def close(self, is_cut_short: bool) -> None:
        """Takes the progress away."""
        if self._line is not None:
            self._line.close(INTERRUPTED if is_cut_short else None)
