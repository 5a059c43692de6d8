"""The three standard alternatives: what each replaces on a line, and at what price.

A proposal lists the line's components one by one, and a screening counts those that are alike.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, Self, TypeVar

from gridlife.assets.catalogue.schemas import Unit
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.components import ModelIndex
from gridlife.renewal.proposals.notices import notice
from gridlife.renewal.proposals.pricing import PriceList, Work
from gridlife.renewal.proposals.schemas import ProposalEstimate
from gridlife.renewal.proposals.unit_costs import described

REPLACE_GRADE_5 = "replace grade 5"
REPLACE_GRADE_4 = "replace grade 4 and worse"
RENEW = "renew"
ANY_GRADE = 0
CRITICAL = 4


class Counted(Protocol):
    """`number` components that are alike. `quantity` is that of them all."""

    @property
    def kind(self) -> str: ...
    @property
    def material(self) -> str | None: ...
    @property
    def grade(self) -> int | None: ...
    @property
    def number(self) -> int: ...
    @property
    def unit(self) -> Unit: ...
    @property
    def quantity(self) -> float | None: ...
    @property
    def on_pylon(self) -> bool: ...


Part = TypeVar("Part", bound=Counted)


@dataclass(frozen=True)
class Scope:
    """What a standard alternative replaces."""

    name: str
    min_grades: Mapping[str, int]
    """By kind."""
    per_km: frozenset[str] = frozenset()
    """The kinds that come with a new line and have no price of their own."""

    def takes(self, part: Counted) -> bool:
        return (part.grade or 0) >= self.min_grades[part.kind]


def scopes(kinds: set[str], prices: PriceList) -> Iterator[Scope]:
    """For a line with components of these kinds. Each takes all that the one before it takes."""
    yield Scope(REPLACE_GRADE_5, dict.fromkeys(kinds, 5))
    yield Scope(REPLACE_GRADE_4, dict.fromkeys(kinds, CRITICAL))
    new_line = prices.costs.new_line
    per_km = frozenset(kinds.intersection(new_line.kinds if new_line else ()))
    # A new overhead line is no reason to scrap a sound transformer or cable that it carries.
    others = CRITICAL if per_km else ANY_GRADE
    yield Scope(RENEW, {kind: ANY_GRADE if kind in per_km else others for kind in kinds}, per_km)


Successors = Mapping[tuple[str, str | None], str | None]
"""By kind and old material. None keeps the material."""


def usable_successors(
    materials: set[tuple[str, str | None]], prices: PriceList, model_index: ModelIndex
) -> tuple[Successors, list[Notice]]:
    """The usual successors, but for those that the cost-benefit analysis would refuse."""
    successors, unusable = {}, set()
    for kind, old in materials:
        new = prices.successor(kind, old)
        try:
            model_index.check(kind, new, "successors")
        except Invalid:
            if new != old:
                unusable.add(described(kind, new))
            new = None
        successors[kind, old] = new
    items = ", ".join(sorted(unusable))
    return successors, [notice("successor_without_model", items=items)] if items else []


@dataclass(frozen=True)
class PricedScope(Generic[Part]):
    replaced: int
    singly: list[Part]
    """Those of the replaced parts that are priced one by one."""
    price: ProposalEstimate

    @property
    def without_quantity(self) -> int:
        """The components that are priced as one piece for want of a quantity."""
        return sum(part.number for part in self.singly if part.quantity is None)

    def repeats(self, other: Self) -> bool:
        """Scopes lie within each other, so the same number is the same components."""
        return self.replaced == other.replaced and self.price == other.price


def priced(
    scope: Scope,
    components: Sequence[Part],
    unregistered: Sequence[Part],
    length_km: float | None,
    successors: Successors,
    prices: PriceList,
) -> PricedScope[Part] | None:
    """None where the scope replaces nothing. Raises `Unpriced`."""
    taken, found = ([*filter(scope.takes, parts)] for parts in (components, unregistered))
    if not (replaced := sum(part.number for part in taken + found)):
        return None
    # Spans that were graded on the pylons are part of a conductor that is replaced whole.
    along = [part for part in components if not part.on_pylon and part.unit != "piece"]
    whole = {part.kind for part in along} - {part.kind for part in along if not scope.takes(part)}
    taken += [part for part in found if part.kind not in whole]
    singly = [part for part in taken if part.kind not in scope.per_km]
    work = [_work(part, successors) for part in singly]
    price = prices.renewal(length_km, work) if scope.per_km else prices.replacement(work)
    return PricedScope(replaced, singly, price)


def _work(part: Counted, successors: Successors) -> Work:
    material = successors[part.kind, part.material] or part.material
    counted = part.quantity is None and part.unit == "piece"
    return Work(part.kind, material, part.number if counted else part.quantity, part.unit)
