"""The strategies and the target, checked against the cohorts and put in their unit."""

from collections.abc import Collection, Sequence

from gridlife.assets.catalogue.schemas import Unit
from gridlife.cohorts.forecast.checks import listed
from gridlife.cohorts.forecast.gaps import missing
from gridlife.cohorts.forecast.inputs import FrozenCohort
from gridlife.cohorts.forecast.model import rated_quantity
from gridlife.cohorts.forecast.request import ForecastRequest, ForecastTarget, Strategy
from gridlife.kit.errors import Invalid

_NAMES = {"follow_curves": "follow the curves", "do_nothing": "do nothing"}


class Questions:
    """`cohorts` are those in use, and `stated` their units before lengths were made alike."""

    def __init__(
        self, request: ForecastRequest, cohorts: Sequence[FrozenCohort], stated: Collection[Unit]
    ) -> None:
        self.request, self.cohorts, self.stated = request, cohorts, stated
        self.units = {cohort.unit for cohort in cohorts}

    def strategies(self) -> list[Strategy]:
        done: list[Strategy] = []
        for number, given in enumerate(self.request.strategies):
            field, quantity, unit = f"strategies[{number}]", given.quantity_per_year, None
            name = _NAMES.get(given.kind, "")
            if given.budget_per_year is not None:
                self._need_prices(f"{field}.budget_per_year")
                name = f"{_figure(given.budget_per_year)} {self.request.currency} a year"
            elif quantity is not None:
                self._need_one_unit(f"{field}.quantity_per_year")
                unit, factor = self._unit(given.unit, f"{field}.unit", scaled=True)
                quantity *= factor
                name = f"{_figure(quantity)} {'pieces' if unit == 'piece' else unit} a year"
            name = given.name or name
            if any(other.name == name for other in done):
                raise Invalid(f"two strategies are named {name!r}. Rename one.", field=field)
            changes = {"name": name, "quantity_per_year": quantity, "unit": unit}
            done.append(given.model_copy(update=changes))
        return done

    def target(self) -> ForecastTarget | None:
        given = self.request.target
        if given is None:
            return None
        unit, factor = self._unit(given.unit, "target.unit", scaled=given.backlog is not None)
        if given.failures_per_unit_year is not None:
            gaps = missing([cohort for cohort in self.cohorts if cohort.unit == unit])
            for age in ("", "new_"):
                if names := gaps[f"{age}failure_rate_missing"]:
                    name = f"{age}failures_per_unit_year"
                    raise Invalid(
                        f"failures cannot be forecast without {name} for {listed(names)}.",
                        code="failure_rate_missing",
                        field="target.failures_per_unit_year",
                    )
        backlog = given.backlog and given.backlog * factor
        return given.model_copy(update={"unit": unit, "backlog": backlog})

    def check_budget_question(self, first_year: int) -> None:
        question, last = self.request.smallest_budget, first_year + self.request.horizon_years - 1
        if question is None:
            return
        if not first_year <= (question.from_year or first_year) <= last:
            raise Invalid(
                f"must be a year of the forecast, {first_year} to {last}.",
                field="smallest_budget.from_year",
            )
        check = self._need_prices if question.measure == "money" else self._need_one_unit
        check("smallest_budget.measure")

    def _unit(self, given: Unit | None, field: str, *, scaled: bool) -> tuple[Unit, float]:
        """The cohorts' unit that `given` stands for, and how many of it one `given` is."""
        fitting = [u for u in self.units if given is None or (u == "piece") == (given == "piece")]
        if len(fitting) != 1 or (given is None and scaled and len(self.stated) > 1):
            raise Invalid(
                f"the cohorts are in {' and '.join(sorted(self.stated))}. Give one such unit.",
                code="mixed_units",
                field=field,
            )
        return fitting[0], rated_quantity(given or fitting[0]) / rated_quantity(fitting[0])

    def _need_prices(self, field: str) -> None:
        if names := missing(self.cohorts)["unit_cost_missing"]:
            raise Invalid(
                f"a budget in money needs a unit_cost for {listed(names)}. Give it, or cap the "
                "quantity.",
                code="unit_cost_missing",
                field=field,
            )

    def _need_one_unit(self, field: str) -> None:
        if len(self.units) > 1:
            pieces = listed(cohort.name for cohort in self.cohorts if cohort.unit == "piece")
            raise Invalid(
                f"one quantity cannot cap both pieces ({pieces}) and lengths. Cap the money, or "
                "forecast them apart.",
                code="mixed_units",
                field=field,
            )


def _figure(value: float) -> str:
    return f"{value:,.15g}".replace(",", " ")
