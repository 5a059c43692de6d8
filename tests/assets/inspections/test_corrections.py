import random
from itertools import permutations

import pytest

from gridlife.assets.inspections.corrections import superseded
from tests.assets.inspections.helpers import correction, grade_of, review, send, stored, withdrawal
from tests.support.grid import make_pylon, observation, upload
from tests.support.http import ok, unique


@pytest.mark.slow
def test_a_chain_ends_in_its_last_word_in_any_order(api):
    for order in permutations(range(3)):
        pylon = make_pylon(api)
        chain = [observation(pylon, 5)]
        for grade in (4, 2):
            chain.append(correction(chain[-1], grade))
        for index in order:
            upload(api, chain[index])
        assert [stored(api, item)["superseded"] for item in chain] == [True, True, False]
        assert grade_of(api, pylon) == 2


def test_a_withdrawal_brings_back_the_grade_before_also_when_it_arrives_first(api):
    pylon = make_pylon(api)
    mistaken = observation(pylon, 5, "2021-01-01T00:00:00Z")
    [result] = send(api, withdrawal(mistaken))["results"]
    assert [warning["code"] for warning in result["warnings"]] == ["original_not_arrived"]
    upload(api, observation(pylon, 2), mistaken)
    assert grade_of(api, pylon) == 2


def test_a_withdrawal_is_never_held(api):
    lost = observation(None, 5, "2150-01-01T00:00:00Z", pylon_external_id=unique("none"))
    assert upload(api, lost, withdrawal(lost)) == ["held", "created"]
    assert stored(api, lost)["superseded"]


def test_a_correction_may_move_a_grade_and_does_nothing_while_it_is_held(api):
    wrong, right = make_pylon(api), make_pylon(api)
    original = observation(wrong, 4)
    moved = observation(None, 4, pylon_external_id=unique("new"), corrects_id=original["id"])
    assert upload(api, original, moved) == ["created", "held"]
    assert grade_of(api, wrong) == 4
    ok(review(api, moved, pylon_id=right["id"]))
    assert (grade_of(api, wrong), grade_of(api, right)) == (None, 4)


def test_corrections_that_disagree_or_go_in_a_circle_leave_the_worse_grade(api):
    forked, circled = make_pylon(api), make_pylon(api)
    original = observation(forked, 5)
    upload(api, correction(original, 3), original, correction(original, 2))
    assert grade_of(api, forked) == 3

    one = observation(circled, 4)
    other = correction(one, 2)
    upload(api, other)
    upload(api, one | {"corrects_id": other["id"]})
    assert grade_of(api, circled) == 4
    upload(api, correction(other, 1))
    assert grade_of(api, circled) == 1


def test_superseded_agrees_with_following_every_chain():
    chance = random.Random(4)
    for _ in range(500):
        corrects = {n: chance.randrange(10) for n in range(8) if chance.random() < 0.8}
        accepted = [n for n in range(8) if chance.random() < 0.6]
        expected = set()
        for start in accepted:
            path = [start]
            while path[-1] in corrects and len(path) < 12:
                path.append(corrects[path[-1]])
            if start not in path[1:]:
                expected.update(path[1:])
        assert superseded(corrects, accepted) == expected
