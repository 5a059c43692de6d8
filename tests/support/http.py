"""Calling the API and checking its answers."""

import time
import uuid

import httpx

FINAL_STATUSES = {"succeeded", "failed", "cancelled"}


def client(url, key=None):
    """A client for a local API, which takes paths like "/v1/lines"."""
    headers = {"Authorization": f"Bearer {key}"} if key else {}
    # Plain HTTP on loopback needs neither a proxy nor the slow loading of certificates.
    return httpx.Client(base_url=url, headers=headers, timeout=120, trust_env=False, verify=False)


def _describe(response):
    request = response.request
    return f"{request.method} {request.url} gave {response.status_code}: {response.text[:4000]}"


def ok(response, status=None):
    """The JSON body (None if empty) of a response that must be 2xx, or exactly `status`."""
    __tracebackhide__ = True
    assert response.status_code == status if status else response.is_success, _describe(response)
    return response.json() if response.content else None


def problem(response, status, code=None):
    """The body of a response that must be an RFC 9457 problem with this status and code."""
    __tracebackhide__ = True
    assert response.status_code == status, _describe(response)
    assert response.headers["content-type"].startswith("application/problem+json"), response.headers
    body = response.json()
    assert body["status"] == status, _describe(response)
    assert body["code"] == code if code else body["code"], _describe(response)
    return body


def finish(api, job, timeout_seconds=120):
    """Wait until the job has ended, in whatever way, and return it."""
    deadline = time.monotonic() + timeout_seconds
    while job["status"] not in FINAL_STATUSES:
        assert time.monotonic() < deadline, f"The job did not end: {job}"
        job = ok(api.get(f"/v1/jobs/{job['id']}", params={"wait": 10}))
    return job


def run_analysis(api, name, body):
    """Submit an analysis, which must succeed, and return its result."""
    job = finish(api, ok(api.post(f"/v1/analyses/{name}", json=body), 202))
    assert job["status"] == "succeeded", job
    return ok(api.get(f"/v1/jobs/{job['id']}/result"))


def unique(prefix):
    """A name that no other test uses: tests on the shared stack do not clean up."""
    return f"{prefix}-{uuid.uuid4().hex[:12]}"
