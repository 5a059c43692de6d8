"""The synthetic grid screened from POST to result, beside one cost-benefit analysis per line.

python -m benchmarks.screening [PYLONS]
"""

import sys
import time
from collections import defaultdict
from typing import Any

import httpx
from sqlalchemy import func, select

from benchmarks.harness import hardware, peak_memory, running_service
from gridlife.assets.register.tables import Line
from gridlife.kit.database import connect

TARGET_SECONDS = 10
ROUNDS = 3
SAMPLE = 8
ECONOMICS = {
    "horizon_years": 30,
    "discount_rate": 0.045,
    "repair_cost_per_hour": 2500,
    "material_cost_per_failure": 8000,
}
PER_HOUR = {
    "interruption_cost_per_hour": 20_000,
    "upstream_cost_per_hour": 50_000,
    "switching_minutes": 45,
}
Json = dict[str, Any]


def analyse(client: httpx.Client, name: str, body: Json) -> tuple[httpx.Response, float, float]:
    """The result, and the seconds until the job was accepted and until the result was read."""
    start = time.perf_counter()
    job = client.post(f"/v1/analyses/{name}", json=body).raise_for_status().json()
    accepted = time.perf_counter() - start
    while job["status"] in ("queued", "running"):
        job = client.get(f"/v1/jobs/{job['id']}?wait=30").json()
    result = client.get(f"/v1/jobs/{job['id']}/result").raise_for_status()
    return result, accepted, time.perf_counter() - start


def screen(client: httpx.Client, title: str, **fields: Any) -> tuple[Json, float]:
    body = {"economics": ECONOMICS} | fields
    runs = [analyse(client, "grid-screening", body) for _ in range(ROUNDS)]
    response, accepted, whole = sorted(runs, key=lambda run: run[2])[ROUNDS // 2]
    print(
        f"{title}: {whole:.1f} s, the median of {', '.join(f'{run[2]:.1f}' for run in runs)} "
        f"(target {TARGET_SECONDS}: {'met' if whole <= TARGET_SECONDS else 'MISSED'}); "
        f"accepted after {accepted:.1f} s; {len(response.content) / 1e6:.1f} MB",
        flush=True,
    )
    return response.json(), whole


def line_by_line(client: httpx.Client, lines: list[Json]) -> tuple[float, float]:
    """Seconds per line for its proposals and their analysis, and the largest gap in a benefit."""
    unpriced = ("energy_price_per_kwh", "inspection_cost_per_km", "survey_cost_per_km")
    never = ("energy_loss_kwh", "inspection_interval_years", "survey_interval_years")
    start, gap = time.perf_counter(), 0.0
    for line in lines:
        proposed = client.get(f"/v1/lines/{line['line_id']}/proposed-alternatives").json()
        body = {
            "line_id": line["line_id"],
            "iterations": 1,
            "economics": ECONOMICS | dict.fromkeys(unpriced, 0),
            "operation": PER_HOUR | dict.fromkeys(never, 0),
            "alternatives": [each["alternative"] for each in proposed["proposals"]],
        }
        rows = analyse(client, "cost-benefit", body)[0].json()["alternatives"]
        baseline, *totals = (row["expected"]["total"] for row in rows)
        for total, screened in zip(totals, line["alternatives"], strict=True):
            gap = max(gap, abs(baseline - total - screened["benefits"][0]))
    return (time.perf_counter() - start) / len(lines), gap


def network_of(database_url: str) -> Json:
    """A synthetic network: each feeder's lines in a row, of five branches and five loads each."""
    feeders = defaultdict(list)
    columns = select(Line.id, Line.feeder, Line.substation, func.coalesce(Line.length_km, 1))
    with connect(database_url).connect() as connection:
        for id, feeder, source, km in connection.execute(columns.order_by(Line.external_id)):
            feeders[source, feeder] += [(str(id), km / 5)] * 5
    branches, loads = [], []
    for (source, feeder), parts in feeders.items():
        above = source
        for number, (line_id, km) in enumerate(parts):
            node, device = f"{feeder}/{number}", "manual" if number % 5 == 0 else None
            branches.append(
                {"id": node, "from_node": above, "to_node": node, "length_km": km}
                | {"line_id": line_id, "from_device": device if number else "breaker"}
            )
            loads.append({"node": node, "customers": 20, "average_mw": 0.05, "reference_mw": 0.1})
            above = node
    sources = sorted({source for source, _ in feeders})
    return {"sources": sources, "branches": branches, "loads": loads}


def main(pylons: str = "45000") -> None:
    print(hardware())
    with running_service() as service:
        client, url = service.client, service.database_url
        service.add_demo_grid(pylons)

        with peak_memory([service.api_pid, *service.worker_pids]) as memory:
            result, whole = screen(client, "Costs per hour", consequences=PER_HOUR)
        lines, components = result["lines"], result["totals"]["components"]
        print(f"{len(lines)} lines, {components} components, 10 start years, 30 years")
        print(f"Largest process: {memory.largest_process_mb:.0f} MB")

        step = max(len(lines) // SAMPLE, 1)
        sample = lines[step // 2 :: step]
        line_by_line(client, sample[:1])
        each, gap = line_by_line(client, sample)
        print(
            f"Baseline, a cost-benefit analysis of each line for one start year, scaled from "
            f"{len(sample)} lines: {each * len(lines):.0f} s, {each * len(lines) / whole:.0f} "
            f"times as long. The benefits differ by at most {gap:.3f}"
        )

        network = network_of(url)
        body = {"name": "Synthetic network", "network": network}
        client.post("/v1/networks", json=body).raise_for_status()
        networks = {"tariff": {"name": "no-2017"}, "default_group": "household"}
        screen(client, f"A network of {len(network['branches'])} branches", networks=networks)


if __name__ == "__main__":
    main(*sys.argv[1:])
