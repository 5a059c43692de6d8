"""Dated and recurring work in words, and what it costs."""

from collections.abc import Iterator, Sequence

from gridlife.assets.catalogue.names import kind_name, material_name
from gridlife.kit import report
from gridlife.kit.locale import Locale, in_sentence
from gridlife.kit.report import Column, Content
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.actions import (
    ComponentSelection,
    CostBenefitAction,
    ImprovementRule,
    ReplacementRule,
)
from gridlife.renewal.cost_benefit.result import CostBenefitActionResult, CostBenefitResult

_MAX_YEARS_NAMED = 4


def rules_text(t: Locale, rules: Sequence[ComponentSelection]) -> str:
    return "; ".join(dict.fromkeys(_rule(t, rule) for rule in rules))


def _rule(t: Locale, rule: ComponentSelection) -> str:
    parts = in_sentence(kind_name(t, rule.kind)) if rule.kind else t("any kind")
    if rule.component_ids:
        parts = t("{kind} picked by id", kind=parts) if rule.kind else t("picked by id")
    if rule.min_grade == 5:
        parts = t("{parts} of grade 5", parts=parts)
    elif rule.min_grade:
        parts = t("{parts} of grade {grade} or worse", parts=parts, grade=rule.min_grade)
    if isinstance(rule, ReplacementRule) and rule.material:
        material = in_sentence(material_name(t, rule.kind, rule.material))
        return t("{parts} (new: {material})", parts=parts, material=material)
    if isinstance(rule, ImprovementRule):
        return t("{parts} (to grade {grade})", parts=parts, grade=rule.to_grade)
    return parts


def describe(
    t: Locale, action: CostBenefitAction, done: CostBenefitActionResult, currency: str
) -> str:
    title = f"{words.action_name(t, action.kind, action.name)}, {_schedule(t, done.years)}."
    return " ".join([title, *_prices(t, action, currency), *_effects(t, action, done, currency)])


def _schedule(t: Locale, years: Sequence[int]) -> str:
    if not years:
        return t("after the period, and so not counted")
    if len(years) == 1:
        return words.when(t, years[0])
    every = words.input_value(t, "interval_years", years[1] - years[0], "")
    first, last = years[0], years[-1]
    return t("{every} from year {first} to {last}", every=every, first=first, last=last)


def _prices(t: Locale, action: CostBenefitAction, currency: str) -> Iterator[str]:
    for name in ("cost", "cost_per_km", "cost_per_component"):
        if (amount := getattr(action, name)) != 0:
            shown = words.input_amount(t, name, amount, currency)
            if name == "cost_per_km" and action.length_km:
                shown += f" ({t.measure(action.length_km, 'km', 4)})"
            yield f"{words.input_name(t, name)}: {shown}."
    if action.economic_life_years:
        life = t.years(action.economic_life_years)
        yield (
            t("Economic life: {life}.", life=life)
            if words.under_upkeep(t)
            else t("Written off over {life}.", life=life)
        )


def _effects(
    t: Locale, action: CostBenefitAction, done: CostBenefitActionResult, currency: str
) -> Iterator[str]:
    if action.replace:
        count = t.count(done.replaced_components, "component", "components")
        yield t("Replaces {count}: {rules}.", count=count, rules=rules_text(t, action.replace))
    if action.improve:
        count = t.count(done.improved_components, "component", "components")
        yield t("Repairs {count}: {rules}.", count=count, rules=rules_text(t, action.improve))
    if action.remove_all:
        yield t("Removes every component.")
    elif action.remove:
        count = t.count(done.removed_components, "component", "components")
        yield t("Removes {count}: {rules}.", count=count, rules=rules_text(t, action.remove))
    if action.add:
        added = [
            f"{in_sentence(kind_name(t, new.kind))} × {t.number(new.count)} "
            f"({material_name(t, new.kind, new.material)})"
            for new in action.add
        ]
        yield t("Adds {components}.", components=t.listing(added))
    for name, value in action.operation:
        if value is not None:
            label, amount = words.input_name(t, name), words.input_value(t, name, value, currency)
            yield t("{label} afterwards: {amount}.", label=label, amount=amount)
    if outage := action.notified_outage:
        count = t.number(outage.count)
        if outage.cost is None:
            yield t.plural(
                outage.count,
                "Needs 1 notified outage of {hours}.",
                "Needs {count} notified outages of {hours} each.",
                count=count,
                hours=t.count(outage.hours or 0, "hour", "hours"),
            )
        else:
            yield t.plural(
                outage.count,
                "Needs 1 notified outage at {cost}.",
                "Needs {count} notified outages at {cost} each.",
                count=count,
                cost=words.input_amount(t, "cost", outage.cost, currency),
            )


def by_year(t: Locale, result: CostBenefitResult) -> Content:
    """Each alternative's actions in the order they come; nothing where there are none."""
    listed = [
        (option.name, number, action)
        for option in result.alternatives
        for number, action in sorted(enumerate(option.actions, 1), key=lambda it: it[1].years[:1])
        if action.years
    ]
    if not listed:
        return None
    unit = t.currency(result.currency)
    return report.subsection(
        t("The work by year"),
        report.table(
            [
                t("Measure"),
                t("Year"),
                t("Action"),
                Column(t("Paid in all"), unit),
                Column(t("Present value"), unit),
                Column(t("Notified outages"), unit),
            ],
            (
                [
                    name,
                    _years(action.years),
                    f"{number}. {words.action_name(t, action.kind, action.name)}",
                    t.number(action.cost),
                    t.number(action.present_value),
                    t.number(action.notified_outage_cost),
                ]
                for name, number, action in listed
            ),
        ),
        report.note(
            t(
                "Year 0 is today, and work changes the failures from the year after. What is paid "
                "is in today's prices. The present value is less the value left when the period "
                "ends. Notified outages come on top, also as a present value."
            )
            if result.method != "condition"
            else t(
                "Year 0 is today, and work changes the failures from the year after. What is paid "
                "is in today's prices, less what upkeep is expected to have done by then. The "
                "present value includes any need to buy it again. Notified outages come on top, "
                "also as a present value."
            )
        ),
    )


def _years(years: Sequence[int]) -> str:
    if len(years) > _MAX_YEARS_NAMED:
        return f"{years[0]}, {years[1]} … {years[-1]}"
    return ", ".join(map(str, years))
