"""The one lifetime interface, and its families. Time is in years."""

from gridlife.engine.lifetimes.base import (
    Aged,
    Lifetime,
    Remaining,
    mean_and_std,
    spreadsheet_remaining,
)
from gridlife.engine.lifetimes.by_grade import ByGrade, GradeCurves, crossings
from gridlife.engine.lifetimes.gamma import Gamma
from gridlife.engine.lifetimes.herz import Herz
from gridlife.engine.lifetimes.states import States
from gridlife.engine.lifetimes.weibull import Weibull

__all__ = [
    "Aged",
    "ByGrade",
    "Gamma",
    "GradeCurves",
    "Herz",
    "Lifetime",
    "Remaining",
    "States",
    "Weibull",
    "crossings",
    "mean_and_std",
    "spreadsheet_remaining",
]
