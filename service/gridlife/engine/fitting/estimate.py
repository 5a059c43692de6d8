"""Fit a family to records."""

from gridlife.engine.fitting.records import Records
from gridlife.engine.fitting.results import Family, Fit, NoUsableFit, Prior


def fit(
    records: Records,
    family: Family,
    *,
    prior: Prior | None = None,
    herz_c: float | None = None,
    level: float = 0.9,
) -> Fit | NoUsableFit:
    """Covariates need the Weibull family (ValueError otherwise). `herz_c` fixes Herz's c."""
    raise NotImplementedError
