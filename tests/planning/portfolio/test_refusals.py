import uuid

import pytest

from tests.planning.portfolio.cases import PATH, budgets, candidate, ended, option, refused
from tests.support.grid import make_line
from tests.support.http import problem

A = candidate("a", option(2030, 5, 9), option(2031, 5, 8))
B = candidate("b", option(2031, 5, 9))
SOUND = {"candidates": [A, B], "limits": budgets(10, 10)}
NOBODY = str(uuid.UUID(int=1))
LOCK = {"id": "a", "name": "renew", "year": 2030}

REFUSALS = [
    ("no_candidates", "candidates", {"candidates": []}),
    ("duplicate_candidate", "candidates", {"candidates": [A, A]}),
    (
        "duplicate_option",
        "candidates[0].options[1]",
        {"candidates": [B | {"options": B["options"] * 2}]},
    ),
    ("year_without_limit", "candidates[0].options[1].year", {"limits": budgets(10)}),
    ("year_without_limit", "limits", {"limits": budgets(10, 10, district="North")}),
    ("empty_limit", "limits[1]", {"limits": budgets(10, None)}),
    ("duplicate_limit", "limits[2]", {"limits": budgets(10, 10) + budgets(3)}),
    ("portfolio_too_large", "limits", {"limits": budgets(10, 10) + budgets(3, first=2080)}),
    ("invalid_request", "limits[0].budget", {"limits": budgets(-1, 10)}),
    ("unknown_line", "candidates[0].line_id", {"candidates": [A | {"line_id": NOBODY}]}),
    (
        "unknown_component",
        "candidates[0].component_id",
        {"candidates": [A | {"component_id": NOBODY}]},
    ),
    (
        "incomplete_risk",
        "candidates[0].options[0].risk_per_year",
        {"candidates": [A | {"risk_per_year": [1, 1]}]},
    ),
    ("unknown_candidate", "mandatory[0]", {"mandatory": [{"id": "c"}]}),
    ("unknown_candidate", "together[0].ids", {"together": [{"ids": ["a", "c"]}]}),
    ("unknown_option", "locked[0]", {"locked": [LOCK | {"name": "mend"}]}),
    ("unknown_option", "excluded[0]", {"excluded": [{"id": "b", "year": 2030}]}),
    ("no_option_by_deadline", "mandatory[0]", {"mandatory": [{"id": "b", "deadline_year": 2030}]}),
    ("contradictory_rules", "locked[0]", {"locked": [LOCK], "excluded": [{"id": "a"}]}),
    ("contradictory_rules", "locked[1]", {"locked": [LOCK, LOCK | {"year": 2031}]}),
    ("contradictory_rules", "together", {"locked": [LOCK], "together": [{"ids": ["a", "b"]}]}),
    (None, "plan_id", {"plan_id": NOBODY}),
    (None, "screening_job_id", {"screening_job_id": NOBODY}),
]


@pytest.mark.parametrize(("code", "field", "change"), REFUSALS)
def test_a_refusal_names_the_field(api, code, field, change):
    refused(api, code, field, **SOUND | change)


def test_one_line_cannot_be_two_candidates(api):
    twins = [each | {"line_id": line["id"]} for line in [make_line(api)] for each in (A, B)]
    detail = refused(api, "duplicate_candidate", "candidates", **SOUND | {"candidates": twins})
    assert "same line" in detail


def test_another_kind_of_job_is_no_screening(api):
    job = ended(api, **SOUND, budget_factors=[])
    refused(api, "wrong_job_kind", "screening_job_id", **SOUND, screening_job_id=job["id"])


def test_a_reader_cannot_plan(client_for):
    problem(client_for("reader").post(PATH, json=SOUND), 403)
