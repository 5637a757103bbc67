"""Ctrl-C, and the signals by which a system or a job scheduler asks a program to stop."""

import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from fuseframe.errors import FuseframeError

_REPEAT_TIME = 2.0  # seconds within which another signal is the same request, sent to the process group too
_received: list[float] = []


class Interrupted(KeyboardInterrupt):
    """A Ctrl-C with a message for the user: what was kept, and how to resume."""


def _interrupt(*_: object) -> None:
    if not _received or time.monotonic() - _received[-1] > _REPEAT_TIME:
        _received.append(time.monotonic())
        raise KeyboardInterrupt


def is_interruption(error: BaseException) -> bool:
    """Whether an error comes from a request to stop. Compiled code can turn a KeyboardInterrupt into another error."""
    return isinstance(error, KeyboardInterrupt) or bool(_received)


def raise_if_interrupted() -> None:
    """Raise KeyboardInterrupt if a stop was requested. The first is lost if it falls in a finalizer or a callback."""
    if _received:
        raise KeyboardInterrupt


@contextmanager
def stopping_on_signals() -> Iterator[None]:
    """A context for commands: SIGTERM and SIGHUP act as Ctrl-C, and an Interrupted becomes a FuseframeError."""
    numbers, earlier = [signal.SIGINT, signal.SIGTERM], {}
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup ignores it
        numbers.append(signal.SIGHUP)
    with suppress(ValueError):  # outside the main thread
        earlier = {number: signal.signal(number, _interrupt) for number in numbers}
    try:
        yield
    except Interrupted as error:
        raise FuseframeError(str(error)) from None
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
        _received.clear()
