"""A little synthetic data of every kind, and the record that each id in a request should name."""

import re
import uuid
from contextlib import suppress
from io import BytesIO

from PIL import Image

from tests.maintenance.work_orders import helpers as work
from tests.planning.plans import plans
from tests.support import assessments, grid, transformers
from tests.support.http import ok, unique

_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_JOB_KINDS = {
    "lifetime-backtest-publications": "lifetime-backtest",
    "lifetime-fit-publications": "lifetime-fit",
    "sojourn-time-publications": "sojourn-times",
    "screening_job_id": "grid-screening",
}


def picture():
    Image.new("RGB", (8, 8)).save(file := BytesIO(), "PNG")
    return file.getvalue()


class World:
    def __init__(self, api, paths):
        self.api = api
        self._paths = paths
        self._chosen = {}
        line, pylons = assessments.graded_line(api, (2, 4, 5, 3), district="north")
        self.line, self.pylon = line, pylons[0]
        self.pole = grid.make_component(api, pylons[1])
        design = {"rating_mva": 20, "role": "grid", "voltage_kv": 66}
        self.transformer = transformers.make_transformer(
            api, site="Example", district="north", design=design
        )
        self.portfolio = plans.solve(api, plans.three())
        self.plan = plans.adopt(api, self.portfolio)
        signed = f"/v1/assessments/{assessments.walk(api, line['id'])['id']}"
        seen = {"If-Match": api.get(signed).headers["etag"]}
        ok(api.post(f"{signed}/decisions", json={}, headers=seen))
        seen = grid.observation(self.pylon, 2, "2021-06-01T10:00:00Z")
        grid.upload(api, seen)
        grid.upload(api, seen | {"grade": 3})
        photo = f"/v1/photos/{uuid.uuid4()}?observation_id={seen['id']}"
        ok(api.put(photo, content=picture()))
        api.put(photo, content=picture() + b" ")
        ok(api.post("/v1/api-keys", json={"name": "tablet", "roles": ["inspector"]}))
        self._texts = {"inspector": "tablet", "district": "north", "site": "Example"}
        self._named = {
            "line": line,
            "pylon": self.pylon,
            "component": self.pole,
            "transformer": self.transformer,
            "observation": seen,
            "plan": self.plan,
            "deviation": work.accepted(api, self.pole),
            "risk_analysis": assessments.make_risk_analysis(api, line["id"]),
        }

    def _first(self, path, **query):
        answer = self.api.get(path, params=query | {"limit": 1})
        return next(iter(answer.json().get("items", [])), None) if answer.is_success else None

    def _job(self, word):
        kind = _JOB_KINDS.get(word, "portfolio")
        return self._first("/v1/jobs", kind=kind, status="succeeded")

    def _record(self, field, path):
        noun = re.sub(r"_ids?$", "", field)
        if noun.endswith("job"):
            return self._job(field if field in _JOB_KINDS else path.split("/")[2])
        for name, record in self._named.items():
            if noun.endswith(name):
                return record
        listed = f"/v1/{noun.replace('_', '-')}s"
        return self._first(listed) if listed in self._paths else None

    def real(self, value, path, field=""):
        """`value` with each id that refers to a record changed to that of one which exists."""
        if isinstance(value, dict):
            return {name: self.real(inner, path, name) for name, inner in value.items()}
        if isinstance(value, list):
            return [self.real(inner, path, field) for inner in value]
        if not isinstance(value, str):
            return value
        if field in self._texts and value.isascii() and value.isprintable() and value:
            return self._texts[field]
        if field.endswith("_external_id") and (record := self._named.get(field[:-12])):
            return record.get("external_id") or value
        if not (_UUID.fullmatch(value) and re.search(r"_ids?$", field)) or value[:4] == "ffff":
            return value
        if field == "job_id" and path.startswith("/v1/plans"):  # Each may be adopted once.
            return plans.solve(self.api, plans.three())
        if (field, path) not in self._chosen:
            self._chosen[field, path] = self._record(field, path)
        return (self._chosen[field, path] or {"id": value})["id"]

    def _fresh(self, collection, action):
        """A record that the action may use up, in the state that the action asks for."""
        api = self.api
        match collection:
            case "lines":
                return grid.make_line(api)
            case "pylons":
                return grid.make_pylon(api)
            case "components":
                return grid.make_component(api, grid.make_pylon(api))
            case "transformers":
                return transformers.make_transformer(api)
            case "api-keys":
                return ok(api.post("/v1/api-keys", json={"name": unique("k"), "roles": ["reader"]}))
            case "deviations" if action in ("accept", "dismiss"):
                body = {"description": "Rot", "component_id": self.pole["id"]}
                return ok(api.post("/v1/deviations", json=body))
            case "deviations":
                return work.accepted(api, self.pole)
            case "work-orders":
                [pole] = work.make_poles(api, line=self.line)
                make = work.ordered if action == "complete" else work.plan
                return make(api, self.line["id"], work.replacing(pole), **work.TERMS)
            case "plan-items" if action != "{id}":
                return plans.items(api, plans.adopt(api, plans.solve(api, plans.three())))["a"]
            case "assessments" if action == "decisions":
                return assessments.walk(api)
            case "assessments":
                line, _ = assessments.graded_line(api, [1 if action == "early-end" else 4])
                made = assessments.open_assessment(api, line["id"])
                assessments.survey_step(api, made)
                if action == "risk":
                    analysis = assessments.make_risk_analysis(api, line["id"])
                    self._chosen["risk_analysis_id", "/v1/assessments/{id}/risk"] = analysis
                elif action in ("cost", "early-end"):
                    assessments.risk_step(api, made)
                return made
        return None

    def path_values(self, method, path):
        """What stands for each `{name}` in the path. Changes spare the records that others read."""
        values, filled = {}, ""
        steps = path.split("/")[1:]
        for step in steps:
            if step.startswith("{"):
                name, collection = step[1:-1], filled.rpartition("/")[2]
                record = None
                if method == "GET" or steps[-1] in ("costs", "grade-overrides", "life-estimates"):
                    record = self._named.get(collection.removesuffix("s"))
                elif not values:
                    with suppress(AssertionError):  # An earlier change may stand in the way.
                        record = self._fresh(collection, steps[-1])
                if collection == "jobs":
                    record = {"id": self.portfolio}
                record = record or self._first(filled) or {}
                absent = "default" if name == "name" else uuid.UUID(int=1)
                step = values[name] = str(record.get(name, record.get("id", absent)))
            filled += f"/{step}"
        return values
