"""How much of a line its survey covers."""

from datetime import date, timedelta

from gridlife.kit import clock
from gridlife.renewal.assessments.surveyed import SurveyedLine


def covered_share(line: SurveyedLine, gradable: int, as_of: date, max_age_years: float) -> float:
    """The lesser of the shares of pylons and of `gradable` components that have a recent grade."""
    oldest = as_of - timedelta(days=round(max_age_years * 365.25))
    recent = [found for found in line.grades if clock.local_date(found.observed_at) >= oldest]
    pylons = {found.pylon_id for found in recent} - {None}
    components = {found.component_id for found in recent} - {None}
    parts = ((len(pylons), len(line.pylons)), (len(components), gradable))
    return min(
        (min(part / whole, 1.0) for part, whole in parts if whole), default=float(bool(recent))
    )
