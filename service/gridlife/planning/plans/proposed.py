"""A portfolio that is up for adoption, and whether it still fits what the plan has committed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Self
from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.core.jobs.data import finished_job
from gridlife.core.jobs.tables import Job
from gridlife.kit.errors import Cause, Conflict
from gridlife.kit.tables import Json
from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.planning.plans.commitments import PlanCommitment, commitments
from gridlife.planning.plans.tables import Plan
from gridlife.planning.portfolio.inputs import PortfolioInputs, PortfolioSubject
from gridlife.planning.portfolio.result import PortfolioResult, PortfolioSelected
from gridlife.planning.portfolio.scope import Matcher, decides


def subject_of(work: PlanItem | PortfolioSelected | PortfolioSubject) -> UUID | str:
    """What work is on: its component, its line, or else its candidate."""
    candidate = work.candidate_id if isinstance(work, PlanItem) else None
    return work.component_id or work.line_id or candidate or work.id


@dataclass
class Proposed:
    job_id: UUID
    frozen_at: datetime
    inputs: PortfolioInputs
    result: PortfolioResult

    @classmethod
    def read(cls, session: Session, job_id: UUID) -> Self:
        job, data = finished_job(session, job_id, "portfolio", "portfolio", "job_id")
        while job.rerun_of_id:
            job = session.get_one(Job, job.rerun_of_id)
        return cls(
            job_id,
            job.created_at,
            PortfolioInputs.model_validate_json(data.inputs),
            PortfolioResult.model_validate_json(data.result or ""),
        )

    @cached_property
    def candidates(self) -> dict[str, PortfolioSubject]:
        return {each.id: each for each in self.inputs.candidates}

    @cached_property
    def groups(self) -> dict[str, str]:
        """By candidate. The job is in the name, since committed items keep their old groups."""
        return {
            id: f"{self.job_id.hex[-8:]}-{number}"
            for number, ids in enumerate(self.inputs.together, 1)
            for id in ids
        }

    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self.inputs.candidates)

    @cached_property
    def _with_work(self) -> set[str]:
        return {work.id for work in self.result.selected}

    def reconsidered(self, item: PlanItem) -> bool:
        """Giving a candidate no work in the portfolio's years says nothing of later years."""
        candidate = self._matcher.candidate_for(item)
        if candidate is None or not decides(candidate):
            return False
        passed_over = bool(candidate.options) and candidate.id not in self._with_work
        return not (passed_over and item.year > self.inputs.years[-1])

    def order_of(self, decision_id: UUID) -> UUID:
        """Of a decision's commitments, only its order states no currency."""
        orders = (each for each in self.inputs.commitments if each.currency is None)
        return next(each.id for each in orders if each.decision_id == decision_id)

    def limits_after(self, before: Sequence[Json]) -> list[Json]:
        """The portfolio's, and the earlier ones of the years and districts that it has none for."""
        given = {(each.year, each.district) for each in self.inputs.limits}
        limits = [each for each in before if (each["year"], each["district"]) not in given]
        limits += [each.model_dump() for each in self.inputs.limits]
        return sorted(limits, key=lambda each: (each["year"], each["district"] or ""))


def require_current(
    session: Session, plan: Plan, proposed: Proposed, items: Sequence[PlanItem]
) -> None:
    """Adopting a portfolio that missed a commitment would break limits or order work twice."""
    selected = {work.plan_item_id for work in proposed.result.selected}
    for item in items:
        if item.id in selected and item.plan_id not in (None, plan.id):
            raise Conflict(
                f"The signed item “{item.name}” ({item.id}) is in the plan {item.plan_id}. "
                "Set its plan_id to null first, or adopt the portfolio there.",
                code="item_in_other_plan",
            )
    if changes := list(_changes(session, plan, proposed, items)):
        told = " ".join(changes[:5]) + (" …" if changes[5:] else "")
        raise Conflict(
            f"The portfolio does not match what is committed. {told} "
            "Run a new one, with the plan's id as plan_id if the plan exists.",
            code="portfolio_outdated",
            errors=[Cause(field="job_id", message=change) for change in changes[:100]],
        )


def _changes(
    session: Session, plan: Plan, proposed: Proposed, items: Sequence[PlanItem]
) -> Iterator[str]:
    first_year = proposed.inputs.years[0]
    now = {each.id: each for each in commitments(session, plan.id, first_year)}
    seen = {each.id: each for each in proposed.inputs.commitments}
    placed = {work.plan_item_id: work.year for work in proposed.result.selected}
    done = {item.id for item in items if item.status == "done"}
    for id, then in seen.items():
        if id not in now or (now[id].reason == "kept" and then.reason != "kept"):
            if id not in done or id in placed:
                yield f"“{then.name}” is no longer open or committed."
        elif _figures(now[id]) != _figures(then):
            yield f"“{then.name}” has another year, cost or hours."
        elif now[id].reason != "signed" and placed.get(id, then.year) != then.year:
            yield f"“{then.name}” is {now[id].reason} and can no longer be moved."
    planned = {subject_of(work) for work in proposed.result.selected}
    for item in items:
        if item.id in seen:
            continue
        if item.id in now and now[item.id].reason != "kept":
            yield f"“{item.name}” is {now[item.id].reason}, and was not planned around."
        elif (
            item.id in done and item.updated_at > proposed.frozen_at and subject_of(item) in planned
        ):
            yield f"“{item.name}” has been done since."


def _figures(work: PlanCommitment) -> tuple[int, float, float]:
    return work.year, work.cost, work.hours
