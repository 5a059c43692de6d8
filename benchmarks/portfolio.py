"""2,000 synthetic lines x 3 alternatives x 10 years, from POST to result, beside plain HiGHS.

python -m benchmarks.portfolio [LINES]
"""

import json
import sys
import time
from typing import Any

import httpx
import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from benchmarks.harness import hardware, peak_memory, running_service
from gridlife.engine.arrays import Ints
from gridlife.engine.portfolio import Problem
from tests.engine.portfolio_cases import grid, obeys

TARGET_SECONDS, TARGET_GAP = 30, 0.005
FIRST_YEAR = 2027
NAMES = ("repair", "renew", "cable")
SETTINGS: dict[str, dict[str, Any]] = {
    "stopping at 0.5 %, no budget curve": {"gap_tolerance": TARGET_GAP, "budget_factors": []},
    "defaults, with the budget curve": {},
}


def request(p: Any) -> dict[str, Any]:
    """Age and grade follow a line's benefit per krone, with noise."""
    years = p.money.shape[1]
    cost, hours = p.money.sum(axis=1), p.hours.sum(axis=1)
    options = np.arange(len(cost)).reshape(p.candidates, -1)
    need = (p.benefit / cost)[options].max(axis=1).argsort().argsort() / p.candidates
    age, grade = np.clip(need + np.random.default_rng(2).normal(0, 0.2, (2, len(need))), 0, 1)
    areas = [(None, p.limits.money, p.limits.hours)]
    local = zip(p.limits.district_money, p.limits.district_hours, strict=True)
    areas += [(f"district {n}", *limits) for n, limits in enumerate(local)]
    return {
        "candidates": [
            {
                "id": str(line),
                "district": f"district {p.district[line]}",
                "age_years": 20 + 50 * age[line],
                "grade": 1 + 4 * grade[line],
                "options": [
                    {
                        "name": NAMES[n // years],
                        "year": FIRST_YEAR + n % years,
                        "cost": cost[option],
                        "hours": hours[option],
                        "benefit": p.benefit[option],
                    }
                    for n, option in enumerate(own)
                ],
            }
            for line, own in enumerate(options)
        ],
        "limits": [
            {"year": FIRST_YEAR + y, "district": name, "budget": money[y], "hours": crew[y]}
            for name, money, crew in areas
            for y in range(years)
        ],
        "mandatory": [
            {"id": str(line), "deadline_year": FIRST_YEAR + last, "names": NAMES[1:]}
            for line, last in enumerate(p.deadline.tolist())
            if last >= 0
        ],
        "together": [{"ids": [str(line) for line in group]} for group in p.groups],
    }


def timed(client: httpx.Client, body: dict[str, Any]) -> tuple[float, dict[str, Any]]:
    content, headers = json.dumps(body), {"Content-Type": "application/json"}
    start = time.perf_counter()
    sent = client.post("/v1/analyses/portfolio", content=content, headers=headers)
    job = sent.raise_for_status().json()
    while job["status"] in ("queued", "running"):
        job = client.get(f"/v1/jobs/{job['id']}", params={"wait": 30}).json()
    result = client.get(f"/v1/jobs/{job['id']}/result").raise_for_status().json()
    return time.perf_counter() - start, result


def choice(p: Problem, result: dict[str, Any]) -> Ints:
    chosen = np.full(p.candidates, -1)
    for work in result["selected"]:
        line = int(work["id"])
        alternative = line * len(NAMES) + NAMES.index(work["name"])
        chosen[line] = alternative * p.money.shape[1] + work["year"] - FIRST_YEAR
    return chosen


def plain_highs(p: Any, *, whole: bool) -> tuple[float, float]:
    """Seconds and benefit of the textbook programme in one call; NaN without a plan.

    If options need not be `whole`, the benefit is a bound that owes nothing to the product.
    """
    count, years = p.money.shape
    owner = sparse.csr_array((np.ones(count), (p.candidate, np.arange(count))))
    rows = [LinearConstraint(owner, (p.deadline >= 0).astype(float), 1)]
    for use, limit, local in (
        (p.money / 1e6, p.limits.money / 1e6, p.limits.district_money / 1e6),
        (p.hours, p.limits.hours, p.limits.district_hours),
    ):
        rows.append(LinearConstraint(sparse.csr_array(use.T), ub=limit))
        for district, room in enumerate(local):
            inside = p.district[p.candidate] == district
            rows.append(LinearConstraint(sparse.csr_array(use.T * inside), ub=room))
    starts = sparse.csr_array((np.ones(count), (p.candidate * years + p.year, np.arange(count))))
    pairs = np.array([(group[0], other) for group in p.groups for other in group[1:]])
    first, other = ((side[:, None] * years + np.arange(years)).ravel() for side in pairs.T)
    rows.append(LinearConstraint(starts[first] - starts[other], 0, 0))
    deadline = p.deadline[p.candidate]
    allowed = (deadline < 0) | (p.satisfies & (p.year <= deadline))
    start = time.perf_counter()
    found = milp(
        -p.benefit / 1e6,
        integrality=np.full(count, int(whole)),
        bounds=Bounds(0, allowed.astype(float)),
        constraints=rows,
        options={"time_limit": TARGET_SECONDS, "mip_rel_gap": TARGET_GAP} if whole else {},
    )
    return time.perf_counter() - start, np.nan if found.fun is None else -1e6 * found.fun


def main(lines: str = "2000") -> None:
    print(hardware())
    problem = grid(lines=int(lines))
    body = request(problem)
    seconds, bound = plain_highs(problem, whole=False)
    print(f"{len(problem.year)} options; linear relaxation {bound:,.0f} in {seconds:.1f} s")
    with running_service() as service:
        for label, settings in SETTINGS.items():
            with peak_memory(service.worker_pids) as peak:
                seconds, result = timed(service.client, body | settings)
            chosen = choice(problem, result)
            gap = 1 - problem.benefit[chosen[chosen >= 0]].sum() / bound
            kept = bool(obeys(problem, chosen).all())
            met = kept and seconds < TARGET_SECONDS and gap <= TARGET_GAP
            print(
                f"{label}: {seconds:.1f} s, {peak.largest_process_mb:.0f} MB, {gap:.3%} below the "
                f"relaxation (reported {result['optimality_gap']:.3%}), limits and rules "
                f"{'kept' if kept else 'BROKEN'}; target {'met' if met else 'MISSED'}"
            )
    for point in result["budget_curve"]:
        reached = f"gap {point['optimality_gap']:.2%}" if point["feasible"] else "no plan exists"
        print(f"  budget x {point['budget_factor']:g}: {reached}")
    for rule in result["comparisons"]:
        print(f"{rule['rule']}: {1 - rule['benefit'] / bound:.1%} below the relaxation")
    seconds, benefit = plain_highs(problem, whole=True)
    reached = "no plan" if np.isnan(benefit) else f"{1 - benefit / bound:.3%} below the relaxation"
    print(f"one call to HiGHS with a limit of {TARGET_SECONDS} s: {seconds:.1f} s, {reached}")


if __name__ == "__main__":
    main(*sys.argv[1:])
