"""What the calculation checks and assumes."""

from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Html
from gridlife.kit.schemas import Notice
from gridlife.reliability.indices.failures import has_own_rate
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.model import fuse_probabilities, tie_probabilities

Fact = tuple[str, str | None]


def _network(t: Locale, inputs: ReliabilityInputs) -> list[Fact]:
    network = inputs.network
    size = [
        t.count(len(network.branches), "branch", "branches"),
        t.count(len(network.loads), "load point", "load points"),
        t.count(len(network.ties), "tie", "ties"),
    ]
    times = inputs.switching_minutes or inputs.fault_rates.switching_minutes
    remote, mixed, manual = (
        t.measure(minutes, "min") for minutes in (times.remote, times.mixed, times.manual)
    )
    fuses, ties = fuse_probabilities(network), tie_probabilities(network)
    fused = any("fuse" in (b.from_device, b.to_device) for b in network.branches)
    return [
        (t("Network"), t.listing(size)),
        (
            t("Switching time"),
            t(
                "{remote} remote, {mixed} mixed, {manual} manual",
                remote=remote,
                mixed=mixed,
                manual=manual,
            ),
        ),
        (
            t("A fuse clears its fault"),
            t.percent(min(fuses), None) if fused else None,
        ),
        (
            t("A tie can take over the load"),
            t.percent(min(ties), None) if network.ties else None,
        ),
        (
            t("A second fault during a repair"),
            t("Counted in closed loops") if inputs.overlapping_faults else t("Not counted"),
        ),
    ]


def _faults(t: Locale, inputs: ReliabilityInputs) -> list[Fact]:
    branches = inputs.network.branches
    rated = sum(map(has_own_rate, branches))
    timed = sum(b.repair_hours is not None for b in branches)

    def source(own: int) -> str:
        if own == len(branches):
            return t("Given for every branch")
        if not own:
            return t("From the parameter set")
        part, whole = t.number(own), t.number(len(branches))
        return t(
            "Given for {part} of {whole} branches, otherwise from the parameter set",
            part=part,
            whole=whole,
        )

    worn = t.count(len(inputs.wear_per_year), "branch", "branches")
    temporary = any(branch.temporary_faults_per_km_year for branch in branches)
    return [
        (t("Fault rates"), source(rated)),
        (
            t("Temporary faults"),
            t("Counted where a rate is given")
            if temporary
            else t("None are given, so none are counted"),
        ),
        (t("Repair times"), source(timed)),
        (
            t("Wear"),
            t(
                "From the register's components for {worn}, in place of the set's wear share",
                worn=worn,
            )
            if inputs.wear_per_year
            else None,
        ),
        (
            t("Switchgear and substations"),
            t("Fail at the parameter set's rates")
            if inputs.equipment_faults
            else t("Fail only where a rate is given"),
        ),
    ]


def _tariff(t: Locale, inputs: ReliabilityInputs) -> list[Fact]:
    tariff, ratio = inputs.tariff, inputs.reference_load_factor
    title = t("Tariff")
    if tariff is None:
        return [(title, t("Not priced: no tariff was chosen"))]
    if not tariff.content.groups:
        return [(title, t("{tariff}, compensation only", tariff=tariff.name))]
    prices = [str(tariff.price_year)] if tariff.price_year else []
    if tariff.price_factor != 1:
        factor = t.brief(tariff.price_factor, 4)
        prices.append(t("the listed rates times {factor}", factor=factor))
    shape = inputs.repair_time_shape
    spread = t("Fixed")
    if isinstance(shape, int | float):
        spread = t("Spread as Weibull of shape {shape}", shape=t.exact(shape))
    return [
        (title, tariff.name),
        (t("Stated repair times, when priced"), spread),
        (t("Price level"), ", ".join(prices) or None),
        (
            t("Load that is priced"),
            t("That at the reference time")
            if tariff.content.priced_load == "reference"
            else t("The average load"),
        ),
        (
            t("Reference load where none is given"),
            t("{factor} times the average", factor=t.exact(ratio)) if ratio else None,
        ),
        (
            t("Customer group where none is given"),
            inputs.default_group,
        ),
        (
            t("Month, day and hour factors"),
            t("Left out") if tariff.timing == "reference" else t("Averaged over the year"),
        ),
    ]


def data_quality(t: Locale, warnings: Sequence[Notice]) -> Html:
    return report.section(
        t("Data quality"),
        report.paragraph(
            t(
                "The network was checked for load points without supply, islands, loops, missing "
                "breakers, names and attributes."
            ),
            t("Any findings are among the warnings and notes at the top.")
            if warnings
            else t("Nothing was found."),
        ),
    )


def section(t: Locale, inputs: ReliabilityInputs) -> Html:
    versions = ", ".join(f"{p.kind} {p.name} v{p.version}" for p in inputs.parameters)
    return report.section(
        t("Assumptions"),
        report.paragraph(
            t(
                "The figures are long-run averages, not a forecast of one year. Protection is "
                "taken to be selective. Voltage is not checked when load is moved. Planned "
                "outages, faults above the sources, three faults at once and a second fault "
                "while a tie carries the load are left out."
            )
        ),
        report.facts(
            [
                *_network(t, inputs),
                *_faults(t, inputs),
                *_tariff(t, inputs),
                (t("Parameter sets"), versions or None),
            ]
        ),
    )
