"""What the API does between SIGTERM and closing its port."""

import asyncio
import signal
import threading
from types import FrameType

from gridlife.kit.settings import settings

begun = threading.Event()
"""Once set, readiness fails and requests that only wait are answered."""


def watch() -> None:
    """Step in before the web server's own handler. Call it as the application starts."""
    if threading.current_thread() is not threading.main_thread():
        return
    close_port, loop = signal.getsignal(signal.SIGTERM), asyncio.get_running_loop()
    if not callable(close_port):
        return

    def drain(number: int, _: FrameType | None) -> None:
        if not begun.is_set():
            begun.set()
            delay = settings().shutdown_drain_seconds
            loop.call_soon_threadsafe(loop.call_later, delay, close_port, number, None)

    signal.signal(signal.SIGTERM, drain)
