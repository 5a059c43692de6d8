"""The table reader beside the bare csv module, and an import of observations through the API."""

import argparse
import csv
import os
import tempfile
import time
from pathlib import Path

from benchmarks.harness import hardware, peak_memory, running_service
from gridlife.kit import tabular

KINDS = ["Faseline", "Isolator", "Stolpe", "Travers", "Fundament"]
COLUMNS = [
    *(tabular.Column(name, tabular.Identifier()) for name in ("line", "pylon", "component")),
    tabular.Column("kind", tabular.Choice(tabular.Vocabulary("kind", {k: [] for k in KINDS}))),
    tabular.Column("material"),
    tabular.Column("installed_year", tabular.Year()),
    tabular.Column("latitude", tabular.Number(-90, 90)),
    tabular.Column("longitude", tabular.Number(-180, 180)),
]


def reading(rows: int) -> None:
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "table")
        with path.open("w", encoding="cp1252") as file:
            file.write(";".join(column.name for column in COLUMNS) + "\n")
            file.writelines(
                f"L-{n // 500};M-{n // 5};K-{n};{KINDS[n % 5]};Stål;{1950 + n % 70};"
                f"58,{n // 5:06};8,{n // 5:06}\n"
                for n in range(rows)
            )
        start = time.process_time()
        with path.open(encoding="cp1252") as file:
            sum(1 for _ in csv.DictReader(file, delimiter=";"))
        bare = time.process_time() - start
        with peak_memory([os.getpid()]) as peak, tabular.open_table(path, COLUMNS) as table:
            assert sum(not row.errors for row in table.rows()) == rows
        typed = time.process_time() - start - bare
    print(
        f"read {rows:,} rows: {typed:.2f} s of CPU (csv.DictReader {bare:.2f} s), "
        f"{peak.largest_process_mb:.0f} MB"
    )


def importing(pylons: int) -> None:
    register = "line;pylon;kind\n" + "".join(f"L{n // 100};M{n};pole\n" for n in range(pylons))
    survey = "Objektnummer;Kontrollpunkt;Alvorlighetsgrad;Dato\n" + "".join(
        f"M{n};Fornyelse - 0{at + 2} {kind};{1 + n % 5} - Funn;{1 + n % 28}.06.2020\n"
        for n in range(pylons)
        for at, kind in enumerate(KINDS)
    )
    with running_service() as service:
        api = service.client
        for path, text in [("register", register), *[("observations", survey)] * 2]:
            start = time.perf_counter()
            with peak_memory(service.worker_pids) as peak:
                job = (
                    api.post(f"/v1/imports/{path}", content=text.encode()).raise_for_status().json()
                )
                while job["status"] in ("queued", "running"):
                    job = api.get(f"/v1/jobs/{job['id']}", params={"wait": 10}).json()
            result = api.get(f"/v1/jobs/{job['id']}/result").raise_for_status().json()
            print(
                f"{path}: {result['created']:,} created, {result['unchanged']:,} unchanged in "
                f"{time.perf_counter() - start:.1f} s, {peak.largest_process_mb:.0f} MB"
            )
        # It reads through a server-side cursor, from tables that may have no statistics yet.
        answer = api.post("/v1/analyses/sojourn-times", json={"kind": "pole"}).raise_for_status()
        print(f"sojourn-times, until it is accepted: {answer.elapsed.total_seconds():.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="*", default=[200_000, 2_000_000])
    parser.add_argument("--pylons", type=int, default=45_000)
    arguments = parser.parse_args()
    print(hardware())
    for rows in arguments.rows:
        reading(rows)
    if arguments.pylons:
        importing(arguments.pylons)


if __name__ == "__main__":
    main()
