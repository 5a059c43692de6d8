"""Skråstadvarden through a renewal assessment, up to the signature.

The grades, costs and alternatives are the thesis's (see `skrastadvarden`). The risk analysis is
illustrative: it was written for this example, and says nothing about the real line or its owner.
"""

from collections.abc import Callable

from gridlife.server.examples import skrastadvarden
from gridlife.server.examples.skrastadvarden import Json

TRIGGER = (
    "An example: the line is 61 years old and has components of grade 5. "
    "The risk analysis is illustrative, and the positions of pylons and grades are synthetic."
)

_FALLS = "A pole or conductor falls near people"
_OUTAGE = "A wear fault cuts the supply"
_WATCHED = "Illustrative: the worst parts are replaced, and the rest is surveyed every year."

Cell = tuple[int, int]


def _hazard(name: str, dimension: str, before: Cell, repair: Cell, renew: Cell) -> Json:
    def rating(cell: Cell) -> Json:
        return {"probability": cell[0], "consequence": cell[1]}

    return {
        "name": name,
        "dimension": dimension,
        "before": rating(before),
        "after": [
            {"alternative": "repair", **rating(repair), "alarp_justification": _WATCHED},
            {"alternative": "renew", **rating(renew)},
        ],
    }


def risk_content() -> Json:
    """An illustrative analysis, rated against the shipped example matrices."""
    return {
        "fmeca": [
            {
                "unit": "Pole",
                "kind": "pole",
                "function": "Holds the conductors clear of the ground",
                "failure_mode": "Loses strength",
                "causes": ["rot", "woodpeckers", "wind"],
                "detection": "Survey",
                "system_effect": "The line falls, and the feeder trips",
                "preventive_measures": "Replace poles of grade 4 and 5",
                "risk_rank": "red",
                "hazards": [_FALLS, _OUTAGE],
            }
        ],
        "hazop": [
            {
                "node": "Lowest span",
                "parameter": "Ground clearance",
                "guide_word": "less",
                "deviation": "The conductor sags under ice",
                "consequence": "It can be reached from the ground",
                "barriers": "Yearly inspection",
                "proposal": "Measure the clearance in winter",
                "risk_rank": "yellow",
                "hazards": [_FALLS],
            }
        ],
        "hazards": [
            _hazard(_FALLS, "safety", (3, 4), (2, 3), (1, 3)),
            _hazard(_OUTAGE, "security_of_supply", (5, 2), (4, 2), (2, 2)),
            _hazard("Earth faults cause voltage dips", "quality_of_supply", (4, 2), (3, 2), (2, 2)),
            _hazard("Repeated outages draw complaints", "reputation", (4, 2), (3, 2), (1, 2)),
            _hazard("A fallen conductor starts a fire", "environment", (3, 3), (2, 3), (1, 3)),
        ],
        "rcm": [
            {
                "failure_mode": "An insulator cracks",
                "evident": True,
                "safety": False,
                "operational": True,
                "weibull_shape": 5.0,
                "pf_interval_years": 10,
                "tasks": [
                    {"task": "service", "applicable": False},
                    {"task": "inspection", "applicable": True, "effective": True},
                ],
            }
        ],
        "factors": {
            "future_needs": "Illustrative: the load grows by 1 % a year, within the capacity.",
            "golden_opportunity": "Illustrative: no other works are planned nearby.",
            "safety": "Illustrative: the pole of grade 5 must not be climbed.",
            "quality_of_supply": "Illustrative: covered conductors give fewer short outages.",
            "reputation": "Illustrative: a known danger left standing would be hard to defend.",
            "route": "Illustrative: the present route can be kept.",
            "regulatory_demands": "Illustrative: no order is outstanding.",
        },
    }


def risk_analysis(line_id: str) -> Json:
    title = "Illustrative risk analysis, not that of the line's owner"
    return {"line_id": line_id, "title": title, "content": risk_content()}


def cost_step() -> Json:
    request = skrastadvarden.request()
    return {name: request[name] for name in ("economics", "operation", "iterations", "seed")}


def assess(post: Callable[[str, Json], Json], line_id: str, content: Json | None = None) -> Json:
    """Open an assessment of the stored line and take its first three steps; return it.

    It can be signed once its `job` has succeeded. `content` replaces the risk analysis's.
    """
    opened = post("/v1/assessments", {"line_id": line_id, "reason": TRIGGER})
    path = f"/v1/assessments/{opened['id']}"
    post(f"{path}/survey", {"as_of": skrastadvarden.AS_OF})
    body = risk_analysis(line_id) | ({"content": content} if content else {})
    analysis = post("/v1/risk-analyses", body)
    alternatives = skrastadvarden.stored_request(line_id)["alternatives"]
    post(f"{path}/risk", {"risk_analysis_id": analysis["id"], "alternatives": alternatives})
    return post(f"{path}/cost", cost_step())
