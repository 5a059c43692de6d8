import pytest

from tests.support.grid import make_component, make_line, make_pylon
from tests.support.http import ok, problem
from tests.support.surveys import codes, grade, line_of

# Solli (2012), table 9, where 5 is as new: the means in 2002 and 2006, and the printed change.
MEANS = {
    "pole": (4.94, 4.95, 0.01),
    "crossarm": (3.22, 3.24, 0.02),
    "insulator": (4.85, 4.89, 0.04),
    "tie": (4.06, 4.23, 0.16),
    "guy": (3.39, 3.40, 0.01),
    "switch": (4.88, 5.00, 0.12),
    "conductor": (3.79, 3.63, -0.15),
}


def trend(api, line_id, **query):
    return ok(api.get(f"/v1/lines/{line_id}/condition/trend", params=query))


def replace(api, component, day):
    body = {"replaced_at": f"{day}T12:00:00Z"}
    ok(api.post(f"/v1/components/{component['id']}/replace", json=body))


@pytest.mark.slow
def test_the_published_trend(api):
    """The table has no counts, so each mean is made of 100 synthetic grades."""
    line, pylons = line_of(api, 100)
    for checkpoint, (first, second, _) in MEANS.items():
        for day, mean in ("2002-06-01", first), ("2006-06-01", second):
            low, higher = divmod(round(100 * mean), 100)
            grades = [low + 1] * higher + [low] * (100 - higher)
            grade(api, pylons, grades, day, checkpoint=checkpoint, scale="5-is-new")
    [period] = trend(api, line)["periods"]
    for checkpoint, (first, _, change) in MEANS.items():
        found = period["with_replaced"]["checkpoints"][checkpoint]
        assert 6 - found["mean_grade_before"] == pytest.approx(first)
        assert -found["change"] == pytest.approx(change, abs=0.011)
    assert period["improved"] == 1 + 2 + 4 + 17 + 1 + 12
    assert codes(period) == ["improved_without_replacement"]


def test_a_replacement_hides_decay_that_like_for_like_shows(api):
    line, pylons = line_of(api, 5)
    poles = [make_component(api, pylon) for pylon in pylons]
    grade(api, pylons, [5, 2, 2, 3], "2010-06-01")
    replace(api, poles[0], "2012-01-01")
    grade(api, pylons, [1, 3], "2020-06-01")
    grade(api, [pylons[2], pylons[4]], [4, 2], "2020-07-15")
    found = trend(api, line)
    assert found["inspections"][1] == {
        "first_on": "2020-06-01",
        "last_on": "2020-07-15",
        "observations": 4,
    }
    [period] = found["periods"]
    assert period["with_replaced"]["change"] == pytest.approx(13 / 5 - 12 / 4)
    assert period["like_for_like"]["change"] == pytest.approx(3.5 - 2)
    assert period["like_for_like"]["counts_before"] == [0, 2, 0, 0, 0]
    assert (period["replaced"], period["newly_graded"], period["not_regraded"]) == (1, 2, 1)

    assert len(trend(api, line, gap_days=30)["periods"]) == 2
    [part] = trend(api, line, to_pylon_external_id="2")["periods"]
    assert (part["to_date"], part["like_for_like"]["change"]) == ("2020-06-01", pytest.approx(1))
    [between] = trend(api, line, dates=["2015-01-01", "2011-01-01"])["periods"]
    assert between["with_replaced"]["change"] == pytest.approx(7 / 3 - 3)
    assert between["like_for_like"]["change"] is None


def test_a_conductor_renewed_along_the_line_is_not_the_same_conductor(api):
    pylon = make_pylon(api)
    wire = make_component(
        api, pylon, pylon_id=None, line_id=pylon["line_id"], kind="conductor", material="cu"
    )
    grade(api, [pylon], [5], "2010-06-01", checkpoint="conductor")
    replace(api, wire, "2012-01-01")
    grade(api, [pylon], [1], "2020-06-01", checkpoint="conductor")
    [period] = trend(api, pylon["line_id"])["periods"]
    assert period["with_replaced"]["change"] == pytest.approx(-4)
    assert (period["like_for_like"]["change"], period["replaced"]) == (None, 1)


def test_a_checkpoint_graded_only_once_does_not_move_the_trend(api):
    pylon = make_pylon(api)
    grade(api, [pylon], [2], "2010-06-01")
    grade(api, [pylon], [2])
    grade(api, [pylon], [5], checkpoint="crossarm")
    [period] = trend(api, pylon["line_id"])["periods"]
    assert period["with_replaced"]["change"] == 0
    assert codes(period) == ["checkpoints_graded_once"]


def test_a_trend_needs_two_days(api):
    line = make_line(api)["id"]
    found = trend(api, line)
    assert (found["periods"], codes(found)) == ([], ["too_few_inspections"])
    problem(api.get(f"/v1/lines/{line}/condition/trend?dates=2020-01-01"), 422)
