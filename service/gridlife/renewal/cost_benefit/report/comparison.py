"""The alternatives side by side."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Column, Html
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.report.choice import measures, recommended_rows
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.cost_benefit.result import AlternativeResult, CostBenefitResult


def comparison_section(t: Locale, result: CostBenefitResult) -> Html:
    unit = t.currency(result.currency)
    columns: list[str | Column] = [
        t("Alternative"),
        Column(t("Investment"), unit),
        Column(t("Total cost"), unit),
        Column(t("Saving"), unit),
        Column(t("Chance of a loss")),
        Column(t("Chance of being cheapest")),
        Column(t("Yearly return")),
    ]
    rows = [
        [
            report.noted(words.alternative_name(t, option.name), _status(t, result, option)),
            t.number(option.investment),
            t.number(option.mean_cost.total),
            t.number(option.mean_saving) if option.name != result.reference else "",
            t.chance(option.saving.probability_negative) if option.name != result.reference else "",
            t.chance(option.probability_cheapest) if len(result.alternatives) > 1 else "",
            t.percent(option.irr, 1) if option.name != result.reference else "",
        ]
        for option in result.alternatives
    ]
    later = t("Investments in later years are shown at their present value.")
    dated = any(year for o in result.alternatives for action in o.actions for year in action.years)
    no_return = t("A dash means that no interest rate makes the savings balance the investment.")
    if dated or result.reference != BASELINE or result.method == "condition":
        no_return = t(
            "A dash means that there is no extra outlay that later savings repay at some rate."
        )
    from_estimate = t("The return follows the spreadsheet's estimate, not these averages.")
    return report.section(
        t("The alternatives compared"),
        report.table(columns, rows, highlight=recommended_rows(result)),
        report.note(
            _meaning(t, result),
            later if dated else None,
            from_estimate if result.expected_kind == "point_estimate" else None,
            no_return if any(option.irr is None for option in measures(result)) else None,
        ),
    )


def _meaning(t: Locale, result: CostBenefitResult) -> str:
    period = t.years(result.assumptions.economics.horizon_years)
    against = words.reference(t, result.reference)
    if basis := result.assumptions.condition:
        return t(
            "Costs are averages for {period}, in today's money (present value). What a measure "
            "saves or adds after that, up to year {last}, is set against its investment. So the "
            "saving, which is the fall in total cost from {against}, does not depend on the "
            "period.",
            period=period,
            last=basis.valued_years,
            against=against,
        )
    return t(
        "Costs and savings are averages for {period}, in today's money (present value). "
        "The total includes the investment, less the value it still has when the period "
        "ends. The saving is the fall in total cost from {against}.",
        period=period,
        against=against,
    )


def _status(t: Locale, result: CostBenefitResult, option: AlternativeResult) -> str | None:
    remarks = [t("Reference")] if option.name == result.reference != BASELINE else []
    if option.grade_5_left:
        remarks.append(t("Ruled out: grade 5 remains"))
    elif option.name == result.recommendation.name and len(result.alternatives) > 1:
        remarks.append(t("Recommended"))
    return " · ".join(remarks) or None
