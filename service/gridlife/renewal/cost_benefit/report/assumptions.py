"""What each measure consists of, and the figures and models that the result rests on."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pydantic import BaseModel

from gridlife.assets.catalogue.names import kind_name, material_name
from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Column, Content, Html
from gridlife.renewal.assumptions.report import sources_table
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs
from gridlife.renewal.cost_benefit.replacements import new_materials
from gridlife.renewal.cost_benefit.report import actions, curves, interruptions, upkeep
from gridlife.renewal.cost_benefit.request import Alternative, Harm
from gridlife.renewal.cost_benefit.result import AlternativeResult, CostBenefitResult

_PARAMETER_KINDS: dict[str, Phrase] = {
    "lifetime-models": Phrase("Lifetime models"),
    "grade-bands": Phrase("Meaning of the grades"),
}
_OTHER_PARAMETER_KINDS: dict[str, Phrase] = {
    "condition-models": Phrase("Condition models"),
    "unit-costs": Phrase("Unit costs"),
    "assumptions": Phrase("Assumptions"),
}


def measures_section(t: Locale, inputs: CostBenefitInputs, result: CostBenefitResult) -> Html:
    """What each measure costs, replaces and changes; nothing where there is none."""
    if not inputs.alternatives:
        return Html()
    t = words.of_method(t, result.method)
    rows: list[list[Content]] = [
        [
            plan.name,
            report.bullets(_contents(t, plan, outcome, _replaced(inputs, plan), result.currency)),
        ]
        for plan, outcome in zip(inputs.alternatives, result.alternatives[1:], strict=True)
    ]
    return report.section(
        t("What the measures are"),
        report.table([t("Measure"), t("Content")], rows, keep_whole=False),
        actions.by_year(t, result),
    )


def _replaced(inputs: CostBenefitInputs, plan: Alternative) -> int:
    """By its own `replace`, the actions aside."""
    return sum(inputs.components[row].count for row in new_materials(plan, inputs.components))


def _contents(
    t: Locale, plan: Alternative, outcome: AlternativeResult, replaced: int, currency: str
) -> Iterator[str]:
    if plan.investment != 0 and plan.economic_life_years:
        amount = words.input_amount(t, "investment", plan.investment, currency)
        residual = outcome.residual_value - sum(each.residual_value for each in outcome.actions)
        life, rest = t.years(plan.economic_life_years), t.money(residual, currency)
        paid = t("Investment: {amount}, written off over {life}.", amount=amount, life=life)
        credited = t("The value left when the period ends is credited with {rest}.", rest=rest)
        if outcome.upkeep:
            yield t("Investment: {amount}.", amount=amount)
        else:
            yield f"{paid} {credited}" if round(residual) else paid
    if replaced:
        count, rules = (
            t.count(replaced, "component", "components"),
            actions.rules_text(t, plan.replace),
        )
        yield t("Replaces {count}: {rules}.", count=count, rules=rules)
    elif not plan.actions:
        yield t("Replaces no components.")
    for label, value in _figures(t, plan.operation, currency):
        yield f"{label}: {value}."
    for number, (action, done) in enumerate(zip(plan.actions, outcome.actions, strict=True), 1):
        yield f"{number}. {actions.describe(t, action, done, currency)}"
    if plan.failure_series is not None:
        yield t("Has its own series of failures.")


def _figures(t: Locale, model: BaseModel, currency: str) -> Iterator[tuple[str, str]]:
    for name, value in model:
        if isinstance(value, Harm):
            chance = t.percent(value.probability, None)
            cost = words.input_amount(t, f"{name}.value", value.value, currency)
            harm = t("in {chance} of outages, at a cost of {cost}", chance=chance, cost=cost)
            yield (
                words.input_name(t, name),
                harm if value.probability else t("not counted"),
            )
        elif value is not None and name not in ("currency", "tariff", "network"):
            yield words.input_name(t, name), figure_text(t, name, value, currency)


def figure_text(t: Locale, name: str, value: Any, currency: str) -> str:
    """The value of any field that an alternative may change, a harm aside."""
    if name == "customer_mix":
        return interruptions.mix_text(t, value)
    if name == "network_edits":
        return interruptions.edits_text(t, value)
    return words.input_amount(t, name, value, currency)


def assumptions_section(t: Locale, result: CostBenefitResult) -> Html:
    basis = result.assumptions.condition
    return report.section(
        t("Assumptions"),
        upkeep.method_subsection(t, basis) if basis else _stated(t, result),
        report.subsection(t("The figures and their sources"), sources_table(t, result.sources))
        if result.sources
        else None,
        interruptions.outage_cost_subsection(t, result),
        _lifetimes(t, result),
        report.subsection(t("The calculation"), report.facts(_method(t, result))),
    )


def _stated(t: Locale, result: CostBenefitResult) -> Html:
    assumed, currency = result.assumptions, result.currency
    return report.join(
        report.subsection(
            t("Prices and rates"),
            report.facts(_figures(t, assumed.economics, currency)),
            report.note(
                t(
                    "Prices are today's and rise with inflation. The discount rate is the return "
                    "that the company requires; it makes a cost count less the later it comes."
                )
            ),
        ),
        report.subsection(
            t("The line as it is run today"),
            report.facts(_figures(t, assumed.operation, currency)),
            report.note(
                t(
                    "A fault first cuts power to the whole feeder, the circuit that the line is "
                    "part of. Most customers are then reconnected, and the rest await the repair."
                )
            ),
        ),
    )


def _lifetimes(t: Locale, result: CostBenefitResult) -> Content:
    if not result.assumptions.lifetime_models:
        return None
    rows = []
    for model in result.assumptions.lifetime_models:
        early, typical = model.lifetime.build().quantile(np.array([0.1, 0.5]))
        share = t.percent(model.outage_share, None)
        rows.append(
            [
                kind_name(t, model.kind),
                material_name(t, model.kind, model.material),
                t("Expert estimate") if model.basis == "expert" else t("Recorded failures"),
                curves.describe(t, model.lifetime),
                t.number(early),
                t.number(typical),
                share if model.outage_share_calibrated else t("{share} (assumed)", share=share),
            ]
        )
    specs = [model.lifetime for model in result.assumptions.lifetime_models]
    at_age = t("at age")
    columns: list[str | Column] = [
        t("Component"),
        t("Material"),
        t("Basis"),
        t("Curve"),
        Column(t("One in ten worn out"), at_age),
        Column(t("Half worn out"), at_age),
        Column(t("Failures that cause an outage")),
    ]
    return report.subsection(
        t("Lifetimes"),
        report.table(columns, rows),
        *map(report.note, curves.use_of_grades(t, specs, spreadsheet=result.method != "standard")),
    )


def _method(t: Locale, result: CostBenefitResult) -> Iterator[tuple[str, str]]:
    standard = t(
        "Standard: components are working today, and one that fails is replaced by a new one."
    )
    spreadsheet = t("Spreadsheet: repeats the old tool, with its known faults.")
    condition = t("Condition: the line is judged by its grades, and upkeep goes on.")
    methods = {"standard": standard, "spreadsheet": spreadsheet, "condition": condition}
    yield t("Method"), methods[result.method]
    if (basis := result.assumptions.condition) and basis.calibration:
        yield t("Calibrated on data up to"), t.date(basis.calibration.as_of)
    hours = result.assumptions.wear_outage.build().mean
    yield (
        t("Average repair time after a wear failure"),
        t.measure(hours, t("hours"), 2),
    )
    if result.parameter_uncertainty and not basis:
        yield (
            t("Uncertainty in fitted lifetimes"),
            t("Included in the averages and the spread"),
        )
    yield t("Simulations"), t.number(result.iterations)
    yield t("Seed, for repeating them"), str(result.seed)
    stored = {used.kind: used for used in result.parameters}
    used_too = {kind: label for kind, label in _OTHER_PARAMETER_KINDS.items() if kind in stored}
    for kind, label in (({} if basis else _PARAMETER_KINDS) | used_too).items():
        source = t("given for this analysis")
        if used := stored.get(kind):
            source = t("{name}, version {version}", name=t.quote(used.name), version=used.version)
        yield t(label), source
