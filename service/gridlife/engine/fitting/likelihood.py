"""The likelihood of records under any lifetime."""

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.fitting.records import Records
from gridlife.engine.lifetimes import Lifetime


class Likelihood:
    """The log-likelihood as a function of the curve. Equal ages are evaluated once."""

    def __init__(self, records: Records) -> None:
        self.records = records
        mass, lower, upper = records.mass, records.lower, records.upper
        self.exact = lower == upper
        self.between = records.failed & ~self.exact
        self.ages, self.net = _merged(np.append(lower, records.entry), np.append(mass, -mass))
        self.failure_ages, self.failing = _merged(lower[self.exact], mass[self.exact])
        pairs, index = np.unique(
            lower[self.between] + 1j * upper[self.between], return_inverse=True
        )
        self.begins, self.ends = pairs.real.copy(), pairs.imag.copy()
        self.within = np.bincount(index, mass[self.between], len(pairs))

    def __call__(self, lifetime: Lifetime) -> float:
        total = np.sum(self.net * lifetime.log_survival(self.ages))
        total += np.sum(self.failing * lifetime.log_hazard(self.failure_ages))
        return float(total + np.sum(self.within * _log_within(lifetime, self.begins, self.ends)))

    def each(self, lifetime: Lifetime) -> Floats:
        """The term of one unit of each record."""
        lower, upper = self.records.lower, self.records.upper
        terms = lifetime.log_survival(lower) - lifetime.log_survival(self.records.entry)
        terms[self.exact] += lifetime.log_hazard(lower[self.exact])
        terms[self.between] += _log_within(lifetime, lower[self.between], upper[self.between])
        return terms


def log_likelihood(records: Records, lifetime: Lifetime) -> float:
    """Of any curve, such as an expert's; −∞ if it rules a record out. Covariates are not used."""
    with np.errstate(divide="ignore"):
        return Likelihood(records)(lifetime)


def _log_within(lifetime: Lifetime, begin: Floats, end: Floats) -> Floats:
    """ln P(fails by `end` | works at `begin`)."""
    return np.log(-np.expm1(lifetime.log_survival(end) - lifetime.log_survival(begin)))


def _merged(ages: Floats, weights: Floats) -> tuple[Floats, Floats]:
    distinct, index = np.unique(ages, return_inverse=True)
    return distinct, np.bincount(index, weights, len(distinct)).astype(float)
