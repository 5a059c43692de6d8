"""Checks a request's components and replacements against the catalogue and the models."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.components import AnalysedComponent, ModelIndex
from gridlife.renewal.cost_benefit.actions import ComponentSelection, ReplacementRule
from gridlife.renewal.cost_benefit.notices import notice
from gridlife.renewal.cost_benefit.replacements import deciding_rules, matches
from gridlife.renewal.cost_benefit.request import Alternative, ComponentRow


def inline_components(
    rows: Sequence[ComponentRow], model_index: ModelIndex
) -> list[AnalysedComponent]:
    ids: set[str | None] = set()
    for number, row in enumerate(rows):
        where = f"line.components[{number}]"
        model_index.check(row.kind, row.material, where)
        if row.id is not None and row.id in ids:
            raise Invalid(f"another row has the id {row.id!r}.", field=f"{where}.id")
        ids.add(row.id)
    return [AnalysedComponent(**dict(row)) for row in rows]


def data_warnings(
    components: Sequence[AnalysedComponent], modelled: Collection[str], window_years: float | None
) -> Iterator[Notice]:
    """`window_years` is that of the grade bands, for a method that has them."""
    if not components:
        yield notice("no_components")
    if ungraded := sum(c.count for c in components if c.grade is None):
        yield notice("ungraded", count=ungraded)
    if window_years is not None and (
        old := sum(c.count for c in components if _years_since_graded(c) > window_years)
    ):
        yield notice("old_grades", count=old, years=window_years)
    unpriced: Counter[str] = Counter()
    for component in components:
        if component.kind not in modelled:
            unpriced[component.kind] += component.count
    for kind, count in unpriced.items():
        yield notice("kind_without_model", kind=kind, count=count)


def _years_since_graded(component: AnalysedComponent) -> float:
    if component.grade is None or component.age_when_graded_years is None:
        return 0
    return (component.age_years or 0) - component.age_when_graded_years


def check_replacements(
    alternatives: Sequence[Alternative],
    components: Sequence[AnalysedComponent],
    model_index: ModelIndex,
) -> list[Notice]:
    """Refuse unknown kinds, materials and ids, and warn of rules that replace nothing."""
    notices = []
    for index, alternative in enumerate(alternatives):
        deciding = set(deciding_rules(alternative, components).values())
        if deciding and alternative.investment == 0:
            notices.append(notice("replacement_is_free", alternative=alternative.name))
        for number, rule in enumerate(alternative.replace):
            check_rule(rule, components, model_index, f"alternatives[{index}].replace[{number}]")
            if number not in deciding:
                name = alternative.name
                notices.append(
                    notice("replacement_matches_nothing", alternative=name, number=number + 1)
                )
    return notices


def check_rule(
    rule: ComponentSelection,
    components: Sequence[AnalysedComponent],
    model_index: ModelIndex,
    where: str,
) -> None:
    if rule.component_ids is not None:
        ids = {name for c in components for name in (c.id, c.external_id)}
        if missing := [name for name in rule.component_ids if name not in ids]:
            raise Invalid(
                f"the line has no component in service with the id {missing[0]!r}.",
                code="unknown_component",
                field=f"{where}.component_ids",
            )
    kinds = {components[index].kind for index in matches(rule, components)}
    material = rule.material if isinstance(rule, ReplacementRule) else None
    if material is not None or not kinds:
        for kind in [rule.kind] if rule.kind else sorted(kinds):
            model_index.check(kind, material, where)
