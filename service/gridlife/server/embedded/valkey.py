"""Embedded Valkey, the Redis that carries job ids to the workers."""

import secrets
from pathlib import Path

from gridlife.server.embedded.files import write_private
from gridlife.server.embedded.ports import LOOPBACK, free_port
from gridlife.server.embedded.process import Process
from gridlife.server.embedded.programs import valkey_program


class Valkey(Process):
    """A password-protected server on loopback. Its URL stays the same when the object restarts.

    It saves nothing, so a restart empties it: Postgres is the record of every job, and the
    workers send again those that the broker lost.
    """

    name = "Valkey"
    ready_message = "Ready to accept connections"

    def __init__(self, directory: Path) -> None:
        self._program = valkey_program()
        self._directory = directory.absolute()
        self._directory.mkdir(mode=0o700, parents=True, exist_ok=True)
        super().__init__(self._directory / "valkey.log")
        self.port = free_port()
        self.password = secrets.token_hex(24)

    @property
    def url(self) -> str:
        return f"redis://:{self.password}@{LOOPBACK}:{self.port}/0"

    def launch(self) -> None:
        # In a file, since every user can read a command line.
        settings = [
            f"bind {LOOPBACK}",
            f"port {self.port}",
            f"requirepass {self.password}",
            'save ""',
            "appendonly no",
            "locale-collate C",
        ]
        write_private(self._directory / "valkey.conf", "\n".join(settings) + "\n")
        self._spawn([self._program, "./valkey.conf"], cwd=self._directory)
