"""Ending a step that runs too long, or out of memory, as a failure that says so."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from gridlife.kit.errors import TooLarge
from gridlife.kit.settings import settings

_REPEAT_SECONDS = 10  # Python drops an exception that is raised inside a finaliser.


class _TimeUp(BaseException):
    """Not an `Exception`, so that it passes through an analysis's own error handling."""


def _interrupt(*_: object) -> None:
    raise _TimeUp


@contextmanager
def capped() -> Iterator[None]:
    """Only for the main thread, which is where a worker's child runs its steps."""
    seconds = settings().job_time_limit_seconds
    signal.signal(signal.SIGALRM, _interrupt)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds, _REPEAT_SECONDS)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except _TimeUp:
        raise TooLarge(
            f"The job ran past the time limit of {seconds:g} seconds. Split it, or have "
            "GRIDLIFE_JOB_TIME_LIMIT_SECONDS raised.",
            code="time_limit_exceeded",
        ) from None
    except MemoryError:
        raise TooLarge(
            "The job needs more memory than the worker has. Split it, or give the worker more.",
            code="out_of_memory",
        ) from None
