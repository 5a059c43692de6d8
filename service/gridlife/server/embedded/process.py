"""A child process that can be stopped, killed and restarted, and that ends with its parent."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from gridlife.server.embedded.errors import StartupError
from gridlife.server.embedded.files import private_opener

_PR_SET_PDEATHSIG = 1
_START_TIMEOUT_SECONDS = 180.0
_MAX_LOG_BYTES = 20_000_000
_NICENESS = 10

# Linux sends the parent-death signal when the *thread* that forked ends, so every child is
# forked by this one, which lives as long as the interpreter.
_forking_thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="fork")


def spawn(
    command: Sequence[str | Path], orphan_signal: int, **options: Any
) -> subprocess.Popen[bytes]:
    """Start a command that, on Linux, gets `orphan_signal` when this process dies.

    It has a session of its own, so Ctrl-C reaches only the parent, which stops things in order.
    """
    options.setdefault("stdin", subprocess.DEVNULL)
    prepare = _signal_when_orphaned(orphan_signal)
    return _forking_thread.submit(
        lambda: subprocess.Popen(command, start_new_session=True, preexec_fn=prepare, **options)
    ).result()


def _signal_when_orphaned(orphan_signal: int) -> Callable[[], None] | None:
    if sys.platform != "linux":
        return None
    prctl = ctypes.CDLL(None).prctl
    parent = os.getpid()

    def prepare() -> None:
        prctl(_PR_SET_PDEATHSIG, int(orphan_signal))
        if os.getppid() != parent:
            os._exit(1)

    return prepare


class Process:
    """A server with a log file. A subclass says how to launch it and what it logs when ready."""

    name: str
    ready_message: str
    stop_signal = signal.SIGTERM
    orphan_signal = signal.SIGTERM
    stop_timeout_seconds = 10.0

    def __init__(self, log_path: Path) -> None:
        self.log_path = log_path
        self._child: subprocess.Popen[bytes] | None = None
        self._log_start = 0

    def launch(self) -> None:
        """Start without waiting, so that several servers can load at once."""
        raise NotImplementedError

    def start(self) -> Self:
        """Start unless running, and wait until ready."""
        if not self.running:
            self.launch()
        self.wait_until_ready()
        return self

    def wait_until_ready(self) -> None:
        self._wait_for(self.ready_message)

    def stop(self, timeout_seconds: float | None = None) -> None:
        """Ask it to end, and kill whatever is left of it after the timeout."""
        if self._child is None:
            return
        self._child.send_signal(self.stop_signal)
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(timeout_seconds or self.stop_timeout_seconds)
        self.kill()

    def kill(self) -> None:
        """End it and its children at once, as `kill -9` does."""
        if self._child is None:
            return
        # macOS answers EPERM for a group that holds only zombies.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._child.pid, signal.SIGKILL)
        self._child.wait()
        self._child = None

    def lower_priority(self) -> None:
        """Give it and its children about a tenth of a core that another process also wants."""
        if not self.running:
            return
        with suppress(OSError):
            os.setpriority(os.PRIO_PGRP, self.pid, _NICENESS)
        # Linux may share the cores among sessions first, and each child has a session of its own.
        with suppress(OSError):
            Path(f"/proc/{self.pid}/autogroup").write_text(str(_NICENESS))

    def restart(self) -> Self:
        self.stop()
        return self.start()

    @property
    def running(self) -> bool:
        return self._child is not None and self._child.poll() is None

    @property
    def pid(self) -> int:
        if self._child is None:
            raise RuntimeError(f"{self.name} is not running.")
        return self._child.pid

    def log(self) -> str:
        """What it has written since it was last launched."""
        if not self.log_path.exists():
            return ""
        with self.log_path.open("rb") as file:
            file.seek(self._log_start)
            return file.read().decode(errors="replace")

    def last_words(self) -> str:
        """The end of the log, for an error message."""
        return "\n".join([f"The end of {self.log_path}:", *self.log().splitlines()[-15:]])

    def __enter__(self) -> Self:
        try:
            return self.start()
        except BaseException:
            self.stop()
            raise

    def __exit__(self, *_: object) -> None:
        self.stop()

    def _spawn(self, command: Sequence[str | Path], **options: Any) -> None:
        self.kill()
        if self.log_path.exists() and self.log_path.stat().st_size > _MAX_LOG_BYTES:
            self.log_path.replace(self.log_path.with_suffix(".old.log"))
        with open(self.log_path, "ab", opener=private_opener) as log:
            self._log_start = log.tell()
            self._child = spawn(command, self.orphan_signal, stdout=log, stderr=log, **options)

    def _wait_for(self, message: str, times: int = 1) -> None:
        # The log, unlike an answer on the port, cannot come from somebody else's server.
        deadline = time.monotonic() + _START_TIMEOUT_SECONDS
        while self.log().count(message) < times:
            if not self.running or time.monotonic() > deadline:
                self.stop()
                raise StartupError(f"{self.name} did not start. {self.last_words()}")
            time.sleep(0.02)
