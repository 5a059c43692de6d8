"""Fills a service, through its API, with a little synthetic data of every kind."""

import io
import uuid

from PIL import Image

from gridlife.kit import clock
from gridlife.server.examples import skrastadvarden
from tests.support import assessments, grid, transformers
from tests.support.http import finish, ok

YEAR = clock.now().year
DISTRICT = "Synthetic"


def put_photo(api, observation_id, colour, id=None):
    Image.new("RGB", (16, 16), colour).save(picture := io.BytesIO(), "JPEG")
    path = f"/v1/photos/{id or uuid.uuid4()}"
    return api.put(path, params={"observation_id": observation_id}, content=picture.getvalue())


def sign(approver, assessment):
    path = f"/v1/assessments/{assessment['id']}"
    seen = {"If-Match": approver.get(path).headers["etag"]}
    return ok(approver.post(f"{path}/decisions", json={}, headers=seen), 201)


def other_system(call):
    """Serves one pole to a connector, and takes any webhook."""
    pole = {"line": "Pulled", "pylon": "1", "kind": "pole", "installed_year": 1970}
    place = {"type": "Point", "coordinates": [8.0, 58.25]}
    feature = {"type": "Feature", "id": "pulled-1", "geometry": place, "properties": pole}
    collection = {"type": "FeatureCollection", "features": [feature], "links": []}
    return 200, {"Content-Type": "application/geo+json"}, collection


