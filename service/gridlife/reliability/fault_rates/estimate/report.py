"""The estimate as a printable page."""

from gridlife.kit import report as r
from gridlife.kit.schemas import Language
from gridlife.reliability.fault_rates.estimate.request import FaultRateEstimateInputs
from gridlife.reliability.fault_rates.estimate.result import FaultRateEstimateResult
from gridlife.reliability.fault_rates.notices import translated

_SHOWN = 15

_WORDS: dict[str, r.Phrase] = {
    "bare_weather": ("Bare line, weather", "Blank line, vær"),
    "bare_other": ("Bare line, other", "Blank line, annet"),
    "covered_weather": ("Covered line, weather", "Belagt line, vær"),
    "covered_other": ("Covered line, other", "Belagt line, annet"),
    "cable_construction": ("Cable, construction work", "Kabel, anleggsarbeid"),
    "cable_digging": ("Cable, digging", "Kabel, graving"),
    "cable_other": ("Cable, other", "Kabel, annet"),
    "substation_lightning": ("Substation, lightning", "Nettstasjon, tordenvær"),
    "substation_animals": ("Substation, animals", "Nettstasjon, dyr"),
    "substation_other": ("Substation, other", "Nettstasjon, annet"),
    "switch_animals": ("Switch, animals", "Bryter, dyr"),
    "switch_other": ("Switch, other", "Bryter, annet"),
    "other": ("Anything else", "Alt annet"),
    "outside_period": ("Outside the period", "Utenfor perioden"),
    "other_area": ("In another area", "I et annet område"),
    "planned": ("Planned", "Planlagte"),
    "momentary": ("3 minutes or less", "Høyst 3 minutter"),
    "other_voltage": ("At another voltage", "På en annen spenning"),
}
_CLASSES: dict[str, r.Phrase] = {
    "cable": ("Under 5 hours, cable", "Under 5 timer, kabel"),
    "other": ("Under 5 hours, other", "Under 5 timer, annet"),
    "from_5_to_8_hours": ("5 to 8 hours", "5 til 8 timer"),
    "from_8_to_12_hours": ("8 to 12 hours", "8 til 12 timer"),
    "over_12_hours": ("12 hours or more", "12 timer eller mer"),
}


def render_report(
    inputs: FaultRateEstimateInputs, result: FaultRateEstimateResult, lang: Language
) -> str:
    t, settings = r.Locale(lang), inputs.settings
    faults, every = t.number(result.faults), t.number(result.with_major_event_days.faults)
    return r.page(
        t,
        t("Fault rates from the fault log", "Feilrater fra feilloggen"),
        r.lead(
            t(
                f"Faults behind the rates: {faults}. With the major event days: {every}.",
                f"Feil bak feilratene: {faults}. Med ekstremdøgnene: {every}.",
            )
        ),
        r.warnings(t, [translated(t, warning) for warning in result.warnings]),
        _rates(t, inputs, result),
        _durations(t, result),
        _dropped(t, result),
        subject=settings.area,
        details=[
            f"{t.date(settings.from_date)} \N{EN DASH} {t.date(settings.to_date)}",
            f"{t.exact(settings.min_voltage_kv)}\N{EN DASH}{t.exact(settings.max_voltage_kv)} kV",
        ],
        footer=" · ".join(f"{p.kind}: {p.name} v{p.version}" for p in result.parameters),
    )


