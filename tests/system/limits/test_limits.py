"""Each limit in docs/reference/limits.md, on a stack whose processes may take 1 GB of memory each.

The client's timeout is the cap on time. After each test, the same processes must still answer.
"""

import json
import zipfile
from contextlib import closing
from http.client import HTTPConnection
from uuid import uuid4

import psutil
import pytest

from tests.support.http import finish, ok, problem
from tests.support.stack import RealStack
from tests.system.limits import cases, files
from tests.system.limits.files import MEGABYTE

MEMORY = 1024 * MEGABYTE


def processes(own):
    worker = psutil.Process(own.workers[-1].pid)
    return [psutil.Process(own.api.pid), worker, *worker.children()]


@pytest.fixture(scope="module")
def own(cluster, tmp_path_factory):
    with RealStack(cluster, tmp_path_factory.mktemp("capped"), {"OPENBLAS_NUM_THREADS": 1}) as own:
        own.start()
        for process in processes(own):
            process.rlimit(psutil.RLIMIT_DATA, (MEMORY, MEMORY))
        yield own


@pytest.fixture(scope="module")
def capped(own):
    return own.client()


@pytest.fixture
def api(own, capped):
    before = processes(own)
    yield capped
    ok(capped.get("/v1/lines", params={"limit": 1}))
    assert processes(own) == before


@pytest.fixture(scope="module")
def contract(capped):
    return ok(capped.get("/openapi.json"))


def parts_of(schema, contract, seen):
    """The schema and all that it holds or refers to."""
    if isinstance(schema, dict):
        yield schema
        if (name := schema.get("$ref")) and name not in seen:
            seen.add(name)
            schema = [contract["components"]["schemas"][name.rpartition("/")[2]]]
        else:
            schema = [inner for key, inner in schema.items() if key not in ("examples", "default")]
    if isinstance(schema, list):
        for inner in schema:
            yield from parts_of(inner, contract, seen)


def request_parts(contract, route):
    return list(parts_of(contract["paths"][f"/v1/{route}"]["post"]["requestBody"], contract, set()))


def status_before_the_body(api, method, path, length):
    headers = {"Authorization": api.headers["authorization"], "Content-Length": str(length)}
    with closing(HTTPConnection(api.base_url.host, api.base_url.port, timeout=120)) as connection:
        connection.request(method, path, headers=headers)
        return connection.getresponse().status


def imported(api, content, path="register"):
    return finish(api, ok(api.post(f"/v1/imports/{path}", content=content), 202))


@pytest.mark.parametrize(
    ("method", "path", "megabytes"),
    [
        ("POST", "/v1/analyses/cost-benefit", 32),
        ("POST", "/v1/imports/register", 200),
        ("PUT", f"/v1/photos/{'1' * 32}?observation_id={'2' * 32}", 20),
    ],
)
def test_a_body_over_its_limit_is_refused_with_or_without_a_length(api, method, path, megabytes):
    assert status_before_the_body(api, method, path, megabytes * MEGABYTE + 1) == 413
    chunks = (b" " * MEGABYTE for _ in range(megabytes + 1))
    refusal = problem(api.request(method, path, content=chunks), 413, "too_large")
    assert f"{megabytes} MB" in refusal["detail"]


def test_every_import_has_the_limit(api, contract):
    paths = [path for path in contract["paths"] if path.startswith("/v1/imports/")]
    assert {status_before_the_body(api, "POST", path, 200 * MEGABYTE + 1) for path in paths} == {
        413
    }


def test_json_of_exactly_32_megabytes_is_read(api):
    body = json.dumps({"evident": True, "safety": True, "operational": True}).ljust(32 * MEGABYTE)
    assert ok(api.post("/v1/calculations/rcm-class", content=body))["class"] == "A"


