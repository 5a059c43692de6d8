import pytest

from tests.support.grid import condition, make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, problem
from tests.support.surveys import codes, grade, line_of

# Solli (2012), tables 1, 2 and 6: counts and per cent of grades 1 (worst) to 5 (as new).
SECTION = {
    "pole": ([9, 8, 25, 112, 501], [1.4, 1.2, 3.8, 17.1, 76.5]),
    "insulator": ([3, 0, 23, 35, 407], [0.6, 0.0, 4.9, 7.5, 87.0]),
    "guy": ([15, 24, 2, 17, 82], [10.7, 17.1, 1.4, 12.1, 58.6]),
    "crossarm": ([18, 0, 348, 27, 106], [3.6, 0.0, 69.7, 5.4, 21.2]),
    "tie": ([1, 49, 8, 70, 340], [0.2, 10.5, 1.7, 15.0, 72.6]),
    "switch": ([0, 0, 0, 3, 33], [0.0, 0.0, 0.0, 8.3, 91.7]),
    "conductor": ([3, 19, 282, 145, 19], [0.6, 4.1, 60.3, 31.0, 4.1]),
}
STRETCH = {
    "pole": ([3, 3, 9, 34, 151], [1.5, 1.5, 4.5, 17.0, 75.5]),
    "insulator": ([1, 0, 7, 13, 89], [0.9, 0.0, 6.4, 11.8, 80.9]),
    "guy": ([2, 11, 1, 5, 35], [3.7, 20.4, 1.9, 9.3, 64.8]),
    "crossarm": ([4, 0, 79, 7, 26], [3.4, 0.0, 68.1, 6.0, 22.4]),
    "tie": ([1, 6, 2, 13, 88], [0.9, 5.5, 1.8, 11.8, 80.0]),
    "switch": ([0, 0, 0, 1, 7], [0.0, 0.0, 0.0, 12.5, 87.5]),
    "conductor": ([1, 19, 30, 59, 2], [0.9, 17.1, 27.0, 53.2, 1.8]),
}
CONDUCTOR_SECTION = {"conductor": ([0, 0, 8, 157, 190], [0, 0, 2.3, 44.2, 53.5])}
CONDUCTOR_STRETCH = {"conductor": ([0, 0, 6, 78, 14], [0, 0, 6.1, 79.6, 14.3])}


def spread(counts):
    return [given for given, count in enumerate(counts, 1) for _ in range(count)]


def stretches(api, line_id, **query):
    return ok(api.get(f"/v1/lines/{line_id}/condition/stretches", params=query))


def ends(stretch):
    return stretch["from_pylon_external_id"], stretch["to_pylon_external_id"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("section", "stretch"), [(SECTION, STRETCH), (CONDUCTOR_SECTION, CONDUCTOR_STRETCH)]
)
def test_the_published_distributions_of_a_section_and_a_stretch_of_it(api, section, stretch):
    line, pylons = line_of(api, 655)
    for checkpoint, (counts, _) in stretch.items():
        rest = [whole - part for whole, part in zip(section[checkpoint][0], counts, strict=True)]
        grade(api, pylons, spread(counts), checkpoint=checkpoint, scale="5-is-new")
        grade(api, pylons[200:], spread(rest), checkpoint=checkpoint, scale="5-is-new")
    for published, query in (section, {}), (stretch, {"to_pylon_external_id": "200"}):
        found = condition(api, line, **query)["checkpoints"]
        for checkpoint, (counts, per_cent) in published.items():
            assert found[checkpoint]["counts"] == counts[::-1]
            shares = [100 * share for share in reversed(found[checkpoint]["shares"])]
            assert shares == pytest.approx(per_cent, abs=0.051)


def test_a_bad_stretch_is_found_even_where_a_cut_splits_it(api):
    line, pylons = line_of(api, 11)
    grade(api, pylons, [1, 1, 5, 5, 4, 4, 1, 1, 1, 1])
    found = stretches(api, line, pylons_per_stretch=4)
    assert found["mean_grade"] == pytest.approx(2.4)
    assert [ends(each) for each in found["stretches"]] == [("1", "4"), ("5", "8"), ("9", "11")]
    assert [each["mean_grade"] for each in found["stretches"]] == pytest.approx([3, 2.5, 1])
    assert [each["ungraded_pylons"] for each in found["stretches"]] == [0, 0, 1]
    assert ends(found["worst_stretch"]) == ("3", "6")
    assert found["worst_stretch"]["mean_grade"] == pytest.approx(4.5)
    assert "ungraded_pylons" in codes(found)
    assert ends(stretches(api, line, pylons_per_stretch=50)["worst_stretch"]) == ("1", "11")

    backwards = {"from_pylon_id": pylons[5]["id"], "to_pylon_external_id": "4"}
    assert condition(api, line, **backwards)["counts"] == [0, 0, 0, 2, 1]
    assert condition(api, line, from_pylon_external_id="6")["counts"] == [4, 0, 0, 1, 0]


def test_pylons_without_a_sequence_go_by_their_numbers_and_a_cable_is_in_no_stretch(api):
    line = make_line(api)
    for name, given in ("M10", 5), ("M2", 1), ("M9", 3):
        pylon = make_pylon(api, line, external_id=name)
        grade(api, [pylon], [given])
    wire = make_component(
        api, pylon, pylon_id=None, line_id=line["id"], kind="conductor", material="cu"
    )
    upload(api, observation(None, 4, checkpoint="conductor", component_id=wire["id"]))
    found = condition(api, line["id"], to_pylon_external_id="M9")
    assert found["counts"] == [1, 0, 1, 0, 0]
    assert {"pylon_order_assumed", "grades_without_pylon"} <= set(codes(found))
    assert condition(api, line["id"])["counts"] == [1, 0, 1, 1, 1]


def test_the_worst_carry_their_flags_and_the_flagged_come_first(api):
    line = make_line(api)
    pylons = [make_pylon(api, line, sequence=number) for number in range(4)]
    grade(api, pylons, [4, 5])
    grade(api, pylons[2:], [4], unwanted_design=True)
    grade(api, pylons[3:], [4], climbing_ban=True, remark="Rot at the ground line")
    worst = condition(api, line["id"], worst_limit=3)["worst"]
    assert [each["pylon_id"] for each in worst] == [pylons[n]["id"] for n in (1, 3, 2)]
    assert [each["climbing_ban"] for each in worst] == [False, True, False]
    assert [each["unwanted_design"] for each in worst] == [False, False, True]
    assert worst[1]["remark"] == "Rot at the ground line"


def test_a_line_without_pylons_or_grades_has_no_worst_stretch(api):
    assert stretches(api, make_line(api)["id"])["stretches"] == []
    assert stretches(api, make_pylon(api)["line_id"])["worst_stretch"] is None


def test_a_stretch_must_end_at_the_lines_own_pylons(api):
    path, other = f"/v1/lines/{make_pylon(api)['line_id']}/condition", make_pylon(api)["id"]
    problem(api.get(path, params={"to_pylon_id": other}), 422, "unknown_pylon")
    problem(api.get(path, params={"to_pylon_id": other, "to_pylon_external_id": "1"}), 422)
    problem(api.get(path, params={"grade_weights": "none"}), 422, "unknown_parameter_set")
