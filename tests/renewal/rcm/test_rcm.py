import pytest

from gridlife.renewal.rcm.schemas import RcmJudgement
from tests.support.http import ok, problem
from tests.support.surveys import codes

PATH = "/v1/calculations/rcm-task"
MENU = ["service", "inspection", "overhaul", "replacement", "combination"]
ANSWERS = {"A": "es", "B": "eo", "C": "e", "D": "s", "E": ""}


def answers(letters):
    return {name: name[0] in letters for name in ("evident", "safety", "operational")}


def good(task, interval=None, **more):
    return {"task": task, "applicable": True, "effective": True, "interval_years": interval} | more


def partly(task, interval):
    return good(task, interval, effective=False)


def body(rcm_class, *tasks, others=True, **fields):
    """With `others`, the rest of the menu is judged not applicable."""
    menu = MENU + ["operational_check"] * (rcm_class == "D") if others else []
    given = [row["task"] for row in tasks]
    rest = [{"task": task, "applicable": False} for task in menu if task not in given]
    figures = {"weibull_shape": 4, "pf_interval_years": 8, "tasks": [*tasks, *rest]}
    return answers(ANSWERS[rcm_class]) | figures | fields


@pytest.fixture
def decide(api):
    return lambda *given, **fields: ok(api.post(PATH, json=body(*given, **fields)), 200)


def ending(result):
    return result["outcome"], result["task"], result["interval_years"]


def verdicts(result):
    return {row["task"]: row["verdict"] for row in result["menu"]}


@pytest.mark.parametrize(
    ("letters", "expected"),
    list(zip(["eso", "es", "eo", "e", "so", "s", "o", ""], "AABCDDEE", strict=True)),
)
def test_every_combination_of_answers_has_its_class(api, letters, expected):
    result = ok(api.post("/v1/calculations/rcm-class", json=answers(letters)), 200)
    assert result["class"] == expected
    assert ("operational_check" in result["task_menu"]) == (expected == "D")


def test_every_question_needs_a_yes_or_no(api):
    for given in ({"evident": True, "safety": True}, answers("e") | {"safety": "maybe"}):
        problem(api.post("/v1/calculations/rcm-class", json=given), 422)


def test_a_reader_may_calculate_and_an_inspector_may_not(client_for):
    example = RcmJudgement.model_json_schema()["examples"][0]
    assert ending(ok(client_for("reader").post(PATH, json=example))) == ("task", "inspection", 5)
    problem(client_for("inspector").post(PATH, json=example), 403)


def test_the_first_task_on_the_menu_wins_whatever_the_order_sent(decide):
    result = decide("B", good("replacement", 50), good("service", 2), others=False)
    assert ending(result) == ("task", "service", 2)
    assert verdicts(result)["inspection"] == "not_needed"


def test_an_earlier_task_cannot_be_skipped(decide):
    result = decide("C", good("overhaul", 20), others=False)
    assert ending(result) == ("incomplete", None, None)
    assert result["unjudged"] == ["service", "inspection"]


@pytest.mark.parametrize(("rcm_class", "left"), [("A", 4), ("D", 5)])
def test_every_task_is_judged_where_the_failure_is_dangerous(decide, rcm_class, left):
    result = decide(rcm_class, good("service", 2), others=False)
    assert (result["outcome"], len(result["unjudged"])) == ("incomplete", left)


@pytest.mark.parametrize("rcm_class", "ABCDE")
def test_with_no_task_only_a_harmless_failure_may_happen(decide, rcm_class):
    expected = "redesign_required" if rcm_class in "AD" else "run_to_failure"
    assert ending(decide(rcm_class)) == (expected, None, None)


@pytest.mark.parametrize("task", ["service", "overhaul", "replacement"])
def test_age_based_tasks_need_a_rising_hazard(decide, task):
    flat = decide("A", good(task, 30), weibull_shape=1)
    assert (flat["outcome"], verdicts(flat)[task]) == ("redesign_required", "hazard_does_not_rise")
    assert codes(flat) == ["judgement_overruled"]
    assert ending(decide("A", good(task, 30), weibull_shape=1.01)) == ("task", task, 30)
    assert codes(decide("A", good(task, 30), weibull_shape=None)) == ["rising_hazard_assumed"]


def test_inspection_helps_whatever_the_hazard(decide):
    result = decide("B", good("inspection"), weibull_shape=0.8, others=False)
    assert (ending(result), codes(result)) == (("task", "inspection", 4), [])


def test_inspection_must_come_within_the_pf_interval(decide):
    late = decide("A", good("inspection", 8), good("replacement", 40))
    assert ending(late) == ("task", "replacement", 40)
    assert verdicts(late)["inspection"] == "interval_too_long"
    tight = decide("A", good("inspection", 7))
    assert (ending(tight), codes(tight)) == (("task", "inspection", 7), ["little_time_to_act"])


def test_an_operational_check_is_for_class_d(decide):
    check = good("operational_check", 1)
    assert ending(decide("D", check)) == ("task", "operational_check", 1)
    other = decide("A", check)
    assert (other["outcome"], codes(other)) == ("redesign_required", ["task_not_on_menu"])


def test_the_parts_of_a_combination_obey_the_rules(decide):
    both = good("combination", combines=["inspection", "replacement"])
    tasks = partly("inspection", 3), partly("replacement", 40), both
    result = decide("A", *tasks)
    assert ending(result) == ("task", "combination", 3)
    assert [part["interval_years"] for part in result["schedule"]] == [3, 40]
    assert verdicts(decide("A", *tasks, weibull_shape=1))["combination"] == "hazard_does_not_rise"
    assert verdicts(decide("A", *tasks, pf_interval_years=2))["combination"] == "interval_too_long"


def test_a_preference_counts_only_for_a_dangerous_failure(decide):
    tasks = good("inspection"), good("replacement", 40)
    assert decide("A", *tasks, preferred_task="replacement")["task"] == "replacement"
    for rcm_class, wish in (("B", "replacement"), ("A", "overhaul")):
        result = decide(rcm_class, *tasks, preferred_task=wish)
        assert (result["task"], codes(result)) == ("inspection", ["preferred_task_not_chosen"])


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (body("A", good("service")), "interval_years for service"),
        (body("A", good("inspection", 2), pf_interval_years=None), "pf_interval_years"),
        (body("A", good("service", 1), good("service", 2)), "once"),
        (body("A", good("service", 1, applicable=False)), "unless it is applicable"),
        (body("A", {"task": "service", "applicable": True}), "whether it is effective"),
        (body("A", good("combination", combines=["service"])), "at least two"),
        (body("A", good("combination", combines=["service", "overhaul"])), "not judged applicable"),
        (body("A", good("service", 0)), "interval_years"),
    ],
)
def test_a_judgement_that_cannot_be_used_is_refused(api, given, words):
    assert words in problem(api.post(PATH, json=given), 422)["detail"]
