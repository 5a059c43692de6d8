"""Synthetic records, and fits of them through the API."""

import numpy as np

from tests.support.http import finish, ok


def synthetic(size=400, shape=3.0, scale=60.0, seed=1):
    """Weibull lives, watched for 20 years from ages of up to 60."""
    random = np.random.default_rng(seed)
    entry = random.uniform(0, 60, size)
    life = scale * ((entry / scale) ** shape + random.exponential(size=size)) ** (1 / shape)
    return {
        "age_years": np.minimum(life, entry + 20).tolist(),
        "failed": (life <= entry + 20).tolist(),
        "entry_age_years": entry.tolist(),
    }


def _ended(api, response):
    job = finish(api, ok(response, 202))
    assert job["status"] == "succeeded", job
    return job["id"], ok(api.get(f"/v1/jobs/{job['id']}/result"))


def start(api, **request):
    return api.post("/v1/analyses/lifetime-fit", json=request)


def fit(api, **request):
    """The job's id and its result."""
    return _ended(api, start(api, **request))


def upload(api, content, **query):
    return _ended(api, api.post("/v1/imports/lifetime-records", content=content, params=query))


def codes(result):
    return {warning["code"] for warning in result["warnings"]}
