"""Tablets on the synthetic grid: an upload, a download, and many syncing at once.

python -m benchmarks.field [PYLONS]
"""

import io
import json
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import UTC, datetime
from itertools import cycle
from random import Random
from typing import Any
from uuid import uuid4

import httpx
from PIL import Image
from sqlalchemy import Connection, text

from benchmarks.harness import RunningService, hardware, running_service
from gridlife.kit.database import connect

BATCH, DOWNLOAD_PYLONS, TABLETS, ROUNDS, TARGET_SECONDS = 1000, 500, 20, 7, 0.5
GRADE_WEIGHTS = [30, 30, 25, 12, 3]
Json = dict[str, Any]


class Tablet:
    """An inspector's key with a survey of some lines."""

    def __init__(self, service: RunningService, line_ids: list[str]) -> None:
        name, admin = f"tablet-{uuid4()}", service.client
        key = admin.post("/v1/api-keys", json={"name": name, "roles": ["inspector"]}).json()["key"]
        body = {"kind": "survey", "line_ids": line_ids, "inspector": name, "due_on": "2100-01-01"}
        self.id = admin.post("/v1/assignments", json=body).raise_for_status().json()["id"]
        headers = {"Authorization": f"Bearer {key}"}
        self.client = httpx.Client(
            base_url=service.url, headers=headers, timeout=600, trust_env=False
        )
        self.random = Random(1)

    def download(self) -> httpx.Response:
        return self.client.get(f"/v1/assignments/{self.id}/download").raise_for_status()

    def survey(self, download: Json) -> list[Json]:
        checkpoints = {each["code"] for each in download["checkpoints"]}
        places = [
            {"pylon_id": pylon["id"], "component_id": part["id"], "checkpoint": part["kind"]}
            for pylon in download["pylons"]
            for part in pylon["components"]
            if part["kind"] in checkpoints
        ]
        shared = {
            "observed_at": datetime.now(UTC).isoformat(),
            "assignment_id": self.id,
            "checklist_version": download["checklist"]["version"],
        }
        grades = self.random.choices(range(1, 6), GRADE_WEIGHTS, k=BATCH)
        return [
            place | shared | {"id": str(uuid4()), "grade": grade}
            for place, grade in zip(cycle(places), grades, strict=False)
        ]

    def upload(self, items: list[Json], expected: str = "created") -> None:
        answer = self.client.post("/v1/observations", json={"observations": items})
        results = answer.raise_for_status().json()["results"]
        assert [each["status"] for each in results] == [expected] * len(items), results[:3]

    def sync(self, photo: bytes) -> None:
        """Download, upload, resend as after a lost answer, send a photo, and download again."""
        items = self.survey(self.download().json())
        self.upload(items)
        self.upload(items, "duplicate")
        query = {"observation_id": items[0]["id"]}
        self.client.put(f"/v1/photos/{uuid4()}", params=query, content=photo).raise_for_status()
        self.download()


def seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def report(name: str, times: list[float], baseline: str, bare: list[float]) -> None:
    median, floor = statistics.median(times), statistics.median(bare)
    print(
        f"{name}: median {median:.3f} s, slowest {max(times):.3f} s "
        f"(target {TARGET_SECONDS} s {'met' if median < TARGET_SECONDS else 'MISSED'}); "
        f"{median / floor:.0f} times {baseline} ({floor:.3f} s)",
        flush=True,
    )


def lines_with(pylons: int, lines: Iterator[Any]) -> list[str]:
    """The next lines that together have at least so many pylons."""
    chosen = []
    while pylons > 0:
        id, count = next(lines)
        chosen.append(str(id))
        pylons -= count
    return chosen


def measure_download(tablet: Tablet, database: Connection, line_ids: list[str]) -> None:
    rows = text(
        "SELECT * FROM pylons p JOIN components c ON c.pylon_id = p.id "
        "WHERE p.line_id = ANY(CAST(:ids AS uuid[]))"
    )
    answer = tablet.download()
    report(
        f"Download of {len(answer.json()['pylons'])} pylons "
        f"({len(answer.content) / 1e3:.0f} kB, {answer.num_bytes_downloaded / 1e3:.0f} kB sent)",
        [seconds(tablet.download) for _ in range(ROUNDS)],
        "a bare SELECT of the pylons and components",
        [seconds(lambda: database.execute(rows, {"ids": line_ids}).all()) for _ in range(ROUNDS)],
    )


def measure_upload(tablet: Tablet, database: Connection) -> None:
    download = tablet.download().json()
    database.execute(text("CREATE TABLE bare (item jsonb)"))
    insert = text("INSERT INTO bare SELECT jsonb_array_elements(CAST(:items AS jsonb))")
    times, bare = [], []
    for _ in range(ROUNDS):
        items = tablet.survey(download)
        times.append(seconds(tablet.upload, items))
        bare.append(seconds(database.execute, insert, {"items": json.dumps(items)}))
    report(f"Batch of {BATCH:,} observations", times, "a bare INSERT of the items", bare)


def measure_syncing(tablets: list[Tablet], database: Connection) -> None:
    file = io.BytesIO()
    Image.effect_noise((1600, 1200), 40).save(file, "JPEG")
    photo = file.getvalue()
    count = text("SELECT count(*) FROM observations")
    before = database.scalar(count)
    start = time.perf_counter()
    with ThreadPoolExecutor(len(tablets)) as pool:
        syncs = [pool.submit(tablet.sync, photo) for tablet in tablets]
    together = time.perf_counter() - start
    errors = [error for sync in syncs if (error := sync.exception())]
    stored = database.scalar(count) - before
    in_turn = sum(seconds(tablet.sync, photo) for tablet in tablets)
    print(
        f"{len(tablets)} tablets syncing at once: {together:.1f} s, {len(errors)} errors, "
        f"{stored:,} of {len(tablets) * BATCH:,} observations stored; in turn: {in_turn:.1f} s"
    )
    assert not errors, errors
    assert stored == len(tablets) * BATCH


def main(pylons: str = "45000") -> None:
    print(hardware())
    with running_service() as service, ExitStack() as opened:
        url = service.database_url
        service.add_demo_grid(pylons)
        database = opened.enter_context(connect(url).connect())
        database.execution_options(isolation_level="AUTOCOMMIT")
        sizes = text("SELECT line_id, count(*) FROM pylons GROUP BY line_id ORDER BY line_id")
        # On a small grid the tablets come to share lines.
        lines = cycle(database.execute(sizes).all())

        def tablet_with(line_ids: list[str]) -> Tablet:
            tablet = Tablet(service, list(dict.fromkeys(line_ids)))
            opened.callback(tablet.client.close)
            return tablet

        line_ids = lines_with(DOWNLOAD_PYLONS, lines)
        first = tablet_with(line_ids)
        measure_download(first, database, line_ids)
        measure_upload(first, database)
        measure_syncing([tablet_with(lines_with(250, lines)) for _ in range(TABLETS)], database)


if __name__ == "__main__":
    main(*sys.argv[1:])
