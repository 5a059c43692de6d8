"""Record the contract's example answers, by sending its example requests to an empty service.

    .venv/bin/python -m scripts.record_answers

It starts its own stack, which may call no other host. Then run `gridlife openapi`.
"""

import json
import re
import tempfile
from pathlib import Path

from gridlife.server.examples import skrastadvarden, skrastadvarden_assessment
from gridlife.server.examples.contract import ANSWERS
from tests.support.contract import Contract
from tests.support.http import finish, ok
from tests.support.stack import Cluster, RealStack

LONGEST = 5000
"""Characters. A longer answer teaches less than its schema does."""
SECRET_ANSWERS = {"IssuedApiKey"}
FIRST = (
    *("issue_api_key", "create_line", "create_pylon", "create_component", "create_transformer"),
    *("raise_deviation", "accept_deviation", "analyse_portfolio"),
)
ADDING = ("create_", "publish_", "add_", "upload_observations", "override_", "set_")
NEVER = {"create_webhook", "create_connector"}
"""Their examples name another host."""


def shortened(value, key=""):
    """With the first object of each list of objects. Numbers and a matrix's levels stay whole."""
    if isinstance(value, dict):
        return {name: shortened(inner, name) for name, inner in value.items()}
    if isinstance(value, list) and value and isinstance(value[0], dict) and "_levels" not in key:
        return [shortened(value[0])]
    return float(f"{value:.7g}") if isinstance(value, float) else value


class Walk:
    def __init__(self, api):
        self.api = api
        self.contract = Contract(api.get("/openapi.json").json())
        self.ids = {}
        """By collection, such as `/v1/lines`: the record that other examples refer to."""
        self.answers = {}

    def with_ids(self, value, key=""):
        if isinstance(value, dict):
            return {name: self.with_ids(inner, name) for name, inner in value.items()}
        if isinstance(value, list):
            return [self.with_ids(inner, key) for inner in value]
        if noun := re.fullmatch(r"(\w+)_ids?", key):
            return self.ids.get(f"/v1/{noun[1].replace('_', '-')}s", value)
        return value

    def send(self, operation):
        shown = {n: p["example"] for n, p in operation.parameters.items() if "example" in p}
        collection = operation.path.partition("/{")[0]
        path = operation.path.format_map(shown | {"id": self.ids.get(collection, shown.get("id"))})
        query = {n: v for n, v in shown.items() if operation.parameters[n]["in"] == "query"}
        if "limit" in query:
            query = {n: v for n, v in query.items() if operation.parameters[n]["required"]}
        body = self.contract.request_example(operation)
        sent = {"content": body} if isinstance(body, str) else {"json": self.with_ids(body)}
        response = self.api.request(operation.method, path, params=query, **sent)
        if not response.is_success:
            return print(f"{operation.id}: {response.json()['detail'][:150]}")
        answer, name = response.json(), operation.answer
        if operation.status == "202":
            job = finish(self.api, answer)
            if job["error"]:
                return print(f"{operation.id}: {job['error']['detail'][:150]}")
            self.keep(name, job)
            self.ids.setdefault("/v1/jobs", job["id"])
            [name] = re.findall(r"whose result is `(\w+)`", operation.spec["description"])
            answer = ok(self.api.get(f"/v1/jobs/{job['id']}/result"))
            if answer.get("errors"):
                print(f"{operation.id}: {answer['errors']}")
        elif "{" not in operation.path:
            record = (answer.get("items") or [answer])[0]
            if "id" in record:
                self.ids.setdefault(collection, record["id"])
        return self.keep(name, answer)

    def keep(self, name, answer):
        answer = shortened(answer)
        telling = answer.get("items") != [] and len(json.dumps(answer)) <= LONGEST
        if telling and name not in SECRET_ANSWERS:
            self.answers.setdefault(name, answer)

    def run(self):
        operations = [each for each in self.contract.operations if each.answer]
        writes = [each for each in operations if each.method in ("POST", "PUT") and each.body]
        for id in FIRST:
            self.send(next(each for each in writes if each.id == id))
        writes = [each for each in writes if each.id not in {*FIRST, *NEVER}]
        for operation in writes:
            if operation.id.startswith(ADDING):
                self.send(operation)

        def post(path, body):
            return ok(self.api.post(path, json=body))

        self.ids["/v1/lines"] = line_id = skrastadvarden.store(post)
        self.ids["/v1/assessments"] = skrastadvarden_assessment.assess(post, line_id)["id"]
        for operation in writes:
            if operation.id.startswith(("calculate_", "analyse_", "import_")):
                self.send(operation)
        for operation in operations:
            if operation.method == "GET":
                self.send(operation)
        return dict(sorted(self.answers.items()))


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        Cluster(Path(folder) / "postgres") as cluster,
        RealStack(cluster, Path(folder), {"GRIDLIFE_OUTBOUND_HOSTS": ""}) as stack,
    ):
        answers = Walk(stack.start(concurrency=1).client()).run()
    lines = (f"{json.dumps(n)}: {json.dumps(a, ensure_ascii=False)}" for n, a in answers.items())
    Path(str(ANSWERS)).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    print(f"Recorded {len(answers)} answers.")


if __name__ == "__main__":
    main()