class Sample:
    """Bodies start from the contract's own examples where it has them."""

    def __init__(self, api, approver, contract, peer_url):
        self.api, self.approver, self.contract, self.peer_url = api, approver, contract, peer_url

    def example(self, route, method="post"):
        body = self.contract["paths"][f"/v1/{route}"][method]["requestBody"]
        media = body["content"]["application/json"]
        if "examples" in media:
            return next(iter(media["examples"].values()))["value"]
        name = media["schema"]["$ref"].rpartition("/")[2]
        return self.contract["components"]["schemas"][name]["examples"][0]

    def post(self, path, body=None, **options):
        return ok(self.api.post(f"/v1/{path}", json=body, **options))

    def like_example(self, route, of=None, method="post", **fields):
        path = route.format(id=of["id"]) if of else route
        body = self.example(route, method) | fields
        return ok(self.api.request(method, f"/v1/{path}", json=body))

    def done(self, job):
        job = finish(self.api, job)
        assert job["status"] == "succeeded", job
        return job

    def analyse(self, name, **fields):
        return self.done(self.like_example(f"analyses/{name}", **fields))

    def load(self, name, text, /, **query):
        return self.done(self.post(f"imports/{name}", content=text.encode(), params=query))

    def fill(self):
        """Returns what went wrong. The parts go on after a fault, so that one run shows all."""
        line, pylons = assessments.graded_line(self.api, name="Åsen", district=DISTRICT)
        parts = [
            self.integrations,
            lambda: self.field_work(line, pylons),
            self.imports,
            self.plan,
            lambda: sign(self.approver, assessments.walk(self.api)),
            self.transformer,
            self.analyses,
        ]
        faults = []
        for part in parts:
            try:
                part()
            except Exception as error:
                faults.append(f"{part.__name__}: {error!r}")
        return faults

    def integrations(self):
        hook = {"name": "Synthetic", "url": self.peer_url, "event_types": ["work_order.overdue"]}
        self.post("webhooks", hook)
        source = {"name": "Synthetic", "url": f"{self.peer_url}/collections/poles"}
        source |= {"retire_absent": True, "credentials": {"type": "bearer", "token": "synthetic"}}
        self.done(self.post(f"connectors/{self.post('connectors', source)['id']}/pulls"))
        self.post("lines", {"external_id": "Sent twice"}, headers={"Idempotency-Key": "synthetic"})

    def field_work(self, line, pylons):
        remark = 'Råte\tved foten\n"sør" \\N'
        seen = grid.observation(pylons[0], 2, assessments.SURVEYED_AT, remark=remark)
        assert grid.upload(self.api, seen) == ["created"]
        assert grid.upload(self.api, seen | {"grade": 3}) == ["conflict"]
        photo = ok(put_photo(self.api, seen["id"], "green"))
        put_photo(self.api, seen["id"], "red", photo["id"])
        self.like_example("deviations", pylon_id=pylons[0]["id"])

        late = f"{YEAR - 1}-01-31"
        self.post("api-keys", {"name": "Tablet", "roles": ["inspector"]})
        whom = {"inspector": "Tablet", "due_on": late}
        assignment = self.like_example("assignments", line_ids=[line["id"]], **whom)
        visit = {"pylon_id": pylons[0]["id"], "marked_at": clock.now().isoformat()}
        self.post(f"assignments/{assignment['id']}/visits", {"visits": [visit]})
        self.like_example("lines/{id}/next-survey", line, "put", due_on=f"{YEAR + 2}-06-30")
        tasks = [{"kind": "other", "description": "Clear the corridor"}]
        order = self.like_example("work-orders", line_id=line["id"], tasks=tasks, due_on=late)
        self.post(f"work-orders/{order['id']}/order", {"contractor": "Synthetic AS"})

    def imports(self):
        poles = "".join(f"Imported,{n},pole,creosote,{1955 + n}\n" for n in range(1, 4))
        self.load("register", "line,pylon,kind,material,installed_year\n" + poles)
        grades = "".join(
            f"Imported,{n},pole,{n + step},{year}-06-01T10:00:00Z\n"
            for n in range(1, 4)
            for step, year in enumerate((2010, 2020))
        )
        self.load("observations", "line,pylon,checkpoint,grade,observed_at\n" + grades)
        self.load(
            "faults",
            "Rapportnr;Tidspunkt;Linje;Mast;Anleggsdel;Årsak\n"
            "F1;25.01.2012 13:00;Imported;1;Stolpe;SPREKK/BRUDD\n",
        )
        self.load("lifetime-records", "age_years,failed\n31,true\n44,true\n47,false\n52,true\n")
        branches = "id,from_node,to_node,length_km,from_device\nB1,S,A,2,breaker\n"
        self.load("network", branches, table="branches", source="S", name="Imported")
        self.like_example("networks")
        self.like_example("cohort-sets")

    def plan(self):
        screening = self.analyse("grid-screening", district=DISTRICT, plan_years=2)
        limits = [{"year": YEAR + n, "budget": 5_000_000} for n in (1, 2)]
        body = {"screening_job_id": screening["id"], "limits": limits}
        portfolio = self.done(self.post("analyses/portfolio", body))
        plan = self.like_example("plans", job_id=portfolio["id"])
        self.like_example("plans/{id}/items", plan, year=YEAR + 1)

    def transformer(self):
        unit = self.like_example("transformers", district=DISTRICT, external_id="T1")
        self.like_example("oil-samples", transformer_id=unit["id"])
        self.load("oil-samples", "Transformer,Date,H2,CH4,C2H4\nT1,2023-02-15,4,5,120\n")
        transformers.log_event(self.api, unit, "overload", "2020-01-05")
        transformers.log_measure(self.api, unit, "oil_regeneration", "2015-06-01")
        self.like_example("transformers/{id}/grade-overrides", unit)
        self.like_example("transformers/{id}/life-estimates", unit)
        self.like_example("transformers/{id}/costs", unit, "put")
        self.analyse("transformer-report", transformer_id=unit["id"])
        self.analyse("transformer-ranking", district=DISTRICT)

    def analyses(self):
        """Each kind that has not been run so far, on its example."""
        self.done(
            self.post("analyses/cost-benefit", skrastadvarden.request() | {"iterations": 200})
        )
        run = {job["kind"] for job in grid.all_items(self.api, "/v1/jobs")}
        names = [path[13:] for path in self.contract["paths"] if path.startswith("/v1/analyses/")]
        jobs = [self.like_example(f"analyses/{name}") for name in names if name not in run]
        for job in jobs:
            self.done(job)

    def leave_a_job_waiting(self):
        """With no worker running, so that its steps and its file stay."""
        self.post("imports/register", content=b"line,pylon,kind\nWaiting,1,pole\n")
