"""Lifetimes from records: maximum likelihood and Kaplan-Meier, with censoring and delayed entry."""

from gridlife.engine.fitting.estimate import fit
from gridlife.engine.fitting.likelihood import log_likelihood
from gridlife.engine.fitting.product_limit import THIN_RISK_SET, KaplanMeier, kaplan_meier
from gridlife.engine.fitting.records import BadRecordsError, Records
from gridlife.engine.fitting.results import (
    Band,
    Caution,
    Family,
    Fit,
    Interval,
    NoUsableFit,
    Prior,
    Refusal,
)

__all__ = [
    "THIN_RISK_SET",
    "BadRecordsError",
    "Band",
    "Caution",
    "Family",
    "Fit",
    "Interval",
    "KaplanMeier",
    "NoUsableFit",
    "Prior",
    "Records",
    "Refusal",
    "fit",
    "kaplan_meier",
    "log_likelihood",
]
