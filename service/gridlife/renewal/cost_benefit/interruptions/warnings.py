"""What to beware of where a network prices a line's outages."""

from collections.abc import Iterator, Sequence

from gridlife.kit.schemas import Notice
from gridlife.reliability.networks.schemas import NetworkBranch
from gridlife.renewal.cost_benefit.interruptions.branch_faults import BranchFaults, Outcome
from gridlife.renewal.cost_benefit.notices import notice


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
