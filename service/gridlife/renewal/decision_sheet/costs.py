"""What each alternative replaces and costs, and how sure that is."""

from collections import Counter
from collections.abc import Iterable

from gridlife.assets.catalogue.names import kind_name, material_name
from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Axis, Column, Content, Html, Range
from gridlife.kit.schemas import Notice
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.cost_benefit import report as cost_report
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.report.assumptions import figure_text
from gridlife.renewal.cost_benefit.report.choice import named
from gridlife.renewal.cost_benefit.report.costs import charted
from gridlife.renewal.cost_benefit.request import BASELINE, Alternative, Harm
from gridlife.renewal.cost_benefit.result import CostBenefitResult
from gridlife.renewal.proposals.schemas import ProposalEffect, ReplacedComponent, WorkStage


def alternatives_section(t: Locale, basis: Basis, chosen: str | None) -> Content:
    if not basis.effects:
        return None
    before = basis.condition
    rows: list[list[Content]] = [
        [
            words.alternative_name(t, BASELINE),
            t("What surveys find worn out") if words.under_upkeep(t) else t("Nothing"),
            t.number(before.mean_grade, 2),
            t.number(before.worst_grade),
        ]
    ]
    rows += [
        [
            effect.name,
            report.noted(_work(t, basis, plan, effect), _operation(t, basis, plan)),
            t.number(effect.mean_grade_after, 2),
            t.number(effect.worst_grade_after),
        ]
        for plan, effect in zip(basis.alternatives, basis.effects, strict=True)
    ]
    names = [BASELINE, *(effect.name for effect in basis.effects)]
    columns: list[str | Column] = [
        t("Alternative"),
        t("Replaces"),
        Column(t("The line's grade after")),
        Column(t("Worst grade after")),
    ]
    dated = any(effect.stages for effect in basis.effects)
    if dated:
        columns[1] = t("Work")
    return report.section(
        t("The alternatives"),
        report.table(
            columns, rows, highlight=[n for n, name in enumerate(names) if name == chosen]
        ),
        report.paragraph(t("The grades are those after the work that is done now."))
        if dated
        else None,
    )


def _work(t: Locale, basis: Basis, plan: Alternative, effect: ProposalEffect) -> Content:
    if not effect.stages:
        return _listed(t, effect.replaced)
    return [report.tag("div", _stage(t, basis, plan, stage)) for stage in effect.stages]


def _stage(t: Locale, basis: Basis, plan: Alternative, stage: WorkStage) -> str:
    actions = (plan.actions[number] for number in stage.actions)
    names = dict.fromkeys(words.action_name(t, each.kind, each.name) for each in actions)
    head = [str(basis.as_of.year + stage.after_years) if stage.after_years else t("Now"), *names]
    if result := basis.result:
        costed = {year for each in named(result, plan.name).actions for year in each.years}
        beyond = stage.after_years not in {0, *costed}
        price = t.money(stage.cost, result.currency, 4)
        head.append(t("after the period, and so not counted") if beyond else price)
    parts = []
    if stage.replaced:
        parts.append(t("Replaces {components}.", components=_listed(t, stage.replaced)))
    if stage.repaired:
        parts.append(t("Repairs {components}.", components=_listed(t, stage.repaired)))
    if stage.removed:
        parts.append(t("Removes {components}.", components=_listed(t, stage.removed)))
    if stage.added:
        added = [((new.kind, new.material), new.count) for new in stage.added]
        parts.append(t("Adds {components}.", components=_counted(t, added)))
    return " ".join([f"{', '.join(head)}.", *parts])


def _listed(t: Locale, parts: Iterable[ReplacedComponent]) -> str:
    return _counted(t, Counter((part.kind, part.new_material) for part in parts).items())


def _counted(t: Locale, counts: Iterable[tuple[tuple[str, str | None], int]]) -> str:
    parts = (
        f"{kind_name(t, kind)} × {t.number(count)}"
        + (f" ({t('new')}: {material_name(t, kind, new)})" if new else "")
        for (kind, new), count in counts
    )
    return "; ".join(parts) or t("Nothing")


def _operation(t: Locale, basis: Basis, plan: Alternative) -> str:
    """The operating figures that it changes; nothing where no costs were calculated."""
    if basis.result is None:
        return ""
    changes = []
    for name, value in plan.operation:
        figures = {f"{name}.{k}": v for k, v in value} if isinstance(value, Harm) else {name: value}
        changes += [
            f"{words.input_name(t, key)}: {figure_text(t, key, it, basis.result.currency)}."
            for key, it in figures.items()
            if it is not None
        ]
    return " ".join(changes)


def _ruled_out(t: Locale, basis: Basis) -> Content:
    names = [words.quoted(t, o.name) for o in basis.evaluation.alternatives if not o.acceptable]
    label = t("Ruled out by risk, whatever the cost")
    return report.paragraph(f"{label}: {t.listing(names)}.") if names else None


def _pointing_at(result: CostBenefitResult, name: str | None) -> CostBenefitResult:
    """The cost report marks its own recommendation, which knows nothing of risk, unless told."""
    advice = result.recommendation.model_copy(update={"name": name})
    return result.model_copy(update={"recommendation": advice})


def cost_sections(t: Locale, basis: Basis, chosen: str | None) -> Content:
    if basis.result is None:
        return None
    advised = _pointing_at(basis.result, basis.recommendation.name)
    taken = _pointing_at(basis.result, chosen)
    return report.join(
        cost_report.comparison_section(t, advised),
        _ruled_out(t, basis),
        _total_costs(t, taken),
        cost_report.saving_section(t, taken),
        cost_report.cost_section(t, advised),
        cost_report.upkeep_section(t, advised),
    )


def _total_costs(t: Locale, result: CostBenefitResult) -> Html:
    period = t.years(result.assumptions.economics.horizon_years)
    title = t("Total cost over {period}", period=period)
    ranges = [
        Range(
            words.alternative_name(t, o.name), o.total_cost.p5, o.mean_cost.total, o.total_cost.p95
        )
        for o in [result.alternatives[0], *charted(result)]
    ]
    chart = report.range_chart(
        t,
        ranges,
        Axis(f"{title} ({t.currency(result.currency)})"),
        span_label=t("Nine cases out of ten"),
        middle_label=t("Expected cost"),
    )
    caption = t("Further left is cheaper, and a shorter bar is more certain.")
    return report.figure(chart, caption)


def cost_warnings(basis: Basis) -> list[Notice]:
    """Less the one that speaks of the cost report's recommendation, where that is another."""
    if basis.result is None:
        return []
    same = basis.result.recommendation.name == basis.recommendation.name
    return [
        notice for notice in basis.result.warnings if same or notice.code != "alarp_favours_other"
    ]
