"""What to beware of where a network prices a line's outages."""

from collections.abc import Iterator, Sequence
from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.kit.notices import Catalogue, Message
from gridlife.kit.schemas import Notice
from gridlife.reliability.line_outages.branch_faults import BranchFaults, Outcome
from gridlife.reliability.networks.quality import quality_of
from gridlife.reliability.networks.schemas import NetworkBranch, NetworkContent
from gridlife.reliability.networks.store import assumptions_of

NOTICES = Catalogue(
    {
        "network_length_differs": Message(
            "warning",
            "The line is {line_km:g} km long, but its branches in the network add up to "
            "{network_km:g} km. Check that they are the right ones.",
        ),
        "branches_interrupt_nobody": Message(
            "warning",
            "Faults on {count} of the line's {total} branches cut off no load. They lie in a "
            "closed ring, or are not supplied. Outages from two faults at once are not counted.",
            one="Faults on one of the line's {total} branches cut off no load. It lies in a "
            "closed ring, or is not supplied. Outages from two faults at once are not counted.",
            every="No fault on the line cuts off any load. It lies in a closed ring, or is not "
            "supplied. Outages from two faults at once are not counted.",
        ),
        "reference_load_missing": Message(
            "warning",
            "{count} affected load points have no load at the reference time. Their average load "
            "is priced instead, so the cost of outages is too low.",
            one="One affected load point has no load at the reference time. Its average load is "
            "priced instead, so the cost of outages is too low.",
        ),
        "voltage_not_checked": Message(
            "info", "Back-up supply was checked for capacity, but not for voltage."
        ),
        "device_chances_differ": Message(
            "info",
            "The fuses, or the ties, differ in their chance of working. The lowest is used for "
            "all, so the cost of outages may be too high.",
        ),
    }
)
notice = NOTICES.notice


def of_branches(
    line_km: float | None, branches: Sequence[tuple[NetworkBranch, Outcome]]
) -> Iterator[Notice]:
    """Signs that these are not the line's branches."""
    length = sum(branch.length_km for branch, _ in branches)
    if line_km and abs(length - line_km) > 0.1 * line_km:
        yield notice("network_length_differs", network_km=length, line_km=line_km)
    if harmless := sum(not outcome for _, outcome in branches):
        yield notice("branches_interrupt_nobody", count=harmless, total=len(branches))


def of_search(found: Sequence[BranchFaults]) -> Iterator[Notice]:
    """What was assumed in any of a network's variants."""
    if averaged := set().union(*(each.priced_at_average for each in found)):
        yield notice("reference_load_missing", count=len(averaged))
    if any(each.capacity_checked for each in found):
        yield notice("voltage_not_checked")
    if any(each.chances_differ for each in found):
        yield notice("device_chances_differ")


def of_network(session: Session, network_id: UUID, network: NetworkContent) -> list[Notice]:
    """The stored network's own gaps and assumptions, but for attributes that took a default."""
    quality = quality_of(network, assumptions_of(session, network_id))
    return [each for each in quality.warnings if each.code != "defaulted_attributes"]
