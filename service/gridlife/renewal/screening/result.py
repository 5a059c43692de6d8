"""What a screening answers. Yearly amounts are in today's prices, one for each of `years`."""

from datetime import date
from typing import Literal
from uuid import UUID

from pydantic import Field

from gridlife.kit.schemas import Notice, ParameterVersion, Schema, Warnings
from gridlife.renewal.assumptions.schemas import FigureSource, Source
from gridlife.renewal.screening.request import RankBy, ScreeningMethod

ConsequenceSource = Literal["network", "line", "request", "fault_log", "assumptions", "default"]


class ScreeningLineFacts(Schema):
    """What the register and the inspections say of a line."""

    line_id: UUID
    external_id: str | None
    name: str | None
    district: str | None
    voltage_kv: float | None
    length_km: float | None
    components: int
    age_years: float | None
    """The mean of its dated or modelled components, assumed ages included; else the line's own."""
    mean_grade: float | None
    worst_grade: int | None
    grade_5_count: int
    """Components of grade 5, with those that were graded but are not in the register."""
    consequence_source: ConsequenceSource
    """Of the cost of interruptions: a stored network, `line_consequences` or the line's own figure,
    `consequences`, the fault log, the assumptions, or the example that stands in for them."""
    network_id: UUID | None


class ScreeningOffer(Schema):
    """A standard alternative with its price."""

    name: str
    """`replace grade 5`, `replace grade 4 and worse` or `renew`."""
    cost: float
    """In today's prices, if it is done now."""
    crew_hours: float
    economic_life_years: float
    replaced_components: int
    removes_grade_5: bool
    """The line has components of grade 5, and this replaces them all."""


class ScreenedAlternative(ScreeningOffer):
    """A standard alternative in each start year."""

    benefits: list[float]
    """For each of `start_years`: the present value saved against doing nothing, net of the
    investment."""
    costs: list[float] = []
    """For each of `start_years`. With `condition`, a repair costs less for each component that
    upkeep has replaced by then, and so does `hours`."""
    hours: list[float] = []
    best_year: int
    best_benefit: float
    risk_removed: list[float]
    """For each of `years`: the part of the line's `risk_cost` that it ends, once it is done."""
    risk_added: list[float]
    """The risk cost of the new components in their first year, their second, and so on."""

    def price(self, delay: int) -> tuple[float, float]:
        """Its cost and crew hours, `delay` years after the start of `first_year`."""
        return (
            (self.costs[delay], self.hours[delay]) if self.costs else (self.cost, self.crew_hours)
        )

    def risk_cost(self, untouched: list[float], delay: int) -> list[float]:
        """The line's yearly risk with this done `delay` years after the start of `first_year`."""
        after = zip(untouched[delay:], self.risk_removed[delay:], self.risk_added, strict=False)
        return [*untouched[:delay], *(max(risk - old, 0.0) + new for risk, old, new in after)]


class ScreeningRiskParts(Schema):
    """The present value of a line's risk, by what it pays for."""

    interruptions: float
    repairs: float
    """Labour and material."""
    safety: float
    environment: float


class ScreeningUpkeep(Schema):
    """What it costs to leave a line to ordinary upkeep, and how often to survey it."""

    cost: list[float]
    """Of its `replacements`. It is part of `risk_cost`."""
    present_value: float
    survey_interval_years: int
    """0 means never."""
    survey_interval_source: Source
    best_survey_interval_years: int
    """The cheapest from 1 to 10 years, or its own. Surveys, outages and replacements count."""
    best_survey_interval_saving: float
    """The present value, against its own interval."""


class ScreenedLine(ScreeningLineFacts):
    rank: int
    """1 is the most pressing."""
    failures: list[float]
    """Expected with nothing done, from wear and at random."""
    outages: list[float]
    """Those of the failures that cut off supply: `wear_outages` and `weather_faults`."""
    wear_outages: list[float] = []
    weather_faults: list[float] = []
    """From trees, wind, snow and other chance."""
    replacements: list[float] = []
    """Worn components that are replaced with no plan. With `condition`, they count as failures."""
    upkeep: ScreeningUpkeep | None = Field(default=None, exclude_if=lambda own: own is None)
    """Absent with `standard`."""
    risk_cost: list[float]
    """What they are expected to cost."""
    risk_present_value: float
    risk_parts: ScreeningRiskParts
    cost_per_outage: float
    """Of a wear outage, material aside."""
    alternatives: list[ScreenedAlternative]
    """The least extensive first. Those that replace nothing, repeat another or cannot be priced
    are left out."""
    best_alternative: str | None
    """The one with the greatest benefit. Null where none pays in any start year."""
    best_year: int | None
    best_benefit: float | None
    reasons: list[Notice]
    """What drives the rank."""
    rests_on: list[Notice]
    """The defaults, assumptions and gaps behind the rank."""


class ScreeningSkippedLine(Schema):
    """A line that fits the filters but whose risk cannot be told. It may well be high."""

    line_id: UUID
    external_id: str | None
    name: str | None
    district: str | None
    grade_5_count: int
    reason: Notice


def line_name(line: ScreeningLineFacts | ScreeningSkippedLine) -> str:
    return line.name or line.external_id or str(line.line_id)


class ScreeningTotals(Schema):
    """Of all ranked lines, with nothing done."""

    lines: int
    components: int
    length_km: float
    failures: list[float]
    outages: list[float]
    wear_outages: list[float] = []
    weather_faults: list[float] = []
    replacements: list[float] = []
    risk_cost: list[float]
    risk_present_value: float
    lines_that_pay: int
    """Those with an alternative that pays in some start year."""
    best_benefit: float
    """With every such line's best alternative done in its best year, whatever the budget."""
    best_cost: float
    best_crew_hours: float


class ScreeningResult(Schema):
    """The lines by rank."""

    method: ScreeningMethod = "standard"
    as_of: date
    first_year: int
    currency: str
    rank_by: RankBy
    years: list[int]
    """The calendar years of the horizon."""
    start_years: list[int]
    totals: ScreeningTotals
    lines: list[ScreenedLine]
    skipped: list[ScreeningSkippedLine]
    sources: list[FigureSource] = []
    """The figures that hold for all lines, and where each came from."""
    parameters: list[ParameterVersion]
    warnings: Warnings
    """Of the whole screening, with the number of lines for each code in their `rests_on`."""
