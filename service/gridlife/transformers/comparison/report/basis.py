"""What a failure costs, and what else the comparison assumes."""

from gridlife.kit import report
from gridlife.kit.locale import Locale, in_sentence
from gridlife.kit.report import Column, Html
from gridlife.transformers.comparison.inputs import TransformerComparisonInputs
from gridlife.transformers.comparison.result import TransformerComparisonResult
from gridlife.transformers.names import (
    model_name,
)
from gridlife.transformers.report import words


def consequences(t: Locale, result: TransformerComparisonResult) -> Html:
    given, unit = result.consequences, t.currency(result.currency)
    columns: list[str | Column] = [
        t("Outcome"),
        Column(t("Share of failures")),
        Column(t("Repair"), unit),
        Column(t("Outage"), unit),
    ]
    rows = [
        [
            report.noted(each.name, _months(t, each.outage_months)),
            t.percent(round(each.probability, 3), None),
            t.number(each.repair_cost),
            t.number(each.outage_cost),
        ]
        for each in given.scenarios
    ]
    expected = [t.number(given.per_failure.repair), t.number(given.per_failure.outage)]
    rows.append([t("Expected"), "", *expected])
    interruptions = "; ".join(
        f"{t.measure(each.duration_minutes, 'min', 6)} ({t.percent(each.probability)}): "
        + t.money(each.cost, result.currency)
        for each in given.interruptions
    )
    by_model = (
        report.note(
            t(
                "Shares for {model}: {shares}.",
                model=in_sentence(model_name(t, model)),
                shares=" / ".join(t.percent(round(share, 3), None) for share in shares),
            )
        )
        for model, shares in given.probabilities_by_model.items()
    )
    return report.section(
        t("What a failure costs"),
        report.table(columns, rows, highlight=[len(rows) - 1]),
        by_model,
        report.note(
            t(
                "The outage includes the customers' interruption cost (KILE): {interruptions}.",
                interruptions=interruptions,
            )
        )
        if interruptions
        else None,
    )


def _months(t: Locale, months: float | None) -> str | None:
    if months is None:
        return None
    time = t.count(months, "month", "months")
    return t("Out for {time}", time=time)


def _life_curve(t: Locale, inputs: TransformerComparisonInputs) -> str | None:
    if not any(each.state.grade for each in inputs.models):
        return None
    own, new = (
        " / ".join(t.brief(mean) for mean in curve.mean_years)
        for curve in (inputs.life_curve, inputs.new_unit_curve)
    )
    if own == new:
        return own
    return t("{own}, adjusted from {new} for design and stress", own=own, new=new)


def assumptions(
    t: Locale, inputs: TransformerComparisonInputs, result: TransformerComparisonResult
) -> Html:
    last = result.first_year + result.horizon_years - 1
    return report.section(
        t("Assumptions"),
        report.facts(
            [
                (t("Period"), f"{result.first_year}–{last}"),
                (t("Discount rate"), t.percent(result.discount_rate, None)),
                (
                    t("Mean years in grades 1 to 4"),
                    _life_curve(t, inputs),
                ),
                (t("Inflation"), t.percent(result.inflation, None)),
                (
                    t("Random seed"),
                    str(result.seed) if result.iterations else None,
                ),
                (t("Parameter sets"), words.parameter_sets(t, result.parameters)),
            ]
        ),
        report.note(
            t(
                "Measures fall at the start of a year and failures at the end. No measure repeats "
                "by itself. Safety, the environment and reputation are not priced."
            )
        ),
    )
