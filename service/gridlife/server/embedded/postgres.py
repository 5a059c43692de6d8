"""Embedded Postgres."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from gridlife.server.embedded.errors import StartupError
from gridlife.server.embedded.files import stored_password
from gridlife.server.embedded.ports import LOOPBACK, free_port
from gridlife.server.embedded.process import Process, spawn
from gridlife.server.embedded.programs import Account, copy_postgres_for, postgres_programs

USER = "gridlife"

_SETTINGS = {
    "listen_addresses": LOOPBACK,
    # Without a socket file, the length of the directory's path does not matter.
    "unix_socket_directories": "",
    "max_connections": "200",
    "shared_buffers": "256MB",
    "random_page_cost": "1.1",
    "max_wal_size": "4GB",
    "timezone": "UTC",
    "log_timezone": "UTC",
}
_THROWAWAY_SETTINGS = {"fsync": "off", "synchronous_commit": "off", "full_page_writes": "off"}

# What Postgres logs while the processes of a killed predecessor are still on their way out.
_PREDECESSOR_MESSAGES = ("pre-existing shared memory block", '"postmaster.pid" already exists')


class Postgres(Process):
    """A password-protected server on loopback, kept in `directory`.

    Its port stays the same when the object is restarted. `durable=False` is for tests: quicker,
    but a power cut corrupts the data.
    """

    name = "Postgres"
    ready_message = "database system is ready to accept connections"
    # On SIGTERM Postgres would wait for every client to leave.
    stop_signal = orphan_signal = signal.SIGINT
    stop_timeout_seconds = 60.0

    def __init__(self, directory: Path, *, durable: bool = True) -> None:
        self._programs = postgres_programs()
        self._copy: tempfile.TemporaryDirectory[str] | None = None
        directory = directory.absolute()
        directory.mkdir(mode=0o700, parents=True, exist_ok=True)
        super().__init__(directory / "postgres.log")
        self.data = directory / "data"
        self.durable = durable
        self.port = free_port()
        self._account = Account.for_data(self.data)
        password_file = directory / "password"
        if self.data.exists() and not password_file.exists():
            raise StartupError(f"{password_file} is missing. Restore it from a backup.")
        self.password = stored_password(password_file)

    def url(self, database: str, *, scheme: str = "postgresql+psycopg") -> str:
        """The address for SQLAlchemy; with `scheme="postgresql"`, for psycopg and pg_dump."""
        return f"{scheme}://{USER}:{self.password}@{LOOPBACK}:{self.port}/{database}"

    def ensure_database(self, name: str, *, template: str = "template0") -> str:
        """Create the database unless it exists, and return its URL."""
        import psycopg
        from psycopg.sql import SQL, Identifier

        with psycopg.connect(self.url("postgres", scheme="postgresql"), autocommit=True) as admin:
            if not admin.execute("SELECT FROM pg_database WHERE datname = %s", [name]).rowcount:
                create = SQL("CREATE DATABASE {} TEMPLATE {}")
                admin.execute(create.format(Identifier(name), Identifier(template)))
        return self.url(name)

    def launch(self) -> None:
        if self._account and not self._account.can_run(self._programs):
            self._copy, self._programs = copy_postgres_for(self._account)
        if not self.data.exists():
            self._initialise()
        settings = _SETTINGS | ({} if self.durable else _THROWAWAY_SETTINGS)
        arguments, options = self._enter(self.data)
        arguments += [f"--{name}={value}" for name, value in settings.items()]
        self._spawn([self._programs / "postgres", *arguments, f"--port={self.port}"], **options)

    def start(self) -> Self:
        deadline = time.monotonic() + 10
        while True:
            try:
                return super().start()
            except StartupError as error:
                passing = any(message in str(error) for message in _PREDECESSOR_MESSAGES)
                if not passing or time.monotonic() > deadline:
                    raise
                time.sleep(0.2)

    def stop(self, timeout_seconds: float | None = None) -> None:
        super().stop(timeout_seconds)
        if self._copy:
            self._copy.cleanup()
            self._copy, self._programs = None, postgres_programs()

    def kill(self) -> None:
        """Crash: end with no checkpoint, so that the next start recovers from the log."""
        # Each backend has a session of its own, out of reach of a signal to the group. On
        # SIGQUIT the server ends them all.
        if self._child:
            self._child.send_signal(signal.SIGQUIT)
            with suppress(subprocess.TimeoutExpired):
                self._child.wait(10)
        super().kill()

    def _enter(self, data: Path) -> tuple[list[str], dict[str, Any]]:
        """The arguments and Popen options that run a Postgres program on the directory."""
        # PGPORT, PGDATA and the like would override what is set here.
        env = {name: value for name, value in os.environ.items() if not name.startswith("PG")}
        options = {"cwd": data, "env": env | {"LC_ALL": "C"}}
        if self._account is None:
            return ["-D", str(data)], options
        self._account.take(data)
        # The child enters the directory while it is still root. From then on /proc/self/cwd
        # leads there without passing its parents, which can therefore stay closed.
        return ["-D", "/proc/self/cwd"], options | self._account.popen_options()

    def _initialise(self) -> None:
        """Make the cluster under another name first, so that an interruption leaves no half."""
        draft = self.data.with_name("data.new")
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(mode=0o700)
        arguments, options = self._enter(draft)
        arguments += [f"--username={USER}", "--auth=scram-sha-256", "--pwfile=/dev/stdin"]
        arguments += ["--encoding=UTF8", "--locale=C"]
        arguments += ["--data-checksums"] if self.durable else ["--no-sync"]
        with tempfile.TemporaryFile() as password:
            password.write(self.password.encode())
            password.seek(0)
            if self._account:
                os.fchown(password.fileno(), self._account.uid, self._account.gid)
            options |= {"stdin": password, "stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
            initdb = spawn([self._programs / "initdb", *arguments], signal.SIGTERM, **options)
            try:
                _, complaint = initdb.communicate()
            finally:
                initdb.terminate()
                initdb.wait()
        if initdb.returncode:
            raise StartupError(
                f"Could not create a database in {self.data}:\n{complaint.decode(errors='replace')}"
            )
        draft.rename(self.data)