def _rates(t: r.Locale, inputs: FaultRateEstimateInputs, result: FaultRateEstimateResult) -> r.Html:
    unit = t("Faults a year per 100 km or 100 units", "Feil per år per 100 km eller 100 enheter")
    interval = f"{t.percent(inputs.settings.confidence, None)} {t('interval', 'intervall')}"
    ranges, rows = [], []
    for rate, stormy in zip(result.rates, result.with_major_event_days.rates, strict=True):
        value, name = rate.rate_per_100_per_year, t(*_WORDS[rate.name])
        low, high = rate.low_per_100_per_year, rate.high_per_100_per_year
        if value is None:
            continue
        span = t("counted as other", "regnet som annet")
        if low is not None and high is not None:
            ranges.append(r.Range(name, low, value, high))
            span = f"{t.number(low, 2)}\N{EN DASH}{t.number(high, 2)}"
        others = (
            stormy.rate_per_100_per_year,
            rate.company_wide_per_100_per_year,
            getattr(inputs.base.rates_per_100_per_year, rate.name),
        )
        figures = [t.number(rate.faults), t.number(value, 2), span]
        rows.append([name, *figures, *(t.number(other, 2) for other in others)])
    titles = (
        *(t("Faults", "Feil"), t("Rate", "Feilrate"), interval),
        t("With major events", "Med ekstremdøgn"),
        *(t("Whole company", "Hele selskapet"), t("Base set", "Grunnsett")),
    )
    chart = None
    if ranges:
        middle = t("Estimate", "Anslag")
        chart = r.figure(
            r.range_chart(t, ranges, r.Axis(unit), span_label=interval, middle_label=middle),
            t("The fewer the faults, the less sure the rate.", "Få feil gir usikker feilrate."),
        )
    return r.section(
        t("Rates", "Feilrater"),
        chart,
        r.table([t("Component and cause", "Komponent og årsak"), *map(r.Column, titles)], rows),
        r.note(f"{unit}."),
    )


def _durations(t: r.Locale, result: FaultRateEstimateResult) -> r.Html:
    share, mean = t("Share", "Andel"), t("Mean, minutes", "Snitt, minutter")
    stormy = t("with major events", "med ekstremdøgn")
    both = zip(result.durations, result.with_major_event_days.durations, strict=True)
    wear = t("Wear among the other faults on lines", "Slitasje blant andre feil på linjer")
    return r.section(
        t("Durations", "Varigheter"),
        r.table(
            [
                t("Class", "Klasse"),
                *(r.Column(t("Faults", "Feil")), r.Column(share), r.Column(mean)),
                *(r.Column(share, stormy), r.Column(mean, stormy)),
            ],
            (
                [
                    *(t(*_CLASSES[a.name]), t.number(a.faults)),
                    *(t.percent(a.share, 1), t.number(a.mean_minutes)),
                    *(t.percent(b.share, 1), t.number(b.mean_minutes)),
                ]
                for a, b in both
            ),
        ),
        r.note(f"{wear}: {t.percent(result.wear_share)}")
        if result.wear_share is not None
        else None,
    )


def _dropped(t: r.Locale, result: FaultRateEstimateResult) -> r.Html:
    events = result.major_events
    longest = [each for each in result.dropped if each.reason == "longest"]
    worst = sorted(events.days, key=lambda each: -each.customer_minutes)[:_SHOWN]
    counts = [
        (t("Records read", "Leste poster"), result.records),
        *((t(*_WORDS[reason]), count) for reason, count in result.left_out if count),
        (t("On major event days", "På ekstremdøgn"), len(result.dropped) - len(longest)),
        (t("Longest durations", "Lengste varigheter"), len(longest)),
    ]
    threshold = t.number(events.threshold_customer_minutes)
    blocks = [r.facts((label, t.number(count)) for label, count in counts)]
    if worst:
        columns: list[str | r.Column] = [
            t("Day", "Døgn"),
            r.Column(t("Customer minutes", "Kundeminutter")),
        ]
        blocks.append(
            r.subsection(
                t("Major event days", "Ekstremdøgn"),
                r.table(columns, ([t.date(d.day), t.number(d.customer_minutes)] for d in worst)),
                r.note(
                    t(
                        f"Days above {threshold} customer minutes, by IEEE 1366.",
                        f"Døgn over {threshold} kundeminutter, etter IEEE 1366.",
                    )
                ),
            )
        )
    if longest:
        blocks.append(
            r.subsection(
                t("Longest durations", "Lengste varigheter"),
                r.table(
                    [t("Record", "Post"), t("Day", "Døgn"), r.Column(t("Hours", "Timer"))],
                    (
                        [d.id, t.date(d.day), t.number((d.duration_minutes or 0) / 60, 1)]
                        for d in longest[:_SHOWN]
                    ),
                ),
            )
        )
    if max(len(longest), len(events.days)) > _SHOWN:
        blocks.append(r.note(t("The workbook lists them all.", "Arbeidsboken viser alle.")))
    return r.section(t("What was left out", "Hva som er utelatt"), *blocks)
