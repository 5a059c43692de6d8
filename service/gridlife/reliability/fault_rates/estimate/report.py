"""The estimate as a printable page."""

from gridlife.kit import report as r
from gridlife.kit.locale import Language, Locale, Phrase
from gridlife.reliability.fault_rates.estimate.request import FaultRateEstimateInputs
from gridlife.reliability.fault_rates.estimate.result import FaultRateEstimateResult
from gridlife.reliability.fault_rates.notices import NOTICES

_SHOWN = 15

_WORDS: dict[str, Phrase] = {
    "bare_weather": Phrase("Bare line, weather"),
    "bare_other": Phrase("Bare line, other"),
    "covered_weather": Phrase("Covered line, weather"),
    "covered_other": Phrase("Covered line, other"),
    "cable_construction": Phrase("Cable, construction work"),
    "cable_digging": Phrase("Cable, digging"),
    "cable_other": Phrase("Cable, other"),
    "substation_lightning": Phrase("Substation, lightning"),
    "substation_animals": Phrase("Substation, animals"),
    "substation_other": Phrase("Substation, other"),
    "switch_animals": Phrase("Switch, animals"),
    "switch_other": Phrase("Switch, other"),
    "other": Phrase("Anything else"),
    "outside_period": Phrase("Outside the period"),
    "other_area": Phrase("In another area"),
    "planned": Phrase("Planned"),
    "momentary": Phrase("3 minutes or less"),
    "other_voltage": Phrase("At another voltage"),
}
_CLASSES: dict[str, Phrase] = {
    "cable": Phrase("Under 5 hours, cable"),
    "other": Phrase("Under 5 hours, other"),
    "from_5_to_8_hours": Phrase("5 to 8 hours"),
    "from_8_to_12_hours": Phrase("8 to 12 hours"),
    "over_12_hours": Phrase("12 hours or more"),
}


def render_report(
    inputs: FaultRateEstimateInputs, result: FaultRateEstimateResult, lang: Language
) -> str:
    t, settings = Locale(lang), inputs.settings
    faults, every = t.number(result.faults), t.number(result.with_major_event_days.faults)
    return r.page(
        t,
        t("Fault rates from the fault log"),
        r.lead(
            t(
                "Faults behind the rates: {faults}. With the major event days: {every}.",
                faults=faults,
                every=every,
            )
        ),
        r.warnings(t, result.warnings, NOTICES),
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


def _rates(t: Locale, inputs: FaultRateEstimateInputs, result: FaultRateEstimateResult) -> r.Html:
    unit = t("Faults a year per 100 km or 100 units")
    interval = t("{confidence} interval", confidence=t.percent(inputs.settings.confidence, None))
    ranges, rows = [], []
    for rate, stormy in zip(result.rates, result.with_major_event_days.rates, strict=True):
        value, name = rate.rate_per_100_per_year, t(_WORDS[rate.name])
        low, high = rate.low_per_100_per_year, rate.high_per_100_per_year
        if value is None:
            continue
        span = t("counted as other")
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
        *(t("Faults"), t("Rate"), interval),
        t("With major events"),
        *(t("Whole company"), t("Base set")),
    )
    chart = None
    if ranges:
        middle = t("Estimate")
        chart = r.figure(
            r.range_chart(t, ranges, r.Axis(unit), span_label=interval, middle_label=middle),
            t("The fewer the faults, the less sure the rate."),
        )
    return r.section(
        t("Rates"),
        chart,
        r.table([t("Component and cause"), *map(r.Column, titles)], rows),
        r.note(f"{unit}."),
    )


def _durations(t: Locale, result: FaultRateEstimateResult) -> r.Html:
    share, mean = t("Share"), t("Mean, minutes")
    stormy = t("with major events")
    both = zip(result.durations, result.with_major_event_days.durations, strict=True)
    return r.section(
        t("Durations"),
        r.table(
            [
                t("Class"),
                *(r.Column(t("Faults")), r.Column(share), r.Column(mean)),
                *(r.Column(share, stormy), r.Column(mean, stormy)),
            ],
            (
                [
                    *(t(_CLASSES[a.name]), t.number(a.faults)),
                    *(t.percent(a.share, 1), t.number(a.mean_minutes)),
                    *(t.percent(b.share, 1), t.number(b.mean_minutes)),
                ]
                for a, b in both
            ),
        ),
        r.note(
            t("Wear among the other faults on lines: {share}", share=t.percent(result.wear_share))
        )
        if result.wear_share is not None
        else None,
    )


def _dropped(t: Locale, result: FaultRateEstimateResult) -> r.Html:
    events = result.major_events
    longest = [each for each in result.dropped if each.reason == "longest"]
    worst = sorted(events.days, key=lambda each: -each.customer_minutes)[:_SHOWN]
    counts = [
        (t("Records read"), result.records),
        *((t(_WORDS[reason]), count) for reason, count in result.left_out if count),
        (t("On major event days"), len(result.dropped) - len(longest)),
        (t("Longest durations"), len(longest)),
    ]
    threshold = t.number(events.threshold_customer_minutes)
    blocks = [r.facts((label, t.number(count)) for label, count in counts)]
    if worst:
        columns: list[str | r.Column] = [
            t("Day"),
            r.Column(t("Customer minutes")),
        ]
        blocks.append(
            r.subsection(
                t("Major event days"),
                r.table(columns, ([t.date(d.day), t.number(d.customer_minutes)] for d in worst)),
                r.note(
                    t("Days above {threshold} customer minutes, by IEEE 1366.", threshold=threshold)
                ),
            )
        )
    if longest:
        blocks.append(
            r.subsection(
                t("Longest durations"),
                r.table(
                    [t("Record"), t("Day"), r.Column(t("Hours"))],
                    (
                        [d.id, t.date(d.day), t.number((d.duration_minutes or 0) / 60, 1)]
                        for d in longest[:_SHOWN]
                    ),
                ),
            )
        )
    if max(len(longest), len(events.days)) > _SHOWN:
        blocks.append(r.note(t("The workbook lists them all.")))
    return r.section(t("What was left out"), *blocks)
