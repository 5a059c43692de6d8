"""The line as it stands, in the engine's terms: a place for each of the inputs' components."""

from collections import defaultdict

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats
from gridlife.engine.upkeep.filtering import DEPARTURES
from gridlife.engine.upkeep.phases import STATES, TimeToGrade5
from gridlife.engine.upkeep.plans import PACES, SHARE, SIZE, Item, Kind
from gridlife.lifetimes.condition_models.grid import Grid, Make
from gridlife.lifetimes.condition_models.stock import StockPart
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs
from gridlife.renewal.proposals.pricing import PriceList


class LineToday:
    """Studies of the same line, such as those of other start years, can share it."""

    def __init__(self, inputs: CostBenefitInputs) -> None:
        assert inputs.condition is not None
        self.given = given = inputs.condition
        self.grid = grid = Grid(given.stock, given.models)
        self._prices, self._inputs = PriceList(given.unit_costs), inputs
        modelled = {*given.stock.graded_kinds, *(each.kind for each in given.models.kinds)}
        added = {new.kind for a in inputs.alternatives for work in a.actions for new in work.add}
        self.kind_names = [*grid.kinds, *sorted((added & modelled) - {*grid.kinds})]
        self.kinds = [self._kind(number) for number in range(len(self.kind_names))]

        of_rows = {row: record for record, row in enumerate(grid.rows.tolist())}
        self._records = [None if row is None else of_rows.get(row) for row in given.rows]
        self.items: list[Item | None] = [None] * len(given.rows)
        self.states = np.zeros((PACES, len(given.rows), STATES))
        self.amounts = np.zeros((len(given.rows), 4))
        by_make: dict[int, dict[int, int]] = defaultdict(dict)
        for place, record in enumerate(self._records):
            if record is not None:
                make, part = int(grid.records.make[record]), grid.stock.parts[grid.part[record]]
                by_make[make][place] = record
                self.items[place] = self._item(grid.makes[make], grid.makes[make], part)
                each = 1, part.priced_quantity, part.size, grid.conductor_shares[record]
                self.amounts[place] = np.multiply(each, inputs.components[place].count)
        for make, places in by_make.items():
            owner = np.full(len(grid.records), -1)
            owner[[*places.values()]] = range(len(places))
            one_each = np.ones(len(owner))
            self.states[:, [*places]] = grid.today.states(make, owner, len(places), one_each)
        if not self.amounts[:, SHARE].any() and (size := self.amounts[:, SIZE].sum()):
            # With no conductor on record, weather faults go as the rest of the line does.
            self.amounts[:, SHARE] = self.amounts[:, SIZE] / size

    def _kind(self, number: int) -> Kind:
        name, grid = self.kind_names[number], self.grid
        own, on_line = grid.models.of_kind(name), number < len(grid.kinds)
        return Kind(
            grid.kind_model(name),
            grid.today.paces[0, number] if on_line else special.softmax(-(DEPARTURES**2) / 2),
            own.outages_per_year_at_grade_3,
            own.outage_shape,
            tuple(each.share_of(name) for each in self._inputs.failure_types),
        )

    def _item(self, make: Make, before: Make, part: StockPart) -> Item:
        rate = self._prices.unit_cost(make.kind, make.material, part.unit)
        return Item(
            self.kind_names.index(make.kind),
            make.material,
            self.grid.life(make),
            rate.price_per_unit if rate and part.priced_quantity else 0.0,
            self.grid.is_covered(make),
            self.grid.novelty(before, make),
        )

    def successor(self, place: int, material: str | None) -> Item | None:
        """What planned work puts in a place of today, if it ages."""
        if (record := self._records[place]) is None:
            return None
        grid = self.grid
        old, part = grid.makes[grid.records.make[record]], grid.stock.parts[grid.part[record]]
        return self._item(Make.successor(part, material or old.material), old, part)

    def addition(self, kind: str, material: str | None) -> Item | None:
        if kind not in self.kind_names:
            return None
        new = Make(kind, material)
        known = any(each[:2] == new[:2] for each in self.grid.makes)
        return self._item(
            new, new if known else Make(kind, None), StockPart(kind=kind, material=material)
        )

    def chances_of_grade_5(self, years: Floats) -> dict[int, list[float]]:
        """By each of `years`, for the places that age."""
        places: dict[Item, list[int]] = defaultdict(list)
        for place, item in enumerate(self.items):
            if item:
                places[item].append(place)
        found: dict[int, list[float]] = {}
        for item, own in places.items():
            kind = self.kinds[item.kind]
            states = self.states[:, own] * kind.paces[:, None, None]
            time = TimeToGrade5(kind.model.ageing, kind.model.lives(item.life), states)
            found.update(zip(own, (0.0 - np.expm1(time.log_survival(years))).tolist(), strict=True))
        return found
