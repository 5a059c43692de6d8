"""For each type of rule, the lines that meet it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import singledispatch
from math import ceil
from uuid import UUID

from sqlalchemy import select, tuple_

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component
from gridlife.engine.condition import line_grade, worst_run
from gridlife.renewal.triggers.facts import Facts
from gridlife.renewal.triggers.schemas import CandidateReason
from gridlife.renewal.triggers.triggers import (
    AgeRule,
    GradeCountRule,
    MeanGradeRule,
    OverdueSurveyRule,
    Rule,
    UnwantedRule,
    WearFaultsRule,
    WorstStretchRule,
)
from gridlife.renewal.triggers.wear import wear_faults

Met = Iterator[tuple[UUID, CandidateReason]]


@singledispatch
def check(rule: object, facts: Facts) -> Met:
    raise NotImplementedError(type(rule))


def _reason(
    rule: Rule, message: str, value: float | None, threshold: float, /, **values: str | float
) -> CandidateReason:
    return CandidateReason(
        rule=rule.name,
        type=rule.type,
        message=message,
        value=value,
        threshold=threshold,
        values=values,
    )


def _share_of(total: int, share: float) -> int:
    """The fewest that make up the share. Rounded first, or 7 of 100 would fall short of 0.07."""
    return max(1, ceil(round(share * total, 9)))


@check.register
def _mean_grade(rule: MeanGradeRule, facts: Facts) -> Met:
    for id, grade in facts.mean_grades.items():
        if grade is not None and grade >= rule.min_grade:
            graded, pylons = facts.tallies[id].graded_pylons, facts.tallies[id].pylons
            text = f"The line's grade is {grade:.2f}; the limit is {rule.min_grade:g}."
            yield (
                id,
                _reason(rule, text, grade, rule.min_grade, graded_pylons=graded, pylons=pylons),
            )


@check.register
def _worst_stretch(rule: WorstStretchRule, facts: Facts) -> Met:
    if all((facts.worst_grade(id) or 0) < rule.min_grade for id in facts.line_ids):
        return
    for id, (pylons, counts) in facts.pylon_grades.items():
        length = min(rule.pylons_per_stretch, len(pylons))
        if (start := worst_run(counts, facts.grading.weights, length)) is None:
            continue
        run = counts[start : start + length]
        if (grade := float(line_grade(run.sum(0), facts.grading.weights))) < rule.min_grade:
            continue
        first, last = pylons[start], pylons[start + length - 1]
        names = first.external_id or str(first.id), last.external_id or str(last.id)
        graded = int(run.any((1, 2)).sum())
        reason = _reason(
            rule,
            f"From pylon {names[0]} to {names[1]} the grade is {grade:.2f}, with {graded} of "
            f"{length} pylons graded; the limit is {rule.min_grade:g}.",
            grade,
            rule.min_grade,
            from_pylon=names[0],
            to_pylon=names[1],
            from_pylon_id=str(first.id),
            to_pylon_id=str(last.id),
            graded_pylons=graded,
            pylons=length,
        )
        yield id, reason


@check.register
def _grade_count(rule: GradeCountRule, facts: Facts) -> Met:
    where = f" at {', '.join(rule.checkpoints)}" if rule.checkpoints else ""
    level = "5" if rule.min_grade == 5 else f"{rule.min_grade} or worse"
    for id in facts.line_ids:
        bad = total = 0
        for (checkpoint, grade), count in facts.tallies[id].grades.items():
            if not rule.checkpoints or checkpoint in rule.checkpoints:
                total += count
                bad += count if grade >= rule.min_grade else 0
        if bad >= (limit := max(rule.min_count, _share_of(total, rule.min_share))):
            verb = "is" if bad == 1 else "are"
            text = f"{bad} of the {total} grades{where} {verb} {level}; the limit is {limit}."
            yield id, _reason(rule, text, bad, limit, min_grade=rule.min_grade, grades=total)


@check.register
def _age(rule: AgeRule, facts: Facts) -> Met:
    limit = rule.min_age_years
    which = f" ({', '.join(rule.kinds)})" if rule.kinds else ""
    for id, years in facts.years.items():
        ages: Counter[int] = Counter()
        for (kind, year), count in years.items():
            if year is not None and (not rule.kinds or kind in rule.kinds):
                ages[facts.as_of.year - year] += count
        total = ages.total()
        needed = _share_of(total, rule.min_share)
        if (old := sum(count for age, count in ages.items() if age >= limit)) < needed:
            continue
        age = sorted(ages.elements())[-needed]
        text = (
            f"At least {100 * rule.min_share:g} % of the line{which} is {age} years old or more; "
            f"the limit is {limit}."
        )
        yield id, _reason(rule, text, age, limit, count=old, dated=total, min_share=rule.min_share)


@check.register
def _unwanted(rule: UnwantedRule, facts: Facts) -> Met:
    flagged: defaultdict[UUID, set[object]] = defaultdict(set)
    for flag in facts.flags:
        if flag.unwanted_component or rule.include_unwanted_design:
            flagged[flag.line_id].add(flag.component_id or (flag.pylon_id, flag.checkpoint))
    listed: defaultdict[UUID | None, set[object]] = defaultdict(set)
    if materials := [(each.kind, each.material) for each in rule.materials]:
        rows = select(Component.line_id, Component.id).where(
            Component.line_id == among(facts.line_ids),
            Component.stood_at(facts.moment),
            tuple_(Component.kind, Component.material).in_(materials),
        )
        for line_id, component_id in facts.session.execute(rows):
            listed[line_id].add(component_id)
    for id in facts.line_ids:
        if (count := len(flagged[id] | listed[id])) >= rule.min_count:
            seen, known = len(flagged[id]), len(listed[id])
            text = (
                f"Unwanted components: {count} ({seen} flagged by an inspector, {known} of an "
                f"unwanted material); the limit is {rule.min_count}."
            )
            yield id, _reason(rule, text, count, rule.min_count, flagged=seen, by_material=known)


@check.register
def _overdue_survey(rule: OverdueSurveyRule, facts: Facts) -> Met:
    for due in facts.due_surveys:
        days, limit = due.days_overdue, rule.min_days_overdue
        if not (rule.include_never_surveyed if days is None else days >= limit):
            continue
        text = due.explanation
        if days is not None:
            text = f"The survey was due on {due.due_on}; days overdue: {days}. {text}"
        known = due.model_dump(
            mode="json", include={"due_on", "last_done_on", "assignment_id"}, exclude_none=True
        )
        yield due.line_id, _reason(rule, text, days, limit, **known)


@check.register
def _wear_faults(rule: WearFaultsRule, facts: Facts) -> Met:
    years = rule.period_years
    for line in wear_faults(rule, facts):
        count = line.own + (line.of_feeder if rule.include_feeder_faults else 0)
        km_years = (line.length_km or 0) * years
        limit = max(rule.min_count, ceil(round(rule.min_per_100_km_year * km_years / 100, 9)))
        if count < limit:
            continue
        shared = count - line.own
        text = f"Wear faults in the last {years} years" if years > 1 else "Wear faults in a year"
        text += f": {count}" + (f" ({shared} known only by the feeder)" if shared else "")
        values: dict[str, float] = {"period_years": years, "feeder_faults": shared}
        if km_years:
            values["per_100_km_year"] = 100 * count / km_years
        yield line.id, _reason(rule, f"{text}; the limit is {limit}.", count, limit, **values)
