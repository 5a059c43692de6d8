import uuid

from tests.support.grid import condition, observation
from tests.support.http import ok


def correction(original, grade, **fields):
    return (
        original | {"id": str(uuid.uuid4()), "corrects_id": original["id"], "grade": grade} | fields
    )


def withdrawal(original):
    kept = ("pylon_id", "pylon_external_id", "checkpoint", "observed_at")
    same = {name: original[name] for name in kept if name in original}
    return observation(None, None, **same, corrects_id=original["id"], withdraws=True)


def send(api, *items, **batch):
    return ok(api.post("/v1/observations", json={"observations": list(items)} | batch), 200)


def stored(api, item):
    return ok(api.get(f"/v1/observations/{item['id']}"))


def grade_of(api, pylon):
    """Of a pylon that is alone on its line, at its pole."""
    checkpoints = condition(api, pylon["line_id"])["checkpoints"]
    return checkpoints.get("pole", {}).get("mean_grade")


def review(api, *items, decision="accept", **fields):
    body = {"observation_ids": [item["id"] for item in items], "decision": decision}
    return api.post("/v1/observations/review", json=body | fields)
