"""What a planner must know before relying on a proposal or its price."""

from collections.abc import Iterator, Mapping, Sequence, Set
from datetime import date

from gridlife.assets.catalogue.names import NAMES_IN_NOTICES
from gridlife.assets.register.tables import Line
from gridlife.kit import clock
from gridlife.kit.notices import Catalogue, Message
from gridlife.kit.schemas import Notice
from gridlife.renewal.proposals.schemas import ReplacedComponent
from gridlife.renewal.proposals.unit_costs import UnitCosts, described

NOTICES = Catalogue(
    {
        # The unit costs
        "example_prices": Message(
            "warning",
            "The prices are examples. Publish your own at /v1/parameters/unit-costs.",
            plain="The prices are examples, not the company's own.",
        ),
        "price_year_differs": Message(
            "warning", "The prices are from {price_year} and are not adjusted to {year}."
        ),
        "unknown_cost_entries": Message(
            "warning",
            "The unit costs name kinds or materials that the catalogue lacks: {items}. If one is "
            "misspelt, its entry goes unused.",
        ),
        "successor_without_model": Message(
            "warning",
            "These successors are unknown or have no lifetime model, so the old material is "
            "proposed and priced in their place: {items}.",
        ),
        # Why a proposal is left out. In a report, the reason for `not_priced` stands by itself.
        "not_priced": Message(
            "warning",
            "“{alternative}” is left out. {reason}",
            plain="“{alternative}” is left out, since it cannot be priced.",
        ),
        "price_missing": Message(
            "warning", "The unit costs have no price for: {items}. Publish a set that has it."
        ),
        "length_unknown": Message(
            "warning",
            "A new line is priced per km. Enter the line's length_km in the register.",
            plain="A new line is priced per km. Enter the line's length in the register.",
        ),
        "quantity_missing": Message(
            "warning", "These are priced by length, but have no quantity in the register: {kinds}."
        ),
        "nothing_to_replace": Message(
            "info",
            "The line has nothing that it would replace.",
            plain="A proposal is left out, since it would replace nothing.",
        ),
        "same_as_another": Message(
            "info",
            "It replaces the same as “{alternative}”, at the same price.",
            plain="A proposal is left out, since it replaces the same as “{alternative}”, at the "
            "same price.",
        ),
        # A proposal
        "quantity_assumed": Message(
            "info",
            "In “{alternative}”, {count} components with no quantity are priced as one piece each.",
            one="In “{alternative}”, one component with no quantity is priced as one piece.",
        ),
        "renewal_keeps_components": Message(
            "info",
            "A new line does not include these, so “{alternative}” keeps those that are not of "
            "grade 4 or 5: {kinds}.",
        ),
        "length_includes_other_kinds": Message(
            "warning",
            "“{alternative}” prices the line's whole length as new line, though some of that "
            "length may be: {kinds}.",
        ),
        # The line
        "graded_not_registered": Message(
            "info",
            "{count} grades have no component in the register. Each is replaced by its grade, as "
            "one piece.",
            one="One grade has no component in the register. It is replaced by its grade, as one "
            "piece.",
        ),
        "ungraded": Message(
            "info",
            "{count} components have no grade. Only a renewal replaces them, and they are not in "
            "the line's grade before or after.",
            one="One component has no grade. Only a renewal replaces it, and it is not in the "
            "line's grade before or after.",
        ),
        "line_retired": Message("critical", "The line is retired."),
    },
    shown=NAMES_IN_NOTICES,
)
notice = NOTICES.notice


def of_costs(costs: UnitCosts, catalogue: Mapping[str, set[str]], as_of: date) -> Iterator[Notice]:
    """Due with any result that is priced from `costs`. `catalogue` holds each kind's materials."""
    if costs.example_prices:
        yield notice("example_prices")
    if abs(as_of.year - costs.price_year) > 1:
        yield notice("price_year_differs", price_year=costs.price_year, year=as_of.year)
    named = {(each.kind, each.material) for each in costs.components}
    named |= {
        (s.kind, material) for s in costs.successors for material in (s.material, s.new_material)
    }
    named |= {(kind, None) for kind in (costs.new_line.kinds if costs.new_line else ())}
    unknown = [
        described(kind, material)
        for kind, material in named
        if kind not in catalogue or (material and material not in catalogue[kind])
    ]
    if unknown:
        yield notice("unknown_cost_entries", items=", ".join(sorted(unknown)))


def of_renewal(
    name: str,
    singly: Sequence[ReplacedComponent],
    parts: Sequence[ReplacedComponent],
    per_km: Set[str],
) -> Iterator[Notice]:
    """`singly` are those of the line's `parts` that it prices one by one."""
    if not per_km:
        return
    others = [part for part in parts if part.kind not in per_km]
    gone = {part.component_id for part in singly}
    if kept := {part.kind for part in others if part.component_id not in gone}:
        yield notice("renewal_keeps_components", alternative=name, kinds=", ".join(sorted(kept)))
    if long := {part.kind for part in others if part.unit != "piece"}:
        yield notice("length_includes_other_kinds", alternative=name, kinds=", ".join(sorted(long)))


def of_line(line: Line, parts: Sequence[ReplacedComponent], as_of: date) -> Iterator[Notice]:
    if line.retired_at is not None and line.retired_at <= clock.end_of(as_of):
        yield notice("line_retired")
    if count := sum(part.component_id is None for part in parts):
        yield notice("graded_not_registered", count=count)
    if count := sum(part.grade is None for part in parts):
        yield notice("ungraded", count=count)
