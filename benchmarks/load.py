"""Fifty clients on the synthetic grid: paced, while a large simulation runs, and without pauses.

python -m benchmarks.load [--pylons N] [--seconds S] [--api-processes N]

Forty clients read, each once a second on average, in the mix of `load_clients.READS`. Ten tablets
sync, each every ten seconds on average: a download of at least 100 pylons, 100 observations and a
photo. Downloads count as reads. The baseline is one client alone.
"""

import argparse
import io
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import cycle

import numpy as np
import psutil
from PIL import Image
from sqlalchemy import Connection, text

from benchmarks.field import lines_with
from benchmarks.harness import RunningService, hardware, running_service
from benchmarks.load_clients import (
    DOWNLOAD,
    PHOTO,
    READS,
    UPLOAD,
    Answer,
    Client,
    Reader,
    SyncingTablet,
    Targets,
)
from benchmarks.scaling import start_simulation
from gridlife.kit.database import connect
from gridlife.server.cli.options import usable_cores

READERS, READ_INTERVAL_SECONDS = 40, 1
TABLETS, SYNC_INTERVAL_SECONDS, TABLET_PYLONS = 10, 10, 100
TARGET_MS, REPEATS, QUEUED_SIMULATIONS = 200, 20, 4


def make_clients(
    service: RunningService, database: Connection
) -> tuple[list[Reader], list[SyncingTablet]]:
    admin = service.client

    def key(name: str, role: str) -> str:
        answer = admin.post("/v1/api-keys", json={"name": name, "roles": [role]})
        return answer.raise_for_status().json()["key"]

    sizes = database.execute(
        text("SELECT line_id, count(*) FROM pylons GROUP BY line_id ORDER BY line_id")
    ).all()
    pylons = list(database.scalars(text("SELECT id::text FROM pylons")))
    targets = Targets([str(id) for id, _ in sizes], pylons, start_simulation(admin, 100))
    admin.get(f"/v1/jobs/{targets.job}", params={"wait": 60}).raise_for_status()
    cursor = admin.get("/v1/changes?start=now").raise_for_status().json()["resume_cursor"]
    readers = [
        Reader(service.url, key(f"office-{seed}", "reader"), seed, targets, cursor)
        for seed in range(READERS)
    ]
    Image.effect_noise((1600, 1200), 40).save(photo := io.BytesIO(), "JPEG")
    print(f"{len(sizes):,} lines, {len(pylons):,} pylons; photos of {photo.tell() / 1e6:.1f} MB")
    lines, tablets = cycle(sizes), []
    for seed in range(READERS, READERS + TABLETS):
        name = f"tablet-{seed}"
        secret = key(name, "inspector")
        line_ids = list(dict.fromkeys(lines_with(TABLET_PYLONS, lines)))
        body = {"kind": "survey", "line_ids": line_ids, "inspector": name, "due_on": "2100-01-01"}
        assignment = admin.post("/v1/assignments", json=body).raise_for_status().json()["id"]
        tablets.append(SyncingTablet(service.url, secret, seed, assignment, photo.getvalue()))
    return readers, tablets


