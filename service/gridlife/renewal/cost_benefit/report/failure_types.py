"""The failures that have consequences of their own."""

from collections.abc import Iterator

from gridlife.assets.catalogue.names import kind_name
from gridlife.kit import report
from gridlife.kit.locale import Locale, in_sentence
from gridlife.kit.report import Column, Html
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.failure_types import CostBenefitFailureType
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs
from gridlife.renewal.cost_benefit.report import interruptions
from gridlife.renewal.cost_benefit.result import CostBenefitResult


def failure_types_section(t: Locale, inputs: CostBenefitInputs, result: CostBenefitResult) -> Html:
    if not inputs.failure_types:
        return Html()
    period = t.years(result.assumptions.economics.horizon_years)
    return report.section(
        t("Types of failure"),
        report.facts(
            (f"{number}. {each.name}", " ".join(_described(t, each, result.currency)))
            for number, each in enumerate(inputs.failure_types, 1)
        ),
        report.table(
            [
                t("Alternative"),
                t("Type"),
                Column(t("Outages"), t("in {period}", period=period)),
                Column(t("Cost, present value"), t.currency(result.currency)),
            ],
            (
                [
                    words.alternative_name(t, option.name),
                    each.name,
                    t.number(each.failures, 1),
                    t.number(each.cost),
                ]
                for option in result.alternatives
                for each in option.failure_types
            ),
        ),
        report.note(
            t(
                "What a type does not state is as for ordinary outages. These costs are part of "
                "the totals above."
            )
        ),
    )


def _described(t: Locale, given: CostBenefitFailureType, currency: str) -> Iterator[str]:
    share = t.percent(given.share_of(given.kinds[0] if given.kinds else None), None)
    if given.kinds or given.share:
        kinds = t.listing([in_sentence(kind_name(t, k)) for k in given.kinds or []])
        text = t("{share} of the wear outages", share=share)
        yield f"{text} ({kinds})." if kinds else f"{text}."
    if given.random_share:
        share = t.percent(given.random_share, None)
        yield t("{share} of the other faults.", share=share)
    if not (given.kinds or given.share or given.random_share):
        yield t("Only failures given as a series.")
    if given.duration_hours:
        hours = t.count(given.duration_hours, "hour", "hours")
        yield t("Lasts {hours}.", hours=hours)
    if given.customer_mix:
        mix = interruptions.mix_text(t, given.customer_mix)
        yield f"{words.input_name(t, 'customer_mix')}: {mix}."
    for name in ("interruption_cost_per_event", "repair_cost_per_event"):
        if (amount := getattr(given, name)) is not None:
            yield f"{words.input_name(t, name)}: {words.input_amount(t, name, amount, currency)}."
