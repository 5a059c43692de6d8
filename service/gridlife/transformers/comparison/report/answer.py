"""The comparison in a few sentences and figures."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Html, KeyFigure
from gridlife.transformers.comparison.inputs import TransformerComparisonInputs
from gridlife.transformers.comparison.report.outlook import is_incomplete
from gridlife.transformers.comparison.result import (
    ComparedTransformerAlternative,
    TransformerComparisonResult,
)
from gridlife.transformers.report import notices, words


def cheapest(result: TransformerComparisonResult) -> ComparedTransformerAlternative:
    return next(each for each in result.alternatives if each.name == result.cheapest)


def risk(t: Locale, alternative: ComparedTransformerAlternative) -> str:
    """The sum over segments can pass 1, which a warning then tells."""
    return words.probability(t, min(alternative.failure_probability, 1))


def lead(
    t: Locale, inputs: TransformerComparisonInputs, result: TransformerComparisonResult
) -> Html:
    best, years = cheapest(result), t.years(result.horizon_years)
    name, cost = t.quote(best.name), t.money(best.expected.total, result.currency)
    rivals = sorted((a for a in result.alternatives if a is not best), key=lambda a: a.rank)
    tied = [t.quote(each.name) for each in rivals if each.rank == best.rank]
    figures = {"cost": cost, "years": years, "chance": risk(t, best)}
    if tied:
        names = t.listing([name, *tied])
        answer = t(
            "{names} cost the same and the least: {cost} over {years}.", names=names, **figures
        )
    elif rivals:
        answer = t(
            "{name} costs least: {cost} over {years}, with a failure probability of {chance}.",
            name=name,
            **figures,
        )
    else:
        answer = t(
            "{name} is the only alternative: {cost} over {years}, with a failure probability of "
            "{chance}.",
            name=name,
            **figures,
        )
    doubts = [_safer(t, result, best), _unsteady(t, result), _simulated(t, result)]
    told = [doubt for doubt in doubts if doubt]
    if inputs.record and inputs.record.doubts:
        told.append(notices.doubtful(t))
    if is_incomplete(inputs):
        gap = t("The unit needs an assessment first: these figures may be far too safe.")
        return report.lead(" ".join([gap, answer, *told]), tone="caution")
    return report.lead(" ".join([answer, *told]), tone="caution" if told else "plain")


def _safer(
    t: Locale, result: TransformerComparisonResult, best: ComparedTransformerAlternative
) -> str | None:
    names = {n.values["other"] for n in result.warnings if n.code == "close_in_cost_not_in_risk"}
    close = [each for each in result.alternatives if each.name in names]
    safest = min(close, key=lambda each: each.failure_probability, default=None)
    if safest is None:
        return None
    name, chance = t.quote(safest.name), risk(t, safest)
    if safest.rank == best.rank:
        return t("{name} is the safer, at {chance}.", name=name, chance=chance)
    more = words.probability(t, safest.expected.total / best.expected.total - 1)
    return t(
        "{name} costs only {more} more and lowers it to {chance}.",
        name=name,
        more=more,
        chance=chance,
    )


def _unsteady(t: Locale, result: TransformerComparisonResult) -> str | None:
    changed, reruns = sum(each.cheapest_changed for each in result.reruns), len(result.reruns)
    if not changed:
        return None
    return t(
        "Another alternative is cheapest in {changed} of {reruns} reruns with changed judgement.",
        changed=changed,
        reruns=reruns,
    )


def _simulated(t: Locale, result: TransformerComparisonResult) -> str | None:
    first = [n.values["other"] for n in result.warnings if n.code == "simulation_disagrees"]
    if not first:
        return None
    name = t.quote(str(first[0]))
    return t("The simulation puts {name} first.", name=name)


def key_figures(t: Locale, result: TransformerComparisonResult) -> Html:
    best, currency = cheapest(result), result.currency
    name, reference = t.quote(best.name), t.quote(result.reference)
    per_failure = result.consequences.per_failure
    repair, outage = (t.money(each, currency) for each in (per_failure.repair, per_failure.outage))
    figures = [
        KeyFigure(
            t("First step"),
            str(best.measures[0].year) if best.measures else t("None"),
            t.listing([m.name for m in best.measures if m.year == best.measures[0].year])
            or t("The unit runs on as it is."),
        ),
        KeyFigure(
            t("Cost of one failure"),
            t.money(per_failure.total, currency),
            t(
                "Repair {repair} and outage {outage}, before any measure.",
                repair=repair,
                outage=outage,
            ),
        ),
    ]
    if best.name != result.reference:
        gloss = t("Of {name} against {reference}.", name=name, reference=reference)
        saving = t.money(best.net_benefit, currency)
        figures.insert(1, KeyFigure(t("Net benefit"), saving, gloss))
    return report.key_figures(*figures)
