import json
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.grid import all_items, make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, problem
from tests.support.waiting import eventually

PATH = "/v1/deviations"
WHY = {"reason": "Checked on site."}


def by_hand(api, **fields):
    return api.post(PATH, json={"description": "Tree on the line."} | fields)


def test_a_tablet_may_raise_and_resend_and_nothing_more(api, client_for):
    tablet, pole = client_for("inspector"), make_component(api)
    body = {"id": str(uuid.uuid4()), "component_id": pole["id"], "severity": "critical"}
    body |= {"observation_id": str(uuid.uuid4()), "observed_at": "2150-01-01T00:00:00Z"}
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: ok(by_hand(tablet, **body), 201), range(4)))
    (stored,) = all_items(api, PATH, line_id=pole["line_id"], pylon_id=pole["pylon_id"])
    assert answers == [stored] * 4
    assert (stored["trigger"], stored["status"]) == ("manual", "raised")
    assert stored["observed_at"] < "2150"
    problem(by_hand(tablet, **body | {"severity": "low"}), 409, "id_taken")
    problem(tablet.get(PATH), 403)
    problem(tablet.get(f"{PATH}/{body['id']}"), 403)
    for step in ("accept", "dismiss", "close", "reopen"):
        problem(tablet.post(f"{PATH}/{body['id']}/{step}", json=WHY), 403)
    problem(tablet.post(f"{PATH}/apply-triggers", json={}), 403)
    ok(api.post(f"{PATH}/{body['id']}/accept", json={"severity": "low"}))
    assert ok(by_hand(tablet, **body))["status"] == "accepted"


def test_bad_input_names_its_cause(api):
    pole, other = make_component(api), make_pylon(api)
    here = {"component_id": pole["id"]}
    for fields, cause in [
        ({}, "give line_id"),
        ({"pylon_id": str(uuid.uuid4())}, "pylon_id: no pylon"),
        (here | {"pylon_id": other["id"]}, "not on that pylon"),
        (here | {"line_id": other["line_id"]}, "not on that line"),
        (here | {"checkpoint": "roof"}, "unknown checkpoint"),
        (here | {"latitude": 60}, "longitude"),
        (here | {"description": " "}, "description"),
    ]:
        assert cause in problem(by_hand(api, **fields), 422)["detail"]
    path = f"{PATH}/{ok(by_hand(api, **here))['id']}"
    problem(api.post(f"{path}/dismiss", json={"reason": " "}), 422)
    for moment in ("2000-01-01T00:00:00Z", "2150-01-01T00:00:00Z"):
        problem(api.post(f"{path}/close", json={"closed_at": moment}), 422)


@pytest.mark.parametrize(
    ("before", "allowed"),
    [
        (None, {"accept": "accepted", "dismiss": "dismissed", "close": "closed"}),
        ("accept", {"dismiss": "dismissed", "close": "closed"}),
        ("dismiss", {"reopen": "raised"}),
        ("close", {"reopen": "raised"}),
    ],
)
def test_steps_out_of_order_are_refused(api, before, allowed):
    line = make_line(api)
    for step in ("accept", "dismiss", "close", "reopen"):
        path = f"{PATH}/{ok(by_hand(api, line_id=line['id']))['id']}"
        if before:
            ok(api.post(f"{path}/{before}", json=WHY))
        answer = api.post(f"{path}/{step}", json=WHY)
        if step in allowed:
            assert ok(answer)["status"] == allowed[step]
            assert bool(ok(answer)["closed_at"]) == (step == "close")
        else:
            problem(answer, 409, "wrong_status")


def test_a_review_honours_if_match(api):
    pylon = make_pylon(api)
    upload(api, observation(pylon, 5))
    path = f"{PATH}/{all_items(api, PATH, pylon_id=pylon['id'])[0]['id']}"
    seen = {"If-Match": api.get(path).headers["ETag"]}
    upload(api, observation(pylon, 5, "2021-06-01T10:00:00Z", remark="Worse"))
    problem(api.post(f"{path}/dismiss", json=WHY, headers=seen), 412)
    assert ok(api.post(f"{path}/accept", headers={"If-Match": '"2"'}))["description"] == "Worse"


def test_lists_filter_and_page(api):
    line = make_line(api)["id"]
    ids = [ok(by_hand(api, line_id=line, severity=s))["id"] for s in ("low", "high", "low")]
    ok(api.post(f"{PATH}/{ids[0]}/close"))
    for query, wanted in [
        ({"limit": 1}, ids),
        ({"open": False}, ids[:1]),
        ({"severity": "low", "status": "raised"}, ids[2:]),
    ]:
        assert [each["id"] for each in all_items(api, PATH, line_id=line, **query)] == wanted


@pytest.mark.slow
def test_each_change_of_status_is_an_event(api, new_peer):
    peer, pylon = new_peer(), make_pylon(api)
    hook = {"name": "Duty", "url": peer.url, "event_types": ["deviation.*"]}
    hook = ok(api.post("/v1/webhooks", json=hook))
    upload(api, observation(pylon, 5))
    upload(api, observation(pylon, 2, "2021-06-01T10:00:00Z"))
    (deviation,) = all_items(api, PATH, pylon_id=pylon["id"])
    for step in ("reopen", "dismiss", "reopen", "accept", "close"):
        ok(api.post(f"{PATH}/{deviation['id']}/{step}", json=WHY))

    def told():
        sent = [json.loads(call.body) for call in peer.calls]
        own = [event for event in sent if event["data"]["id"] == deviation["id"]]
        return sorted((event["type"].split(".")[1], event["data"]["status"]) for event in own)

    eventually(lambda: len(told()) >= 7)
    ok(api.delete(f"/v1/webhooks/{hook['id']}"))
    assert told() == [
        ("accepted", "accepted"),
        ("closed", "closed"),
        ("dismissed", "dismissed"),
        ("raised", "raised"),
        ("reopened", "raised"),
        ("reopened", "raised"),
        ("withdrawn", "dismissed"),
    ]
