"""Does the advice earn money? Plans made over HTTP, scored on synthetic grids with known truths.

python -m benchmarks.advice [--worlds NAME ...] [--seed N] [--known-grid FOLDER] [--keep FOLDER]

A plan earns the sum of its items' true benefits. The perfect plan knows the hidden state, takes at
most one alternative a line, counts its full price against its year's budget, and is forced to do
nothing. So the plan is made with `require_grade_5_removal` off; a row shows it on.
"""

import argparse
import json
from pathlib import Path
from statistics import fmean
from typing import Any

import httpx
import numpy as np
from scipy.stats import spearmanr

from benchmarks.advice_truth import FIRST_YEAR, PLAN_YEARS
from benchmarks.advice_worlds import LINES, WORLDS, budget, folder_of, sample
from benchmarks.harness import hardware, running_service

KNOWN_GRID = Path(__file__).parents[2] / "shared/data/known-grid"
AS_OF = {"as_of": f"{FIRST_YEAR - 1}-12-31"}
FILES = {"register": "register", "costs": "register", "observations": "observations"}
FILES |= {"faults": "faults"}
TARGETS = {
    "earned, MNOK": (0, np.inf),
    "promised / earned": (0.65, 1.35),
    "wear outages / true": (0.75, 1.25),
    "replacements / true": (0.85, 1.15),
    "Spearman, wear outages per km": (0.85, 1),
    "realised savings in interval": (0.8, 0.97),
    "expected savings in interval": (0.8, 1),
}
"""For a calibrated plan. Coverage should be about 0.9, and is judged on a small sample."""
Json = dict[str, Any]
Scores = dict[str, float]


def finish(client: httpx.Client, path: str, **request: Any) -> tuple[str, Json]:
    """A job's id and result."""
    response = client.post(f"/v1/{path}", **request)
    if response.is_error:
        raise SystemExit(f"{path} gave {response.status_code}: {response.text}")
    job = response.json()
    while job["status"] in ("queued", "running"):
        job = client.get(f"/v1/jobs/{job['id']}?wait=30").json()
    if job["status"] != "succeeded":
        raise SystemExit(f"{path} ended as {job['status']}: {job['error']}")
    return job["id"], client.get(f"/v1/jobs/{job['id']}/result").json()


def advise(client: httpx.Client, count: int, one_by_one: bool) -> Json:
    """Everything that the service answers and that is scored."""
    job_id, screening = finish(client, "analyses/grid-screening", json=AS_OF)
    limits = [{"year": FIRST_YEAR + n, "budget": budget(count)} for n in range(PLAN_YEARS)]
    body = {"screening_job_id": job_id, "limits": limits, "budget_factors": []}
    free = body | {"require_grade_5_removal": False}
    answers = {"screening": screening, "plan": finish(client, "analyses/portfolio", json=free)[1]}
    try:
        answers["forced"] = finish(client, "analyses/portfolio", json=body)[1]
    except SystemExit as refusal:
        print(f"  With grade 5 forced: {refusal}")
    lines = sorted(screening["lines"], key=lambda line: line["external_id"])
    answers["lines"] = {
        line["external_id"]: finish(
            client, "analyses/cost-benefit", json=AS_OF | {"line_id": line["line_id"]}
        )[1]
        for line in (lines[number] for number in sample(len(lines)) if one_by_one)
    }
    return answers


def score(answers: Json, truth: Json) -> Scores:
    lines, plan = answers["screening"]["lines"], answers["plan"]
    true = {line["line_id"]: truth["lines"][line["external_id"]] for line in lines}

    def earned(plan: Json) -> float:
        return sum(
            true[item["line_id"]]["benefits"][item["name"]][item["year"] - FIRST_YEAR]
            for item in plan["selected"]
        )

    def yearly(name: str) -> np.ndarray:
        """Predicted and true, for each line."""
        return np.array([(fmean(x[name][:PLAN_YEARS]), true[x["line_id"]][name]) for x in lines]).T

    scores = {
        "perfect plan, MNOK": truth["perfect_plan"] / 1e6,
        "earned, MNOK": earned(plan) / 1e6,
        "earned / perfect": earned(plan) / truth["perfect_plan"],
        "promised / earned": plan["benefit"] / earned(plan) if earned(plan) else np.nan,
    }
    if "forced" in answers:
        scores["earned with grade 5 forced, MNOK"] = earned(answers["forced"]) / 1e6
    for name in ("wear_outages", "replacements", "weather_faults"):
        scores[f"{name.replace('_', ' ')} / true"] = np.divide(*yearly(name).sum(axis=1))
    if log := truth.get("wear_outages_in_log"):
        scores["  the log's luck: logged / expected"] = log["logged"] / log["expected"]
    per_km = yearly("wear_outages") / [line["length_km"] for line in lines]
    scores["Spearman, wear outages per km"] = spearmanr(*per_km).statistic
    return scores | coverage(answers["lines"], truth["lines"])


