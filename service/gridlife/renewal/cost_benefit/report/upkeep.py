"""What the `condition` method adds to a report: upkeep, surveys, and how the method works."""

from itertools import accumulate

from gridlife.assets.catalogue.names import kind_name, material_name
from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Axis, Column, Content, Curve, Html
from gridlife.kit.report.lines import several_lines
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.condition.schemas import ConditionBasis, SurveyAdvice
from gridlife.renewal.cost_benefit.report.choice import recommended_rows
from gridlife.renewal.cost_benefit.report.costs import charted
from gridlife.renewal.cost_benefit.result import CostBenefitResult

_MAX_CURVES = 3


def upkeep_section(t: Locale, result: CostBenefitResult) -> Html:
    kept_up = {option.name: option.upkeep for option in result.alternatives if option.upkeep}
    if not any(each.replacements for each in kept_up.values()):
        return Html()
    unit, years = t.currency(result.currency), result.assumptions.economics.horizon_years
    drawn = {result.alternatives[0].name, *(o.name for o in charted(result, _MAX_CURVES))}
    curves = [
        Curve(words.alternative_name(t, name), range(years + 1), [0, *accumulate(own.cost_by_year)])
        for name, own in kept_up.items()
        if name in drawn
    ]
    so_far = Axis(f"{t('Paid by upkeep so far')} ({unit})")
    return report.section(
        t("What upkeep will cost"),
        report.figure(
            several_lines(t, curves, x=Axis(t("Years from the start"), "year"), y=so_far),
            t(
                "Upkeep replaces, one at a time, what surveys and patrols find worn out. The steps "
                "follow the surveys. Amounts are in today's prices."
            ),
        ),
        report.table(
            [
                t("Alternative"),
                Column(t("Replacements"), t("in {period}", period=t.years(years))),
                Column(t("Cost per year"), unit),
                Column(t("Present value"), unit),
            ],
            (
                [
                    words.alternative_name(t, name),
                    t.number(own.replacements),
                    t.number(own.cost_per_year),
                    t.number(own.present_value),
                ]
                for name, own in kept_up.items()
            ),
            highlight=recommended_rows(result),
        ),
    )


def surveys_section(t: Locale, result: CostBenefitResult) -> Html:
    if (advice := result.surveys) is None:
        return Html()
    return report.section(
        t("What surveys are worth"),
        report.paragraph(_before_deciding(t, advice, result.currency))
        if len(result.alternatives) > 1
        else None,
        report.paragraph(_interval(t, advice, result.currency)),
        report.note(
            t(
                "Intervals of 1 to 10 years are tried, with the line left to upkeep. This is about "
                "money alone: rules and safety may call for more frequent surveys."
            )
        ),
    )


def _before_deciding(t: Locale, advice: SurveyAdvice, currency: str) -> str:
    if not round(advice.value_before_decision):
        return t("A new survey is not expected to change the choice.")
    figures = {
        "worth": t.money(advice.value_before_decision, currency, 2),
        "cost": t.money(advice.cost, currency),
        "chance": t.chance(advice.probability_changes_choice),
    }
    if advice.value_before_decision > advice.cost:
        return t(
            "Survey the line before deciding: that is worth about {worth} and costs {cost}. The "
            "chance that it changes the choice is {chance}.",
            **figures,
        )
    return t(
        "A survey before deciding does not pay: it is worth about {worth} and costs {cost}. The "
        "chance that it changes the choice is {chance}.",
        **figures,
    )


def _interval(t: Locale, advice: SurveyAdvice, currency: str) -> str:
    own, best = (
        words.input_value(t, "interval_years", years, currency)
        for years in (advice.interval_years, advice.best_interval_years)
    )
    if advice.best_interval_years == advice.interval_years:
        return t("No other survey interval is cheaper than the present one ({own}).", own=own)
    return t(
        "A survey {best} is expected to cost {saving} less than the present interval ({own}).",
        best=best,
        saving=t.money(advice.best_interval_saving, currency),
        own=own,
    )


def method_subsection(t: Locale, basis: ConditionBasis) -> Html:
    return report.subsection(
        t("How the line is judged"),
        report.paragraph(
            t(
                "Each component moves through the grades at a pace that its line's grades reveal. "
                "Its age and every grade it has had tell where it is now, allowing for an "
                "inspector's error. Surveys and patrols go on, and upkeep replaces what they find "
                "of grade 5 within a year, at a higher price than planned work pays."
            )
        ),
        report.paragraph(
            t(
                "So most wear never causes an outage, though the chance of one triples with each "
                "grade. Faults from trees and weather follow the line's length and its own record, "
                "and covered line has {ratio} as many as bare.",
                ratio=t.percent(basis.weather.build().covered_ratio),
            ),
            t(
                "Costs are followed for {valued}. An investment in something that has no model, "
                "such as a cable, is paid again each time its economic life ends.",
                valued=t.years(basis.valued_years),
            ),
        ),
        _lives(t, basis),
    )


def _lives(t: Locale, basis: ConditionBasis) -> Content:
    if not basis.lives:
        return None
    return report.table(
        [
            t("Component"),
            t("Material"),
            Column(t("Years from new to grade 5"), t("on an average line")),
            Column(t("Years from new to grade 5"), t("on this line")),
        ],
        (
            [
                kind_name(t, each.kind),
                material_name(t, each.kind, each.material) if each.material else "–",
                t.number(each.usual_life_years),
                t.number(each.life_years),
            ]
            for each in basis.lives
        ),
    )
