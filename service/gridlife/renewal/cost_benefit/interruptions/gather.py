"""Resolves a request's tariff, and finds who loses supply in each alternative."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from sqlalchemy.orm import Session

from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.reliability.tariffs.pricing import FrozenTariff
from gridlife.reliability.tariffs.weighing import usable_tariff
from gridlife.renewal.cost_benefit.actions import NotifiedOutage
from gridlife.renewal.cost_benefit.inputs import AnalysedLine
from gridlife.renewal.cost_benefit.interruptions.from_network import from_network
from gridlife.renewal.cost_benefit.interruptions.frozen import FrozenInterruptions
from gridlife.renewal.cost_benefit.interruptions.schemas import (
    CustomerMix,
    CustomerMixLoad,
    InterruptedLoad,
)
from gridlife.renewal.cost_benefit.notices import notice
from gridlife.renewal.cost_benefit.operation import CHANGES_BY_SOURCE
from gridlife.renewal.cost_benefit.request import FilledRequest

_TARIFF = "operation.tariff"


class Gathered(NamedTuple):
    frozen: FrozenInterruptions | None
    parameters: list[ParameterVersion]
    warnings: list[Notice]


def gather_interruptions(session: Session, request: FilledRequest, line: AnalysedLine) -> Gathered:
    _check_changes(request)
    operation = request.operation
    if operation.tariff is None:
        return Gathered(None, [], [])
    if request.method == "spreadsheet":
        raise Invalid("a tariff needs the condition or the standard method.", field="method")
    currency = request.economics.currency
    tariff, version, warnings = usable_tariff(session, operation.tariff, currency, _TARIFF)
    if operation.network:
        frozen, versions, found = from_network(session, request, line, tariff)
        return Gathered(_with_notified(frozen, request), [version, *versions], warnings + found)

    assert operation.customer_mix is not None
    minutes = operation.switching_minutes
    loads = [list(_loads(operation.customer_mix, minutes, tariff, "operation"))]
    for index, alternative in enumerate(request.alternatives):
        changes = alternative.operation
        mix = changes.customer_mix or operation.customer_mix
        own = minutes if changes.switching_minutes is None else changes.switching_minutes
        loads.append(list(_loads(mix, own, tariff, f"alternatives[{index}].operation")))
        before, after = (sum(load.load_kw for load in each) for each in (loads[0], loads[-1]))
        if not math.isclose(before, after, rel_tol=1e-3):
            figures = {"before_kw": before, "after_kw": after}
            warnings.append(notice("mix_load_differs", alternative=alternative.name, **figures))
    type_loads = {
        own.name: list(_loads(own.customer_mix, minutes, tariff, f"failure_types[{number}]"))
        for number, own in enumerate(request.failure_types)
        if own.customer_mix
    }
    frozen = FrozenInterruptions(
        tariff=tariff, shares=[1.0], loads=[[each] for each in loads], type_loads=type_loads
    )
    return Gathered(_with_notified(frozen, request), [version], warnings)


def _with_notified(frozen: FrozenInterruptions, request: FilledRequest) -> FrozenInterruptions:
    tariff, waiting = frozen.tariff.build(), cache(frozen.waiting)

    def price(index: int, number: int, outage: NotifiedOutage | None, loads_of: int) -> float:
        if outage is None or outage.hours is None:
            return 0.0
        where = f"alternatives[{index}].actions[{number}].notified_outage.loads"
        own = list(_listed(outage.loads or [], None, frozen.tariff, where))
        return sum(
            load.load_kw * float(tariff.cost_per_kw(load.group, outage.hours, notified=True))
            for load in own or waiting(loads_of)
        )

    own: list[list[float]] = [[]]
    today: list[list[float]] = [[]]
    for index, alternative in enumerate(request.alternatives):
        outages = list(enumerate(action.notified_outage for action in alternative.actions))
        own.append([price(index, n, outage, index + 1) for n, outage in outages])
        today.append([price(index, n, outage, 0) for n, outage in outages])
    return frozen.model_copy(update={"notified": own, "notified_today": today})


def _check_changes(request: FilledRequest) -> None:
    """A cost from one source set against a cost from another would pass for a saving."""
    allowed = CHANGES_BY_SOURCE[request.operation.cost_source]
    others = sorted({name for names in CHANGES_BY_SOURCE.values() for name in names} - {*allowed})
    for index, alternative in enumerate(request.alternatives):
        for name in others:
            if getattr(alternative.operation, name) is not None:
                raise Invalid(
                    "it does not go with the way that operation gives the cost of an outage. "
                    f"An alternative may change: {', '.join(allowed)}.",
                    code="mixed_cost_sources",
                    field=f"alternatives[{index}].operation.{name}",
                )


def _loads(
    mix: CustomerMix, switching_minutes: float | None, tariff: FrozenTariff, where: str
) -> Iterator[InterruptedLoad]:
    yield from _listed(mix.waiting, None, tariff, f"{where}.customer_mix.waiting")
    yield from _listed(mix.upstream, switching_minutes, tariff, f"{where}.customer_mix.upstream")


def _listed(
    loads: list[CustomerMixLoad], minutes: float | None, tariff: FrozenTariff, where: str
) -> Iterator[InterruptedLoad]:
    priced = f"{tariff.content.priced_load}_kw"
    for index, load in enumerate(loads):
        tariff.check([load.group], f"{where}[{index}].group", compensation=False)
        if (kw := getattr(load, priced)) is None:
            raise Invalid(
                f"the tariff {tariff.name} prices this load, so it must be given.",
                code="priced_load_missing",
                field=f"{where}[{index}].{priced}",
            )
        yield InterruptedLoad(group=load.group, load_kw=kw, back_after_minutes=minutes)
