"""A synthetic fleet graded and ranked from POST to result, beside one comparison per unit.

python -m benchmarks.transformers [UNITS]
"""

import sys
import time
from datetime import date, timedelta
from typing import Any
from uuid import UUID

import httpx
import numpy as np
from sqlalchemy import insert

from benchmarks.harness import hardware, peak_memory, running_service
from benchmarks.screening import analyse
from gridlife.kit.database import connect
from gridlife.transformers.oil_samples.tables import OilSample

TARGET_SECONDS = 5
SAMPLES_EACH = 20
ROUNDS = 3
COMPARED = 8
AS_OF = date(2025, 12, 31)
TERMS = {"as_of": str(AS_OF), "first_year": AS_OF.year + 1}
USUAL_PPM = {"h2": 25, "ch4": 20, "c2h4": 15, "c2h6": 15, "co": 200, "co2": 1500}
Json = dict[str, Any]


def samples_of(id: str, rng: np.random.Generator, *, faulty: bool) -> list[Json]:
    """Yearly, with noise. The oil ages at the unit's own pace, and a fault grows of late."""
    level, worn, rows = rng.lognormal(0, 0.3), rng.beta(2, 3), []
    last = AS_OF - timedelta(days=int(rng.integers(1, 365)))
    for n in range(SAMPLES_EACH):
        share = (n + 1) / SAMPLES_EACH
        ppm = {gas: usual * level * rng.lognormal(0, 0.08) for gas, usual in USUAL_PPM.items()}
        for gas in ("ch4", "c2h4") if faulty else ():
            ppm[gas] += 300 * share**6
        oil = {
            "acidity_mg_koh_per_g": round(0.01 + 0.12 * worn * share, 3),
            "breakdown_kv": round(rng.normal(72, 4)),
            "water_at_60c_ppm": round(8 + 15 * worn * share),
            "colour": round(2 + 6 * worn * share) / 2,
        }
        if n % 4 == 3:
            oil["interfacial_tension_mn_per_m"] = round(42 - 22 * worn * share)
            oil["inhibitor_percent"] = round(0.3 - 0.25 * worn * share, 2)
        rows.append(
            {
                "transformer_id": UUID(id),
                "sampled_on": last - timedelta(days=365 * (SAMPLES_EACH - 1 - n)),
                "ppm": {gas: round(value, 1) for gas, value in ppm.items()} | {"c2h2": "<0.5"},
                "oil": oil,
            }
        )
    return rows


def fill(client: httpx.Client, database_url: str, count: int) -> None:
    """One unit in ten gasses, and an expert has judged half of those."""
    rng, samples = np.random.default_rng(10), []
    for n in range(count):
        rating = int(rng.choice([5, 10, 16, 20, 25, 31, 40, 50, 63, 80, 120, 200]))
        design = {
            "role": "generator" if rng.random() < 0.2 else "grid",
            "rating_mva": rating,
            "oil_mass_kg": 600 * rating,
            "hot_spot_c": int(rng.integers(60, 80)),
            "paper": "thermally_upgraded" if rng.random() < 0.2 else "kraft",
            "leakage_flux": bool(rng.random() < 0.1),
        }
        body = {"name": f"Synthetic T{n}", "site": f"Site {n // 2}", "design": design}
        body |= {"installed_year": int(rng.integers(1960, 2005))}
        id = client.post("/v1/transformers", json=body).raise_for_status().json()["id"]
        samples += samples_of(id, rng, faulty=n % 10 == 0)
        judged = ("local_breakdown", "core_currents") if n % 20 == 0 else ()
        for model in judged:
            mean = int(rng.integers(8, 30))
            state = {"mean_years": mean, "p10_years": 0.4 * mean}
            estimate = {"model": model, "state": state, "estimated_on": str(AS_OF)}
            path = f"/v1/transformers/{id}/life-estimates"
            client.post(path, json=estimate | {"reason": "Synthetic"}).raise_for_status()
    with connect(database_url).begin() as connection:
        connection.execute(insert(OilSample), samples)
        connection.exec_driver_sql("ANALYZE")


def unit_by_unit(client: httpx.Client, units: list[Json]) -> tuple[float, float]:
    """Seconds per unit to compare its replacement in each year, and the largest gap in benefit."""
    start, gap = time.perf_counter(), 0.0
    for unit in units:
        id, offer = unit["transformer_id"], unit["measures"][-1]
        fields = ("name", "cost", "economic_life_years", "replaces_unit")
        measure = {name: offer[name] for name in fields}
        body = TERMS | {
            "transformer_id": id,
            "consequences": client.get(f"/v1/transformers/{id}/costs").json()["consequences"],
            "alternatives": [{"name": "nothing", "measures": []}]
            + [{"name": str(n), "measures": [measure | {"offset_years": n}]} for n in range(10)],
            "iterations": 0,
            "reruns": False,
        }
        rows = analyse(client, "transformer-comparison", body)[0].json()["alternatives"][1:]
        for row, benefit in zip(rows, offer["benefits"], strict=True):
            gap = max(gap, abs(row["net_benefit"] - benefit))
    return (time.perf_counter() - start) / len(units), gap


def main(count: str = "2000") -> None:
    print(hardware())
    with running_service() as service:
        client = service.client
        fill(client, service.database_url, int(count))
        with peak_memory([service.api_pid, *service.worker_pids]) as memory:
            runs = [analyse(client, "transformer-ranking", TERMS) for _ in range(ROUNDS)]
        response, accepted, whole = sorted(runs, key=lambda run: run[2])[ROUNDS // 2]
        result = response.json()
        units = result["transformers"]
        print(
            f"{len(units)} synthetic units with {SAMPLES_EACH} samples each, "
            f"{sum(len(unit['measures']) for unit in units)} measures in 10 start years; "
            f"{result['totals']['needing_assessment']} need an assessment\n"
            f"{whole:.1f} s, the median of {', '.join(f'{run[2]:.1f}' for run in runs)} "
            f"(target {TARGET_SECONDS}: {'met' if whole <= TARGET_SECONDS else 'MISSED'}); "
            f"accepted after {accepted:.1f} s; {len(response.content) / 1e6:.1f} MB; "
            f"largest process {memory.largest_process_mb:.0f} MB",
            flush=True,
        )
        sample = units[:: max(len(units) // COMPARED, 1)]
        unit_by_unit(client, sample)
        each, gap = unit_by_unit(client, sample)
        print(
            f"Baseline, a comparison of each unit's replacement alone, scaled from {len(sample)} "
            f"units: {each * len(units):.0f} s, {each * len(units) / whole:.0f} times as long. "
            f"The benefits differ by at most {gap:.3f}"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
