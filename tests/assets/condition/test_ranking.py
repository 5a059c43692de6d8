from uuid import UUID

import pytest

from gridlife.assets.condition.grid import tallies
from gridlife.assets.condition.tally import Grading
from gridlife.kit import clock
from gridlife.kit.settings import settings
from tests.support.grid import all_items, condition, make_component, make_line, make_pylon
from tests.support.http import ok, problem, unique
from tests.support.surveys import codes, grade

PATH = "/v1/condition/ranking"
POLES = {
    "long": [4, 4, 4, 4, 1, 1],
    "short": [5],
    "twin": [5],
    "partly": [4, None, None, None],
    "unseen": [None],
}


@pytest.fixture(scope="module")
def district(api):
    district = unique("district")
    for name, grades in POLES.items():
        line = make_line(api, name=name, district=district)
        for given in grades:
            pylon = make_pylon(api, line, municipality=f"{district}-{name}")
            make_component(api, pylon)
            if given:
                grade(api, [pylon], [given])
    return district


def ranking(api, **query):
    return ok(api.get(PATH, params=query))


def by_name(items, field):
    return {item["name"]: item[field] for item in items}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rank_by", "values", "ranks"),
    [
        ("score", [140, 105, 105, 35, None], [1, 2, 2, 4, None]),
        ("score_per_pylon", [140 / 6, 105, 105, 35 / 4, None], [3, 1, 1, 4, None]),
        ("score_per_graded_pylon", [140 / 6, 105, 105, 35, None], [4, 1, 1, 3, None]),
        ("mean_grade", [3, 5, 5, 4, None], [4, 1, 1, 3, None]),
    ],
)
def test_lines_are_ranked_page_by_page_with_the_ungraded_last(
    api, district, rank_by, values, ranks
):
    items = all_items(api, PATH, district=district, rank_by=rank_by, limit=1)
    assert by_name(items, rank_by) == pytest.approx(dict(zip(POLES, values, strict=True)))
    assert by_name(items, "rank") == dict(zip(POLES, ranks, strict=True))
    assert [item["rank"] for item in items] == [*sorted(ranks[:-1]), None]


def test_it_tells_how_much_is_ungraded(api, district):
    found = ranking(api, district=district)
    assert (found["lines"], codes(found)) == (5, ["unranked_lines", "partly_graded_lines"])
    [line] = ranking(api, municipality=f"{district}-partly")["items"]
    assert (line["pylons"], line["ungraded_pylons"]) == (4, 3)
    assert (line["components"], line["ungraded_components"]) == (4, 3)
    earlier = ranking(api, district=district, as_of="2019-01-01")["items"]
    assert {item["score"] for item in earlier} == {None}


def test_counting_in_bulk_agrees_with_each_lines_own_condition(
    api, db, district, stack, monkeypatch, request
):
    request.addfinalizer(settings.cache_clear)
    monkeypatch.setenv("GRIDLIFE_DATABASE_URL", stack.database_url)
    pylon = make_pylon(api)
    gone = make_pylon(api, {"id": pylon["line_id"]})
    for holder in pylon, pylon, gone:
        make_component(api, holder)
    make_component(api, pylon, kind="crossarm", material=None)
    grade(api, [pylon, gone], [3, 5])
    grade(api, [pylon], [2], checkpoint="foundation")
    ok(api.post(f"/v1/pylons/{gone['id']}/retire"))
    lines = [
        pylon["line_id"],
        *(item["line_id"] for item in all_items(api, PATH, district=district)),
    ]
    grading, found = Grading.load(db), tallies(db, clock.today())
    overviews = {id: grading.overview(found[id]) for id in map(UUID, lines)}
    assert overviews[UUID(pylon["line_id"])].counts == [0, 1, 2, 0, 0]
    for line in lines:
        assert overviews[UUID(line)].model_dump().items() <= condition(api, line).items()


def test_the_weights_can_be_set(api, district):
    name = unique("weights")
    content = {"weights": {"pole": [0, 0, 0, 0, 7], "pool": [0, 1, 2, 3, 4]}}
    ok(api.post("/v1/parameters/ranking-weights", json={"name": name, "content": content}))
    found = ranking(api, district=district, ranking_weights=name)
    assert [item["score"] for item in found["items"]] == [7, 7, 0, 0, None]
    assert found["warnings"][0]["values"] == {"checkpoints": "pool"}
    assert {"kind": "ranking-weights", "name": name, "version": 1} in found["parameters"]


@pytest.mark.parametrize("points", [[30, 10, 3, 1, 0], [0] * 5, [1, 2], [-1, 0, 1, 2, 3]])
def test_weights_in_the_reversed_scale_or_of_no_use_are_refused(api, points):
    body = {"name": unique("weights"), "content": {"weights": {"pole": points}}}
    problem(api.post("/v1/parameters/ranking-weights", json=body), 422)


def test_a_retired_line_is_not_ranked(api):
    line = make_line(api, district=unique("district"))
    ok(api.post(f"/v1/lines/{line['id']}/retire"))
    assert ranking(api, district=line["district"])["items"] == []


@pytest.mark.parametrize(("as_of", "lines"), [("2014-12-31", 1), ("2015-01-01", 2)])
def test_a_line_is_neither_ranked_nor_checked_before_it_was_built(api, as_of, lines):
    query = {"district": unique("district"), "as_of": as_of}
    for year in 2015, None:
        make_line(api, district=query["district"], installed_year=year)
    assert ranking(api, **query)["lines"] == lines
    assert ok(api.get("/v1/assessment-candidates", params=query))["lines_checked"] == lines


def test_a_cursor_belongs_to_its_ranking(api, district):
    cursor = ranking(api, district=district, limit=1)["next_cursor"]
    for wrong in cursor, "nonsense":
        query = {"cursor": wrong, "rank_by": "mean_grade"}
        problem(api.get(PATH, params=query), 422, "invalid_cursor")


def test_an_inspector_reads_no_condition(api, client_for):
    inspector, line = client_for("inspector"), f"/v1/lines/{make_line(api)['id']}/condition"
    for path in PATH, line, f"{line}/stretches", f"{line}/trend":
        problem(inspector.get(path), 403)
