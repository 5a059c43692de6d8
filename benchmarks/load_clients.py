"""The clients of the load benchmark: office programs that read, and tablets that sync.

They use `http.client`, which takes a fraction of httpx's processor time from the service.
"""

import gzip
import json
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from http.client import HTTPConnection, HTTPException
from random import Random
from typing import Any
from urllib.parse import urlsplit
from uuid import uuid4

from benchmarks.field import GRADE_WEIGHTS

BATCH = 100
FEED, DOWNLOAD, UPLOAD, PHOTO = "change feed", "download", "observations", "photo"
READS = {
    "list of lines": (10, "lines?limit=50"),
    "a line's pylons": (15, "pylons?line_id={line}&limit=100"),
    "a pylon's components": (10, "components?pylon_id={pylon}"),
    "a pylon's observations": (10, "observations?pylon_id={pylon}"),
    "a line": (10, "lines/{line}"),
    "a pylon": (15, "pylons/{pylon}"),
    "a line's condition": (10, "lines/{line}/condition"),
    FEED: (10, "changes?limit=100&cursor={cursor}"),
    "job status": (10, "jobs/{job}"),
}
"""Each read's share in percent, and its path."""


@dataclass(frozen=True)
class Answer:
    route: str
    seconds: float
    error: str | None


@dataclass
class Targets:
    """What there is to read."""

    lines: list[str]
    pylons: list[str]
    job: str


class Client:
    """One key and one connection."""

    def __init__(self, url: str, key: str, seed: int) -> None:
        self.connection = HTTPConnection(urlsplit(url).netloc, timeout=30)
        self.headers = {"Authorization": f"Bearer {key}", "Accept-Encoding": "gzip"}
        self.random = Random(seed)
        self.answers: list[Answer] = []

    def act(self, due: float) -> None:
        raise NotImplementedError

    def run(self, seconds: float, interval: float) -> None:
        """Act at random moments, `interval` apart on average, or without a pause if it is 0.

        The moments do not depend on the answers, and a late action is timed from when it was
        due. So a stall counts against every action that it delays.
        """
        due = time.perf_counter()
        end = due + seconds
        while True:
            now = time.perf_counter()
            due = due + self.random.expovariate(1 / interval) if interval else now
            if due >= end:
                return
            if now > end + seconds / 2:
                self.answers.append(Answer("never sent", now - due, "the client fell behind"))
                continue
            time.sleep(max(0, due - now))
            self.act(due)

    def send(
        self, route: str, method: str, path: str, since: float, body: bytes | None = None
    ) -> Callable[[], Any] | None:
        """Time a request, and return what parses its answer, or None if it failed."""
        try:
            self.connection.request(method, f"/v1/{path}", body, self.headers)
            response = self.connection.getresponse()
            content = response.read()
            error = None if response.status < 300 else f"{response.status} {content[:200]!r}"
        except (OSError, HTTPException) as failure:
            self.connection.close()
            error = repr(failure)
        self.answers.append(Answer(route, time.perf_counter() - since, error))
        if error:
            return None
        packed = response.getheader("content-encoding") == "gzip"
        return lambda: json.loads(gzip.decompress(content) if packed else content)


class Reader(Client):
    def __init__(self, url: str, key: str, seed: int, targets: Targets, cursor: str) -> None:
        super().__init__(url, key, seed)
        self.targets, self.cursor = targets, cursor

    def act(self, due: float) -> None:
        shares = [share for share, _ in READS.values()]
        self.read(self.random.choices(list(READS), shares)[0], due)

    def read(self, route: str, due: float) -> None:
        path = READS[route][1].format(
            line=self.random.choice(self.targets.lines),
            pylon=self.random.choice(self.targets.pylons),
            job=self.targets.job,
            cursor=self.cursor,
        )
        if (parse := self.send(route, "GET", path, due)) and route == FEED:
            self.cursor = parse()["resume_cursor"]


class SyncingTablet(Client):
    def __init__(self, url: str, key: str, seed: int, assignment: str, photo: bytes) -> None:
        super().__init__(url, key, seed)
        self.assignment, self.photo = assignment, photo
        self.places: list[dict[str, Any]] = []
        self.accepted: dict[str, int] = {}
        """The grade of each observation that the service said it had created."""
        self.photos: list[str] = []

    def act(self, due: float) -> None:
        if self.download(due) and self.upload(time.perf_counter()):
            self.send_photo(time.perf_counter())

    def download(self, due: float) -> bool:
        parse = self.send(DOWNLOAD, "GET", f"assignments/{self.assignment}/download", due)
        if parse and not self.places:
            work = parse()
            checkpoints = {each["code"] for each in work["checkpoints"]}
            self.places = [
                {"pylon_id": pylon["id"], "component_id": part["id"], "checkpoint": part["kind"]}
                | {"checklist_version": work["checklist"]["version"]}
                for pylon in work["pylons"]
                for part in pylon["components"]
                if part["kind"] in checkpoints
            ]
        return parse is not None

    def upload(self, due: float) -> bool:
        shared = {"observed_at": datetime.now(UTC).isoformat(), "assignment_id": self.assignment}
        items = [
            self.random.choice(self.places) | shared | {"id": str(uuid4()), "grade": grade}
            for grade in self.random.choices(range(1, 6), GRADE_WEIGHTS, k=BATCH)
        ]
        body = json.dumps({"observations": items}).encode()
        if not (parse := self.send(UPLOAD, "POST", "observations", due, body)):
            return False
        results = list(zip(items, parse()["results"], strict=True))
        self.accepted |= {
            item["id"]: item["grade"] for item, result in results if result["status"] == "created"
        }
        refused = [result for _, result in results if result["status"] != "created"]
        if refused:
            self.answers[-1] = Answer(UPLOAD, self.answers[-1].seconds, str(refused[0]))
        return not refused

    def send_photo(self, due: float) -> None:
        id = str(uuid4())
        path = f"photos/{id}?observation_id={next(reversed(self.accepted))}"
        # Bytes after the image's end make each file a new one, as a camera's are.
        if self.send(PHOTO, "PUT", path, due, self.photo + id.encode()):
            self.photos.append(id)
