"""The `aib` command, in a process that is set up as that of the Rust binary."""

import os
import signal
import sys

from . import _aib
from ._errors import InternalError

# The exit status of a Rust program after a panic, which has printed its message.
PANICKED = 101


def main() -> int:
    """Runs the command with this process's arguments, and gives its exit status."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Otherwise the next file to be opened would take the place of a closed standard stream.
    while (spare := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(spare, True)
    os.close(spare)
    try:
        return _aib.command(sys.argv[1:])
    except InternalError:
        return PANICKED
