"""Where the cost of an outage comes from, when a tariff prices it."""

from collections.abc import Iterator, Sequence

from gridlife.kit import report
from gridlife.kit.report import Column, Content, Locale, Phrase
from gridlife.reliability.studies.edit_schemas import NetworkRemoteEdit, NetworkTieEdit
from gridlife.reliability.tariffs.shipped import TARIFFS
from gridlife.renewal.cost_benefit.interruptions.schemas import (
    CustomerMix,
    CustomerMixLoad,
    InterruptedLoad,
    InterruptionCostBasis,
    SwitchingEdit,
)
from gridlife.renewal.cost_benefit.report import words
from gridlife.renewal.cost_benefit.result import CostBenefitResult

_GROUPS: dict[str, Phrase] = {
    "agriculture": ("agriculture", "jordbruk"),
    "household": ("households", "husholdning"),
    "industry": ("industry", "industri"),
    "commercial": ("commerce and services", "handel og tjenester"),
    "public": ("public sector", "offentlig virksomhet"),
    "electric_process_industry": ("electric process industry", "industri med eldrevne prosesser"),
}
_DEVICES: dict[str, Phrase] = {
    "breaker": ("breaker", "effektbryter"),
    "fuse": ("fuse", "sikring"),
    "manual": ("manual switch", "manuell bryter"),
    "remote": ("remote-controlled switch", "fjernstyrt bryter"),
    "recloser": ("recloser", "bryter med gjeninnkobling"),
}


def mix_text(t: Locale, mix: CustomerMix) -> str:
    def listed(loads: Sequence[CustomerMixLoad]) -> str:
        parts = [
            _load(t, load.group, kw)
            for load in loads
            if (kw := load.average_kw if load.reference_kw is None else load.reference_kw)
        ]
        return t.listing(parts) if parts else t("nobody", "ingen")

    waiting, upstream = listed(mix.waiting), listed(mix.upstream)
    return t(
        f"until the repair, {waiting}; until switching, {upstream}",
        f"til reparasjonen er ferdig, {waiting}; til omkobling, {upstream}",
    )


def edits_text(t: Locale, edits: Sequence[SwitchingEdit]) -> str:
    return "; ".join(_edit(t, edit) for edit in edits)


def _edit(t: Locale, edit: SwitchingEdit) -> str:
    if isinstance(edit, NetworkTieEdit):
        ends = t.listing([t.quote(edit.from_node), t.quote(edit.to_node)])
        device = t(*_DEVICES[edit.device])
        return t(
            f"new tie between {ends} ({device})", f"ny reserveforbindelse mellom {ends} ({device})"
        )
    end = t("start", "starten") if edit.end == "from" else t("end", "enden")
    branch = t.quote(edit.branch or "")
    place = t(f"at the {end} of {branch}", f"i {end} av {branch}")
    if isinstance(edit, NetworkRemoteEdit):
        if edit.tie:
            place = f"{t('of the tie', 'av delingspunktet')} {t.quote(edit.tie)}"
        return f"{t('remote control', 'fjernstyring')} {place}"
    device = t(*_DEVICES[edit.device if edit.type == "switch" else edit.type])
    return f"{t('new', 'ny')} {device} {place}"


def _load(t: Locale, group: str, kw: float) -> str:
    return f"{t(*_GROUPS.get(group, (group, group)))} {t.measure(kw, 'kW', 4)}"


def outage_cost_subsection(t: Locale, result: CostBenefitResult) -> Content:
    if (basis := result.assumptions.interruption_cost) is None:
        return None
    rows: list[list[Content]] = [
        [
            words.alternative_name(t, outage.alternative),
            report.bullets(_by_time(t, outage.loads)) if outage.loads else t("None", "Ingen"),
            t.number(outage.cost_per_wear_outage),
            t.number(outage.cost_per_random_outage),
        ]
        for outage in basis.outages
    ]
    currency = t.currency(result.currency)
    columns: list[str | Column] = [
        t("Alternative", "Alternativ"),
        t("Load cut off by an average fault", "Last som kobles ut ved en gjennomsnittlig feil"),
        Column(t("Per wear outage", "Per avbrudd fra slitasje"), currency),
        Column(t("Per other outage", "Per annet avbrudd"), currency),
    ]
    return report.subsection(
        t("What an outage costs", "Hva et avbrudd koster"),
        report.facts(_sources(t, basis, result)),
        report.table(columns, rows, keep_whole=False),
        report.note(
            t(
                "Each possible length of an outage is priced by the tariff and weighted by its "
                "chance. Payments to customers for very long outages are not included.",
                "Hver mulig varighet er priset etter satsene og vektet med sannsynligheten sin. "
                "Utbetalinger til kunder ved svært langvarige avbrudd er ikke regnet med.",
            )
        ),
    )


def _by_time(t: Locale, loads: Sequence[InterruptedLoad]) -> Iterator[str]:
    for minutes in dict.fromkeys(load.back_after_minutes for load in loads):
        when = t("Until the repair", "Til reparasjonen er ferdig")
        if minutes is not None:
            when = f"{t('For up to', 'I inntil')} {t.measure(minutes, 'min')}"
        own = [_load(t, it.group, it.load_kw) for it in loads if it.back_after_minutes == minutes]
        yield f"{when}: {t.listing(own)}"


def _sources(
    t: Locale, basis: InterruptionCostBasis, result: CostBenefitResult
) -> Iterator[tuple[str, str]]:
    version = t("version", "versjon")
    source = t("given for this analysis", "oppgitt for denne analysen")
    if network := basis.network:
        branches = t.count(len(network.branch_ids), ("branch", "gren"), ("branches", "grener"))
        name = f"{t.quote(network.name)}, {version} {network.version}"
        span = f"{branches} ({t.measure(network.length_km, 'km', 4)})"
        source = t(
            f"from the network {name}; faults are spread by length over {span}",
            f"fra nettet {name}; feilene er fordelt etter lengde på {span}",
        )
    yield t("Customers affected", "Berørte kunder"), source
    if network:
        times = network.switching_minutes
        remote, mixed, manual = (t.measure(minutes, "min") for _, minutes in times)
        yield (
            t("Switching times", "Omkoblingstider"),
            t(
                f"remote {remote}, mixed {mixed}, manual {manual}",
                f"fjernstyrt {remote}, blandet {mixed}, manuelt {manual}",
            ),
        )
    used = next(each for each in result.parameters if each.kind == TARIFFS.name)
    yield t("Tariff", "Avbruddssatser"), f"{t.quote(basis.tariff)}, {version} {used.version}"
    level = t("as listed", "som oppført")
    if basis.price_factor != 1:
        level = f"{t('listed prices', 'oppførte satser')} × {t.brief(basis.price_factor, 4)}"
    yield t("Price level", "Prisnivå"), level + (f" ({basis.price_year})" * bool(basis.price_year))
    yield (
        t("Load that is priced", "Last som prises"),
        t("at the reference time", "på referansetidspunktet")
        if basis.priced_load == "reference"
        else t("the average", "gjennomsnittet"),
    )
    yield (
        t("Time of the fault", "Tidspunkt for feilen"),
        t("averaged over the year", "gjennomsnitt over året")
        if basis.timing == "year_average"
        else t("the reference time", "referansetidspunktet"),
    )
