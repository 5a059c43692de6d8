"""Waiting for something that another process does."""

import time


def eventually(condition, timeout_seconds=60):
    """Call `condition` until it returns something true, and return that."""
    __tracebackhide__ = True
    deadline = time.monotonic() + timeout_seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"Still {outcome!r} after {timeout_seconds} s"
        time.sleep(0.05)
    return outcome
