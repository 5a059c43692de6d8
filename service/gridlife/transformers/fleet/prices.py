"""The cost of each unit's failure. Units of one role and rating share their default price."""

from collections.abc import Iterator

from sqlalchemy.orm import Session

from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.reliability.tariffs.pricing import Tariff
from gridlife.reliability.tariffs.weighing import usable_tariff
from gridlife.transformers.comparison.pricing import per_failure, price
from gridlife.transformers.fleet.costs import default_costs
from gridlife.transformers.fleet.inputs import FleetPrices
from gridlife.transformers.fleet.notices import notice
from gridlife.transformers.fleet.parameters import TransformerFleetParameters
from gridlife.transformers.fleet.request import TransformerRankingRequest
from gridlife.transformers.fleet.schemas import TransformerOwnCosts
from gridlife.transformers.life.schemas import MODELS
from gridlife.transformers.register.units import TransformerUnit


class PriceList:
    """Loads the tariff only if some unit needs it."""

    def __init__(
        self,
        session: Session,
        request: TransformerRankingRequest,
        fleet: TransformerFleetParameters,
    ) -> None:
        self.found: list[FleetPrices] = []
        self.parameters: list[ParameterVersion] = []
        self.warnings: list[Notice] = []
        self._session, self._request, self._fleet = session, request, fleet
        self._defaults: dict[tuple[str | None, float | None], int] = {}
        self._tariff: Tariff | None = None

    def add(self, unit: TransformerUnit, own: TransformerOwnCosts | None) -> int:
        """Where in `found` the unit's prices are."""
        if own:
            return self._priced(own, f"the costs of {unit.label!r}")
        key = unit.design.role, unit.design.rating_mva
        if key not in self._defaults:
            self._defaults[key] = self._priced(default_costs(self._fleet, *key), "the defaults")
        return self._defaults[key]

    def gaps(self, unit: TransformerUnit, own: TransformerOwnCosts | None) -> Iterator[Notice]:
        names = {measure.name for measure in self._fleet.measures}
        if own is None:
            yield notice("default_consequences")
            if unit.design.role is None:
                yield notice("role_unknown")
        else:
            given = own.consequences
            unpriced = given.scenarios[0].outage_cost is None
            if unpriced and not (given.interruption or given.production):
                yield notice("no_outage_cost")
            if strange := sorted(own.measure_costs.keys() - names):
                yield notice("unknown_measure_costs", names=", ".join(strange))
        if unit.design.rating_mva is None:
            yield notice("rating_unknown", mva=self._fleet.reference_mva)

    def _priced(self, costs: TransformerOwnCosts, whose: str) -> int:
        if costs.currency != self._request.currency:
            raise Invalid(
                f"{whose} are in {costs.currency}, not {self._request.currency}.",
                code="currency_mismatch",
                field="currency",
            )
        load, tariff = costs.consequences.interruption, None
        if load and load.mix:
            tariff = self._loaded_tariff()
            try:
                for group in load.mix:
                    tariff.group(group, "tariff")
            except Invalid as error:
                message = f"in {whose}, {error.errors[0].message}"
                raise Invalid(message, code=error.code, field="tariff") from None
        priced, milder = price(costs.consequences, tariff), costs.monitored_probabilities
        self.found.append(
            FleetPrices(
                per_failure={model: priced.of_model(model) for model in MODELS},
                monitored=per_failure(priced.scenarios, milder).total if milder else None,
                measure_costs=costs.measure_costs,
            )
        )
        return len(self.found) - 1

    def _loaded_tariff(self) -> Tariff:
        if self._tariff is None:
            choice, currency = self._request.tariff, self._request.currency
            frozen, version, warnings = usable_tariff(self._session, choice, currency, "tariff")
            self._tariff = frozen.build()
            self.parameters.append(version)
            self.warnings += warnings
        return self._tariff
