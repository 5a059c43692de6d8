"""However a survey's uploads are shuffled, repeated and cut off, they end in the same state."""

import json
import random
import socket
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.assets.inspections.helpers import withdrawal
from tests.support.grid import all_items, condition, make_component, make_line, make_pylon, upload
from tests.support.http import ok

pytestmark = pytest.mark.slow

PYLONS, DEVICES = 5, 4
TIMES = [f"{year}-06-01T10:00:00Z" for year in (2019, 2020, 2022, 2022, 2023, 1970, 2150)]
FLAGS = ("climbing_ban", "danger_to_public", "unwanted_component", "unwanted_design")


def survey(api, seed):
    """A new line and its observations. The same seed gives the same ones under other ids."""
    chance, line = random.Random(seed), make_line(api)
    pylons = [make_pylon(api, line) for _ in range(PYLONS)]
    poles = [make_component(api, pylon) for pylon in pylons]
    replacement = {"replaced_at": "2021-01-01T00:00:00Z"}
    ok(api.post(f"/v1/components/{poles[0]['id']}/replace", json=replacement))
    ids = sorted(str(uuid.uuid4()) for _ in range(70))  # Sorted, since an id breaks a last tie.
    items = []
    for id in ids:
        at = chance.randrange(PYLONS)
        item = {
            "id": id,
            "pylon_id": pylons[at]["id"],
            "checkpoint": chance.choice(["pole", "foundation"]),
            "grade": chance.randint(1, 5),
            "observed_at": chance.choice(TIMES),
        } | {flag: chance.random() < 0.15 for flag in FLAGS}
        if item["checkpoint"] == "pole" and chance.random() < 0.3:
            item["component_id"] = poles[at]["id"]
        elif chance.random() < 0.1:
            del item["pylon_id"]
            item |= {"pylon_external_id": "none", "line_external_id": line["external_id"]}
        if chance.random() < 0.4:
            original = chance.choice([other for other in ids if other != id])
            if chance.random() < 0.25:
                item = withdrawal(item) | {"id": id, "line_external_id": line["external_id"]}
            item["corrects_id"] = original
        items.append(item)
    items[0]["corrects_id"], items[1]["corrects_id"] = ids[1], ids[0]
    return line, pylons, items


def state(api, line, pylons, items):
    number = {each["id"]: n for group in (pylons, items) for n, each in enumerate(group)}
    shown = ("status", "held_reason", "superseded", "grade", "observed_at", *FLAGS)
    observations = sorted(
        (number[o["id"]], number.get(o["pylon_id"]), *(o[name] for name in shown))
        for o in all_items(api, "/v1/observations", line_id=line["id"])
    )
    deviations = sorted(
        (number[d["pylon_id"]], number[d["observation_id"]], d["trigger"], d["severity"])
        for d in all_items(api, "/v1/deviations", line_id=line["id"], open=True)
    )
    grades = [
        (found["mean_grade"], {code: c["counts"] for code, c in found["checkpoints"].items()})
        for found in (condition(api, line["id"]), condition(api, line["id"], as_of="2020-12-31"))
    ]
    return observations, deviations, grades


def cut_off(device, batch, share):
    """Lose coverage after this share of the body, or at 1 before the answer has come."""
    body, url = json.dumps({"observations": batch}).encode(), device.base_url
    head = (
        f"POST /v1/observations HTTP/1.1\r\nHost: {url.host}\r\nContent-Length: {len(body)}\r\n"
        f"Authorization: {device.headers['Authorization']}\r\n\r\n"
    )
    with socket.create_connection((url.host, url.port)) as connection:
        connection.sendall(head.encode() + body[: int(len(body) * share)])


def sync(device, items, chance):
    statuses = []
    chance.shuffle(items)
    while items:
        size = chance.randint(1, 8)
        batch, items = items[:size], items[size:]
        if chance.random() < 0.3:
            cut_off(device, batch, chance.choice([0.5, 1]))
        statuses += upload(device, *batch)
        if chance.random() < 0.2:
            assert set(upload(device, *reversed(batch))) == {"duplicate"}
    return statuses


@pytest.mark.parametrize(("seed", "role"), [(0, "inspector"), (1, "inspector"), (2, "planner")])
def test_uploads_in_any_order_end_in_the_state_of_one_orderly_upload(api, client_for, seed, role):
    devices = [client_for(role) for _ in range(DEVICES)]
    orderly = survey(api, seed)
    for n, device in enumerate(devices):
        upload(device, *orderly[-1][n::DEVICES])
    expected = state(api, *orderly)
    assert len(expected[0]) == len(orderly[-1])
    assert expected[1]

    line, pylons, items = survey(api, seed)
    chance = random.Random(seed)
    shares = [items[n::DEVICES] for n in range(DEVICES)]
    # An inspector resends only their own, since it matters whose key sent an item.
    shares = [own + chance.sample(own if role == "inspector" else items, 10) for own in shares]
    chances = [random.Random(chance.random()) for _ in shares]
    with ThreadPoolExecutor(DEVICES) as pool:
        statuses = [status for each in pool.map(sync, devices, shares, chances) for status in each]
    assert set(statuses) <= {"created", "held", "duplicate"}
    assert state(api, line, pylons, items) == expected
