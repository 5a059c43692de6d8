"""The result of `analyses/grid-calibration`."""

from datetime import date
from typing import Literal

from gridlife.kit.schemas import ParameterVersion, Schema, Warnings
from gridlife.lifetimes.condition_models.schemas import ConditionModels

Checked = Literal["grades", "poor_grades", "replacements", "wear_outages", "other_faults"]
Outcome = Literal["within", "outside", "failed", "too_few"]
Verdict = Literal["passed", "partly_checked", "unchecked", "failed"]
Figure = Literal[
    "life_years",
    "wear_outages_per_100_km_year",
    "outages_per_year_at_grade_3",
    "bare_per_100_km_year",
    "covered_per_100_km_year",
    "wear_outage_minutes",
    "random_outage_minutes",
]


class GridCheck(Schema):
    """A count in the held-back data, and what models that had not seen it predicted."""

    of: Checked
    """`poor_grades` are 4 and 5."""
    kind: str | None = None
    """Null for all kinds together."""
    grade: int | None = None
    """Only for `grades`."""
    predicted: float
    low: float
    """Of the 90 % interval."""
    high: float
    observed: float
    outcome: Outcome
    """`failed` is outside the 99 % interval, and off by more than a factor of 1.2. Otherwise it is
    `too_few` where under five were predicted, or else `within` or `outside` the 90 % interval."""


class GridHeldBack(Schema):
    """What the check's fit did not see."""

    lines: int
    """Those whose latest survey was held back, with all that followed the survey before."""
    log_from_year: int | None
    """Null where the log is too short to split."""


class GridFigure(Schema):
    """One figure of the models, before and after the company's own data."""

    figure: Figure
    """Those in minutes are mean durations. A life is that on an average line, in no group."""
    kind: str | None = None
    material: str | None = None
    prior: float
    value: float
    low: float
    """Of the 90 % interval."""
    high: float
    prior_share: float
    """1 where the data said nothing. For a kind's outages, the prior is the company's level."""
    evidence: float
    """The grades or faults that are its own."""


class GridLogYear(Schema):
    year: int
    km_years: float
    wear_faults: float
    other_faults: float


class GridCalibrationResult(Schema):
    as_of: date
    verdict: Verdict
    """`failed` if a check of all kinds together did. `passed` if grades, replacements, wear outages
    and other faults all had enough data, and no kind failed either."""
    held_back: GridHeldBack
    checks: list[GridCheck]
    figures: list[GridFigure]
    log: list[GridLogYear]
    models: ConditionModels
    """Fitted to all the data. They are a whole set of `parameters/condition-models`."""
    published: ParameterVersion | None = None
    parameters: list[ParameterVersion]
    warnings: Warnings
