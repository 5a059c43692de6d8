"""Walking an assessment through its steps. Each step gives the assessment as it then is."""

from gridlife.kit import clock
from gridlife.renewal.risk.matrices import DIMENSIONS
from gridlife.server.examples import skrastadvarden
from tests.support.grid import make_component, make_line, make_pylon, observation, upload
from tests.support.http import finish, ok

GREEN = {"probability": 1, "consequence": 1}
RED = {"probability": 5, "consequence": 5}
SURVEYED_AT = f"{clock.now().year - 1}-06-01T10:00:00Z"

REPAIR = {
    "name": "repair",
    "investment": 60_000,
    "economic_life_years": 20,
    "replace": [{"kind": "pole", "min_grade": 4}],
}
RENEW = {
    "name": "renew",
    "investment": 2_000_000,
    "economic_life_years": 35,
    "replace": [{"kind": "pole"}],
}


def graded_line(api, grades=(2, 4, 5), observed_at=SURVEYED_AT, **fields):
    """A new line and its pylons, each with a pole of the given grade (None for ungraded)."""
    line = make_line(api, **{"length_km": 0.3} | fields)
    pylons = [
        make_pylon(api, line, sequence=n, latitude=58.2 + n / 1000, longitude=7.97)
        for n in range(1, len(grades) + 1)
    ]
    for pylon in pylons:
        make_component(api, pylon)
    pairs = zip(pylons, grades, strict=True)
    if items := [observation(pylon, grade, observed_at) for pylon, grade in pairs if grade]:
        assert set(upload(api, *items)) == {"created"}
    return line, pylons


def risk_content(safety=GREEN, after=None, **parts):
    """Green in every dimension but safety, which is rated as given, and `after` by alternative."""
    hazards = [{"name": "Pole falls", "dimension": name, "before": GREEN} for name in DIMENSIONS]
    ratings = [{"alternative": name} | rating for name, rating in (after or {}).items()]
    hazards[0] |= {"before": safety, "after": ratings}
    return {"hazards": hazards} | parts


def make_risk_analysis(api, line_id, content=None):
    body = {"line_id": line_id, "content": risk_content() if content is None else content}
    return ok(api.post("/v1/risk-analyses", json=body), 201)


def cost_body(**fields):
    request = skrastadvarden.request()
    figures = {name: request[name] for name in ("economics", "operation")}
    return figures | {"iterations": 200, "seed": 1} | fields


def open_assessment(api, line_id, **fields):
    body = {"line_id": line_id, "reason": "A footpath passes under the line."} | fields
    return ok(api.post("/v1/assessments", json=body), 201)


def read(api, assessment):
    return ok(api.get(f"/v1/assessments/{assessment['id']}"))


def post_step(api, assessment, step, **body):
    """The response, for a step that may be refused."""
    return api.post(f"/v1/assessments/{assessment['id']}/{step}", json=body)


def survey_step(api, assessment, **body):
    return ok(post_step(api, assessment, "survey", **body), 200)


def risk_step(api, assessment, content=None, alternatives=(REPAIR, RENEW)):
    """With `alternatives=None` it takes the proposed ones."""
    analysis = make_risk_analysis(api, assessment["line_id"], content)
    body = {"risk_analysis_id": analysis["id"], "alternatives": alternatives}
    return ok(post_step(api, assessment, "risk", **body), 200)


def cost_step(api, assessment, **fields):
    """Waits for the job, which must succeed."""
    job = finish(api, ok(post_step(api, assessment, "cost", **cost_body(**fields)), 200)["job"])
    assert job["status"] == "succeeded", job
    return read(api, assessment)


def walk(api, line_id=None, content=None, alternatives=(REPAIR, RENEW), as_of=None, **cost):
    """An assessment that is ready to be signed. By default it recommends `repair`."""
    assessment = open_assessment(api, line_id or graded_line(api)[0]["id"])
    survey_step(api, assessment, as_of=as_of)
    risk_step(api, assessment, content, alternatives)
    return cost_step(api, assessment, **cost)


def walk_to_early_end(api, line_id=None):
    """An assessment of a sound line that is ready for a decision of no action."""
    assessment = open_assessment(api, line_id or graded_line(api, (1, 2, 2))[0]["id"])
    survey_step(api, assessment)
    risk_step(api, assessment, alternatives=[])
    return ok(post_step(api, assessment, "early-end"), 200)
