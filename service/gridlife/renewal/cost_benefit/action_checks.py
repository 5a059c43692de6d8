"""Refuses actions, failure types and series that cannot be priced, and warns of likely slips."""

from collections.abc import Collection, Iterator, Sequence

from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.components import AnalysedComponent, ModelIndex
from gridlife.renewal.cost_benefit.actions import CostBenefitAction
from gridlife.renewal.cost_benefit.checks import check_rule
from gridlife.renewal.cost_benefit.inputs import AnalysedLine, valued_years
from gridlife.renewal.cost_benefit.notices import notice
from gridlife.renewal.cost_benefit.replacements import matches
from gridlife.renewal.cost_benefit.request import BASELINE, Alternative, FilledRequest
from gridlife.renewal.cost_benefit.study import Study
from gridlife.renewal.cost_benefit.timeline import Done

MAX_ACTIONS = 1000
MAX_COMPARISONS = 5_000_000
"""The actions' rules × the rows that they are tried on."""
MAX_TOUCHES = 500_000
"""Each action's rounds × the rows that it selects."""


def check_request(
    request: FilledRequest,
    line: AnalysedLine,
    components: Sequence[AnalysedComponent],
    model_index: ModelIndex,
    modelled: Collection[str],
) -> None:
    """`modelled` has the kinds that the request's method lets wear out."""
    names = [BASELINE, *(alternative.name for alternative in request.alternatives)]
    if request.reference not in names:
        raise unknown("alternative", request.reference, names, field="reference")
    dated = any(each.actions or each.failure_series for each in request.alternatives)
    if request.method == "spreadsheet" and (
        dated or request.failure_types or request.failure_series
    ):
        message = (
            "actions, failure types and failure series need the condition or the standard method."
        )
        raise Invalid(message, field="method")
    _check_failures(request, modelled)
    _check_size(request, components)
    for index, alternative in enumerate(request.alternatives):
        for number, action in enumerate(alternative.actions):
            where = f"alternatives[{index}].actions[{number}]"
            if action.improve and request.method != "condition":
                message = "only the condition method knows what a repair does to a component."
                raise Invalid(message, code="condition_method_needed", field=f"{where}.improve")
            for name in ("replace", "remove", "improve"):
                for place, rule in enumerate(getattr(action, name)):
                    check_rule(rule, components, model_index, f"{where}.{name}[{place}]")
            for place, new in enumerate(action.add):
                model_index.check(new.kind, new.material, f"{where}.add[{place}]")
            if action.cost_per_km != 0 and not (action.length_km or line.length_km):
                message = "the line has no length in the register, and cost_per_km needs one."
                raise Invalid(message, code="length_needed", field=f"{where}.length_km")
            outage = action.notified_outage
            if outage and outage.loads and request.operation.tariff is None:
                message = "loads are priced by operation.tariff. Give one, or give hours or cost."
                field = f"{where}.notified_outage.loads"
                raise Invalid(message, code="mixed_cost_sources", field=field)


def _check_failures(request: FilledRequest, modelled: Collection[str]) -> None:
    for number, own in enumerate(request.failure_types):
        for place, kind in enumerate(own.kinds or []):
            if kind not in modelled:
                field = f"failure_types[{number}].kinds[{place}]"
                raise unknown("kind", kind, modelled, field=field)
        if own.customer_mix and request.operation.customer_mix is None:
            raise Invalid(
                "it needs operation.customer_mix. Give interruption_cost_per_event instead.",
                code="mixed_cost_sources",
                field=f"failure_types[{number}].customer_mix",
            )
    lists = {"failure_series": request.failure_series} | {
        f"alternatives[{index}].failure_series": alternative.failure_series or []
        for index, alternative in enumerate(request.alternatives)
    }
    types, horizon = [own.name for own in request.failure_types], request.economics.horizon_years
    for where, listed in lists.items():
        for number, series in enumerate(listed):
            if series.failure_type is not None and series.failure_type not in types:
                field = f"{where}[{number}].failure_type"
                raise unknown("failure type", series.failure_type, types, field=field)
            if (years := len(series.failures_per_year)) != horizon:
                raise Invalid(
                    f"give a number for each of the horizon's {horizon} years, not {years}.",
                    code="series_length",
                    field=f"{where}[{number}].failures_per_year",
                )


def _check_size(request: FilledRequest, components: Sequence[AnalysedComponent]) -> None:
    def limit(found: int, most: int, what: str) -> None:
        if found > most:
            message = f"{what} come to {found:,}, and the limit is {most:,}. Analyse fewer at once."
            raise Invalid(message, code="too_many_actions", field="alternatives")

    listed = [
        (action, sum(len(other.add) for other in alternative.actions))
        for alternative in request.alternatives
        for action in alternative.actions
    ]
    limit(len(listed), MAX_ACTIONS, "the actions")
    tried = sum(len(a.rules) * (len(components) + new) for a, new in listed)
    limit(tried, MAX_COMPARISONS, "the actions' rules × the line's rows")
    touches, years = 0, valued_years(request.method, request.economics)
    for action, added in listed:
        rows = {row for r in action.rules for row in matches(r, components)}
        selected = len(components) if action.remove_all else len(rows)
        touches += len(action.years(years)) * (selected + added)
    limit(touches, MAX_TOUCHES, "the actions' rounds × the rows that they select")


def warnings(study: Study, modelled: Collection[str]) -> Iterator[Notice]:
    inputs = study.inputs
    for alternative, timeline in zip(inputs.alternatives, study.timelines[1:], strict=True):
        for number, action in enumerate(alternative.actions):
            for code in _slips(study, alternative, action, timeline.done[number]):
                yield notice(code, alternative=alternative.name, number=number + 1)
        added = {new.kind for action in alternative.actions for new in action.add}
        for kind in sorted(added.difference(modelled)):
            code = "added_without_ageing" if study.today else "added_without_model"
            yield notice(code, alternative=alternative.name, kind=kind)
        if inputs.failure_series and alternative.failure_series is None and timeline.leaves:
            yield notice("series_unchanged", alternative=alternative.name)
    given = [option.series is not None for option in study.case.options]
    if any(given):
        stated = [False, *(each.failure_series is not None for each in inputs.alternatives)]
        for name, has, own in zip(study.names, given, stated, strict=True):
            if not has and not own:
                yield notice("series_missing", alternative=name)
        if study.case.stocks or (study.today and study.today.kinds):
            yield notice("series_on_top")


def _slips(
    study: Study, alternative: Alternative, action: CostBenefitAction, done: Done
) -> Iterator[str]:
    years = action.years(study.case.discounting.horizon)
    if not years:
        yield "action_beyond_horizon"
        return
    rules = len(action.rules)
    if len(done.used_rules) < rules:
        yield "action_rule_matches_nothing"
    elif rules and not all(map(done.priced, years)):
        yield "action_rounds_take_nothing"
    if action.cost_per_component != 0 and not rules and not done.priced(years[0]):
        yield "action_prices_no_component"
    prices = (action.cost, action.cost_per_km, action.cost_per_component, alternative.investment)
    if (done.replaced or done.added or done.improved) and all(price == 0 for price in prices):
        yield "action_is_free"
    if action.remove_all:
        changes = [alternative.operation, *(other.operation for other in alternative.actions)]
        for name, _ in action.operation:
            unstated = all(getattr(change, name) is None for change in changes)
            ends = study.today and name == "random_failures_per_year"
            if unstated and not ends and getattr(study.inputs.operation, name):
                yield "removed_line_still_costs" if study.today else "removed_line_still_runs"
                break
