"""The tasks that carry out a plan item."""

from dataclasses import replace
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.inspections.graded import graded_components
from gridlife.assets.register.tables import Component
from gridlife.core.jobs.tables import JobData
from gridlife.kit import clock
from gridlife.kit.errors import Conflict
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS
from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.maintenance.work_orders.schemas import NewTask
from gridlife.planning.plans.notices import notice
from gridlife.planning.portfolio.result import PortfolioResult
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.decisions.choice import Choice, choose
from gridlife.renewal.decisions.schemas import DecisionSigning
from gridlife.renewal.decisions.tables import Decision
from gridlife.renewal.decisions.tasks import tasks_for
from gridlife.renewal.proposals.proposing import propose
from gridlife.renewal.proposals.schemas import ProposalQuery
from gridlife.renewal.proposals.standard import ANY_GRADE
from gridlife.renewal.proposals.unit_costs import UNIT_COSTS
from gridlife.renewal.screening.inputs import ScreeningInputs
from gridlife.transformers.fleet.result import TransformerFleetMeasure, TransformerRanking

_Screened = tuple[ScreeningInputs, set[str]]
"""A portfolio's screening, and the selected candidates that came from it."""


class TaskMaker:
    """Reads each portfolio and its screening once, however many items come from it."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self._screened: dict[UUID, _Screened | None] = {}
        self._portfolios: dict[UUID, PortfolioResult] = {}
        self._rankings: dict[UUID, dict[UUID, list[TransformerFleetMeasure]]] = {}

    def tasks(self, item: PlanItem) -> tuple[list[NewTask], list[Notice]]:
        if item.tasks:
            return [NewTask.model_validate(each) for each in item.tasks], []
        if measure := self._ranked(item):
            return _on_transformer(self.session, item, measure)
        choice = self._decided(item) if item.decision_id else self._standard(item)
        if choice is None or item.line_id is None:
            task = NewTask(kind="other", component_id=item.component_id, description=item.name)
            on_asset = item.line_id or item.component_id
            return [task], [notice("register_not_renewed")] if on_asset else []
        by = f"decision {item.decision_id}" if item.decision_id else f"plan item {item.id}"
        tasks, warnings = tasks_for(self.session, item.line_id, choice, by)
        gone = sum(int(each.values["count"]) for each in warnings if each.code == "replaced_since")
        more = choice.removed or choice.repaired or choice.added or choice.other_work
        if gone and gone == len(choice.replaced) and not (more or choice.operation_changes):
            raise Conflict(
                "All that the item was to replace has been replaced or retired since. Complete "
                "it, cancel it or give it tasks.",
                code="nothing_left",
            )
        replaced = {task.component_id for task in tasks}
        standing = graded_components(self.session, item.line_id, clock.today())
        if left := sum(each.grade == 5 and each.id not in replaced for each in standing):
            warnings.append(notice("grade_5_left", count=left))
        return tasks, choice.warnings + warnings

    def _decided(self, item: PlanItem) -> Choice:
        decision = self.session.get_one(Decision, item.decision_id)
        terms = DecisionSigning(alternative=decision.alternative, reason=decision.reason)
        choice = choose(Basis.model_validate_json(decision.basis_json), terms)
        ids = (each["plan_item_id"] for each in decision.later_work)
        later: dict[str, Choice] = dict(zip(ids, choice.later, strict=True))
        return replace(later.get(str(item.id), choice), warnings=[])

    def _standard(self, item: PlanItem) -> Choice | None:
        """The screened alternative, on the grades of the screening's day: what was priced."""
        screened = self._screening_of(item.job_id) if item.job_id else None
        if screened is None or item.line_id is None or item.candidate_id not in screened[1]:
            return None
        screening = screened[0]
        sets = {
            name: value
            for each in screening.parameters
            if each.kind in (UNIT_COSTS.name, LIFETIME_MODELS.name)
            for field in [each.kind.replace("-", "_")]
            for name, value in ((field, each.name), (f"{field}_version", each.version))
        }
        query = ProposalQuery.model_validate(sets)
        by_condition = screening.condition is not None
        offer = propose(
            self.session, item.line_id, screening.as_of, query, any_material=by_condition
        )
        proposal = next((each for each in offer.proposals if each.name == item.alternative), None)
        if proposal is None:
            return None
        line = next(each for each in screening.lines if each.line_id == item.line_id)
        priced = next(w for w in line.alternatives if w.name == proposal.name)
        warnings = [] if "unit_costs" in sets else [notice("default_materials")]
        if (count := len(proposal.replaced)) != priced.replaced_components:
            warnings.append(notice("scope_differs", count=count, priced=priced.replaced_components))
        # A kind that is renewed whole was priced with whatever upkeep has put in by then.
        places = frozenset(
            part.component_id
            for part in proposal.replaced
            if part.component_id and priced.min_grades.get(part.kind) == ANY_GRADE
        )
        return Choice(proposal.name, warnings, replaced=proposal.replaced, with_successors=places)

    def _ranked(self, item: PlanItem) -> TransformerFleetMeasure | None:
        """The standard measure that the item is, if it came from a transformer ranking."""
        if item.job_id is None or item.component_id is None:
            return None
        id = self._portfolio(item.job_id).transformer_ranking_job_id
        if id is None:
            return None
        if id not in self._rankings:
            text = self.session.scalar(select(JobData.result).filter_by(job_id=id))
            units = TransformerRanking.model_validate_json(text or "").transformers
            self._rankings[id] = {unit.transformer_id: unit.measures for unit in units}
        offered = self._rankings[id].get(item.component_id, [])
        return next((each for each in offered if each.name == item.alternative), None)

    def _portfolio(self, job_id: UUID) -> PortfolioResult:
        if job_id not in self._portfolios:
            text = self.session.scalar(select(JobData.result).filter_by(job_id=job_id))
            self._portfolios[job_id] = PortfolioResult.model_validate_json(text or "")
        return self._portfolios[job_id]

    def _screening_of(self, job_id: UUID) -> _Screened | None:
        if job_id not in self._screened:
            portfolio = self._portfolio(job_id)
            self._screened[job_id] = None
            if id := portfolio.screening_job_id:
                text = self.session.scalar(select(JobData.inputs).filter_by(job_id=id))
                self._screened[job_id] = (
                    ScreeningInputs.model_validate_json(text or ""),
                    {work.id for work in portfolio.selected if work.source == "screening"},
                )
        return self._screened[job_id]


def _on_transformer(
    session: Session, item: PlanItem, measure: TransformerFleetMeasure
) -> tuple[list[NewTask], list[Notice]]:
    if session.get_one(Component, item.component_id).retired_at:
        raise Conflict(
            "The transformer has been replaced or retired since. Complete the item or cancel it.",
            code="nothing_left",
        )
    kind = "replace" if measure.replaces_unit else "other"
    task = NewTask(kind=kind, component_id=item.component_id, description=item.name)
    return [task], [] if measure.replaces_unit else [notice("log_the_measure")]
