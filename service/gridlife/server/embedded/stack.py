"""The API and workers as child processes, on a given Postgres and Redis."""

import os
import signal
import sys
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Self

from gridlife.kit.startup import HOLD
from gridlife.server.embedded.ports import LOOPBACK, free_port
from gridlife.server.embedded.process import Process

# -P keeps the working directory, with whatever modules lie in it, off the import path.
GRIDLIFE = (sys.executable, "-P", "-m", "gridlife")


class Api(Process):
    """`gridlife api` on loopback."""

    name = "The API"
    ready_message = "Uvicorn running on"

    def __init__(self, log_path: Path, env: Mapping[str, str], port: int, processes: int) -> None:
        super().__init__(log_path)
        self.env = dict(env)
        self.port = port
        self.processes = processes

    def launch(self) -> None:
        options = [f"--host={LOOPBACK}", f"--port={self.port}", f"--processes={self.processes}"]
        self._spawn([*GRIDLIFE, "api", *options], env=self.env)

    def wait_until_ready(self) -> None:
        super().wait_until_ready()
        if self.processes > 1:
            # With several processes, the port is announced before any has loaded the app.
            self._wait_for("Application startup complete", times=self.processes)


class Worker(Process):
    """`gridlife worker`: a parent and `concurrency` children that run jobs."""

    name = "The worker"
    ready_message = " ready."
    # On SIGTERM it would stay to finish its jobs, with no database left to report to.
    orphan_signal = signal.SIGKILL
    stop_timeout_seconds = 5.0

    def __init__(self, log_path: Path, env: Mapping[str, str], concurrency: int) -> None:
        super().__init__(log_path)
        self.env = dict(env)
        self.concurrency = concurrency

    def launch(self) -> None:
        self._spawn([*GRIDLIFE, "worker", f"--concurrency={self.concurrency}"], env=self.env)


class Stack:
    """One API and any number of workers. Leaving the `with` block stops them all.

    `env` is their environment, to which the two addresses are added.
    """

    def __init__(
        self,
        database_url: str,
        redis_url: str,
        logs: Path,
        *,
        port: int | None = None,
        api_processes: int = 1,
        env: Mapping[str, str] = os.environ,
    ) -> None:
        self.database_url = database_url
        self.redis_url = redis_url
        self.env = {
            **env,
            "GRIDLIFE_DATABASE_URL": database_url,
            "GRIDLIFE_REDIS_URL": redis_url,
            "PYTHONUNBUFFERED": "1",
            HOLD: str(logs.absolute() / "hold"),
        }
        self.logs = logs
        logs.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.api = Api(logs / "api.log", self.env, port or free_port(), api_processes)
        self.workers: list[Worker] = []

    @property
    def url(self) -> str:
        return f"http://{LOOPBACK}:{self.api.port}"

    @property
    def processes(self) -> list[Process]:
        return [self.api, *self.workers]

    def start(
        self,
        *,
        api: bool = True,
        workers: int = 1,
        concurrency: int = 1,
        first: Callable[[], None] = lambda: None,
    ) -> Self:
        """Start the API and `workers` more workers side by side, and wait until all are ready.

        `first` runs while they load, and they begin no work until it has returned.
        """
        starting: list[Process] = [self._add_worker(concurrency, {}) for _ in range(workers)]
        if api and not self.api.running:
            starting.append(self.api)
        hold = Path(self.env[HOLD])
        hold.touch()
        try:
            for process in starting:
                process.launch()
            first()
        except BaseException:
            for process in starting:
                process.kill()
            raise
        finally:
            hold.unlink()
        for process in starting:
            process.wait_until_ready()
        return self

    def start_worker(self, concurrency: int = 1, env: Mapping[str, str] | None = None) -> Worker:
        """Start one more worker, with `env` added to its environment."""
        return self._add_worker(concurrency, env or {}).start()

    def stop(self) -> None:
        with ExitStack() as stops:
            for process in reversed(self.processes):
                stops.callback(process.stop)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def _add_worker(self, concurrency: int, env: Mapping[str, str]) -> Worker:
        log_path = self.logs / f"worker-{len(self.workers) + 1}.log"
        self.workers.append(Worker(log_path, {**self.env, **env}, concurrency))
        return self.workers[-1]
