"""Reading a decision sheet, and bringing a line as far as one."""

import uuid
from html.parser import HTMLParser

from gridlife.server.examples import skrastadvarden_assessment
from tests.support.http import ok, unique


class Sheet(HTMLParser):
    """A page's elements, and its text as a reader sees it."""

    def __init__(self, api, path, lang="en"):
        super().__init__()
        response = api.get(f"{path}/report", params={"lang": lang})
        assert response.status_code == 200, response.text
        self.html, self.headers = response.text, response.headers
        self.tags, self.attributes, self._words = set(), set(), []
        self.feed(self.html.split("</style>", 1)[1])
        self.text = " ".join(" ".join(self._words).split())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes |= {name for name, _ in attrs}

    def handle_data(self, data):
        self._words.append(data)

    def lacks(self, *phrases):
        return [phrase for phrase in phrases if phrase not in self.text]


def poster(api):
    return lambda path, body: ok(api.post(path, json=body))


def sign(approver, path, **body):
    seen = {"If-Match": approver.get(path).headers["ETag"]}
    return ok(approver.post(f"{path}/decisions", json=body, headers=seen), 201)


def grade(api, pylon_id, value, observed_at, **more):
    observation = {"pylon_id": pylon_id, "checkpoint": "pole", "grade": value, **more}
    body = {"observations": [{"id": str(uuid.uuid4()), "observed_at": observed_at, **observation}]}
    [result] = ok(api.post("/v1/observations", json=body))["results"]
    assert result["status"] == "created", result


def small_line(api, pylon_names=("1", "2"), observed=None, **fields):
    """A line of poles of grade 2 with no positions, surveyed in 2020: its id and its pylons'."""
    post = poster(api)
    line = {"external_id": unique("sheet"), "length_km": 0.2, "installed_year": 1990, **fields}
    line_id, pylon_ids = post("/v1/lines", line)["id"], []
    for number, name in enumerate(pylon_names):
        pylon = post("/v1/pylons", {"line_id": line_id, "external_id": name, "sequence": number})
        pole = {"kind": "pole", "material": "creosote", "installed_year": 1990 + 5 * number}
        post("/v1/components", {"pylon_id": pylon["id"], **pole})
        grade(api, pylon["id"], 2, "2020-06-02T12:00:00+02:00", **(observed or {}))
        pylon_ids.append(pylon["id"])
    return line_id, pylon_ids


def to_risk(api, line_id, content, alternatives=(), reason="Its turn has come."):
    """The path of an assessment whose survey and risk steps are taken."""
    post = poster(api)
    path = (
        f"/v1/assessments/{post('/v1/assessments', {'line_id': line_id, 'reason': reason})['id']}"
    )
    post(f"{path}/survey", {"as_of": "2020-12-31"})
    analysis = post("/v1/risk-analyses", {"line_id": line_id, "content": content})
    post(f"{path}/risk", {"risk_analysis_id": analysis["id"], "alternatives": list(alternatives)})
    return path


COSTS = skrastadvarden_assessment.cost_step() | {"iterations": 500}
