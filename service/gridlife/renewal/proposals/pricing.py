"""Prices work from a unit-cost catalogue. Nothing here reads the database."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import fsum

from gridlife.assets.catalogue.schemas import Unit
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.renewal.proposals.notices import notice
from gridlife.renewal.proposals.schemas import PriceItem, ProposalEstimate
from gridlife.renewal.proposals.unit_costs import UnitCost, UnitCosts, described

_METRES = {"m": 1, "km": 1000}


@dataclass(frozen=True)
class Work:
    """A new component to put in. With no quantity it is one piece, or of unknown length."""

    kind: str
    material: str | None
    quantity: float | None = None
    unit: Unit = "piece"


class Unpriced(Invalid):
    """A price or a length is missing. Leaving the item out would make the job look cheap."""

    def __init__(self, reason: Notice) -> None:
        super().__init__(reason.message, code=reason.code)
        self.notice = reason


class PriceList:
    """A catalogue indexed for look-up. Build it once to price many jobs."""

    def __init__(self, costs: UnitCosts) -> None:
        self.costs = costs
        self._entries = {(c.kind, c.material, c.unit == "piece"): c for c in costs.components}
        self._successors = {(s.kind, s.material): s.new_material for s in costs.successors}

    def successor(self, kind: str, material: str | None) -> str | None:
        """The material that usually takes this one's place."""
        return self._successors.get((kind, material), self._successors.get((kind, None), material))

    def unit_cost(self, kind: str, material: str | None, unit: Unit) -> UnitCost | None:
        """The material's own entry, else the kind's, converted to `unit`."""
        counted = unit == "piece"
        entries = self._entries
        entry = entries.get((kind, material, counted)) or entries.get((kind, None, counted))
        if entry is None or entry.unit == unit:
            return entry
        factor = _METRES[unit] / _METRES[entry.unit]
        return entry.model_copy(
            update={
                "unit": unit,
                "price_per_unit": entry.price_per_unit * factor,
                "crew_hours_per_unit": entry.crew_hours_per_unit * factor,
            }
        )

    def replacement(self, work: Iterable[Work]) -> ProposalEstimate:
        """One job that replaces some components, at least one. Raises `Unpriced`."""
        return self._job(list(self._component_items(work)))

    def renewal(self, length_km: float | None, besides: Iterable[Work] = ()) -> ProposalEstimate:
        """One job that takes a line down and builds it anew. Raises `Unpriced`."""
        new, old = self.costs.new_line, self.costs.demolition
        if new is None or old is None:
            raise Unpriced(notice("price_missing", items="new_line"))
        if not length_km:
            raise Unpriced(notice("length_unknown"))
        per_km = [
            PriceItem(
                item="new_line" if rate is new else "demolition",
                quantity=length_km,
                unit="km",
                price_per_unit=rate.price_per_km,
                cost=round(length_km * rate.price_per_km, 2),
                crew_hours=length_km * rate.crew_hours_per_km,
                economic_life_years=new.economic_life_years if rate is new else None,
            )
            for rate in (new, old)
        ]
        return self._job([*per_km, *self._component_items(besides)])

    def _component_items(self, work: Iterable[Work]) -> Iterator[PriceItem]:
        quantities: dict[tuple[str, str | None, Unit], list[float]] = defaultdict(list)
        unmeasured = set()
        for each in work:
            quantities[each.kind, each.material, each.unit].append(
                1 if each.quantity is None else each.quantity
            )
            if each.quantity is None and each.unit != "piece":
                unmeasured.add(each.kind)
        if kinds := ", ".join(sorted(unmeasured)):
            raise Unpriced(notice("quantity_missing", kinds=kinds))
        rates = {key: rate for key in quantities if (rate := self.unit_cost(*key))}
        lacking = quantities.keys() - rates.keys()
        if items := ", ".join(sorted(f"{described(k, m)} per {unit}" for k, m, unit in lacking)):
            raise Unpriced(notice("price_missing", items=items))
        for (kind, material, unit), rate in rates.items():
            quantity = fsum(quantities[kind, material, unit])
            yield PriceItem(
                item="component",
                kind=kind,
                material=material,
                quantity=quantity,
                unit=unit,
                price_per_unit=rate.price_per_unit,
                cost=round(quantity * rate.price_per_unit, 2),
                crew_hours=quantity * rate.crew_hours_per_unit,
                economic_life_years=rate.economic_life_years,
            )

    def _job(self, items: list[PriceItem]) -> ProposalEstimate:
        lasting = [
            (item.quantity * item.price_per_unit, life)
            for item in items
            if (life := item.economic_life_years)
        ]
        write_off = fsum(cost / life for cost, life in lasting)
        if not write_off:
            raise Unpriced(notice("nothing_to_replace"))
        once = self.costs.mobilisation
        mobilisation = PriceItem(
            item="mobilisation",
            quantity=1,
            unit="piece",
            price_per_unit=once.price,
            cost=once.price,
            crew_hours=once.crew_hours,
        )
        items = [*items, mobilisation]
        return ProposalEstimate(
            cost=round(fsum(item.cost for item in items), 2),
            crew_hours=round(fsum(item.crew_hours for item in items), 2),
            economic_life_years=round(fsum(cost for cost, _ in lasting) / write_off, 2),
            items=items,
        )
