"""What `analyses/network-reliability` gives. Figures are expectations per year unless named so."""

from datetime import date
from typing import Literal
from uuid import UUID

from pydantic import Field

from gridlife.kit.schemas import ParameterVersion, Schema, Warnings

WearMethod = Literal["standard", "condition"]
Measure = Literal["customer_hours", "customer_interruptions", "ens_mwh", "interruption_cost"]


class ReliabilityImpact(Schema):
    """What sustained interruptions, those of more than three minutes, add up to."""

    customer_interruptions: float
    customer_hours: float
    ens_mwh: float
    """Energy not supplied, at the average load."""
    interruption_cost: float | None
    """On the reference load, momentary interruptions included. Null without a tariff."""
    compensation: float | None
    """Paid to customers for long outages. Null without a tariff."""


class ReliabilityIndices(ReliabilityImpact):
    """What a group of customers experiences. A ratio is null where its denominator is zero."""

    customers: int
    saifi: float | None
    saidi_hours: float | None
    caidi_hours: float | None
    asai: float | None
    maifi: float | None
    """Interruptions of three minutes or less, per customer."""


class ReliabilityLoadPoint(Schema):
    """What one load point experiences. Without supply in the normal state, it has no figures."""

    id: str
    node: str
    feeder: str | None
    customers: int
    average_mw: float
    supplied: bool
    interruptions_per_year: float | None = None
    outage_hours_per_year: float | None = None
    mean_duration_hours: float | None = None
    momentary_per_year: float | None = None
    ens_mwh: float | None = None
    interruption_cost: float | None = None
    compensation: float | None = None


class ReliabilityExperiencedFeeder(ReliabilityIndices):
    """What a feeder's own customers experience, wherever the fault is."""

    id: str
    weather_share: float | None
    """Of their customer-hours, what weather causes. Null if a rate has no stated cause."""


class ReliabilityExperienced(Schema):
    """The totals by who suffers them."""

    load_points: list[ReliabilityLoadPoint]
    """In the order of the network's `loads`."""
    feeders: list[ReliabilityExperiencedFeeder]


class ReliabilityCaused(ReliabilityImpact):
    """What the faults of a part of the network, or of one cause, do to all customers."""

    id: str
    faults_per_year: float
    """Permanent faults."""
    temporary_faults_per_year: float
    length_km: float | None
    """Null where there is no line."""
    weather_share: float | None
    """Of the customer-hours, what weather causes. Null if a rate has no stated cause."""


class ReliabilityComponent(ReliabilityCaused):
    """A branch, or anything else that fails."""

    kind: Literal["branch", "device", "substation", "point", "common_mode"]
    feeder: str | None
    zone: str | None
    line_id: UUID | None
    per_failure: ReliabilityImpact
    """The expected consequence of one permanent fault, whatever its rate."""


class ReliabilityCausedViews(Schema):
    """The totals by what causes them. Each list is ordered by customer-hours, largest first."""

    components: list[ReliabilityComponent]
    zones: list[ReliabilityCaused]
    """The parts that devices bound, each named after its first branch."""
    feeders: list[ReliabilityCaused]
    causes: list[ReliabilityCaused]
    lines: list[ReliabilityCaused]
    """The register's lines, by id, for the branches that are linked to one."""
    components_left_out: int
    """How many more there are than `max_rows`."""
    zones_left_out: int


class ReliabilityRanked(ReliabilityCaused):
    """A place in a ranking."""

    rank: int
    name: str | None = None
    """Of a line in the register."""
    value: float
    """The measure that was ranked by, per km if that was asked for."""
    share: float | None
    """Its part of the whole network's total of the measure."""
    logged_faults_per_year: float | None = None
    """Of a line in the register: the fault log's unplanned, sustained faults on the whole line.
    Null if the log spans less than a year or has none on any linked line."""


class ReliabilityWeakLines(Schema):
    """The worst first, ties broken by id. What causes nothing is not listed."""

    by: Measure
    per_km: bool
    feeders: list[ReliabilityRanked]
    zones: list[ReliabilityRanked]
    components: list[ReliabilityRanked]
    lines: list[ReliabilityRanked]
    logged_from_date: date | None = None
    """The period behind `logged_faults_per_year` is at most the log's last five years."""
    logged_to_date: date | None = None


class ReliabilitySpread(Schema):
    """How one figure varies from year to year."""

    mean: float
    std: float
    standard_error: float
    p5: float
    p50: float
    p95: float


class ReliabilityYears(Schema):
    """The spread between simulated years. Faults are independent, so storms would widen it."""

    years: int
    seed: int
    saifi: ReliabilitySpread | None
    saidi_hours: ReliabilitySpread | None
    ens_mwh: ReliabilitySpread
    interruption_cost: ReliabilitySpread | None
    compensation: ReliabilitySpread | None


class ReliabilityResult(Schema):
    """A network's reliability, as experienced and as caused. Both views have the same totals."""

    indices: ReliabilityIndices
    faults_per_year: float
    """Permanent faults in the whole network."""
    length_km: float
    currency: str | None
    """The tariff's, in its prices unless a price index was given."""
    experienced: ReliabilityExperienced
    caused: ReliabilityCausedViews
    weak_lines: ReliabilityWeakLines
    monte_carlo: ReliabilityYears | None
    wear_method: WearMethod | None = None
    """By which `register_wear` was predicted."""
    parameters: list[ParameterVersion] = Field(default_factory=list)
    warnings: Warnings
