import random
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import text

from gridlife.kit.paging import write_cursor
from tests.support.grid import make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, problem, unique

NEW_LINE = text("INSERT INTO lines (external_id) VALUES (:name)")


class Follower:
    def __init__(self, api, **query):
        self.api, self.query = api, query
        first = ok(api.get("/v1/changes", params={"start": "now"}))
        assert first["items"] == []
        self.cursor = first["resume_cursor"]

    def read(self):
        items = []
        while True:
            page = ok(self.api.get("/v1/changes", params=self.query | {"cursor": self.cursor}))
            items += page["items"]
            self.cursor = page["resume_cursor"]
            if page["next_cursor"] is None:
                return items

    def names(self):
        return [change["external_id"] for change in self.read()]


def test_a_transaction_that_began_first_and_commits_last_is_not_passed(api, db):
    follower, slow = Follower(api, resource="line"), unique("slow")
    db.execute(NEW_LINE, {"name": slow})
    quick = make_line(api)["external_id"]
    assert follower.names() == [quick]
    assert follower.names() == []
    db.commit()
    assert follower.names() == [slow]


@pytest.mark.slow
def test_followers_get_each_commit_once_and_in_one_order(api, database_engine):
    followers = [Follower(api, resource="line", limit=limit) for limit in (7, 100)]

    def write(seed):
        chance, committed = random.Random(seed), []
        for _ in range(15):
            with database_engine.connect() as connection:
                names = [unique("line") for _ in range(chance.randint(1, 3))]
                for name in names:
                    connection.execute(NEW_LINE, {"name": name})
                    time.sleep(chance.random() * 0.03)
                if chance.random() < 0.8:
                    connection.commit()
                    committed += names
        return committed

    def follow(follower):
        seen = []
        while not all(writer.done() for writer in writers):
            seen += follower.names()
        return seen + follower.names()

    with ThreadPoolExecutor(8) as pool:
        writers = [pool.submit(write, seed) for seed in range(6)]
        first, second = pool.map(follow, followers)
    assert sorted(first) == sorted(name for writer in writers for name in writer.result())
    assert first == second


def test_changes_to_one_record_come_in_the_order_they_were_made(api, db):
    line = make_line(api)
    follower = Follower(api, record_id=line["id"])
    db.execute(NEW_LINE, {"name": unique("early")})
    ok(api.patch(f"/v1/lines/{line['id']}", json={"name": "first"}))
    db.execute(text("UPDATE lines SET name = 'second' WHERE id = :id"), line)
    db.commit()
    assert [change["after"]["name"] for change in follower.read()] == ["first", "second"]


def test_a_page_holds_the_present_records_with_their_external_ids(api):
    follower = Follower(api, include="record")
    line = make_line(api)
    pylon = make_pylon(api, line)
    pole = make_component(api, pylon, external_id=unique("pole"))
    upload(api, observation(pylon, 4))
    pole = ok(api.patch(f"/v1/components/{pole['id']}", json={"installed_year": 1971}))
    created = {c["resource"]: c for c in follower.read() if c["action"] == "created"}
    owners = {"line_external_id": line["external_id"], "pylon_external_id": pylon["external_id"]}
    assert created["component"]["external_id"] == pole["external_id"]
    stored = {name: value for name, value in pole.items() if not name.startswith("grade")}
    assert created["component"]["record"] == stored | owners
    assert created["observation"]["record"].items() >= (owners | {"grade": 4}).items()


def test_a_filtered_follower_moves_past_what_it_does_not_want(api):
    follower = Follower(api, resource="observation")
    make_line(api)
    assert follower.read() == []
    follower.query = {"resource": "line"}
    assert follower.read() == []


def test_a_cursor_from_elsewhere_is_refused(api):
    def read(cursor, **more):
        return api.get("/v1/changes", params={"cursor": write_cursor(cursor)} | more)

    problem(read([10**12, 0]), 422, "cursor_ahead")
    problem(read([1, 10**30]), 422, "invalid_cursor")
    problem(read([1, 0], start="now"), 422)


def test_a_misspelt_resource_is_refused_rather_than_followed_in_silence(api):
    refused = problem(api.get("/v1/changes", params={"resource": "pylons"}), 422)
    assert refused["code"] == "unknown_resource"
    assert "pylon," in refused["detail"]
