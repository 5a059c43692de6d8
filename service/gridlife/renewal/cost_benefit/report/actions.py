"""Dated and recurring work in words, and what it costs."""

from collections.abc import Iterator, Sequence

from gridlife.kit import report
from gridlife.kit.report import Column, Content, Locale
from gridlife.renewal.cost_benefit.actions import (
    ComponentSelection,
    CostBenefitAction,
    ReplacementRule,
)
from gridlife.renewal.cost_benefit.report import words
from gridlife.renewal.cost_benefit.result import CostBenefitActionResult, CostBenefitResult

_MAX_YEARS_NAMED = 4


def rules_text(t: Locale, rules: Sequence[ComponentSelection]) -> str:
    return "; ".join(dict.fromkeys(_rule(t, rule) for rule in rules))


def _rule(t: Locale, rule: ComponentSelection) -> str:
    text = t("any kind", "alle typer")
    if rule.kind or rule.component_ids:
        text = words.in_sentence(words.kind_name(t, rule.kind)) if rule.kind else ""
    if rule.component_ids:
        text = t(f"{text} picked by id", f"{text} valgt enkeltvis").strip()
    if rule.min_grade:
        worse = t(" or worse", " eller dårligere") if rule.min_grade < 5 else ""
        text += t(" of grade ", " med karakter ") + f"{rule.min_grade}{worse}"
    if isinstance(rule, ReplacementRule) and rule.material:
        material = words.in_sentence(words.material_name(t, rule.kind, rule.material))
        text += t(f" (new: {material})", f" (ny: {material})")
    return text


def describe(
    t: Locale, action: CostBenefitAction, done: CostBenefitActionResult, currency: str
) -> str:
    title = f"{words.action_name(t, action.kind, action.name)}, {_schedule(t, done.years)}."
    return " ".join([title, *_prices(t, action, currency), *_effects(t, action, done, currency)])


def _schedule(t: Locale, years: Sequence[int]) -> str:
    if not years:
        return t(
            "after the period, and so not counted", "etter perioden, og derfor ikke regnet med"
        )
    if len(years) == 1:
        return words.when(t, years[0])
    every = words.input_value(t, "interval_years", years[1] - years[0], "")
    first, last = years[0], years[-1]
    return t(f"{every} from year {first} to {last}", f"{every} fra år {first} til {last}")


def _prices(t: Locale, action: CostBenefitAction, currency: str) -> Iterator[str]:
    for name in ("cost", "cost_per_km", "cost_per_component"):
        if (amount := getattr(action, name)) != 0:
            shown = words.input_amount(t, name, amount, currency)
            if name == "cost_per_km" and action.length_km:
                shown += f" ({t.measure(action.length_km, 'km', 4)})"
            yield f"{words.input_name(t, name)}: {shown}."
    if action.economic_life_years:
        life = t.years(action.economic_life_years)
        yield t(f"Written off over {life}.", f"Avskrives over {life}.")


def _effects(
    t: Locale, action: CostBenefitAction, done: CostBenefitActionResult, currency: str
) -> Iterator[str]:
    if action.replace:
        count = t.count(done.replaced_components, *words.COMPONENT)
        yield f"{t('Replaces', 'Skifter ut')} {count}: {rules_text(t, action.replace)}."
    if action.remove_all:
        yield t("Removes every component.", "Fjerner alle komponentene.")
    elif action.remove:
        count = t.count(done.removed_components, *words.COMPONENT)
        yield f"{t('Removes', 'Fjerner')} {count}: {rules_text(t, action.remove)}."
    if action.add:
        added = [
            f"{words.in_sentence(words.kind_name(t, new.kind))} × {t.number(new.count)} "
            f"({words.material_name(t, new.kind, new.material)})"
            for new in action.add
        ]
        yield f"{t('Adds', 'Legger til')} {t.listing(added)}."
    for name, value in action.operation:
        if value is not None:
            label = f"{words.input_name(t, name)} {t('afterwards', 'etterpå')}"
            yield f"{label}: {words.input_value(t, name, value, currency)}."
    if outage := action.notified_outage:
        count = t.count(
            outage.count,
            ("notified outage", "varslet avbrudd"),
            ("notified outages", "varslede avbrudd"),
        )
        if outage.cost is None:
            hours = t.count(outage.hours or 0, ("hour", "time"), ("hours", "timer"))
            size = f"{t('of', 'på')} {hours}"
        else:
            size = f"{t('at', 'til')} {words.input_amount(t, 'cost', outage.cost, currency)}"
        each = t(" each", " hver") if outage.count > 1 else ""
        yield f"{t('Needs', 'Krever')} {count} {size}{each}."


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
        t("The work by year", "Arbeidet år for år"),
        report.table(
            [
                t("Measure", "Tiltak"),
                t("Year", "År"),
                t("Action", "Arbeid"),
                Column(t("Paid in all", "Betalt i alt"), unit),
                Column(t("Present value", "Nåverdi"), unit),
                Column(t("Notified outages", "Varslede avbrudd"), unit),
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
                "ends. Notified outages come on top, also as a present value.",
                "År 0 er i dag, og arbeidet virker på feilene fra året etter. Betalt beløp er i "
                "dagens priser. Nåverdien er fratrukket restverdien ved periodens slutt. Varslede "
                "avbrudd kommer i tillegg, også som nåverdi.",
            )
        ),
    )


def _years(years: Sequence[int]) -> str:
    if len(years) > _MAX_YEARS_NAMED:
        return f"{years[0]}, {years[1]} … {years[-1]}"
    return ", ".join(map(str, years))
