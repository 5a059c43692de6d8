"""From a failure mode's judgements to a task with an interval, or to the finding that none does."""

from collections.abc import Iterator

from gridlife.kit.schemas import Notice
from gridlife.renewal.rcm.classes import SAFETY_CLASSES, class_of, menu_of
from gridlife.renewal.rcm.notices import notice
from gridlife.renewal.rcm.schemas import (
    RcmJudgement,
    RcmOutcome,
    ScheduledTask,
    SingleTask,
    Task,
    TaskJudgement,
    TaskVerdict,
    Verdict,
)

AGE_BASED = ("service", "overhaul", "replacement")

_Finding = tuple[Verdict, str]


def decide(judgement: RcmJudgement) -> RcmOutcome:
    rcm_class = class_of(judgement)
    dangerous, menu = rcm_class in SAFETY_CLASSES, menu_of(rcm_class)
    verdicts: list[TaskVerdict] = []
    passed: list[Task] = []
    for task in menu:
        verdict, explanation = _judge(judgement, task, menu)
        if verdict == "not_judged" and passed and not dangerous:
            verdict, explanation = "not_needed", "An earlier task will do."
        if verdict == "will_do":
            passed.append(task)
        verdicts.append(TaskVerdict(task=task, verdict=verdict, explanation=explanation))
    unjudged = [row.task for row in verdicts if row.verdict == "not_judged"]

    result = RcmOutcome(
        failure_mode=judgement.failure_mode,
        rcm_class=rcm_class,
        outcome="incomplete",
        task=None,
        interval_years=None,
        schedule=[],
        explanation="",
        menu=verdicts,
        unjudged=unjudged,
        warnings=[],
    )
    if unjudged:
        rule = "every task is judged" if dangerous else "tasks are judged in order until one does"
        result.explanation = f"In class {rcm_class}, {rule}. Still to judge: {', '.join(unjudged)}."
    elif passed:
        wish = judgement.preferred_task
        chosen = wish if dangerous and wish is not None and wish in passed else passed[0]
        result.outcome, result.task = "task", chosen
        result.schedule = [
            ScheduledTask(task=part, interval_years=_interval(judgement, part))
            for part in _parts(judgement, chosen)
        ]
        result.interval_years = min(part.interval_years for part in result.schedule)
        why = "first task on the menu that will do" if chosen == passed[0] else "preferred task"
        plan = " and ".join(f"{s.task} every {_years(s.interval_years)}" for s in result.schedule)
        result.explanation = f"The {why}: {plan}."
    elif dangerous:
        result.outcome = "redesign_required"
        result.explanation = "Redesign required: the failure is dangerous, and no task will do."
    else:
        result.outcome = "run_to_failure"
        result.explanation = (
            "Run to failure: no task will do, and the failure is not dangerous. "
            "Redesign if it pays."
        )
    result.warnings = list(_warnings(judgement, result, menu))
    return result


def _years(years: float) -> str:
    return "1 year" if years == 1 else f"{years:g} years"


def _row(judgement: RcmJudgement, task: Task) -> TaskJudgement | None:
    return next((row for row in judgement.tasks if row.task == task), None)


def _parts(judgement: RcmJudgement, task: Task) -> list[SingleTask]:
    if task != "combination":
        return [task]
    return list(dict.fromkeys(part for row in judgement.tasks for part in row.combines))


def _interval(judgement: RcmJudgement, task: SingleTask) -> float:
    row = _row(judgement, task)
    if row is not None and row.interval_years is not None:
        return row.interval_years
    assert judgement.pf_interval_years is not None  # Only an inspection may lack an interval.
    return judgement.pf_interval_years / 2


def _judge(judgement: RcmJudgement, task: Task, menu: list[Task]) -> _Finding:
    row = _row(judgement, task)
    if barred := _barred_by_hazard(judgement, task):
        return barred
    if row is None:
        return "not_judged", "Not yet judged."
    if not row.applicable:
        return "not_applicable", "Judged not applicable."
    if not row.effective:
        return "not_effective", "Judged applicable, but not effective."
    for part in _parts(judgement, task):
        if part not in menu:
            return "not_on_menu", f"It holds {part}, which is only for class D."
        if barred := _barred_by_hazard(judgement, part) or _barred_by_interval(judgement, part):
            return barred
    return "will_do", "Judged applicable and effective."


def _barred_by_hazard(judgement: RcmJudgement, task: Task) -> _Finding | None:
    shape = judgement.weibull_shape
    if task in AGE_BASED and shape is not None and shape <= 1:
        return "hazard_does_not_rise", (
            f"The hazard does not rise with age (shape {shape:g}), so {task} at a fixed "
            "interval cannot help."
        )
    return None


def _barred_by_interval(judgement: RcmJudgement, task: SingleTask) -> _Finding | None:
    limit, interval = judgement.pf_interval_years, _interval(judgement, task)
    if task == "inspection" and limit is not None and interval >= limit:
        return "interval_too_long", (
            f"An inspection every {_years(interval)} can miss the failure. The interval must be "
            f"shorter than the P-F interval of {_years(limit)}."
        )
    return None


def _warnings(judgement: RcmJudgement, result: RcmOutcome, menu: list[Task]) -> Iterator[Notice]:
    for row in judgement.tasks:
        if row.task not in menu:
            yield notice("task_not_on_menu", task=row.task)
    for found in result.menu:
        judged = _row(judgement, found.task)
        if judged is not None and judged.effective and found.verdict != "will_do":
            overruled = notice("judgement_overruled", task=found.task, verdict=found.verdict)
            overruled.message += f" {found.explanation}"
            yield overruled
    if (wish := judgement.preferred_task) and not result.unjudged and wish != result.task:
        yield notice("preferred_task_not_chosen", task=wish)
    for part in result.schedule:
        if part.task in AGE_BASED and judgement.weibull_shape is None:
            yield notice("rising_hazard_assumed", task=part.task)
        if part.task == "inspection" and (limit := judgement.pf_interval_years):
            left = limit - part.interval_years
            if left < part.interval_years:
                yield notice("little_time_to_act", years=left)
