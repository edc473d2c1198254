"""Reports from work in progress, and the line that shows them."""

from __future__ import annotations

import contextlib
import shutil
import sys
import threading
from dataclasses import dataclass
from typing import Any, Protocol, TextIO


@dataclass(frozen=True)
class Progress:
    """A report from work in progress, as the function in `progress=` is given it.

    Attributes:
        stage: What is being done.
        value: The value of the best decision so far.
        bound: The best proved bound on the optimum so far.
        steps: Steps done and steps in all, where the stage knows them.
        nodes: The nodes searched so far, where the stage has a tree.
        seconds: The time since the call began.
    """

    stage: str
    value: float | None = None
    bound: float | None = None
    steps: tuple[int, int] | None = None
    nodes: int | None = None
    seconds: float = 0.0

    def __str__(self) -> str:
        parts = [f"{self.seconds:.0f}s {self.stage}"]
        if self.steps is not None:
            parts.append(f"{self.steps[0]} of {self.steps[1]}")
        if self.value is not None:
            parts.append(f"best {self.value + 0.0:.8g}")
        if self.bound is not None:
            parts.append(f"bound {self.bound + 0.0:.8g}")
        if self.nodes is not None:
            parts.append(f"{self.nodes} nodes")
        return ", ".join(parts)


class Line(Protocol):
    """A place for one line of text."""

    #: The seconds between two updates.
    pause: float

    def show(self, text: str) -> None: ...

    def close(self, last_words: str | None) -> None: ...


def line(*, is_forced: bool) -> Line | None:
    """Where progress can be shown. Unless it is forced, only a person who is waiting sees it."""
    if not is_forced and _is_worker():
        return None
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return _NotebookLine()
    stream = sys.stderr
    with contextlib.suppress(AttributeError, ValueError):
        if stream.isatty():
            return _TerminalLine(stream)
    return _LogLine(stream) if is_forced and stream is not None else None


def _is_worker() -> bool:
    """Several workers would write over each other."""
    processes = sys.modules.get("multiprocessing")
    is_child = processes is not None and processes.parent_process() is not None
    return is_child or threading.current_thread() is not threading.main_thread()


class _LogLine:
    pause = 5.0

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def show(self, text: str) -> None:
        self._write(text + "\n")

    def close(self, last_words: str | None) -> None:
        if last_words:
            self._write(last_words + "\n")

    def _write(self, text: str) -> None:
        # A closed stream is no reason to stop solving.
        with contextlib.suppress(OSError, ValueError):
            self._stream.write(text)
            self._stream.flush()


class _TerminalLine(_LogLine):
    pause = 0.2
    _width = 0

    def show(self, text: str) -> None:
        text = text[: shutil.get_terminal_size().columns - 1]
        self._write("\r" + text.ljust(self._width))
        self._width = len(text)

    def close(self, last_words: str | None) -> None:
        if self._width:
            # The terminal has echoed a Ctrl-C as two more characters.
            self._write("\r" + " " * (self._width + (2 if last_words else 0)) + "\r")
        super().close(last_words)


class _NotebookLine:
    pause = 0.5
    _handle: Any = None

    def show(self, text: str) -> None:
        if self._handle is None:
            display = sys.modules["IPython.display"].display
            self._handle = display({"text/plain": text}, raw=True, display_id=True)
        else:
            self._handle.update({"text/plain": text}, raw=True)

    def close(self, last_words: str | None) -> None:
        if last_words or self._handle is not None:
            self.show(last_words or "")
