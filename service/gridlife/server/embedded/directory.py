"""The data directory of `gridlife up`, which one process holds at a time."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from gridlife.server.embedded.errors import StartupError
from gridlife.server.embedded.files import private_opener, write_private
from gridlife.server.embedded.postgres import Postgres

_DATABASE = "gridlife"


class DirectoryInUseError(StartupError):
    """Another process holds the data directory."""


class DataDirectory:
    """Holds `postgres/`, `valkey/` and `logs/`, each closed to other users, and a lock."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self.postgres = self.path / "postgres"
        self.valkey = self.path / "valkey"
        self.logs = self.path / "logs"
        self._address = self.postgres / "url"

    def require_unused(self) -> None:
        """Raise `DirectoryInUseError` if another process holds the directory."""
        if self.path.exists():
            with self._locked():
                pass

    @contextmanager
    def serve(self) -> Iterator[tuple[Postgres, str]]:
        """Hold the directory, creating it if need be, and run its Postgres: the server and URL."""
        with self._locked():
            self._address.unlink(missing_ok=True)
            with Postgres(self.postgres) as server:
                url = server.ensure_database(_DATABASE)
                write_private(self._address, url)
                try:
                    yield server, url
                finally:
                    self._address.unlink(missing_ok=True)

    @contextmanager
    def database_url(self) -> Iterator[str]:
        """The database of a running `gridlife up`, or else one started for the block."""
        if not (self.postgres / "data").exists():
            raise StartupError(
                f"{self.path} holds no Gridlife data. `gridlife up --data-dir` creates it."
            )
        with ExitStack() as held:
            try:
                _, url = held.enter_context(self.serve())
            except DirectoryInUseError:
                if not self._address.exists():
                    raise
                url = self._address.read_text(encoding="utf-8")
            yield url

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """The system releases the lock however the process ends, so it is never stale."""
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        with open(self.path / "lock", "a+", encoding="utf-8", opener=private_opener) as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                lock.seek(0)
                raise DirectoryInUseError(
                    f"{self.path} is in use by another Gridlife (process {lock.read()}). "
                    "Stop that one, or choose another --data-dir."
                ) from None
            lock.truncate(0)
            lock.write(str(os.getpid()))
            lock.flush()
            yield
