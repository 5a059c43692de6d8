"""The whole of Gridlife on one data directory, as `gridlife up` runs it."""

import os
import signal
import subprocess
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from types import FrameType
from typing import NoReturn

from gridlife.server.embedded.directory import DataDirectory
from gridlife.server.embedded.errors import StartupError
from gridlife.server.embedded.ports import require_free
from gridlife.server.embedded.postgres import Postgres
from gridlife.server.embedded.process import Process, spawn
from gridlife.server.embedded.programs import postgres_programs, valkey_program
from gridlife.server.embedded.stack import GRIDLIFE, Stack
from gridlife.server.embedded.valkey import Valkey

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_RESTARTS_PER_MINUTE = 5


@dataclass(frozen=True)
class Service:
    """The running parts."""

    postgres: Postgres
    valkey: Valkey
    stack: Stack

    @property
    def processes(self) -> list[Process]:
        return [self.postgres, self.valkey, *self.stack.processes]

    def put_requests_first(self) -> None:
        """Jobs take what the API and Postgres leave of the cores."""
        for worker in self.stack.workers:
            worker.lower_priority()

    def supervise(self, say: Callable[[str], None]) -> NoReturn:
        """Restart any part that ends, and give up when that keeps happening."""
        restarts: deque[float] = deque(maxlen=_RESTARTS_PER_MINUTE)
        while True:
            time.sleep(0.25)
            for process in self.processes:
                if process.running:
                    continue
                if len(restarts) == restarts.maxlen and time.monotonic() - restarts[0] < 60:
                    raise StartupError(f"{process.name} keeps stopping. {process.last_words()}")
                say(f"{process.name} stopped and is being restarted; see {process.log_path}.")
                restarts.append(time.monotonic())
                process.start()
                self.put_requests_first()


def migrate(env: Mapping[str, str]) -> str:
    """Run `gridlife migrate` in the environment, and return what it prints."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with spawn([*GRIDLIFE, "migrate"], signal.SIGTERM, env=env, **pipes) as child:
        try:
            output, complaint = child.communicate()
        finally:
            child.kill()
    if child.returncode:
        reason = complaint.decode(errors="replace").strip().removeprefix("Error: ")
        raise StartupError(f"The database could not be prepared. {reason}")
    return output.decode().strip()


@contextmanager
def running(
    data_dir: Path,
    *,
    port: int | None = None,
    workers: int = 1,
    concurrency: int = 1,
    api_processes: int = 1,
    env: Mapping[str, str] = os.environ,
    say: Callable[[str], None] = lambda _: None,
) -> Iterator[Service]:
    """Start Postgres and Valkey, migrate, and start the API and workers; stop them in reverse.

    `say` gets the migration's output at once, so that a generated key is shown even if a later
    step fails.
    """
    # What is cheap to refuse is refused before anything is written.
    postgres_programs()
    valkey_program()
    directory = DataDirectory(data_dir)
    directory.require_unused()
    if port:
        require_free(port)
    with (
        directory.serve() as (postgres, url),
        Valkey(directory.valkey) as valkey,
        Stack(
            url, valkey.url, directory.logs, port=port, api_processes=api_processes, env=env
        ) as stack,
    ):
        stack.start(workers=workers, concurrency=concurrency, first=lambda: say(migrate(stack.env)))
        service = Service(postgres, valkey, stack)
        service.put_requests_first()
        yield service


@contextmanager
def until_signalled() -> Iterator[None]:
    """Leave the block quietly, through its clean-up, on Ctrl-C, SIGTERM or a closed terminal."""

    def interrupt(_number: int, _frame: FrameType | None) -> None:
        # A second signal must not cut the clean-up short.
        for number in _STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    before = {number: signal.getsignal(number) for number in _STOP_SIGNALS}
    for number, handler in before.items():
        under_nohup = number == signal.SIGHUP and handler == signal.SIG_IGN
        if not under_nohup:
            signal.signal(number, interrupt)
    try:
        with suppress(KeyboardInterrupt):
            yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
