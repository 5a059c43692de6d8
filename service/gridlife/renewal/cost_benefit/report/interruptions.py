"""Where the cost of an outage comes from, when a tariff prices it."""

from collections.abc import Iterator, Sequence

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Column, Content
from gridlife.reliability.studies.edit_schemas import NetworkRemoteEdit, NetworkTieEdit
from gridlife.reliability.tariffs.shipped import TARIFFS
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.interruptions.schemas import (
    CustomerMix,
    CustomerMixLoad,
    InterruptedLoad,
    InterruptionCostBasis,
    SwitchingEdit,
)
from gridlife.renewal.cost_benefit.result import CostBenefitResult

_GROUPS: dict[str, Phrase] = {
    "agriculture": Phrase("agriculture"),
    "household": Phrase("households"),
    "industry": Phrase("industry"),
    "commercial": Phrase("commerce and services"),
    "public": Phrase("public sector"),
    "electric_process_industry": Phrase("electric process industry"),
}
_DEVICES: dict[str, Phrase] = {
    "breaker": Phrase("breaker"),
    "fuse": Phrase("fuse"),
    "manual": Phrase("manual switch"),
    "remote": Phrase("remote-controlled switch"),
    "recloser": Phrase("recloser"),
}


def mix_text(t: Locale, mix: CustomerMix) -> str:
    def listed(loads: Sequence[CustomerMixLoad]) -> str:
        parts = [
            _load(t, load.group, kw)
            for load in loads
            if (kw := load.average_kw if load.reference_kw is None else load.reference_kw)
        ]
        return t.listing(parts) if parts else t("nobody")

    waiting, upstream = listed(mix.waiting), listed(mix.upstream)
    return t(
        "until the repair, {waiting}; until switching, {upstream}",
        waiting=waiting,
        upstream=upstream,
    )


def edits_text(t: Locale, edits: Sequence[SwitchingEdit]) -> str:
    return "; ".join(_edit(t, edit) for edit in edits)


def _edit(t: Locale, edit: SwitchingEdit) -> str:
    if isinstance(edit, NetworkTieEdit):
        ends = t.listing([t.quote(edit.from_node), t.quote(edit.to_node)])
        device = t(_DEVICES[edit.device])
        return t("new tie between {ends} ({device})", ends=ends, device=device)
    branch = t.quote(edit.branch or "")
    if edit.end == "from":
        place = t("at the start of {branch}", branch=branch)
    else:
        place = t("at the end of {branch}", branch=branch)
    if isinstance(edit, NetworkRemoteEdit):
        if edit.tie:
            return t("remote control of the tie {tie}", tie=t.quote(edit.tie))
        return t("remote control {place}", place=place)
    device = t(_DEVICES[edit.device if edit.type == "switch" else edit.type])
    return t("new {device} {place}", device=device, place=place)


def _load(t: Locale, group: str, kw: float) -> str:
    return f"{t.named(_GROUPS, group)} {t.measure(kw, 'kW', 4)}"


def outage_cost_subsection(t: Locale, result: CostBenefitResult) -> Content:
    if (basis := result.assumptions.interruption_cost) is None:
        return None
    rows: list[list[Content]] = [
        [
            words.alternative_name(t, outage.alternative),
            report.bullets(_by_time(t, outage.loads)) if outage.loads else t("None"),
            t.number(outage.cost_per_wear_outage),
            t.number(outage.cost_per_random_outage),
        ]
        for outage in basis.outages
    ]
    currency = t.currency(result.currency)
    columns: list[str | Column] = [
        t("Alternative"),
        t("Load cut off by an average fault"),
        Column(t("Per wear outage"), currency),
        Column(t("Per other outage"), currency),
    ]
    return report.subsection(
        t("What an outage costs"),
        report.facts(_sources(t, basis, result)),
        report.table(columns, rows, keep_whole=False),
        report.note(
            t(
                "Each possible length of an outage is priced by the tariff and weighted by its "
                "chance. Payments to customers for very long outages are not included."
            )
        ),
    )


def _by_time(t: Locale, loads: Sequence[InterruptedLoad]) -> Iterator[str]:
    for minutes in dict.fromkeys(load.back_after_minutes for load in loads):
        when = t("Until the repair")
        if minutes is not None:
            when = t("For up to {minutes}", minutes=t.measure(minutes, "min"))
        own = [_load(t, it.group, it.load_kw) for it in loads if it.back_after_minutes == minutes]
        yield f"{when}: {t.listing(own)}"


def _sources(
    t: Locale, basis: InterruptionCostBasis, result: CostBenefitResult
) -> Iterator[tuple[str, str]]:
    source = t("given for this analysis")
    if network := basis.network:
        branches = t.count(len(network.branch_ids), "branch", "branches")
        name = t("{name}, version {version}", name=t.quote(network.name), version=network.version)
        span = f"{branches} ({t.measure(network.length_km, 'km', 4)})"
        source = t(
            "from the network {name}; faults are spread by length over {span}", name=name, span=span
        )
    yield t("Customers affected"), source
    if network:
        times = network.switching_minutes
        remote, mixed, manual = (t.measure(minutes, "min") for _, minutes in times)
        yield (
            t("Switching times"),
            t(
                "remote {remote}, mixed {mixed}, manual {manual}",
                remote=remote,
                mixed=mixed,
                manual=manual,
            ),
        )
    used = next(each for each in result.parameters if each.kind == TARIFFS.name)
    yield (
        t("Tariff"),
        t("{name}, version {version}", name=t.quote(basis.tariff), version=used.version),
    )
    level = t("as listed")
    if basis.price_factor != 1:
        level = f"{t('listed prices')} × {t.brief(basis.price_factor, 4)}"
    yield t("Price level"), level + (f" ({basis.price_year})" * bool(basis.price_year))
    yield (
        t("Load that is priced"),
        t("at the reference time") if basis.priced_load == "reference" else t("the average"),
    )
    yield (
        t("Time of the fault"),
        t("averaged over the year") if basis.timing == "year_average" else t("the reference time"),
    )
