"""Skråstadvarden: 1.22 km of overhead line on 20 pylons, built in 1954 and surveyed in 2015.

The counts per grade, the costs and the alternatives are those of "Risk-based maintenance planning
and renewal strategy for high-voltage overhead lines" (MSc thesis, University of Agder, 2015, with
figures from Agder Energi Nett). Money is in NOK.

Synthetic: which pylon has which grade, the pylons' positions, the voltage, the foundations'
material and the day of the survey.
"""

import math
import uuid
from collections import Counter
from collections.abc import Callable
from typing import Any

from gridlife.renewal.cost_benefit.example import ECONOMICS, OPERATION

Json = dict[str, Any]

LENGTH_KM = 1.22
BUILT_YEAR = 1954
SURVEY_YEAR = 2015
SURVEYED_AT = f"{SURVEY_YEAR}-03-16T12:00:00+01:00"
AS_OF = f"{SURVEY_YEAR}-12-31"
PYLONS = 20

MATERIALS = {"conductor": "cu", "insulator": "porcelain", "pole": "creosote", "crossarm": "steel"}
FOUNDATION_MATERIAL = "concrete"

# One grade per pylon, in order along the line. The worst foundations stand under the worst poles,
# as in a wet hollow at pylons 12 to 15, so an alternative that replaces those poles reaches them.
GRADES = {
    "conductor": (2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 3, 3, 3, 3),
    "insulator": (2, 2, 3, 3, 3, 3, 3, 4, 4, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 2),
    "pole": (2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4, 5, 4, 4, 3, 3, 3, 3, 2),
    "crossarm": (2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 2),
    "foundation": (2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 5, 4, 4, 3, 2, 2, 2),
}

_FIRST_PYLON = (58.2010, 7.9720)  # north of Kristiansand
_BEARING_DEGREES = 35
_KM_PER_DEGREE = 111.195


def request() -> Json:
    """The thesis's request to `analyses/cost-benefit`, with the line inline."""
    age_years = SURVEY_YEAR - BUILT_YEAR
    components = [
        {"kind": kind, "material": material, "age_years": age_years, "grade": grade, "count": count}
        for kind, material in MATERIALS.items()
        for grade, count in sorted(Counter(GRADES[kind]).items())
    ]
    return {
        "method": "spreadsheet",
        "line": {"length_km": LENGTH_KM, "components": components},
        "economics": dict(ECONOMICS),
        "operation": dict(OPERATION),
        "alternatives": [
            {
                "name": "repair",
                "investment": 300_000,
                "economic_life_years": 20,
                "replace": [
                    {"kind": "conductor", "material": "bll", "min_grade": 4},
                    {"kind": "insulator", "material": "composite", "min_grade": 4},
                    {"kind": "pole", "material": "creosote", "min_grade": 4},
                ],
                "operation": {"inspection_interval_years": 0, "survey_interval_years": 1},
            },
            {
                "name": "renew",
                "investment": 1_350_000,
                "economic_life_years": 35,
                "replace": [
                    {"kind": "conductor", "material": "bll"},
                    {"kind": "insulator", "material": "composite"},
                    {"kind": "pole", "material": "creosote"},
                    {"kind": "crossarm", "material": "aluminium"},
                ],
                "operation": {"energy_loss_kwh": 700},
            },
        ],
        "iterations": 10_000,
        "seed": 1,
    }


def stored_request(line_id: str, method: str = "standard") -> Json:
    """The same request for the line that `store` made, as of the year of its survey.

    The stored line has two foundations of grade 5, which the thesis's request leaves out, and no
    alternative that leaves those is recommended. So here both alternatives also rebuild them,
    which is assumed to be within the price of replacing the poles that stand on them.
    """
    body = request()
    del body["line"]
    for alternative in body["alternatives"]:
        alternative["replace"].append({"kind": "foundation", "min_grade": 5})
    return body | {"method": method, "line_id": line_id, "as_of": AS_OF}


def condition_request(line_id: str) -> Json:
    """`stored_request` for the condition method, which prices parts by the unit costs."""
    body = stored_request(line_id, "condition")
    del body["economics"]["material_cost_per_failure"]
    return body


def store(post: Callable[[str, Json], Json], external_id: str = "skrastadvarden") -> str:
    """Store the line, its pylons and components and the survey through the API; return its id.

    `post(path, body)` sends the body and returns the decoded answer, or raises on an error.
    The pylons' external ids are the line's followed by -01 to -20.
    """
    line = {
        "external_id": external_id,
        "name": "Skråstadvarden",
        "length_km": LENGTH_KM,
        "voltage_kv": 22,
        "installed_year": BUILT_YEAR,
    }
    line_id: str = post("/v1/lines", line)["id"]
    survey = []
    for index in range(PYLONS):
        pylon = {
            "line_id": line_id,
            "external_id": f"{external_id}-{index + 1:02}",
            "sequence": index + 1,
            **_position(index),
        }
        pylon_id = post("/v1/pylons", pylon)["id"]
        for kind, material in (MATERIALS | {"foundation": FOUNDATION_MATERIAL}).items():
            component = {"kind": kind, "material": material, "installed_year": BUILT_YEAR}
            post("/v1/components", {"pylon_id": pylon_id, **component})
            survey.append(
                {
                    "id": str(uuid.uuid4()),
                    "pylon_id": pylon_id,
                    "checkpoint": kind,
                    "grade": GRADES[kind][index],
                    "observed_at": SURVEYED_AT,
                }
            )
    results = post("/v1/observations", {"observations": survey})["results"]
    if refused := [result for result in results if result["status"] != "created"]:
        raise RuntimeError(f"{len(refused)} observations were not stored; the first: {refused[0]}")
    return line_id


def _position(index: int) -> dict[str, float]:
    """Equal spans on a straight course; each starts at its pylon, so 20 pylons carry 20."""
    km = LENGTH_KM * index / PYLONS
    latitude, longitude = _FIRST_PYLON
    north = km * math.cos(math.radians(_BEARING_DEGREES)) / _KM_PER_DEGREE
    east = km * math.sin(math.radians(_BEARING_DEGREES)) / _KM_PER_DEGREE
    return {
        "latitude": round(latitude + north, 6),
        "longitude": round(longitude + east / math.cos(math.radians(latitude)), 6),
    }
