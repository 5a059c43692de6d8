"""The ranked units, and those that must be assessed before they can be ranked."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.notices import render
from gridlife.kit.report import Column, Content, Html, first_of
from gridlife.transformers.fleet.notices import NOTICES, TOPICS
from gridlife.transformers.fleet.result import RankedTransformer, TransformerRanking
from gridlife.transformers.names import (
    measure_name,
)

_SHOWN = 20
_IN_THE_ROW = {"measure_pays", "nothing_pays"}


def to_assess(t: Locale, result: TransformerRanking) -> Html | None:
    units = [unit for unit in result.transformers if unit.assess_first]
    if not units:
        return None
    return report.section(
        t("Assess these first"),
        report.paragraph(
            t(
                "The data do not tell how long these units will last. Until an expert has "
                "estimated that, the figures below may leave the danger out. The worst "
                "grade comes first, then the costliest failure."
            )
        ),
        _table(t, result, units),
    )


def ranked(t: Locale, result: TransformerRanking) -> Html | None:
    units = [unit for unit in result.transformers if not unit.assess_first]
    if not units:
        return None
    years = t.years(result.near_term_years)
    title = {
        "risk": t("Ranked by risk"),
        "near_term_risk": t("Ranked by risk within {years}", years=years),
        "benefit": t("Ranked by the benefit of work"),
    }
    return report.section(title[result.rank_by], _table(t, result, units))


def _table(t: Locale, result: TransformerRanking, units: list[RankedTransformer]) -> Html:
    currency, near, shown = t.currency(result.currency), result.near_term_years, units[:_SHOWN]
    soon = result.rank_by == "near_term_risk"
    span = t.years(near if soon else len(result.years))
    everywhere = set.intersection(*({gap.code for gap in u.rests_on} for u in result.transformers))
    columns: list[str | Column] = [
        t("Transformer"),
        Column(t("Grades"), t("oil · gas · core")),
        Column(t("Failure"), t("within {years}", years=t.years(near))),
        Column(t("Per failure"), currency),
        Column(t("Risk"), f"{currency}, {span}"),
        t("Best measure"),
        Column(t("Net benefit"), currency),
    ]
    return report.join(
        report.table(
            columns,
            (_row(t, unit, soon=soon) for unit in shown),
            remarks=[_explanation(t, unit, everywhere) for unit in shown],
            keep_whole=False,
        ),
        (more := first_of(t, _SHOWN, len(units))) and report.note(more),
    )


def _row(t: Locale, unit: RankedTransformer, *, soon: bool) -> list[Content]:
    rating = t.measure(unit.rating_mva, "MVA") if unit.rating_mva else None
    risk = t.brief(round(unit.near_term_risk if soon else unit.risk_present_value))
    chance = t.chance(unit.near_term_probability)
    if unit.assess_first:
        chance = t("unknown")
        risk = f"≥\u00a0{risk}" if unit.risk_present_value else chance
    none = t("Assess") if unit.assess_first else t("None pays")
    return [
        report.noted(
            f"{t.number(unit.rank)}.\u00a0{unit.label}",
            ", ".join(filter(None, (unit.site, rating))),
        ),
        "\u00a0·\u00a0".join(grade or "–" for _, grade in unit.grades),
        chance,
        t.brief(round(unit.repair_cost_per_failure + unit.outage_cost_per_failure)),
        risk,
        report.noted(measure_name(t, unit.best_measure), str(unit.best_year))
        if unit.best_measure
        else none,
        t.brief(unit.best_benefit and round(unit.best_benefit)),
    ]


def _explanation(t: Locale, unit: RankedTransformer, everywhere: set[str]) -> str:
    """What drives the rank, and the unit's gaps but for those that every unit has."""
    told = [render(t, each, NOTICES) for each in unit.reasons if each.code not in _IN_THE_ROW]
    codes = dict.fromkeys(gap.code for gap in unit.rests_on if gap.code not in everywhere)
    if own := [t.named(TOPICS, code) for code in codes if code != "estimate_needed"]:
        told.append(t("Less sure because of: {gaps}.", gaps="; ".join(own)))
    return " ".join(told)
