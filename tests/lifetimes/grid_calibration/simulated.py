"""A synthetic company whose true figures are known. It shares no code with the engine.

Each component draws the times of its 22 phases, and is followed year by year.
"""

import random
from bisect import bisect
from collections import Counter, namedtuple
from dataclasses import dataclass, field
from datetime import date
from itertools import accumulate
from math import exp

from gridlife.kit.schemas import ParameterVersion
from gridlife.lifetimes.condition_models.parameters import UNCALIBRATED
from gridlife.lifetimes.condition_models.stock import Stock
from gridlife.lifetimes.grid_calibration.gather import LoggedFault, Read
from gridlife.lifetimes.grid_calibration.request import GridCalibrationInputs
from gridlife.lifetimes.grid_calibration.run import run
from tests.support.http import finish, ok

NOW, LOG_FROM = 2025, 2011
LIVES = {("pole", "creosote"): 50, ("conductor", "feal"): 65}
PHASES = (7, 4, 4, 4, 3)
POSITIONS = [grade + 0.5 + (k + 0.5) / n for grade, n in enumerate(PHASES) for k in range(n)]
SHARES, NOISE, SPREAD, PATROL = (0.2, 0.3, 0.3, 0.2), 0.35, 0.15, 0.2
OUTAGES_AT_GRADE_3 = {"pole": 3e-4, "conductor": 9e-4}
FAULTS_PER_KM, COAST = 0.1, 0.75
MINUTES = {True: 400, False: 150}

Line = namedtuple("Line", "km built coast surveys")
Part = namedtuple("Part", "line pylon kind material installed retired grades")
Fault = namedtuple("Fault", "line year wear kind minutes")


@dataclass
class Company:
    lines: list = field(default_factory=list)
    parts: list = field(default_factory=list)
    faults: list = field(default_factory=list)


def simulate(seed, lines=60, pylons=40, surveys=3, coast=False, lives=LIVES):
    rng, company = random.Random(seed), Company()
    for number in range(lines):
        built, last = rng.randint(1950, 1995), NOW - rng.randrange(8)
        years = range(last, built, -8)
        line = Line(pylons / 10, built, coast and number % 2 == 1, sorted(years[:surveys]))
        company.lines.append(line)
        for (kind, material), life in lives.items():
            life *= exp(rng.gauss(0, SPREAD)) * (COAST if line.coast else 1)
            for pylon in range(pylons):
                _place(rng, company, (number, pylon, kind, material), life, years)
        rate = FAULTS_PER_KM * line.km * rng.gammavariate(3, 1 / 3)
        at = LOG_FROM + rng.expovariate(rate)
        while at < NOW + 1:
            minutes = rng.expovariate(1 / MINUTES[False])
            company.faults.append(Fault(number, int(at), False, None, minutes))
            at += rng.expovariate(rate)
    return company


def _place(rng, company, place, life, surveyed):
    """The first component there, and its successors. Records begin with the first survey kept."""
    line, kind = company.lines[place[0]], place[2]
    installed = line.built
    while installed:
        means = [
            life * share / n
            for share, n in zip((*SHARES, SHARES[-1]), PHASES, strict=True)
            for _ in range(n)
        ]
        ends = list(accumulate(rng.expovariate(1 / mean) for mean in means))
        grades, retired = [], 0
        for year in range(installed, NOW + 1):
            phase = bisect(ends, year - installed)
            position = POSITIONS[min(phase, 21)]
            found = phase == 22 or (phase > 19 and rng.random() < PATROL)
            if year in surveyed and year > installed:
                grade = min(max(round(rng.gauss(position, NOISE)), 1), 5)
                grades += [(year, grade)] * (year in line.surveys)
                found |= grade == 5
            hazard = OUTAGES_AT_GRADE_3.get(kind, 0) * 3 ** ((5 if found else position) - 3)
            if LOG_FROM <= year + 1 <= NOW and rng.random() < hazard:
                minutes = rng.expovariate(1 / MINUTES[True])
                company.faults.append(Fault(place[0], year + 1, True, kind, minutes))
            if found and year < NOW:
                retired = year + 1
                break
        if not retired or (line.surveys and retired > line.surveys[0]):
            company.parts.append(Part(*place, installed, retired, tuple(grades)))
        installed = retired


def calibrated(company, log_from=LOG_FROM, districts=None):
    """The result, without a database."""
    groups = Counter(part._replace(pylon=0) for part in company.parts)
    makes = {make: n for n, make in enumerate(sorted({part[2:4] for part in groups}))}
    runs = {grades: n for n, grades in enumerate(sorted({part.grades for part in groups}))}
    lines = [{"length_km": e.km, "installed_year": e.built, "faults": []} for e in company.lines]
    for each in company.faults:
        logged = {"year": each.year, "wear": each.wear, "kind": each.kind, "count": 1}
        lines[each.line]["faults"].append(logged)
    as_of = date(NOW, 12, 31)
    stock = Stock(
        as_of=as_of,
        lines=lines,
        log={"from_date": date(log_from, 1, 1), "to_date": as_of} if log_from else None,
        graded_kinds=["conductor", "pole"],
        retirements_recorded=any(part.retired for part in groups),
        parts=[{"kind": kind, "material": material} for kind, material in makes],
        histories=[[10 * year + grade for year, grade in grades] for grades in runs],
        line=[part.line for part in groups],
        part=[makes[part[2:4]] for part in groups],
        history=[runs[part.grades] for part in groups],
        count=list(groups.values()),
        installed=[part.installed for part in groups],
        built=[0] * len(groups),
        retired=[part.retired for part in groups],
    )
    faults = [
        LoggedFault([each.line], False, "wear" if each.wear else "random", each.kind, each.minutes)
        for each in company.faults
    ]
    version = ParameterVersion(kind="lifetime-models", name="default", version=1)
    inputs = GridCalibrationInputs(
        request={}, as_of=as_of, prior=UNCALIBRATED, lifetime_models=version
    )
    return run(inputs, Read(stock, districts or [None] * len(lines), faults, 0), lambda _: None)


def load(api, name, content, **query):
    job = finish(api, ok(api.post(f"/v1/imports/{name}", content=content, params=query), 202))
    assert job["status"] == "succeeded", job


def store(api, company):
    """Through the imports. Its lines are L0, L1 and so on."""
    for n, line in enumerate(company.lines):
        body = {"external_id": f"L{n}", "length_km": line.km, "installed_year": line.built}
        ok(api.post("/v1/lines", json=body | {"attributes": {"coast": line.coast, "number": n}}))
    register = ["line,pylon,component,kind,material,installed_year,installed_at,retired_at"]
    grades = ["line,pylon,checkpoint,grade,observed_at"]
    for n, each in enumerate(company.parts):
        place, end = f"L{each.line},{each.pylon + 1}", each.retired and f"{each.retired}-03-01"
        what = f"C{n},{each.kind},{each.material},{each.installed},{each.installed}-03-01"
        register.append(f"{place},{what},{end or ''}")
        grades += [f"{place},{each.kind},{grade},{year}-09-15" for year, grade in each.grades]
    faults = ["external_id,occurred_at,line,kind,cause,duration_minutes"] + [
        f"F{n},{each.year}-06-15 12:00,L{each.line},{each.kind or ''},"
        f"{'ALDRING' if each.wear else 'VEGETASJON'},{each.minutes:.0f}"
        for n, each in enumerate(company.faults)
    ]
    for name, rows in (("register", register), ("observations", grades), ("faults", faults)):
        load(api, name, "\n".join(rows))
