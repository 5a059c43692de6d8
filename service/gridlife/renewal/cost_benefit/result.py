"""The result of a cost-benefit analysis. Amounts are present values unless they say otherwise."""

from typing import Literal

from gridlife.kit.schemas import ParameterVersion, Schema, Warnings
from gridlife.lifetimes.components import AnalysedComponent
from gridlife.lifetimes.models.schemas import GradeBands, LifetimeModel, OutageDuration
from gridlife.renewal.assumptions.schemas import FigureSource
from gridlife.renewal.cost_benefit.actions import ActionKind
from gridlife.renewal.cost_benefit.condition.schemas import (
    AlternativeUpkeep,
    ConditionBasis,
    SurveyAdvice,
)
from gridlife.renewal.cost_benefit.inputs import AnalysedLine
from gridlife.renewal.cost_benefit.interruptions.schemas import InterruptionCostBasis
from gridlife.renewal.cost_benefit.request import BASELINE, Economics, Method, Operation
from gridlife.renewal.cost_benefit.spread_schemas import Histogram as Histogram
from gridlife.renewal.cost_benefit.spread_schemas import IrrDistribution as IrrDistribution
from gridlife.renewal.cost_benefit.spread_schemas import Saving as Saving
from gridlife.renewal.cost_benefit.spread_schemas import Spread as Spread
from gridlife.renewal.cost_benefit.timing_schemas import AlternativeTiming, BreakEven


class Costs(Schema):
    """Cost by category."""

    losses: float
    interruptions: float
    """From failures, and the notified ones during work."""
    operations: float
    """Repairs, material, inspections, surveys, and actions without an economic life. With
    `condition` also what upkeep replaces, and what is bought again."""
    safety: float
    environment: float
    investment: float
    """Net of its residual value. With `condition` that can leave it below 0."""
    total: float


class CashFlowYear(Costs):
    """One year's `expected` costs, in that year's prices. Year 0 holds what is done today."""

    year: int
    present_value: float
    """Of `total`. Summed over the years, it is `expected.total`."""
    saving: float
    """The reference's `total` less this one."""
    failures: float
    """Wear and random failures, and those of a ready-made series."""


class FailureCounts(Schema):
    """Mean numbers of failures within the horizon."""

    wear: float
    """With `condition`, only the outages. What wears out is in the alternative's `upkeep`."""
    wear_outages: float
    """The wear failures that cause an outage."""
    random: float
    series: float = 0
    """From ready-made series."""
    wear_outages_per_100_km_year: float | None
    """To compare with the fault log. Null where the line's length is unknown."""


class FirstFailure(Schema):
    """The time to the first failure by wear or of a series. Beyond the horizon it is null."""

    p5_years: float | None
    p50_years: float | None
    p95_years: float | None
    probability_by_year: list[float]
    """Of at least one failure by the end of year 1, 2 and so on."""


class TornadoBar(Schema):
    """The mean saving with one input low and high, and the others at their means."""

    input: str
    """A figure's name in the request, such as `upstream_cost_per_hour`, `investment`,
    `discount_rate` or `safety.value`; or one of `lifetime`, `outage_duration` and `outage_share`,
    whose `low` and `high` are factors on every model; or `interruption_cost`, a factor on the
    tariff; or `failure_series`, a factor on every series. An action's or a failure type's figure
    has its path, such as `actions[0].cost` or `failure_types[1].repair_cost_per_event`.
    `condition` always has `unplanned_cost_factor`, `hazard_per_grade` (the factor on the hazard of
    an outage for each grade worse), `lifetime`, `wear_outage_level` (a factor), `covered_ratio`
    (weather faults on covered line, where bare has 1) and any `random_failures_per_year`."""
    alternative: str | None
    """The alternative that gave this figure; null for one from `economics` or `operation`."""
    range: Literal["p10_to_p90", "plus_minus_20_percent", "wide"]
    low: float
    high: float
    saving_at_low: float
    saving_at_high: float


class Alarp(Schema):
    """Whether the risk that an alternative removes is worth its cost."""

    risk_reduction: float
    """The fall in mean safety and environment cost from the reference."""
    net_cost: float
    """The rise in all other mean costs."""
    ratio: float | None
    """`net_cost` over `risk_reduction`; null where no risk is removed."""
    reasonably_practicable: bool
    """The ratio is at most the disproportion factor."""


class CostBenefitActionResult(Schema):
    """What one action does and costs, over all its rounds and at its mean prices."""

    kind: ActionKind
    name: str | None
    years: list[int]
    """Of its rounds within the horizon; with `condition`, within the years that are valued."""
    cost: float
    """As paid, in today's prices and not discounted."""
    present_value: float
    """Net of residual value. With `condition`, it includes buying it again."""
    residual_value: float
    notified_outage_cost: float
    """It counts under interruptions, and is not in `present_value`."""
    replaced_components: int
    removed_components: int
    added_components: int
    improved_components: int = 0


class FailureTypeResult(Schema):
    """One failure type's outages in an alternative."""

    name: str
    failures: float
    """Within the horizon."""
    failures_per_year: list[float]
    """From year 1."""
    cost: float
    """In all categories."""


