import pytest

from tests.support import ok
from tests.support.grid import condition, make_component, make_line, make_pylon, observation, upload

# Skråstadvarden in 2015: the counts of grades 1 to 5, and the published mean.
SURVEY = {
    "conductor": ([0, 1, 8, 11, 0], 3.5),
    "insulator": ([0, 3, 15, 2, 0], 2.95),
    "pole": ([0, 2, 14, 3, 1], 3.15),
    "crossarm": ([0, 3, 17, 0, 0], 2.85),
    "foundation": ([0, 9, 5, 4, 2], 2.95),
}


def pole_counts(api, pylon, **query):
    return condition(api, pylon["line_id"], **query)["checkpoints"]["pole"]["counts"]


def test_the_published_line_grade(api):
    line = make_line(api)
    pylons = [make_pylon(api, line) for _ in range(20)]
    for checkpoint, (counts, _) in SURVEY.items():
        grades = [grade for grade, count in enumerate(counts, 1) for _ in range(count)]
        pairs = zip(pylons, grades, strict=True)
        upload(api, *(observation(pylon, grade, checkpoint=checkpoint) for pylon, grade in pairs))
    found = condition(api, line["id"])
    assert found["mean_grade"] == pytest.approx(3.17, abs=0.006)
    for checkpoint, (counts, mean) in SURVEY.items():
        assert found["checkpoints"][checkpoint]["counts"] == counts
        assert found["checkpoints"][checkpoint]["mean_grade"] == pytest.approx(mean)
    assert [finding["grade"] for finding in found["worst"][:4]] == [5, 5, 5, 4]
    assert found["warnings"] == []


def test_a_line_without_grades_has_no_grade(api):
    found = condition(api, make_component(api)["line_id"])
    assert found["mean_grade"] is None
    assert found["checkpoints"]["pole"]["ungraded"] == 1


def test_ungraded_checkpoints_are_left_out_of_the_mean_with_a_warning(api):
    pylon = make_pylon(api)
    upload(api, observation(pylon, 4), observation(pylon, 2, checkpoint="crossarm"))
    found = condition(api, pylon["line_id"])
    assert found["mean_grade"] == pytest.approx((4 * 35 + 2 * 15) / 50)
    assert "conductor, insulator, foundation" in found["warnings"][0]["message"]


def test_the_latest_observation_counts_whenever_it_arrived_and_a_tie_goes_to_the_worse(api):
    pylon = make_pylon(api)
    pole = make_component(api, pylon)
    upload(api, observation(pylon, 3, "2020-06-01T10:00:00Z"))
    upload(api, observation(None, 2, "2020-06-01T10:00:00Z", component_id=pole["id"]))
    upload(api, observation(pylon, 5, "2015-06-01T10:00:00Z"))
    assert pole_counts(api, pylon) == [0, 0, 1, 0, 0]
    assert pole_counts(api, pylon, as_of="2020-05-31") == [0, 0, 0, 0, 1]
    assert pole_counts(api, pylon, as_of="2015-05-31") == [0, 0, 0, 0, 0]


@pytest.mark.parametrize("by_component", [False, True])
@pytest.mark.parametrize("replaced_first", [False, True])
def test_a_grade_belongs_to_the_component_that_stood_there(api, by_component, replaced_first):
    pylon = make_pylon(api)
    old = make_component(api, pylon)
    named = {"component_id": old["id"]} if by_component else {}

    def replace():
        body = {"replaced_at": "2021-08-02T12:00:00Z"}
        return ok(api.post(f"/v1/components/{old['id']}/replace", json=body))

    new = replace() if replaced_first else None
    upload(api, observation(pylon, 5, "2021-08-02T08:00:00Z", **named))
    upload(api, observation(pylon, 1, "2021-09-01T08:00:00Z", **named))
    new = new or replace()
    assert pole_counts(api, pylon, as_of="2021-08-15") == [0, 0, 0, 0, 0]
    [finding] = condition(api, pylon["line_id"])["worst"]
    assert (finding["component_id"], finding["grade"]) == (new["id"], 1)


def test_a_grade_from_before_the_component_was_installed_does_not_count(api):
    pylon = make_pylon(api)
    upload(api, observation(pylon, 5, "2010-06-01T10:00:00Z"))
    make_component(api, pylon, installed_year=2012)
    assert pole_counts(api, pylon) == [0, 0, 0, 0, 0]
    assert pole_counts(api, pylon, as_of="2011-01-01") == [0, 0, 0, 0, 1]


def test_what_is_retired_no_longer_counts(api):
    pylon = make_pylon(api)
    make_component(api, pylon)
    upload(api, observation(pylon, 4), observation(pylon, 4, checkpoint="foundation"))
    ok(api.post(f"/v1/pylons/{pylon['id']}/retire"))
    assert condition(api, pylon["line_id"])["worst"] == []
    assert len(condition(api, pylon["line_id"], as_of="2021-01-01")["worst"]) == 2


@pytest.mark.parametrize("installed_year", [2024, None])
def test_a_component_added_after_a_retirement_does_not_inherit_the_grade(api, installed_year):
    pylon = make_pylon(api)
    old, twin = (make_component(api, pylon) for _ in range(2))
    upload(api, observation(pylon, 5, "2024-05-01T10:00:00Z"))
    ok(api.post(f"/v1/components/{old['id']}/retire", json={"retired_at": "2024-09-01T10:00:00Z"}))
    make_component(api, pylon, installed_year=installed_year)
    assert [f["component_id"] for f in condition(api, pylon["line_id"])["worst"]] == [twin["id"]]


def test_a_conductor_replaced_along_the_whole_line_loses_the_grades_given_at_its_pylons(api):
    pylon = make_pylon(api)
    wire = make_component(
        api, pylon, pylon_id=None, line_id=pylon["line_id"], kind="conductor", material="cu"
    )
    upload(api, observation(pylon, 5, checkpoint="conductor"))
    assert condition(api, pylon["line_id"])["mean_grade"] == 5
    ok(api.post(f"/v1/components/{wire['id']}/replace"))
    assert condition(api, pylon["line_id"])["mean_grade"] is None


def test_grades_that_do_not_count_are_warned_of(api):
    line = make_line(api)
    pylon, gone = make_pylon(api, line), make_pylon(api, line)
    ok(api.post(f"/v1/pylons/{gone['id']}/retire", json={"retired_at": "2019-01-01T10:00:00Z"}))
    unknown = {"pylon_external_id": "99", "line_external_id": line["external_id"]}
    upload(
        api,
        observation(pylon, 2),
        observation(gone, 3, "2018-01-01T10:00:00Z"),
        observation(gone, 5, "2020-01-01T10:00:00Z"),
        observation(pylon, 5, "2150-01-01T10:00:00Z"),
        observation(None, 5, **unknown),
    )
    warning = condition(api, line["id"])["warnings"][-1]
    assert (warning["code"], warning["values"]) == ("uncounted_grades", {"count": 3})
