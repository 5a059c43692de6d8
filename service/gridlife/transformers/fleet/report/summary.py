"""The ranking in a few sentences and figures, and what it rests on."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Axis, Html, KeyFigure, Series
from gridlife.transformers.fleet.inputs import TransformerRankingInputs
from gridlife.transformers.fleet.result import TransformerRanking
from gridlife.transformers.report.words import version

_BARS = 12


def transformers(t: Locale, number: int) -> str:
    return t.count(number, "transformer", "transformers")


def lead(t: Locale, result: TransformerRanking) -> Html:
    totals, sentences = result.totals, []
    if urgent := sum(unit.assess_first for unit in result.transformers):
        sentences.append(t("{units} must be assessed by an expert.", units=transformers(t, urgent)))
    if unsampled := totals.needing_assessment - urgent:
        sentences.append(t("{units} must be sampled.", units=transformers(t, unsampled)))
    top = max(result.transformers, key=lambda unit: unit.risk_present_value)
    if totals.transformers > 1 and top.risk_present_value:
        name = t.quote(top.label)
        sentences.append(t("{name} has the greatest known risk.", name=name))
    paying, units = t.number(totals.units_that_pay), transformers(t, totals.transformers)
    sentences.append(t("Work pays on {paying} of {units}.", paying=paying, units=units))
    return report.lead(
        " ".join(sentences), tone="caution" if totals.needing_assessment else "plain"
    )


def key_figures(t: Locale, result: TransformerRanking) -> Html:
    totals, years, near = result.totals, t.years(len(result.years)), result.near_term_years
    cost, hours = t.money(totals.best_cost, result.currency), t.brief(totals.best_crew_hours)
    return report.key_figures(
        KeyFigure(
            t("Known risk"),
            t.money(totals.risk_present_value, result.currency),
            t.within(
                "transformers",
                "Present value of the expected cost of failures over {years}.",
                years=years,
            ),
        ),
        KeyFigure(
            t("Expected failures in {near}", near=t.years(near)),
            t.brief(sum(totals.failures[:near]), 2),
            t("If nothing is done."),
        ),
        KeyFigure(
            t("Net benefit of all work that pays"),
            t.money(totals.best_benefit, result.currency),
            t("It would take {cost} and {hours} crew hours.", cost=cost, hours=hours)
            if totals.units_that_pay
            else None,
        ),
    )


def largest_risks(t: Locale, result: TransformerRanking) -> Html | None:
    at_risk = (unit for unit in result.transformers if unit.risk_present_value)
    units = sorted(at_risk, key=lambda unit: -unit.risk_present_value)[:_BARS]
    if len(units) < 2:
        return None
    years = t.years(result.near_term_years)
    series = [
        Series(t("Within {years}", years=years), [unit.near_term_risk for unit in units]),
        Series(t("Later"), [u.risk_present_value - u.near_term_risk for u in units]),
    ]
    axis = Axis(f"{t('Present value')}, {t.currency(result.currency)}")
    return report.section(
        t("The greatest known risks"),
        report.figure(
            report.stacked_bars(t, [unit.label for unit in units], series, axis),
            t("A risk that falls mostly in the first years calls for an early decision."),
        ),
    )


def basis(t: Locale, inputs: TransformerRankingInputs) -> Html:
    first = inputs.first_year
    return report.section(
        t("Basis and limitations"),
        report.bullets(
            [
                t(
                    "Risk is the probability of a unit's first failure times its cost in repair "
                    "and outage. Safety, the environment and reputation are not priced."
                ),
                t(
                    "The oil's grade gives the life of the insulation. Gas adds risk only through "
                    "an estimate. The failure models are taken as independent, and bushings, tap "
                    "changers and the tank have none."
                ),
                t(
                    "Each measure is weighed alone and done once. Its effect is a judgement, so "
                    "give a unit a comparison of its own before work is ordered."
                ),
            ]
        ),
        report.facts(
            [
                (t("Start years"), f"{first}–{first + inputs.plan_years - 1}"),
                (t("Horizon"), t.years(inputs.horizon_years)),
                (t("Discount rate"), t.percent(inputs.discount_rate, None)),
                (t("Inflation"), t.percent(inputs.inflation, None)),
                *((each.kind, version(t, each)) for each in inputs.parameters),
            ]
        ),
    )
