"""Real stacks for tests: each has its own database and Valkey, on one shared Postgres."""

import os
import secrets
from contextlib import ExitStack

from gridlife.server.embedded.postgres import Postgres
from gridlife.server.embedded.service import migrate
from gridlife.server.embedded.stack import Stack
from gridlife.server.embedded.valkey import Valkey
from tests.support import http

TEMPLATE = "migrated"


def clean_environment(**extra):
    """This process's environment without the settings of whoever runs the tests."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("GRIDLIFE_")}
    return kept | extra


def new_admin_key():
    return secrets.token_urlsafe(32)


class Cluster:
    """A running Postgres with a migrated database to clone. Use it in a `with` block."""

    def __init__(self, directory):
        self.postgres = Postgres(directory, durable=False)
        self.admin_key = new_admin_key()

    def __enter__(self):
        with ExitStack() as undo:
            undo.enter_context(self.postgres)
            migrate(
                clean_environment(
                    GRIDLIFE_DATABASE_URL=self.postgres.ensure_database(TEMPLATE),
                    GRIDLIFE_ADMIN_KEY=self.admin_key,
                )
            )
            undo.pop_all()
        return self

    def __exit__(self, *_):
        self.postgres.stop()

    def new_database(self):
        """The URL of a fresh, migrated database."""
        return self.postgres.ensure_database(http.unique("test"), template=TEMPLATE)


class RealStack(Stack):
    """A `Stack` that knows its servers and its admin key.

    `api`, each of `workers`, `valkey` and `postgres` have `start`, `stop`, `kill`, `restart`,
    `pid` and `log`, and keep their address when restarted.
    """

    def __init__(self, cluster, directory, env=None):
        self.postgres = cluster.postgres
        self.valkey = Valkey(directory / "valkey")
        self.admin_key = cluster.admin_key
        self._clients = ExitStack()
        env = clean_environment(**{name: str(value) for name, value in (env or {}).items()})
        super().__init__(cluster.new_database(), self.valkey.url, directory / "logs", env=env)

    def __enter__(self):
        self.valkey.start()
        return self

    def __exit__(self, *_):
        self._clients.close()
        for process in [*self.processes, self.valkey]:
            process.kill()

    def client(self, key=None):
        """A client with the admin key, or with `key`; "" sends none. Closed with the stack."""
        client = http.client(self.url, self.admin_key if key is None else key)
        self._clients.callback(client.close)
        return client

    def client_for(self, *roles):
        """A client with a new key that has just these roles."""
        body = {"name": http.unique("test"), "roles": list(roles)}
        return self.client(http.ok(self.client().post("/v1/api-keys", json=body))["key"])

    def log_paths(self):
        return [process.log_path for process in [*self.processes, self.postgres]]
