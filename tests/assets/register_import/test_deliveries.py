"""Sources that push, imports at the same time, and a worker that dies."""

import json
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from sqlalchemy import create_engine, text

from tests.support import finish, ok, problem
from tests.support.grid import make_component
from tests.support.waiting import eventually


def poles(*pylons):
    return [{"line": "@", "pylon": str(pylon), "kind": "pole"} for pylon in pylons]


@pytest.mark.slow
def test_what_a_source_leaves_out_is_retired_until_it_comes_back(grid):
    whole = {"source": grid.name, "retire_absent": True}
    grid.push(*poles(1, 2, 3, 4), **whole)
    grid.push(*poles(5))
    grid.push(*poles(3), source=f"{grid.name}-other")
    make_component(grid.api, grid.pylons()[3], kind="guy", material=None)
    before = grid.everything()
    grid.push(**whole)
    grid.push(*poles(1), {"line": "@", "kind": "no such"}, skip_bad_rows=True, **whole)
    assert grid.push(*poles(1), dry_run=True, **whole)["retired"] == 2
    assert grid.everything() == before

    result = grid.push(*poles(1), **whole)
    assert (result["retired"], result["warnings"][0]["code"]) == (2, "absent_but_in_use")
    assert [pylon["external_id"] for pylon in grid.pylons("retired")] == ["2"]
    assert grid.push(*poles(1, 2, 4), **whole)["updated"] == 2
    assert grid.components("retired") == grid.pylons("retired") == []
    assert len(grid.components()) == 6


def test_a_mapping_and_options_that_cannot_be_followed(grid):
    grid.push({"NR": "@", "U": 22}, mapping={"line": "NR", "voltage_kv": "U"})
    assert grid.line()["voltage_kv"] == 22
    for options in ({"retire_absent": True}, {"epsg": 99_999}, {"mapping": {"no": "such"}}):
        problem(grid.api.post("/v1/register/upsert", json={"rows": []} | options), 422)


def test_a_mapping_must_name_properties_that_some_record_has(grid):
    rows = [{"NR": grid.name, "pylon": "1"}, {"NR": grid.name, "pylon": "2", "AAR": 1970}]
    body = {"rows": rows, "mapping": {"line": "NR", "installed_year": "YEAR"}}
    refused = problem(grid.api.post("/v1/register/upsert", json=body), 422)
    assert refused["code"] == "missing_property"
    assert "YEAR" in refused["detail"]
    assert "AAR" in refused["detail"]
    column = ["line=NR", "installed_year=YEAR"]
    assert grid.job(json.dumps(rows), column=column)["error"]["code"] == "missing_property"
    assert grid.job("NR,AAR\n@,1970", column=column)["error"]["code"] == "missing_column"
    assert grid.line() is None

    grid.load(json.dumps(rows), column=["line=NR", "installed_year=aar", "owner="])
    assert [pylon["installed_year"] for pylon in grid.pylons()] == [None, 1970]


def test_a_mapping_may_name_the_id_of_a_feature(grid):
    [pole] = poles(1)
    feature = {"type": "Feature", "id": "@-A", "properties": pole | {"line": grid.name}}
    grid.push(feature, mapping={"component": "id"})
    assert [c["external_id"] for c in grid.components()] == [f"{grid.name}-A"]


def test_imports_at_the_same_time_create_each_record_once(grid):
    rows = poles(*range(200))
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda step: grid.push(*rows[::step]), [1, -1, 1, -1]))
    assert sorted(result["created"] for result in results) == [0, 0, 0, 200]
    assert len(grid.components()) == 200


def test_a_killed_worker_leaves_the_register_as_it_was_and_the_next_completes_it(new_stack):
    quick = {"GRIDLIFE_JOB_HEARTBEAT_SECONDS": 0.1, "GRIDLIFE_JOB_LEASE_SECONDS": 1.5}
    stack = new_stack(workers=0, env=quick)
    api, engine = stack.client(), create_engine(stack.database_url)
    [child] = psutil.Process(stack.start_worker(concurrency=1).pid).children()

    def ask(sql):
        with engine.connect() as connection:
            return tuple(connection.execute(text(sql)).one())

    stored = "SELECT " + ", ".join(
        f"(SELECT count(*) FROM {t})" for t in ("lines", "pylons", "components")
    )
    content = "line,pylon,kind\n" + "".join(f"A,{n},pole\n" for n in range(500))
    with engine.begin() as obstacle:
        # This stops the import once it has written its lines and pylons.
        obstacle.execute(text("LOCK components IN SHARE MODE"))
        job = ok(api.post("/v1/imports/register", content=content), 202)
        waiting = (
            "SELECT count(*) FROM pg_locks WHERE relation = 'components'::regclass AND NOT granted"
        )
        eventually(lambda: ask(waiting)[0])
        child.kill()
        assert ask(stored) == (0, 0, 0)
    assert finish(api, job)["status"] == "succeeded"
    assert ok(api.get(f"/v1/jobs/{job['id']}/result"))["created"] == 500
    assert ask(stored) == (1, 500, 500)
    engine.dispose()