@pytest.mark.parametrize(
    ("item", "limit"), [(b"{}", "2,000,000"), (b"[[[]]]", "2,000,000"), (b"0", "12,000,000")]
)
def test_json_that_would_swell_in_memory_is_refused(api, item, limit):
    items = (item + b",") * (31 * MEGABYTE // (len(item) + 1))
    refused = api.post("/v1/observations", content=b'{"observations": [%s0]}' % items)
    assert limit in problem(refused, 413, "too_large")["detail"]


def test_millions_of_bad_items_give_the_first_of_each_list(api):
    records = {"age_years": [9, *[None] * 1_999_999], "failed": [7] * 2_000_000}
    refused = problem(api.post("/v1/analyses/lifetime-fit", json={"records": records}), 422)
    fields = [cause["field"] for cause in refused["errors"]]
    assert fields == ["records.age_years[1]", "records.failed[0]"]

    empty = {"sources": ["s"], "branches": [{}] * 500_000, "loads": [{}] * 500_000}
    refused = problem(api.post("/v1/analyses/network-reliability", json={"network": empty}), 422)
    assert refused["errors"][0]["field"] == "network.branches[0].id"


def test_a_small_body_still_gives_every_bad_item(api):
    records = {"age_years": [None] * 3, "failed": [True] * 3}
    refused = problem(api.post("/v1/analyses/lifetime-fit", json={"records": records}), 422)
    assert len(refused["errors"]) == 3


def test_a_flood_of_unknown_fields_gives_one_error(api):
    body = dict.fromkeys(range(100_000), 0)
    assert "1,000 fields" in problem(api.post("/v1/lines", json=body), 422)["detail"]
    (result,) = ok(api.post("/v1/observations", json={"observations": [body]}))["results"]
    assert (result["status"], len(result["errors"])) == ("rejected", 1)


def test_deep_nesting_is_refused(api):
    refused = problem(api.post("/v1/lines", content="[" * 1_000_000), 422, "invalid_json")
    assert "nested too deeply" in refused["detail"]


FAR_CELL = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
WORKBOOKS = {
    "gigabytes": (lambda: files.three_gigabytes("true"), "200 MB"),
    "false size": (lambda: files.three_gigabytes("small"), "damaged"),
    "false size and checksum": (lambda: files.three_gigabytes("consistent"), "damaged"),
    "false count": (lambda: files.zipped(files.parts(text_count=4_000_000_000)), "damaged"),
    "bzip2": (lambda: files.zipped(files.parts(), zipfile.ZIP_BZIP2), "damaged"),
    "far cell": (lambda: files.zipped(files.parts(FAR_CELL)), "15,000,000 cells"),
    "one long text in every row": (
        lambda: files.zipped(
            files.parts("".join(files.text_row(n, 1) for n in range(3, 5000)), "a" * MEGABYTE)
        ),
        "200 MB",
    ),
}


@pytest.mark.parametrize("name", WORKBOOKS)
def test_a_workbook_that_would_fill_the_memory_is_refused(api, name):
    make, words = WORKBOOKS[name]
    assert words in imported(api, make())["error"]["detail"]


def test_the_extent_that_a_small_sheet_claims_takes_no_memory(api):
    name = str(uuid4())
    job = imported(api, files.zipped(files.parts(text=name, extent="A1:XFD1048576")))
    assert job["status"] == "succeeded", job
    assert len(ok(api.get("/v1/lines", params={"external_id": name}))["items"]) == 1


def test_an_archive_of_too_many_files_is_refused(api):
    archive = files.zipped({f"{number}.csv": "id" for number in range(101)})
    assert "100 files" in imported(api, archive, "network")["error"]["detail"]


@pytest.mark.parametrize(
    ("content", "words"),
    [(lambda: "line" + ",x" * 2000, "2,000 columns"), (lambda: "a" * 5 * MEGABYTE, "4 MB")],
)
def test_too_wide_a_table_is_refused(api, content, words):
    assert words in imported(api, content())["error"]["detail"]


@pytest.mark.parametrize("side", [5001, 60_000])
def test_a_photo_of_huge_dimensions_is_refused(api, side):
    path = f"/v1/photos/{uuid4()}?observation_id={uuid4()}"
    refused = problem(api.put(path, content=files.png_claiming(side)), 422, "too_many_pixels")
    assert "25 megapixels" in refused["detail"]


def test_no_page_is_longer_than_a_thousand(api, contract):
    paged = [
        path
        for path, methods in contract["paths"].items()
        if any(each["name"] == "limit" for each in methods.get("get", {}).get("parameters", ()))
    ]
    assert "/v1/components" in paged
    for path in paged:
        refused = problem(api.get(path.replace("{id}", str(uuid4())), params={"limit": 1001}), 422)
        assert "limit" in [cause["field"] for cause in refused["errors"]], path


def test_every_list_and_horizon_in_a_request_has_a_bound(contract):
    bodies = [
        each.get("requestBody") for path in contract["paths"].values() for each in path.values()
    ]
    unbounded = set()
    for model in parts_of(bodies, contract, set()):
        for name, field in model.get("properties", {}).items() if "title" in model else ():
            for option in field.get("anyOf", [field]):
                if option.get("type") == "array" and "maxItems" not in option:
                    unbounded.add(f"{model['title']}.{name}")
                if name == "horizon_years" and option.get("type") != "null":
                    assert option["maximum"] <= 200, model["title"]
    assert not unbounded


def test_every_analysis_and_calculation_has_a_case(contract):
    routes = {path.removeprefix("/v1/") for path in contract["paths"]}
    routes = {route for route in routes if route.startswith(("analyses/", "calculations/"))}
    assert routes == cases.TOO_LARGE.keys() | cases.FIXED_WORK
    for route in cases.FIXED_WORK:
        for part in request_parts(contract, route):
            assert part.get("maxItems", 0) <= 10, route
            assert "horizon_years" not in part, route


@pytest.fixture(scope="module")
def large_register(own, capped):
    lines = "line\n" + "".join(f"L{number}\n" for number in range(cases.LINES))
    assert imported(capped, lines)["status"] == "succeeded"
    units = "component,site,kind,material,installed_year\n" + "".join(
        f"T{number},S,power_transformer,,1975\n" for number in range(cases.TRANSFORMERS)
    )
    job = imported(capped, units)
    assert ok(capped.get(f"/v1/jobs/{job['id']}/result"))["created"] == cases.TRANSFORMERS


@pytest.mark.usefixtures("large_register")
@pytest.mark.parametrize("route", cases.TOO_LARGE)
def test_too_much_work_is_refused_before_it_starts(api, contract, route):
    example = next(
        (p["examples"][0] for p in request_parts(contract, route) if "examples" in p), {}
    )
    for changes, words in cases.TOO_LARGE[route]:
        body = changes if route == "analyses/cost-benefit" else example | changes
        refused = problem(api.post(f"/v1/{route}", json=body), 422)
        assert any(words in each["message"] for each in refused["errors"]) or (
            words in refused["detail"]
        ), refused["detail"]


def test_too_large_a_feeder_is_refused_before_it_fills_the_memory(api):
    body = {"network": cases.one_feeder(10_001)}
    error = finish(api, ok(api.post("/v1/analyses/network-reliability", json=body), 202))["error"]
    assert error["code"] == "network_too_large"
    assert "100,000,000 pairs" in str(error)


def test_a_job_that_runs_out_of_memory_fails_and_the_worker_goes_on(own, api):
    child = processes(own)[-1]
    child.rlimit(psutil.RLIMIT_DATA, (child.memory_info().data + 100 * MEGABYTE, MEMORY))
    try:
        job = imported(api, b'{"sources": [%s0]}' % (b"0.5," * 8_000_000), "network")
    finally:
        child.rlimit(psutil.RLIMIT_DATA, (MEMORY, MEMORY))
    assert (job["status"], job["error"]["code"]) == ("failed", "out_of_memory")
    assert imported(api, "line\nafter memory\n")["status"] == "succeeded"


def test_a_job_past_the_time_limit_fails_and_changes_nothing(own, capped):
    own.workers[-1].stop()
    own.start_worker(env={"GRIDLIFE_JOB_TIME_LIMIT_SECONDS": "0.2"})
    rows = "".join(f"slow,P{number},pole,creosote,1960\n" for number in range(200_000))
    before = processes(own)
    for _ in range(2):
        error = imported(capped, f"line,pylon,kind,material,installed_year\n{rows}")["error"]
        assert error["code"] == "time_limit_exceeded"
        assert "0.2 seconds" in error["detail"]
    assert processes(own) == before
    assert ok(capped.get("/v1/lines", params={"external_id": "slow"}))["items"] == []
