"""Turns a request and the stored data that it names into a job's frozen inputs."""

import secrets
from collections.abc import Iterator
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Line
from gridlife.core.jobs.kinds import Frozen
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.kit.tables import fetch
from gridlife.lifetimes.condition_models.parameters import CONDITION_MODELS
from gridlife.reliability.fault_rates import by_condition, from_register
from gridlife.reliability.fault_rates.parameters import FAULT_RATES
from gridlife.reliability.fault_rates.schemas import FaultRateSet
from gridlife.reliability.indices.failures import equipment_without_rate, has_own_rate
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.linked_lines import length_warnings, logged_faults
from gridlife.reliability.indices.notices import about, notice
from gridlife.reliability.indices.prices import parts
from gridlife.reliability.indices.request import (
    ReliabilityRegisterWear,
    ReliabilityRequest,
)
from gridlife.reliability.indices.result import WearMethod
from gridlife.reliability.networks import checks
from gridlife.reliability.networks.notices import some
from gridlife.reliability.networks.schemas import NetworkContent
from gridlife.reliability.networks.store import assumptions_of, content_of, link_lines
from gridlife.reliability.networks.tables import NetworkRow
from gridlife.reliability.tariffs import pricing

MOST_BRANCH_YEARS = 2_000_000_000


def gather(session: Session, request: ReliabilityRequest) -> Frozen[ReliabilityInputs]:
    network, name, warnings = _network(session, request)
    rates, version = load(session, FAULT_RATES, request.fault_rates, "fault_rates")
    versions = [version]
    equipment = request.equipment_faults
    if equipment is None:
        equipment = request.fault_rates is not None or not all(map(has_own_rate, network.branches))

    wear: dict[str, float] = {}
    wear_method: WearMethod | None = None
    if request.register_wear is not None:
        wear, used, cautions = _wear(session, network, request.register_wear)
        wear_method = "condition" if used[0].kind == CONDITION_MODELS.name else "standard"
        warnings += cautions
        versions += used
    warnings += _set_warnings(request, network, rates, version.name, wear, equipment)

    tariff = None
    if request.tariff is not None:
        tariff, tariff_version = pricing.resolve(session, request.tariff)
        versions.append(tariff_version)
        _check_groups(request, network, tariff)
        warnings += tariff.warnings()
        if tariff.content.priced_load == "reference" and request.reference_load_factor is None:
            lacking = [p.key for p in network.loads if p.reference_mw is None and p.average_mw]
            warnings += about("average_load_as_reference", lacking)

    simulation = request.monte_carlo
    if simulation is not None:
        if simulation.years > (most := MOST_BRANCH_YEARS // max(1, len(network.branches))):
            message = f"simulate at most {most} years of a network of this size."
            raise Invalid(message, code="simulation_too_large", field="monte_carlo.years")
        if simulation.seed is None:
            simulation = simulation.model_copy(update={"seed": secrets.randbits(53)})

    inputs = ReliabilityInputs(
        network=network,
        network_id=request.network_id,
        network_name=name,
        switching_minutes=request.switching_minutes,
        fault_rates=rates,
        equipment_faults=equipment,
        wear_per_year=wear,
        wear_method=wear_method,
        line_names=_line_names(session, network),
        fault_log=logged_faults(session, network),
        tariff=tariff,
        default_group=request.default_group,
        reference_load_factor=request.reference_load_factor,
        repair_time_shape=request.repair_time_shape,
        overlapping_faults=request.overlapping_faults,
        ranking=request.ranking,
        monte_carlo=simulation,
        max_rows=request.max_rows,
        parameters=versions,
        warnings=warnings,
    )
    return Frozen(inputs, seed=simulation.seed if simulation else None, parameters=versions)


def _network(
    session: Session, request: ReliabilityRequest
) -> tuple[NetworkContent, str | None, list[Notice]]:
    """With its name, and what was assumed of it."""
    if (id := request.network_id) is not None:
        name = fetch(session, NetworkRow, id, field="network_id").name
        return content_of(session, id), name, assumptions_of(session, id)
    network = request.network
    assert network is not None
    if flaws := checks.flaws(network) or link_lines(session, network):
        raise checks.refusal(flaws, "network")
    return network, None, []


def _line_names(session: Session, network: NetworkContent) -> dict[UUID, str]:
    ids = sorted({branch.line_id for branch in network.branches if branch.line_id})
    rows = select(Line.id, Line.name, Line.external_id).where(Line.id == among(ids))
    found = session.execute(rows).all() if ids else []
    return {id: name or external_id or str(id) for id, name, external_id in found}


def _predicted(
    session: Session, line_ids: list[UUID], choice: ReliabilityRegisterWear
) -> tuple[from_register.RegisterWear, list[ParameterVersion]]:
    if not (choice.method == "standard" or choice.lifetime_models or choice.grade_bands):
        field = "register_wear.condition_models"
        models, version = load(session, CONDITION_MODELS, choice.condition_models, field)
        if choice.method or choice.condition_models or models.calibration:
            as_of = choice.as_of or clock.today()
            return by_condition.predict(session, line_ids, as_of, models), [version]
    return from_register.predict(
        session, line_ids, choice.as_of, choice.lifetime_models, choice.grade_bands
    )


def _wear(
    session: Session, network: NetworkContent, choice: ReliabilityRegisterWear
) -> tuple[dict[str, float], list[ParameterVersion], list[Notice]]:
    linked = [branch for branch in network.branches if branch.line_id]
    ids = [branch.line_id for branch in linked if branch.line_id and not has_own_rate(branch)]
    wear, versions = _predicted(session, ids, choice)
    shares = wear.by_branch([(branch.line_id, branch.length_km) for branch in linked])
    by_branch = {
        branch.id: share
        for branch, share in zip(linked, shares, strict=True)
        if share is not None and not has_own_rate(branch)
    }
    warnings = [
        *wear.warnings,
        *length_warnings(session, linked, [line.line_id for line in wear.lines]),
        *about("register_wear_unlinked", [b.id for b in network.branches if not b.line_id]),
        *about("register_wear_overridden", [b.id for b in linked if has_own_rate(b)]),
    ]
    return by_branch, versions, warnings


def _set_warnings(
    request: ReliabilityRequest,
    network: NetworkContent,
    rates: FaultRateSet,
    name: str,
    wear: dict[str, float],
    equipment: bool,
) -> Iterator[Notice]:
    """Where the set fills in what the request left open."""
    unrated = [branch for branch in network.branches if not has_own_rate(branch)]
    if unrated and request.fault_rates is None:
        yield notice("rates_from_set", count=len(unrated), name=name)
    if (
        equipment
        and request.equipment_faults is None
        and (count := equipment_without_rate(network))
    ):
        yield notice("equipment_faults_inferred", count=count, name=name)
    untimed = [b.id for b in network.branches if has_own_rate(b) and b.repair_hours is None]
    yield from about("repair_times_from_set", untimed, name=name)
    if request.switching_minutes is None and request.fault_rates is None:
        yield notice("switching_times_from_set", name=name, **rates.switching_minutes.model_dump())
    if unrated or equipment:
        yield from (notice("fault_rate_caveat", name=name, text=text) for text in rates.caveats)
    graded = any(branch.condition is not None and branch.id not in wear for branch in unrated)
    if graded and len(set(rates.factors.condition)) == 1:
        yield notice("condition_without_effect", name=name)


def _check_groups(
    request: ReliabilityRequest, network: NetworkContent, tariff: pricing.FrozenTariff
) -> None:
    default = request.default_group
    if default:
        tariff.check([default], "default_group", compensation=False)
    elif tariff.content.groups and (lacking := [p.key for p in network.loads if not p.shares]):
        raise Invalid(
            f"the tariff prices by customer group, and these loads have none: {some(lacking)}. "
            f"Give each a group, or give default_group. Known: {', '.join(tariff.content.groups)}.",
            code="customer_group_needed",
            field="default_group",
        )
    seen = set()
    for point in network.loads:
        by_tariff = point.annual_tariff_per_customer is None
        for group, *_ in parts(point, default):
            if (group, by_tariff) not in seen:
                seen.add((group, by_tariff))
                if tariff.content.groups and group not in tariff.content.groups:
                    raise Invalid(
                        f"load '{point.key}' has the unknown customer group '{group}'. "
                        f"Known: {', '.join(tariff.content.groups)}.",
                        code="unknown_customer_group",
                        field="tariff",
                    )
                tariff.check([group], "tariff", compensation=by_tariff)
