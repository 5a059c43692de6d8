"""What is doubtful in a network, and what its import assumed."""

from collections.abc import Sequence

from gridlife.kit.notices import Catalogue, Message, Value
from gridlife.kit.schemas import Notice

_NAMED = 10

# Users may store assumptions under these codes with any values, so none of those has a plural.
NOTICES = Catalogue(
    {
        "unsupplied_loads": Message(
            "warning",
            "Load points without supply in the normal state are left out of the indices: {ids}. "
            "That leaves out {customers} customers.",
            one="Load points without supply in the normal state are left out of the indices: "
            "{ids}. That leaves out one customer.",
            counted="customers",
        ),
        "unconnected_sources": Message(
            "warning", "No branch or tie reaches these sources, so they supply nothing: {ids}."
        ),
        "islands": Message("warning", "No source reaches these parts in the normal state: {ids}."),
        "closed_loops": Message(
            "info", "These feeders have closed loops, and are calculated as meshed: {ids}."
        ),
        "false_loops": Message(
            "warning",
            "These feeders have a loop with no breaker inside, which is often an open point "
            "recorded as closed: {ids}. They are calculated as recorded.",
        ),
        "unnamed_feeders": Message(
            "info", "Feeders without a name are called after their first branch: {ids}."
        ),
        "joined_feeders": Message(
            "warning", "Feeders with different names are connected, and count as one: {ids}."
        ),
        "feeders_without_breaker": Message(
            "warning", "These feeders have no breaker at the busbar: {ids}."
        ),
        "defaulted_attributes": Message(
            "info", "Some elements lack these attributes, so defaults apply: {ids}."
        ),
        "customers_differ_from_billing": Message(
            "warning", "The load points have {customers} customers, and billing has {billed}."
        ),
        "feeder_customers_differ_from_billing": Message(
            "warning", "The number of customers differs from billing on these feeders: {ids}."
        ),
        "billed_feeders_missing": Message(
            "warning", "Billing names feeders that the network lacks: {ids}."
        ),
        "no_loads": Message("critical", "The network has no load points."),
        "tables_not_read": Message("warning", "These files or sheets were not read: {ids}."),
        "columns_not_read": Message("warning", "These columns of {table} were not read: {ids}."),
        "bad_rows": Message(
            "critical",
            "{rows} rows have errors. Nothing was stored, since a network with rows left out "
            "would mislead.",
            one="One row has errors. Nothing was stored, since a network with rows left out would "
            "mislead.",
            counted="rows",
        ),
        "assumed_customers": Message(
            "warning",
            "The files have no customer counts. Each load point is given one customer, so SAIFI "
            "and SAIDI are means over load points.",
        ),
        "assumed_load": Message(
            "warning",
            "The files have peak loads only. The reference load is taken as the peak, and the "
            "average as {percent:g} % of it (load_factor). At 100 %, energy not supplied is "
            "overstated.",
        ),
        "assumed_lengths": Message(
            "info",
            "The files have no lengths. Each branch has 0 km, and keeps its faults per year. "
            "Temporary faults are left out.",
        ),
        "assumed_backup_supplies": Message(
            "warning",
            "Open switches lead to buses with nothing else on them: {ids}. They are taken as "
            "back-up supplies without a limit (backup_supplies).",
        ),
        "assumed_switchgear": Message(
            "info",
            "Disconnectors are taken as manual and breakers as remote-controlled. Breakers "
            "reclose if the temporary faults last at most 3 minutes.",
        ),
        "assumed_bare_conductors": Message(
            "info",
            "The files do not tell covered conductors from bare ones. Overhead lines are taken as "
            "bare, but for the types BLX, BLL and EXCEL.",
        ),
        "sectioning_time_not_stored": Message(
            "info",
            "The files' sectioning time is {ids} minutes. Give it as switching_minutes in an "
            "analysis.",
        ),
        "ratings_and_costs_not_stored": Message(
            "info",
            "The files' ratings, impedances and costs per kWh are not used: capacity is "
            "unlimited, and costs follow the analysis's tariff.",
        ),
    }
)


def some(names: Sequence[str], most: int = _NAMED) -> str:
    rest = f" … (+{len(names) - most})" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def notice(code: str, ids: Sequence[str] = (), **values: Value) -> Notice:
    if ids:
        values |= {"ids": some(ids), "count": len(ids)}
    return NOTICES.notice(code, **values)