def processor_seconds(service: RunningService) -> np.ndarray:
    """Used so far by the API, Postgres, the workers and these clients."""

    def family(pid: int) -> float:
        root, total = psutil.Process(pid), 0.0
        for member in (root, *root.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                total += sum(member.cpu_times()[:4])
        return total

    servers = family(service.api_pid), family(service.parts.postgres.pid)
    return np.array([*servers, sum(map(family, service.worker_pids)), time.process_time()])


def collect(clients: Sequence[Client]) -> list[Answer]:
    answers = [answer for client in clients for answer in client.answers]
    for client in clients:
        client.answers.clear()
        client.connection.close()
    return answers


def milliseconds(answers: Sequence[Answer]) -> np.ndarray:
    return 1000 * np.percentile([each.seconds for each in answers], [50, 95, 99], method="higher")


def errors_in(answers: Sequence[Answer]) -> int:
    errors = Counter(f"{each.route}: {each.error}" for each in answers if each.error)
    for error, count in errors.most_common(5):
        print(f"  {count} times {error}")
    return errors.total()


def alone(service: RunningService, reader: Reader, tablet: SyncingTablet) -> int:
    """One request at a time, with what each costs. Returns the number of errors."""
    print(f"\nOne client, ms{'p50':>17}{'p95':>7}{'API CPU':>9}{'Postgres CPU':>14}")
    actions = {DOWNLOAD: tablet.download, UPLOAD: tablet.upload, PHOTO: tablet.send_photo}
    actions |= {route: lambda due, route=route: reader.read(route, due) for route in READS}
    errors = 0
    for route, act in actions.items():
        act(time.perf_counter())  # The first loads code and compiles queries.
        errors += errors_in(collect([reader, tablet]))
        before = processor_seconds(service)
        for _ in range(REPEATS):
            act(time.perf_counter())
        api, postgres, *_ = 1000 * (processor_seconds(service) - before) / REPEATS
        answers = collect([reader, tablet])
        median, p95, _ = milliseconds(answers)
        print(f"  {route:<22}{median:7.1f}{p95:7.1f}{api:9.1f}{postgres:14.1f}", flush=True)
        errors += errors_in(answers)
    return errors


def together(
    title: str, service: RunningService, intervals: dict[Client, float], seconds: float
) -> tuple[float, int]:
    """Run all the clients at once. Returns the reads' 95th percentile and the number of errors."""
    before, start = processor_seconds(service), time.perf_counter()
    with ThreadPoolExecutor(len(intervals)) as pool:
        list(pool.map(lambda client: client.run(seconds, intervals[client]), intervals))
    elapsed = max(seconds, time.perf_counter() - start)
    cores = (processor_seconds(service) - before) / elapsed
    answers = collect(list(intervals))
    reads = [each for each in answers if each.route not in (UPLOAD, PHOTO)]
    rows = {
        route: [each for each in answers if each.route == route]
        for route in (*READS, DOWNLOAD, UPLOAD, PHOTO)
    }
    print(f"\n{title}\n{'ms':>4}{'count':>27}{'p50':>7}{'p95':>7}{'p99':>7}")
    for route, some in (rows | {"all reads": reads}).items():
        if some:
            figures = "".join(f"{each:7.0f}" for each in milliseconds(some))
            print(f"  {route:<22}{len(some):7}{figures}")
    errors = errors_in(answers)
    print(
        f"  {len(answers) / elapsed:.0f} requests a second, {errors} errors; cores in use: "
        "API {:.2f}, Postgres {:.2f}, workers {:.2f}, clients {:.2f}".format(*cores),
        flush=True,
    )
    return milliseconds(reads)[1], errors


@contextmanager
def simulating(service: RunningService, targets: Targets) -> Iterator[None]:
    """Keep every worker process busy throughout the block."""
    admin = service.client

    def status(job: str) -> str:
        return admin.get(f"/v1/jobs/{job}").raise_for_status().json()["status"]

    jobs = [start_simulation(admin) for _ in range(QUEUED_SIMULATIONS)]
    targets.job = jobs[0]
    time.sleep(1)
    yield
    statuses = list(map(status, jobs))
    assert "failed" not in statuses, statuses
    assert {"queued", "running"} & set(statuses), "the simulations ended early: lower --seconds"
    for job in jobs:
        admin.post(f"/v1/jobs/{job}/cancel")
    time.sleep(3)  # A worker learns of it at its next heartbeat.


def check_stored(database: Connection, tablets: Sequence[SyncingTablet]) -> None:
    accepted = {id: grade for tablet in tablets for id, grade in tablet.accepted.items()}
    query = text("SELECT id::text, grade FROM observations WHERE assignment_id::text = ANY(:ids)")
    stored = dict(database.execute(query, {"ids": [each.assignment for each in tablets]}).all())
    sent = {id for tablet in tablets for id in tablet.photos}
    photos = set(database.scalars(text("SELECT id::text FROM photos")))
    print(
        f"Stored: {len(accepted.items() & stored.items()):,} of {len(accepted):,} accepted "
        f"observations, and {len(sent & photos):,} of {len(sent):,} photos"
    )
    assert accepted.items() <= stored.items()
    assert sent <= photos


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pylons", type=int, default=45_000)
    parser.add_argument("--seconds", type=float, default=40, help="of each paced run")
    parser.add_argument("--api-processes", type=int, default=1)
    given = parser.parse_args()
    print(f"{hardware()}; API processes: {given.api_processes}, job processes: {usable_cores()}")
    with running_service(concurrency=usable_cores(), api_processes=given.api_processes) as service:
        url = service.database_url
        service.add_demo_grid(given.pylons)
        with connect(url).connect() as database:
            database.execution_options(isolation_level="AUTOCOMMIT")
            # Autovacuum would do this within a minute of the import, in the midst of one run.
            database.execute(text("VACUUM ANALYZE"))
            readers, tablets = make_clients(service, database)
            paced: dict[Client, float] = dict.fromkeys(readers, READ_INTERVAL_SECONDS)
            paced |= dict.fromkeys(tablets, SYNC_INTERVAL_SECONDS)

            errors = alone(service, readers[0], tablets[0])
            quiet = together("50 clients", service, paced, given.seconds)
            with simulating(service, readers[0].targets):
                busy = together("50 clients and a large simulation", service, paced, given.seconds)
            unpaced = dict.fromkeys(paced, 0.0)
            full = together("50 clients without pauses", service, unpaced, given.seconds / 2)

            print()
            for name, (p95, failed) in {"50 clients": quiet, "With a simulation": busy}.items():
                verdict = "met" if p95 < TARGET_MS and not failed else "MISSED"
                print(f"{name}: reads {p95:.0f} ms at p95 (target {TARGET_MS} ms {verdict})")
            print(f"The simulation makes reads {busy[0] / quiet[0]:.2f} times as slow at p95")
            print(f"Without pauses, where each waits behind the other 49: {full[0]:.0f} ms at p95")
            check_stored(database, tablets)
            assert not errors + quiet[1] + busy[1] + full[1], "some requests failed"


if __name__ == "__main__":
    main()
