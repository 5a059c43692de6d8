"""Sends requests to one operation and notes every answer that breaks the contract."""

import json
import os
import time
from contextlib import suppress
from dataclasses import dataclass, field, replace
from urllib.parse import quote, urlencode

import httpx
from schemathesis.core.failures import Failure, FailureGroup

from tests.contract.fuzzing.awkward import as_json
from tests.support.http import FINAL_STATUSES, ok

DEPTH = int(os.environ.get("FUZZ_DEPTH", "1"))
SEED = int(os.environ.get("FUZZ_SEED", "1"))

# What the contract's default answer, a problem, may be to a caller with every role.
_REFUSALS = {404, 409, 412, 413, 422, 428}
_LONGEST_WAIT = 3
ABSENT = object()


@dataclass(frozen=True)
class Call:
    path: dict = field(default_factory=dict)
    query: dict = field(default_factory=dict)
    headers: dict = field(default_factory=dict)
    body: object = ABSENT

    def but(self, part, name, value):
        return replace(self, **{part: getattr(self, part) | {name: value}})


def _in_address(value):
    if isinstance(value, list):
        return list(map(_in_address, value))
    if isinstance(value, str):
        return value.encode(errors="surrogatepass")
    return value if isinstance(value, bytes) else as_json(value)


class Probe:
    def __init__(self, api, schema):
        self.api = api
        self.faults = []
        self.accepted = set()
        self._schema = schema

    def send(self, operation, call, note=""):
        """The response, once it and any job that it started have been checked."""
        url = operation.path.format_map(
            {name: quote(_in_address(value), safe="") for name, value in call.path.items()}
        )
        query = {name: _in_address(v) for name, v in call.query.items() if v is not None}
        content = None
        if call.body is not ABSENT:
            content = call.body if isinstance(call.body, bytes) else as_json(call.body)
        url += f"?{urlencode(query, doseq=True)}" * bool(query)
        sent = f"{operation.label} {note or f'{url} {content!a}'}"[:1500]
        try:
            response = self.api.request(
                operation.method, url, content=content, headers=call.headers, timeout=30
            )
        except httpx.TransportError as error:
            self.faults.append(f"{sent}: {error!r}")
            return httpx.Response(500)
        if self._check(operation, response, sent) and response.is_success:
            self.accepted.add(operation.label)
            if response.headers.get("location", "").startswith("/v1/jobs/"):
                self._follow(response.json(), sent, views=DEPTH > 1 or not note)
        return response

    def _check(self, operation, response, sent):
        status = response.status_code
        documented = status in _REFUSALS or str(status) in operation.definition.raw["responses"]
        if status >= 500 or not documented:
            self.faults.append(f"{sent}: status {status}")
            with suppress(httpx.TransportError):  # The server hangs up after a crash.
                self.api.get("/health/live")
            return False
        if status != 204 and "json" in response.headers.get("content-type", ""):
            try:
                json.loads(response.content, parse_constant=int)
                operation.validate_response(response)
            except (ValueError, Failure, FailureGroup) as error:
                cause = getattr(error, "exceptions", [error])[0]
                self.faults.append(f"{sent}: off its schema: {str(cause)[:400]}")
        elif status >= 400:
            self.faults.append(f"{sent}: {status} is not a problem")
        return True

    def _follow(self, job, sent, views):
        """A job may be refused or be slow, but not crash; nor may the views of its result."""
        url, deadline = f"/v1/jobs/{job['id']}", time.monotonic() + _LONGEST_WAIT
        while job["status"] not in FINAL_STATUSES and time.monotonic() < deadline:
            job = ok(self.api.get(url, params={"wait": _LONGEST_WAIT}))
        if job["status"] not in FINAL_STATUSES:
            self.api.post(f"{url}/cancel")
        elif job["status"] == "failed" and job["error"]["status"] >= 500:
            self.faults.append(f"{sent}: the job ended in {job['error']['code']}")
        elif job["status"] == "succeeded" and views:
            for view in ("result", "report", "result.xlsx"):
                operation = self._schema[f"/v1/jobs/{{id}}/{view}"]["GET"]
                self._check(operation, self.api.get(f"{url}/{view}"), f"{sent}, its {view}")
