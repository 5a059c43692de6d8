"""Counting requests in fixed windows of time, over all API processes.

A request touches only this process's memory. A thread adds the counts to those in Redis and
brings back the sums, so without Redis each process goes on by its own.
"""

import logging
import math
import threading
import time
from collections import Counter
from dataclasses import dataclass, field

import redis

log = logging.getLogger(__name__)

_SHARE_SECONDS = 0.25


@dataclass
class _Window:
    number: int
    own: Counter[str] = field(default_factory=Counter)
    shared: Counter[str] = field(default_factory=Counter)
    """How much of `own` Redis has been told."""
    others: Counter[str] = field(default_factory=Counter)


def connect(url: str) -> redis.Redis:
    """From a URL as Celery writes them."""
    url = url.replace("redis+socket://", "unix://").replace("virtual_host=", "db=")
    for level in ("required", "optional", "none"):
        url = url.replace(f"ssl_cert_reqs=CERT_{level.upper()}", f"ssl_cert_reqs={level}")
    client: redis.Redis = redis.Redis.from_url(url, socket_timeout=1, socket_connect_timeout=1)
    return client


class Counts:
    def __init__(self, window_seconds: int) -> None:
        self.window_seconds = window_seconds
        self._window = _Window(0)

    def _current(self) -> _Window:
        number = int(time.time() // self.window_seconds)
        if number != self._window.number:
            self._window = _Window(number)
        return self._window

    def of(self, name: str) -> int:
        window = self._current()
        return window.own[name] + window.others[name]

    def add(self, name: str) -> int:
        self._current().own[name] += 1
        return self.of(name)

    def seconds_left(self) -> int:
        return math.ceil(self.window_seconds - time.time() % self.window_seconds)

    def share(self, client: redis.Redis) -> None:
        window = self._window
        own = dict(window.own)
        news = {name: more for name in own if (more := own[name] - window.shared[name])}
        if not news:
            return
        key = f"gridlife:rates:{self.window_seconds}:{window.number}"
        with client.pipeline() as batch:
            for name, more in news.items():
                batch.hincrby(key, name, more)
                # Before it is sent: after a lost answer, counting too few is the lesser fault.
                window.shared[name] = own[name]
            batch.expire(key, 2 * self.window_seconds)
            *sums, _ = batch.execute()
        for name, total in zip(news, sums, strict=True):
            window.others[name] = max(total - own[name], window.others[name])

    def keep_sharing(self, url: str, stop: threading.Event) -> None:
        warned_at = -math.inf
        with connect(url) as client:
            while not stop.wait(_SHARE_SECONDS):
                try:
                    self.share(client)
                except (redis.RedisError, OSError) as error:
                    if time.monotonic() - warned_at > 60:
                        warned_at = time.monotonic()
                        log.warning("Rate limits count per process: %s", type(error).__name__)
