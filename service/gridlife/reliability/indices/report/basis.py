"""What the calculation assumes."""

from gridlife.kit import report
from gridlife.kit.report import Html, Locale
from gridlife.reliability.indices.failures import has_own_rate
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.model import fuse_probabilities, tie_probabilities

Fact = tuple[str, str | None]


def _network(t: Locale, inputs: ReliabilityInputs) -> list[Fact]:
    network = inputs.network
    size = [
        t.count(len(network.branches), ("branch", "gren"), ("branches", "grener")),
        t.count(len(network.loads), ("load point", "lastpunkt"), ("load points", "lastpunkter")),
        t.count(len(network.ties), ("tie", "delingspunkt"), ("ties", "delingspunkter")),
    ]
    times = inputs.switching_minutes or inputs.fault_rates.switching_minutes
    remote, mixed, manual = (
        t.measure(minutes, "min") for minutes in (times.remote, times.mixed, times.manual)
    )
    fuses, ties = fuse_probabilities(network), tie_probabilities(network)
    fused = any("fuse" in (b.from_device, b.to_device) for b in network.branches)
    return [
        (t("Network", "Nett"), t.listing(size)),
        (
            t("Switching time", "Koblingstid"),
            t(
                f"{remote} remote, {mixed} mixed, {manual} manual",
                f"{remote} fjernstyrt, {mixed} blandet, {manual} manuelt",
            ),
        ),
        (
            t("A fuse clears its fault", "En sikring kobler ut feilen"),
            t.percent(min(fuses), None) if fused else None,
        ),
        (
            t("A tie can take over the load", "En reserve kan overta lasten"),
            t.percent(min(ties), None) if network.ties else None,
        ),
        (
            t("A second fault during a repair", "Ny feil under en reparasjon"),
            t("Counted in closed loops", "Regnet med i lukkede ringer")
            if inputs.overlapping_faults
            else t("Not counted", "Ikke regnet med"),
        ),
    ]


def _faults(t: Locale, inputs: ReliabilityInputs) -> list[Fact]:
    branches = inputs.network.branches
    rated = sum(map(has_own_rate, branches))
    timed = sum(b.repair_hours is not None for b in branches)

    def source(own: int) -> str:
        if own == len(branches):
            return t("Given for every branch", "Oppgitt for hver gren")
        if not own:
            return t("From the parameter set", "Fra parametersettet")
        part, whole = t.number(own), t.number(len(branches))
        return t(
            f"Given for {part} of {whole} branches, otherwise from the parameter set",
            f"Oppgitt for {part} av {whole} grener, ellers fra parametersettet",
        )

    worn = t.count(len(inputs.wear_per_year), ("branch", "gren"), ("branches", "grener"))
    temporary = any(branch.temporary_faults_per_km_year for branch in branches)
    return [
        (t("Fault rates", "Feilrater"), source(rated)),
        (
            t("Temporary faults", "Forbigående feil"),
            t("Counted where a rate is given", "Regnet med der en rate er oppgitt")
            if temporary
            else t("None are given, so none are counted", "Ikke oppgitt, og ikke regnet med"),
        ),
        (t("Repair times", "Reparasjonstider"), source(timed)),
        (
            t("Wear", "Slitasje"),
            t(
                f"From the register's components for {worn}, in place of the set's wear share",
                f"Fra registerets komponenter for {worn}, i stedet for settets slitasjeandel",
            )
            if inputs.wear_per_year
            else None,
        ),
        (
            t("Switchgear and substations", "Brytere og nettstasjoner"),
            t("Fail at the parameter set's rates", "Svikter med parametersettets rater")
            if inputs.equipment_faults
            else t("Fail only where a rate is given", "Svikter bare der en rate er oppgitt"),
        ),
    ]


def _tariff(t: Locale, inputs: ReliabilityInputs) -> list[Fact]:
    tariff, ratio = inputs.tariff, inputs.reference_load_factor
    title = t("Tariff", "Satser for avbrudd")
    if tariff is None:
        return [(title, t("Not priced: no tariff was chosen", "Ikke priset: ingen er valgt"))]
    if not tariff.content.groups:
        return [(title, tariff.name + t(", compensation only", ", bare kompensasjon"))]
    prices = [str(tariff.price_year)] if tariff.price_year else []
    if tariff.price_factor != 1:
        factor = t.brief(tariff.price_factor, 4)
        prices.append(t(f"the listed rates times {factor}", f"satsene ganget med {factor}"))
    shape = inputs.repair_time_shape
    spread = t("Fixed", "Faste")
    if isinstance(shape, int | float):
        spread = t("Spread as Weibull of shape ", "Spredt som Weibull med form ") + t.exact(shape)
    return [
        (title, tariff.name),
        (t("Stated repair times, when priced", "Oppgitte reparasjonstider ved prising"), spread),
        (t("Price level", "Prisnivå"), ", ".join(prices) or None),
        (
            t("Load that is priced", "Last som prises"),
            t("That at the reference time", "Lasten på referansetidspunktet")
            if tariff.content.priced_load == "reference"
            else t("The average load", "Gjennomsnittslasten"),
        ),
        (
            t("Reference load where none is given", "Referanselast der den ikke er oppgitt"),
            t.exact(ratio) + t(" times the average", " ganger gjennomsnittet") if ratio else None,
        ),
        (
            t("Customer group where none is given", "Kundegruppe der den mangler"),
            inputs.default_group,
        ),
        (
            t("Month, day and hour factors", "Faktorer for måned, dag og time"),
            t("Left out", "Utelatt")
            if tariff.timing == "reference"
            else t("Averaged over the year", "Gjennomsnitt over året"),
        ),
    ]


def section(t: Locale, inputs: ReliabilityInputs) -> Html:
    versions = ", ".join(f"{p.kind} {p.name} v{p.version}" for p in inputs.parameters)
    return report.section(
        t("Assumptions", "Forutsetninger"),
        report.paragraph(
            t(
                "The figures are long-run averages, not a forecast of one year. Protection is "
                "taken to be selective. Voltage is not checked when load is moved. Planned "
                "outages, faults above the sources, three faults at once and a second fault "
                "while a tie carries the load are left out.",
                "Tallene er gjennomsnitt over lang tid, ikke en prognose for ett år. Vernet "
                "forutsettes selektivt. Spenningen kontrolleres ikke når last legges om. "
                "Planlagte utkoblinger, feil i overliggende nett, tre samtidige feil og en ny feil "
                "mens reserven er i bruk, er utelatt.",
            )
        ),
        report.facts(
            [
                *_network(t, inputs),
                *_faults(t, inputs),
                *_tariff(t, inputs),
                (t("Parameter sets", "Parametersett"), versions or None),
            ]
        ),
    )