def coverage(analyses: Json, truth: Json) -> Scores:
    """Of the 90 % intervals, over each sampled line's alternatives, done in the first year."""
    realised, expected = [], []
    for line, result in analyses.items():
        for each in result["alternatives"][1:]:
            true, saving, mean = truth[line], each["saving"], each["expected_saving"]
            expected.append(mean["p5"] <= true["benefits"][each["name"]][0] <= mean["p95"])
            drawn = true.get("realised", {}).get(each["name"], [])
            realised += [saving["p5"] <= one <= saving["p95"] for one in drawn]
    found = {"realised savings in interval": realised, "expected savings in interval": expected}
    return {name: fmean(inside) for name, inside in found.items() if inside}


def judge(folder: Path, one_by_one: bool, keep: Path | None) -> tuple[Scores, Scores]:
    """With the shipped defaults, and calibrated."""
    truth = json.loads((folder / "truth.json").read_text())
    with running_service() as service:
        client, count = service.client, len(truth["lines"])
        for name, route in FILES.items():
            for path in folder.glob(f"*{name}.csv"):
                if errors := finish(client, f"imports/{route}", content=path.read_bytes())[1][
                    "errors"
                ]:
                    raise SystemExit(f"{path}: {errors[0]}")
        shipped = advise(client, count, one_by_one=False)
        body = AS_OF | {"publish_as": "default"}
        calibration = finish(client, "analyses/grid-calibration", json=body)[1]
        calibrated = advise(client, count, one_by_one)
    if keep:
        keep.mkdir(parents=True, exist_ok=True)
        kept = {"shipped": shipped, "calibration": calibration, "calibrated": calibrated}
        (keep / f"{folder.name}.json").write_text(json.dumps(kept | {"truth": truth}))
    return score(shipped, truth), score(calibrated, truth)


def show(title: str, worlds: dict[str, Scores], targets: dict[str, tuple[float, float]]) -> None:
    print(f"\n{title:<36}" + "".join(f"{name:>11} " for name in worlds) + "  target")
    for row in max(worlds.values(), key=len):
        low, high = targets.get(row, (-np.inf, np.inf))
        cells = (
            f"{each[row]:>11.2f}{' ' if low <= each[row] <= high else '*'}"
            if row in each
            else " " * 12
            for each in worlds.values()
        )
        target = (
            f"  {low} {'or more' if high == np.inf else f'to {high}'}" if row in targets else ""
        )
        print(f"{row:<36}{''.join(cells)}{target}")


def main() -> None:
    names = ["known-grid", *WORLDS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--worlds", nargs="+", choices=names, default=names)
    parser.add_argument("--seed", type=int, default=1, help="Another draws the worlds anew.")
    parser.add_argument("--known-grid", type=Path, default=KNOWN_GRID)
    parser.add_argument("--keep", type=Path, help="A folder for the answers and the truths.")
    parser.add_argument("--no-intervals", action="store_true", help="Skip the single lines.")
    given = parser.parse_args()

    print(hardware())
    shipped, calibrated = {}, {}
    for name in given.worlds:
        folder = folder_of(name, given.seed) if name in WORLDS else given.known_grid
        if not folder.exists():
            print(f"{name} is skipped: there is no {folder}")
            continue
        shipped[name], calibrated[name] = judge(folder, not given.no_intervals, given.keep)
        print(f"{name}: {calibrated[name]['earned / perfect']:.0%} of the perfect plan", flush=True)
    if not calibrated:
        return
    show("Shipped defaults", shipped, {"earned, MNOK": TARGETS["earned, MNOK"]})
    show("Calibrated (* misses its target)", calibrated, TARGETS)
    if full := [name for name in calibrated if name not in WORLDS or WORLDS[name][0] == LINES]:
        mean = fmean(calibrated[name]["earned / perfect"] for name in full)
        verdict = "met" if mean >= 0.8 else "MISSED"
        print(f"\nOn the full-size worlds: {mean:.0%} of the perfect plan (target 80 %: {verdict})")


if __name__ == "__main__":
    main()
