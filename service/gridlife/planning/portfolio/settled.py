"""Work that is settled, by a signed decision or in a stored plan, in place of open choices."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.planning.plans.commitments import PlanCommitment, commitments
from gridlife.planning.portfolio.inputs import PortfolioChoice, PortfolioSubject
from gridlife.planning.portfolio.notices import about, notice
from gridlife.planning.portfolio.request import PortfolioRequest
from gridlife.planning.portfolio.scope import Matcher, decides

REASONS = {
    "done": "Done",
    "ordered": "Ordered",
    "locked": "Locked in the plan",
    "signed": "Signed decision",
    "kept": "Kept from the stored plan",
}


@dataclass
class Settled:
    """`candidates` are all of them, by id; `ids` are those whose work is settled."""

    candidates: dict[str, PortfolioSubject]
    ids: set[str] = field(default_factory=set)
    commitments: list[PlanCommitment] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def settle(
    session: Session,
    request: PortfolioRequest,
    candidates: dict[str, PortfolioSubject],
    currency: str,
) -> Settled:
    settled = Settled(dict(candidates))
    signed = request.include_signed_decisions
    if signed is None:
        signed = bool(request.screening_job_id or request.plan_id)
    if not signed and request.plan_id is None:
        return settled
    years = request.years
    found = commitments(session, request.plan_id, years[0])
    in_plan = select(PlanItem.id).where(PlanItem.plan_id == request.plan_id)
    own = set(session.scalars(in_plan)) if request.plan_id else set()
    matcher = Matcher(candidates.values())
    elsewhere = 0
    placed = []
    # Of several on one line, the first stands for the candidate: open work before finished.
    for work in sorted(found, key=lambda each: (each.reason == "kept", each.reason == "done")):
        candidate = matcher.candidate_for(work)
        if work.reason == "kept" and candidate and decides(settled.candidates[candidate.id]):
            continue
        if work.id not in own and not (signed and candidate):
            elsewhere += signed
            continue
        if work.currency not in (None, currency):
            raise Invalid(
                f"the settled work {work.name!r} is priced in {work.currency}, and the plan in "
                f"{currency}.",
                code="currency_mismatch",
                field="plan_id" if work.id in own else "include_signed_decisions",
            )
        if candidate is None or candidate.id in settled.ids:
            taken = work.candidate_id in settled.candidates
            id = work.candidate_id if work.candidate_id and not taken else str(work.id)
            district = candidate.district if candidate else None
            candidate = PortfolioSubject(
                id=id, source="plan", district=district, options=[], in_scope=False
            )
        subject = _subject(work, candidate, years)
        settled.candidates[subject.id] = subject
        settled.ids.add(subject.id)
        settled.commitments.append(work)
        placed.append((work, subject, _same_option(work, candidate) is not None))
    settled.warnings = _warnings(placed, request)
    if elsewhere:
        settled.warnings.append(notice("decisions_on_other_lines", count=elsewhere))
    return settled


def _years(work: PlanCommitment, years: list[int]) -> list[int]:
    """Where it may stand. Signed work whose year has gone by is still to be paid for."""
    if work.reason != "signed":
        return [work.year] if work.year in years else []
    if work.year not in years and work.year >= min(clock.today().year, years[0]):
        return []
    return [year for year in years if year <= (work.deadline_year or years[-1])] or years[:1]


def _same_option(work: PlanCommitment, candidate: PortfolioSubject) -> PortfolioChoice | None:
    """The candidate's option that is this very work, valued on the present assumptions.

    The stored benefit will not do: it is discounted to an earlier plan's first year.
    """
    if work.decision_id or work.reason == "done":
        return None
    for option in candidate.options:
        same = (option.name, option.year) == (work.alternative, work.year)
        if same and math.isclose(option.cost, work.cost, abs_tol=1):
            return option
    return None


def _subject(
    work: PlanCommitment, candidate: PortfolioSubject, years: list[int]
) -> PortfolioSubject:
    known = _same_option(work, candidate)
    options = [
        PortfolioChoice(
            name=work.alternative or work.name,
            year=year,
            cost=work.cost,
            hours=work.hours,
            benefit=known.benefit if known else 0,
            risk_per_year=known.risk_per_year if known else None,
        )
        for year in _years(work, years)
    ]
    why = "decision" if work.decision_id else "kept" if work.reason == "kept" else "committed"
    return candidate.model_copy(
        update={
            "source": "decision" if work.decision_id else "plan",
            "label": candidate.label or work.name,
            "line_id": work.line_id or candidate.line_id,
            "component_id": work.component_id or candidate.component_id,
            "district": work.district or candidate.district,
            "options": options,
            "mandatory": why if options else None,
            "reason": REASONS[work.reason],
            "deadline_year": work.deadline_year,
            # Only a work order states no currency, and its id is not a plan item's.
            "plan_item_id": work.id if work.currency else None,
            "decision_id": work.decision_id,
            "preferred_year": work.year if work.reason == "signed" else None,
        }
    )


def _warnings(
    placed: Sequence[tuple[PlanCommitment, PortfolioSubject, bool]], request: PortfolioRequest
) -> list[Notice]:
    first = request.years[0]
    outside = [work.name for work, subject, _ in placed if not subject.options]
    inside = [(work, known) for work, subject, known in placed if subject.options]
    late = [
        w.name for w, _ in inside if w.reason == "signed" and (w.deadline_year or first) < first
    ]
    hours_count = any(limit.hours is not None for limit in request.limits)
    vague = [work.name for work, _ in inside if not work.cost or (hours_count and not work.hours)]
    return [
        *about("commitments_outside_years", outside),
        *about("decisions_overdue", late, year=first),
        *about("commitments_without_benefit", [work.name for work, known in inside if not known]),
        *about("commitments_without_estimate", vague),
    ]
