"""Checks a request's components and replacements against the catalogue and the models."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.models.schemas import LifetimeModel, LifetimeModels
from gridlife.renewal.cost_benefit.actions import ComponentSelection, ReplacementRule
from gridlife.renewal.cost_benefit.inputs import AnalysedComponent
from gridlife.renewal.cost_benefit.notices import notice
from gridlife.renewal.cost_benefit.replacements import deciding_rules, matches
from gridlife.renewal.cost_benefit.request import Alternative, ComponentRow


class Vocabulary:
    """The kinds and materials that a request may name.

    For a kind with lifetime models, the materials are those of the models; else the catalogue's.
    """

    def __init__(self, catalogue: Mapping[str, set[str]], models: LifetimeModels) -> None:
        self.models: dict[str, dict[str, LifetimeModel]] = {}
        for model in models.models:
            self.models.setdefault(model.kind, {})[model.material] = model
        self._materials = {**catalogue, **{kind: set(of) for kind, of in self.models.items()}}

    def check(self, kind: str, material: str | None, where: str) -> None:
        if kind not in self._materials:
            raise unknown("kind", kind, self._materials, field=f"{where}.kind")
        if material is not None and material not in self._materials[kind]:
            raise unknown("material", material, self._materials[kind], field=f"{where}.material")


def inline_components(
    rows: Sequence[ComponentRow], vocabulary: Vocabulary
) -> list[AnalysedComponent]:
    ids: set[str | None] = set()
    for number, row in enumerate(rows):
        where = f"line.components[{number}]"
        vocabulary.check(row.kind, row.material, where)
        if row.id is not None and row.id in ids:
            raise Invalid(f"another row has the id {row.id!r}.", field=f"{where}.id")
        ids.add(row.id)
    return [AnalysedComponent(**dict(row)) for row in rows]


def with_modelled_materials(
    components: Sequence[AnalysedComponent], vocabulary: Vocabulary
) -> tuple[list[AnalysedComponent], list[Notice]]:
    """Give a stand-in material to those that lack a model although their kind has some.

    It is the kind's commonest on the line; failing that, its shortest-lived.
    """
    on_line: dict[str, Counter[str]] = defaultdict(Counter)
    lacking: Counter[tuple[str, str | None]] = Counter()
    for component in components:
        if models := vocabulary.models.get(component.kind):
            if component.material is not None and component.material in models:
                on_line[component.kind][component.material] += component.count
            else:
                lacking[component.kind, component.material] += component.count
    stand_ins, notices = {}, []
    for (kind, material), count in lacking.items():
        assumed = min(
            (-on_line[kind][name], model.lifetime.build().mean, name)
            for name, model in vocabulary.models[kind].items()
        )[-1]
        stand_ins[kind, material] = assumed
        code = "material_without_model" if material else "material_missing"
        named = {"material": material} if material else {}
        notices.append(notice(code, count=count, kind=kind, assumed=assumed, **named))
    return [
        c.model_copy(update={"material": stand_ins[key]})
        if (key := (c.kind, c.material)) in stand_ins
        else c
        for c in components
    ], notices


def data_warnings(
    components: Sequence[AnalysedComponent], vocabulary: Vocabulary, window_years: float
) -> Iterator[Notice]:
    if not components:
        yield notice("no_components")
    if ungraded := sum(c.count for c in components if c.grade is None):
        yield notice("ungraded", count=ungraded)
    if old := sum(c.count for c in components if _years_since_graded(c) > window_years):
        yield notice("old_grades", count=old, years=window_years)
    unpriced: Counter[str] = Counter()
    for component in components:
        if component.kind not in vocabulary.models:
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
    vocabulary: Vocabulary,
) -> list[Notice]:
    """Refuse unknown kinds, materials and ids, and warn of rules that replace nothing."""
    notices = []
    for index, alternative in enumerate(alternatives):
        deciding = set(deciding_rules(alternative, components).values())
        if deciding and alternative.investment == 0:
            notices.append(notice("replacement_is_free", alternative=alternative.name))
        for number, rule in enumerate(alternative.replace):
            check_rule(rule, components, vocabulary, f"alternatives[{index}].replace[{number}]")
            if number not in deciding:
                name = alternative.name
                notices.append(
                    notice("replacement_matches_nothing", alternative=name, number=number + 1)
                )
    return notices


def check_rule(
    rule: ComponentSelection,
    components: Sequence[AnalysedComponent],
    vocabulary: Vocabulary,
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
            vocabulary.check(kind, material, where)
