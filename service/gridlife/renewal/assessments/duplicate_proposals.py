"""A proposal that is dropped as identical to another hands that one its risk ratings."""

from collections.abc import Sequence
from typing import Protocol

from gridlife.renewal.proposals.schemas import DroppedProposal
from gridlife.renewal.risk.schemas import RiskContent


class _OfAlternative(Protocol):
    alternative: str


def _hand_over(entries: Sequence[_OfAlternative], dropped: str, kept: str) -> None:
    named = {entry.alternative: entry for entry in entries}
    if dropped in named and kept not in named:
        named[dropped].alternative = kept


def with_duplicates_merged(content: RiskContent, dropped: Sequence[DroppedProposal]) -> RiskContent:
    """What the analysis says of the kept proposal itself comes first."""
    content = content.model_copy(deep=True)
    for duplicate in dropped:
        if duplicate.reason.code != "same_as_another":
            continue
        kept = str(duplicate.reason.values["alternative"])
        _hand_over(content.event_trees, duplicate.name, kept)
        for hazard in content.hazards:
            _hand_over(hazard.after, duplicate.name, kept)
        for row in content.rcm:
            names = (kept if name == duplicate.name else name for name in row.redesigned_by)
            row.redesigned_by = list(dict.fromkeys(names))
    return content
