"""Solving a portfolio and telling the result."""

from math import ceil, fsum
from typing import Any

from gridlife.core.jobs.kinds import Progress
from gridlife.engine.portfolio import NOTHING, Deferral, Solution, deferrals, optimise
from gridlife.kit.errors import Cause, GridlifeError, Invalid
from gridlife.kit.schemas import Notice
from gridlife.planning.portfolio import baselines
from gridlife.planning.portfolio.inputs import PortfolioChoice, PortfolioInputs, PortfolioSubject
from gridlife.planning.portfolio.model import Chosen, Model, build
from gridlife.planning.portfolio.notices import about, notice
from gridlife.planning.portfolio.result import (
    Fate,
    PortfolioDeferred,
    PortfolioResult,
    PortfolioRiskYear,
    PortfolioSelected,
    PortfolioShortfall,
)
from gridlife.planning.portfolio.use import keep_signed_years, use


def run(inputs: PortfolioInputs, progress: Progress) -> PortfolioResult:
    model = build(inputs)
    budget = baselines.total_budget(inputs)
    outcome = optimise(
        model.problem,
        time_limit_s=inputs.time_limit_seconds,
        gap=inputs.gap_tolerance,
        budget_factors=() if budget is None else inputs.budget_factors,
        progress=lambda done: progress(0.9 * done),
    )
    solution = outcome.solution
    if (plan := solution.plan) is None:
        raise _no_plan(model, solution)
    assert solution.gap is not None
    assert solution.bound is not None
    chosen = keep_signed_years(inputs, model.chosen(plan))
    plan = model.holding(plan, chosen)
    benefit = fsum(option.benefit for _, option in chosen)
    deferred = [_deferred(model, each) for each in deferrals(model.problem, plan)]
    comparisons, cautions = baselines.comparisons(model, plan, benefit)
    if solution.timed_out or any(point.solution.timed_out for point in outcome.curve):
        cautions.append(notice("time_limit_reached", gap_percent=100 * solution.gap))
    return PortfolioResult(
        currency=inputs.currency,
        benefit=benefit,
        optimality_gap=solution.gap,
        benefit_bound=max(solution.bound, benefit),
        cost=fsum(option.cost for _, option in chosen),
        hours=fsum(option.hours for _, option in chosen),
        candidate_count=len(inputs.candidates),
        selected=sorted((_selected(*each) for each in chosen), key=lambda s: (s.year, -s.benefit)),
        use=use(inputs, chosen),
        deferred=deferred,
        deferral_cost=fsum(each.deferral_cost for each in deferred),
        risk=_risk(model, chosen),
        budget_curve=baselines.curve(model, outcome.curve, budget or 0),
        comparisons=comparisons,
        screening_job_id=inputs.screening_job_id,
        transformer_ranking_job_id=inputs.transformer_ranking_job_id,
        plan_id=inputs.plan_id,
        warnings=[
            *inputs.warnings,
            *_warnings(inputs, chosen),
            *cautions,
            *baselines.doubts(outcome.curve),
        ],
    )


def _no_plan(model: Model, solution: Solution) -> GridlifeError:
    if solution.status == "unknown":
        return Invalid(
            "time ran out before a way to fit the mandatory work was found or ruled out. Raise "
            "it, or raise the limits.",
            code="time_limit_reached",
            field="time_limit_seconds",
        )
    causes = [_cause(model.inputs, model.shortfall(each)) for each in solution.shortfalls]
    told = " ".join(cause.message for cause in causes[:10]) + (" …" if causes[10:] else "")
    return Invalid(
        f"The mandatory work does not fit. {told} Raise the limits by that, or move deadlines "
        "and locks.",
        code="mandatory_work_does_not_fit",
        errors=causes,
    )


def _cause(inputs: PortfolioInputs, short: PortfolioShortfall) -> Cause:
    places = [(limit.year, limit.district) for limit in inputs.limits]
    where = f"district {short.district!r}" if short.district else "the whole grid"
    what, unit = ("budget", inputs.currency) if short.resource == "budget" else ("crew", "hours")
    return Cause(
        field=f"limits[{places.index((short.year, short.district))}].{short.resource}",
        message=f"In {short.year} the {what} of {where}, {_amount(short.limit)} {unit}, is "
        f"{_amount(short.shortfall)} {unit} short.",
    )


def _amount(value: float) -> str:
    """Rounded up to a hundredth, so that adding it is enough."""
    return f"{ceil(round(value * 100, 4)) / 100:,.2f}".removesuffix(".00")


def _work(subject: PortfolioSubject, option: PortfolioChoice) -> dict[str, Any]:
    of_subject = ("id", "label", "line_id", "component_id", "district")
    of_option = ("name", "year", "cost", "hours", "benefit")
    return {name: getattr(subject, name) for name in of_subject} | {
        name: getattr(option, name) for name in of_option
    }


def _selected(subject: PortfolioSubject, option: PortfolioChoice) -> PortfolioSelected:
    return PortfolioSelected(
        **_work(subject, option),
        source=subject.source,
        mandatory=subject.mandatory,
        reason=subject.reason,
        deadline_year=subject.deadline_year,
        plan_item_id=subject.plan_item_id,
        decision_id=subject.decision_id,
    )


def _fate(best: PortfolioChoice, got: PortfolioChoice | None) -> Fate:
    if got is None:
        return "left_out"
    if got.name != best.name:
        return "other_option"
    return "postponed" if got.year > best.year else "advanced"


def _deferred(model: Model, deferral: Deferral) -> PortfolioDeferred:
    subject, best = model.inputs.candidates[deferral.candidate], model.options[deferral.best]
    got = None if deferral.chosen == NOTHING else model.options[deferral.chosen]
    later = [o for o in subject.options if (o.name, o.year) == (best.name, best.year + 1)]
    return PortfolioDeferred(
        **_work(subject, best),
        outcome=_fate(best, got),
        selected_name=got.name if got else None,
        selected_year=got.year if got else None,
        deferral_cost=deferral.loss,
        one_year_cost=best.benefit - later[0].benefit if later else None,
        blocked_by=[model.shortfall(each) for each in deferral.blocked_by],
    )


def _risk(model: Model, chosen: Chosen) -> list[PortfolioRiskYear]:
    before, after = model.risk([]), model.risk(chosen)
    if before is None or after is None:
        return []
    return [
        PortfolioRiskYear(year=year, without_plan=without, with_plan=left)
        for year, without, left in zip(model.inputs.risk_years, before, after, strict=True)
    ]


def _warnings(inputs: PortfolioInputs, chosen: Chosen) -> list[Notice]:
    losses = [(s, option) for s, option in chosen if s.mandatory and option.benefit < 0]
    warnings = about(
        "mandatory_work_does_not_pay",
        [subject.label or subject.id for subject, _ in losses],
        benefit=fsum(option.benefit for _, option in losses),
        currency=inputs.currency,
    )
    known, total = sum(bool(c.risk_per_year) for c in inputs.candidates), len(inputs.candidates)
    if 0 < known < total:
        warnings.append(notice("risk_partly_known", count=known, total=total))
    return warnings
