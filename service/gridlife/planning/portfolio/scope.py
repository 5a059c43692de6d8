"""Which of a stored plan's work a portfolio has a say in."""

from collections.abc import Collection

from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.planning.plans.commitments import PlanCommitment
from gridlife.planning.portfolio.inputs import PortfolioSubject


class Matcher:
    """Finds the candidate on the same line or component. Where the work or the candidate names
    neither, the candidate's id tells."""

    def __init__(self, candidates: Collection[PortfolioSubject]) -> None:
        self._by_id = {each.id: each for each in candidates}
        self._by_asset = {
            each.component_id or each.line_id: each for each in reversed([*candidates])
        }

    def candidate_for(self, work: PlanItem | PlanCommitment) -> PortfolioSubject | None:
        asset = work.component_id or work.line_id
        if asset and asset in self._by_asset:
            return self._by_asset[asset]
        named = self._by_id.get(work.candidate_id or "")
        return None if named and asset and (named.component_id or named.line_id) else named


def decides(candidate: PortfolioSubject) -> bool:
    """Whether a plan's uncommitted work on it gives way, as it always does to a signed decision."""
    return candidate.in_scope or candidate.decision_id is not None
