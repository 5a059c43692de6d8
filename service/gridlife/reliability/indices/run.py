"""From frozen inputs to the result."""

from collections.abc import Iterator

from gridlife.core.jobs.kinds import Progress
from gridlife.engine.network import years
from gridlife.kit.schemas import Notice
from gridlife.reliability.indices.caused import Attribution
from gridlife.reliability.indices.experienced import experienced
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.model import (
    Evaluation,
    Model,
    fuse_probabilities,
    tie_probabilities,
)
from gridlife.reliability.indices.notices import about, notice
from gridlife.reliability.indices.prices import parts
from gridlife.reliability.indices.request import ReliabilitySimulation
from gridlife.reliability.indices.result import (
    ReliabilityResult,
    ReliabilitySpread,
    ReliabilityYears,
)
from gridlife.reliability.networks.notices import notice as network_notice
from gridlife.reliability.networks.quality import quality_of
from gridlife.reliability.networks.schemas import NetworkContent

ADVISED_YEARS = 1000


def run(inputs: ReliabilityInputs, progress: Progress) -> ReliabilityResult:
    model = Model(inputs)
    progress(0.3)
    evaluation = model.evaluate()
    progress(0.5)
    attribution = Attribution(evaluation)
    progress(0.6)
    simulated, cautions = None, warnings(evaluation)
    if simulation := inputs.monte_carlo:
        simulated = _simulated(evaluation, simulation)
        if simulation.years < ADVISED_YEARS:
            few = notice("few_simulated_years", years=simulation.years, advised=ADVISED_YEARS)
            cautions.append(few)
    progress(0.8)
    return ReliabilityResult(
        indices=evaluation.indices,
        faults_per_year=evaluation.faults_per_year,
        length_km=sum(branch.length_km for branch in inputs.network.branches),
        currency=inputs.tariff.content.currency if inputs.tariff else None,
        experienced=experienced(evaluation),
        caused=attribution.views(inputs.max_rows),
        weak_lines=attribution.weak_lines(inputs.ranking),
        monte_carlo=simulated,
        wear_method=inputs.wear_method,
        parameters=inputs.parameters,
        warnings=cautions,
    )


def warnings(evaluation: Evaluation) -> list[Notice]:
    """All that a reader must know of the network, the inputs and the calculation."""
    inputs = evaluation.model.inputs
    return [
        *_findings(inputs.network),
        *inputs.warnings,
        *_limits(evaluation),
        *_payments(evaluation),
    ]


def _findings(network: NetworkContent) -> Iterator[Notice]:
    """The quality report's, without what loads lack: that matters only to a tariff, which tells."""
    quality = quality_of(network)
    yield from (each for each in quality.warnings if each.code != "defaulted_attributes")
    if lacking := [d.attribute for d in quality.defaulted_attributes if d.element == "branch"]:
        yield network_notice("defaulted_attributes", lacking)


def _limits(evaluation: Evaluation) -> Iterator[Notice]:
    model = evaluation.model
    network = model.inputs.network
    if not evaluation.indices.customers:
        yield notice("no_customers_supplied")
    faultless = [
        element.id
        for element, faults in zip(model.elements, evaluation.element_faults, strict=True)
        if element.length_km and not faults and element.profile.stated_cause is None
    ]
    yield from about("branches_never_fail", faultless)
    if len(fuses := fuse_probabilities(network)) > 1:
        yield notice("lowest_fuse_probability", value=min(fuses))
    if len(ties := tie_probabilities(network)) > 1:
        yield notice("lowest_transfer_probability", value=min(ties))
    if model.outcomes.capacity_checked:
        yield notice("voltage_not_checked")
    if not model.inputs.overlapping_faults and model.outcomes.zones.cycles:
        yield notice("overlaps_left_out")
    yield from about(
        "often_under_repair", [model.elements[s].id for s in evaluation.cuts.often_down]
    )


def _payments(evaluation: Evaluation) -> Iterator[Notice]:
    """Where the compensation may not be what customers are paid."""
    inputs = evaluation.model.inputs
    if inputs.tariff is None or evaluation.compensation is None:
        return
    if not inputs.tariff.content.compensation:
        yield notice("no_compensation_rules", tariff=inputs.tariff.name)
    tariff = inputs.tariff.build()
    uncapped: dict[str, None] = {}
    yearly: dict[str, None] = {}
    for load, paid in zip(inputs.network.loads, evaluation.compensation.by_load, strict=True):
        # Rounding may leave a residue at a load that is paid nothing.
        for group, _, customers in parts(load, inputs.default_group) if paid > 1e-6 else ():
            rule = tariff.compensation_rule(group)
            if not customers or rule is None or rule.cap_share_of_network_tariff is None:
                continue
            if load.annual_tariff_per_customer is None and tariff.network_tariff(group) is None:
                uncapped[load.key] = None
            elif rule.cap_per == "year":
                yearly[load.key] = None
    yield from about("loads_compensation_not_capped", list(uncapped))
    yield from about("yearly_cap_per_interruption", list(yearly))


def _simulated(evaluation: Evaluation, simulation: ReliabilitySimulation) -> ReliabilityYears:
    assert simulation.seed is not None
    priced = {"interruption_cost": evaluation.cost, "compensation": evaluation.compensation}
    drawn = years.simulate(
        evaluation.cuts,
        evaluation.model.customers,
        evaluation.model.average_mw,
        years=simulation.years,
        seed=simulation.seed,
        extra={name: amounts.by_row for name, amounts in priced.items() if amounts},
    )
    spreads = {
        name: _spread(drawn[name]) if name in drawn else None
        for name in ("saifi", "saidi_hours", "ens_mwh", *priced)
    }
    return ReliabilityYears.model_validate(simulation.model_dump() | spreads)


def _spread(drawn: years.Spread) -> ReliabilitySpread:
    return ReliabilitySpread(
        mean=drawn.mean,
        std=drawn.standard_deviation,
        standard_error=drawn.standard_error,
        p5=drawn.percentile(5),
        p50=drawn.percentile(50),
        p95=drawn.percentile(95),
    )