class AlternativeResult(Schema):
    """What one alternative costs and saves."""

    name: str
    expected: Costs
    """Found without simulation; see `expected_kind`."""
    mean_cost: Costs
    """The exact mean of what is simulated. In `standard` it equals `expected`."""
    mean_saving: float
    """Exact, from `mean_cost`. `saving.mean` is the simulation's estimate of it."""
    irr: float | None
    """Of the `expected` cash flow against the reference's; null where there is none."""
    irr_distribution: IrrDistribution
    saving: Saving
    expected_saving: Spread | None = None
    """With `condition`: how sure `mean_saving` is. It is the saving's mean given each iteration's
    draw of the models and prices, whereas `saving` also has the luck of what then happens."""
    total_cost: Spread
    probability_cheapest: float
    """Among all the alternatives and the baseline. A tie is shared equally."""
    investment: float
    """As paid, at its mean. Later actions that have an economic life add their present value."""
    residual_value: float
    """With `condition`: what it saves on the baseline after the horizon. The cash flow has it in
    its last year."""
    upkeep: AlternativeUpkeep | None = None
    """With `condition`."""
    replaced_components: int
    """Of today's, in any year."""
    grade_5_left: int
    """Components of grade 5 that stay past year 0. With any, it is never recommended."""
    actions: list[CostBenefitActionResult] = []
    """As requested."""
    failure_cost: float | None = None
    """The part of `mean_cost` that failures cause. A stored result may lack it."""
    failure_types: list[FailureTypeResult] = []
    failures: FailureCounts
    first_failure: FirstFailure
    cash_flow: list[CashFlowYear]
    tornado: list[TornadoBar]
    """Widest first. Inputs that do not move the saving are left out."""
    alarp: Alarp | None
    """Null for the reference, and without `economics.disproportion_factor`."""
    break_even: BreakEven | None = None
    """Null for the reference."""
    timing: AlternativeTiming | None = None
    """Null unless the request's `timing` asks for it."""


class AlternativeComparison(Schema):
    """What the larger of two investments gives over the smaller."""

    name: str
    against: str
    extra_investment: float
    """Net of residual values."""
    mean_saving: float
    probability_cheaper: float
    irr: float | None
    """Of the difference between their `expected` cash flows."""


class Recommendation(Schema):
    """The alternative with the highest mean saving among those that leave no grade 5."""

    name: str | None
    """Null where every alternative leaves a component of grade 5 in place."""
    reason: Literal["cheapest", "cheapest_without_grade_5", "all_leave_grade_5"]
    cheapest: str
    """The alternative with the highest mean saving, whatever it leaves in place."""
    mean_saving: float | None
    probability_best: float | None
    """That it turns out the cheapest of those that leave no grade 5."""
    probability_saving: float | None
    """That it turns out cheaper than the reference."""
    runner_up: str | None
    """The next best of those that leave no grade 5."""
    margin: float | None
    """The mean saving over the runner-up."""


class ComponentOutlook(AnalysedComponent):
    """A component or row, with its chance of reaching grade 5 if nothing is done to it."""

    grade_5_probability_in_5_years: float | None = None
    """With `condition`, for the kinds that have a model. It is 1 for a grade 5."""
    grade_5_probability_in_10_years: float | None = None


class WorstComponent(ComponentOutlook):
    """A component or row, with its outlook if left. Kinds without a model have no probability.

    With `condition`, to fail is to reach grade 5.
    """

    failure_probability_next_year: float | None
    failure_probability_in_horizon: float | None
    replaced_in: list[str]
    """The alternatives that replace it."""


class Assumptions(Schema):
    """The figures and models that the result rests on."""

    economics: Economics
    operation: Operation
    lifetime_models: list[LifetimeModel]
    """Those that were used."""
    wear_outage: OutageDuration
    random_outage: OutageDuration
    grade_bands: GradeBands
    interruption_cost: InterruptionCostBasis | None = None
    """Null where the cost of an outage is given per hour."""
    condition: ConditionBasis | None = None
    """With that method, which uses no `lifetime_models` or `grade_bands`."""


class CostBenefitResult(Schema):
    """The alternatives' costs and savings, and which to choose."""

    method: Method
    expected_kind: Literal["exact_expectation", "point_estimate"]
    parameter_uncertainty: bool = False
    """Whether any lifetime was drawn from its fit's uncertainty. If so, `expected`, the means and
    the probabilities are averages over the likely curves, not the figures of the fitted one."""
    currency: str
    iterations: int
    seed: int
    line: AnalysedLine
    component_count: int
    reference: str = BASELINE
    """The alternative that savings are measured from."""
    recommendation: Recommendation
    alternatives: list[AlternativeResult]
    """The baseline first, then as requested."""
    comparisons: list[AlternativeComparison]
    """Every pair of alternatives, the reference aside."""
    worst_components: list[WorstComponent]
    """At most 20: by grade, then by probability of failure."""
    components: list[ComponentOutlook] = []
    """With `condition`: all, in order along the line, and last those not in the register."""
    surveys: SurveyAdvice | None = None
    """With `condition`."""
    assumptions: Assumptions
    sources: list[FigureSource] = []
    """Where each figure came from. Empty for a request that took none from what is stored."""
    parameters: list[ParameterVersion]
    warnings: Warnings
