from dataclasses import dataclass
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.support.grid import make_component, make_line, make_pylon, observation, upload
from tests.support.http import finish, ok

TODAY = datetime.now(ZoneInfo("Europe/Oslo")).date()
COSTS = {
    "iterations": 200,
    "economics": {
        "horizon_years": 20,
        "discount_rate": 0.06,
        "energy_price_per_kwh": 0.5,
        "repair_cost_per_hour": 1000,
        "material_cost_per_failure": 15000,
        "inspection_cost_per_km": 1300,
        "survey_cost_per_km": 2600,
    },
    "operation": {
        "energy_loss_kwh": 900,
        "interruption_cost_per_hour": 500,
        "upstream_cost_per_hour": 4000,
        "switching_minutes": 60,
        "inspection_interval_years": 1,
        "survey_interval_years": 5,
    },
}
ALTERNATIVES = [
    {
        "name": "mend",
        "investment": 90_000,
        "economic_life_years": 40,
        "replace": [{"kind": "pole", "min_grade": 4, "material": "salt"}],
    },
    {
        "name": "rebuild",
        "investment": {"distribution": "uniform", "min": 800_000, "max": 1_000_000},
        "economic_life_years": 40,
        "replace": [{"kind": "pole"}],
    },
    {
        "name": "switch",
        "investment": 500_000,
        "economic_life_years": 20,
        "operation": {"switching_minutes": 1},
    },
]
GREEN, RED = {"probability": 1, "consequence": 1}, {"probability": 5, "consequence": 5}


@dataclass
class Case:
    """A line with a pole on each pylon, which can be assessed again and again."""

    api: object
    approver: object
    line: dict
    pylons: list
    poles: list
    surveyed_on: date
    url: str = ""

    def step(self, name, body):
        return ok(self.api.post(f"{self.url}/{name}", json=body))

    def open(self):
        body = {"line_id": self.line["id"], "reason": "A footpath passes under it."}
        self.url = f"/v1/assessments/{ok(self.api.post('/v1/assessments', json=body))['id']}"
        return self

    def rate(self, before=RED, mended_by=("mend", "rebuild")):
        self.open().step("survey", {})
        after = [GREEN | {"alternative": name} for name in mended_by]
        hazards = [{"name": "Pole falls", "dimension": "safety", "before": before, "after": after}]
        hazards += [
            {"name": "Pole falls", "dimension": dimension, "before": GREEN}
            for dimension in (
                "environment",
                "reputation",
                "security_of_supply",
                "quality_of_supply",
            )
        ]
        body = {"line_id": self.line["id"], "content": {"hazards": hazards}}
        risk = ok(self.api.post("/v1/risk-analyses", json=body))
        self.step("risk", {"risk_analysis_id": risk["id"], "alternatives": ALTERNATIVES})
        return self

    def cost(self, **more):
        assert finish(self.api, self.step("cost", COSTS | more)["job"])["status"] == "succeeded"
        return self

    def assess(self):
        return self.rate().cost()

    def seen(self):
        return {"If-Match": self.approver.get(self.url).headers["etag"]}

    def sign(self, **body):
        return self.approver.post(f"{self.url}/decisions", json=body, headers=self.seen())

    def regrade(self, index, grade):
        at = f"{TODAY - timedelta(days=1)}T10:00:00Z"
        assert upload(self.api, observation(self.pylons[index], grade, at)) == ["created"]

    def items(self, path):
        return ok(self.api.get(f"/v1/{path}", params={"line_id": self.line["id"]}))["items"]


@pytest.fixture(scope="session")
def approver(client_for):
    return client_for("approver")


@pytest.fixture(scope="session")
def graded(api, approver):
    def make(*grades):
        line = make_line(api, name="Åsen", length_km=0.3)
        pylons = [make_pylon(api, line, sequence=n + 1) for n in range(len(grades))]
        poles = [make_component(api, pylon) for pylon in pylons]
        day = date(TODAY.year - 1, 6, 15)
        pairs = zip(pylons, grades, strict=True)
        upload(api, *(observation(pylon, grade, f"{day}T10:00:00Z") for pylon, grade in pairs))
        return Case(api, approver, line, pylons, poles, day)

    return make
