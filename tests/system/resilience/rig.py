"""A stack whose workers obey `rigged.py`, and the jobs and writes that the tests make on it."""

import os
import signal
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime

import psutil
import psycopg

from gridlife.server.examples import skrastadvarden
from tests.support import eventually, finish, ok, unique
from tests.support.grid import all_items
from tests.support.paths import ROOT
from tests.support.stack import RealStack

MINUTE = 60


class Rig(RealStack):
    def __init__(self, cluster, directory, **settings):
        self.gates = directory / "gates"
        self.gates.mkdir()
        env = {f"GRIDLIFE_{name.upper()}": value for name, value in settings.items()} | {
            "CELERY_CONFIG_MODULE": "tests.system.resilience.rigged",
            "PYTHONPATH": ROOT,
            "RIG_GATES": self.gates,
        }
        super().__init__(cluster, directory, env)
        self.http = self.client()

    @property
    def live_workers(self):
        return [worker for worker in self.workers if worker.running]

    def connect(self, **options):
        return psycopg.connect(self.database_url.replace("+psycopg", ""), **options)

    def sql(self, statement, *values):
        with self.connect(autocommit=True) as connection:
            cursor = connection.execute(statement, values or None)
            return cursor.fetchall() if cursor.pgresult.ntuples else []

    def blocked(self):
        """How many of this database's queries wait for a lock."""
        waiting = "datname = current_database() AND wait_event_type = 'Lock'"
        return self.sql(f"SELECT count(*) FROM pg_stat_activity WHERE {waiting}")[0][0]

    def readiness(self):
        answer = ok(self.http.get("/health/ready"))
        return answer["detail"] or answer["status"]

    def simulation(self, iterations=1000):
        body = skrastadvarden.request() | {"method": "standard", "iterations": iterations}
        return RiggedJob(self, ok(self.http.post("/v1/analyses/cost-benefit", json=body), 202))

    def portfolio(self, order="plain"):
        """Of two options that cost the whole budget, the better is worth 7."""
        name = unique(order)
        options = [
            {"name": f"option {benefit}", "year": 2030, "cost": 10, "hours": 1, "benefit": benefit}
            for benefit in (5, 7)
        ]
        body = {
            "candidates": [{"id": name, "options": options}],
            "limits": [{"year": 2030, "budget": 10, "hours": 10}],
        }
        job = ok(self.http.post("/v1/analyses/portfolio", json=body), 202)
        return RiggedJob(self, job, name)

    def register_import(self, order="plain"):
        """A new line with three poles."""
        name = unique(order)
        rows = [f"{name},{name}-{number},pole,creosote,1960" for number in range(3)]
        file = "\n".join(["line,pylon,kind,material,installed_year", *rows])
        return RiggedJob(self, ok(self.http.post("/v1/imports/register", content=file), 202), name)


@dataclass
class RiggedJob:
    rig: Rig
    accepted: dict
    name: str = ""

    @property
    def url(self):
        return f"/v1/jobs/{self.accepted['id']}"

    def read(self):
        return ok(self.rig.http.get(self.url))

    def runs(self):
        """The process id of each attempt."""
        file = self.rig.gates / f"{self.name}.runs"
        return [int(pid) for pid in file.read_text().split()] if file.exists() else []

    def held(self, run=1):
        """Wait until this attempt is at the gate, and return its process."""
        eventually(lambda: len(self.runs()) >= run, MINUTE)
        return psutil.Process(self.runs()[run - 1])

    def let_go(self):
        (self.rig.gates / f"{self.name}.open").touch()

    def ended(self):
        """The job, which must end within a minute, and only once."""
        job = finish(self.rig.http, self.accepted, MINUTE)
        # A trigger raises the version at each change: accepted, started, ended.
        assert job["version"] == (3 if job["started_at"] else 2), job
        assert self.rig.sql("SELECT 1 FROM job_steps WHERE job_id = %s", job["id"]) == []
        return job

    def seconds_taken(self):
        job = self.ended()
        start, end = (datetime.fromisoformat(job[at]) for at in ("created_at", "finished_at"))
        return (end - start).total_seconds()

    def succeeds(self):
        """Let it go, check that its result is right and was stored once, and return that."""
        self.let_go()
        job = self.ended()
        assert (job["status"], job["error"]) == ("succeeded", None), job
        result = ok(self.rig.http.get(f"{self.url}/result"))
        if job["kind"] == "portfolio":
            assert result["benefit"] == 7
        elif job["kind"] == "register-import":
            assert (result["created"], result["updated"], result["unchanged"]) == (3, 0, 0)
            [line] = self.lines()
            assert len(all_items(self.rig.http, "/v1/components", line_id=line["id"])) == 3
        return result

    def fails_for_lack_of_a_worker(self, attempts):
        job = self.ended()
        assert (job["status"], job["error"]["code"]) == ("failed", "worker_lost")
        assert f"{attempts} times" in job["error"]["detail"]
        assert len(self.runs()) == attempts

    def lines(self):
        return all_items(self.rig.http, "/v1/lines", external_id=self.name)


@contextmanager
def frozen(*process_ids):
    """They keep their sockets open and answer nothing."""
    try:
        for pid in process_ids:
            os.kill(pid, signal.SIGSTOP)
        yield
    finally:
        for pid in process_ids:
            os.kill(pid, signal.SIGCONT)
