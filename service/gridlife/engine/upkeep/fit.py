"""Learns how a company's components age from their grades and retirements.

It is the mode of the posterior, with every line's pace integrated out. Each figure has a prior, so
any amount of data will do, none included.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

import numpy as np
from scipy import special

from gridlife.engine.arrays import Flags, Floats, Ints
from gridlife.engine.upkeep.filtering import Filter
from gridlife.engine.upkeep.likelihood import Likelihood, Point
from gridlife.engine.upkeep.phases import Ageing
from gridlife.engine.upkeep.records import NO_YEAR, Records

USUAL = Ageing(shares=(0.25, 0.3, 0.3, 0.15), noise=0.3, patrol_share=0.3)
USUAL_SPREAD = 0.2
USUAL_OTHER_RETIREMENTS = 0.002

_SAMPLE = 30_000
"""Records from which the shares, the noise and the patrols are learnt. The lives take all."""
_LEAST_SHARE = 0.08
"""Of the life, in any grade. One survey with few poor grades would have them pass in no time."""
_CONTRASTS = np.array([[1, 1, -1, -1], [1, -1, 1, -1], [1, -1, -1, 1]]) / 2

# A kind's eight figures, as offsets from the usual on a log or logit scale: three for the shares,
# then the noise, the patrols, other retirements, the earlier pace and the spread. Their priors'
# standard deviations:
_OF_COMPANY = np.array([0.4, 0.4, 0.4, 0.4, 1.0, 1.5, 0.1, 0.4])
_OF_KIND = np.array([0.25, 0.25, 0.25, 0.0, 0.0, 0.0, 0.05, 0.2])
_FILTERED, _FIGURES = 7, 8
_RARE = [4, 5]
"""The figures that count events of which there may be none."""


@dataclass(frozen=True)
class Make:
    """Its ln life is that of `prior_life` plus some terms, which it may share with other makes."""

    kind: int
    prior_life: float
    terms: Mapping[Hashable, float]
    """Each has a normal prior about 0, with this standard deviation."""


@dataclass(frozen=True)
class FittedKind:
    ageing: Ageing
    other_retirements: float
    spread: float
    """Of ln life among lines."""


@dataclass(frozen=True)
class Fit:
    """The posterior, taken to be normal in the variables of `_Posterior`."""

    posterior: "_Posterior" = field(repr=False)
    at: Floats
    errors: Floats
    """A row for each variable. The columns are independent."""

    @property
    def kinds(self) -> list[FittedKind]:
        return [_kind(each @ self.at) for each in self.posterior.to_figures]

    @property
    def lives(self) -> Floats:
        """Of each make, on an average line."""
        return np.asarray(np.exp(self.posterior.log_lives(self.at)))

    @property
    def uncertainties(self) -> Floats:
        """The standard deviation of each ln life."""
        return np.asarray(np.linalg.norm(self.posterior.to_lives @ self.errors, axis=1))

    @property
    def prior_shares(self) -> Floats:
        """How much of each life's prior variance is left: 1 where the data said nothing."""
        before = (self.posterior.to_lives**2).sum(axis=1)
        return np.asarray(np.minimum(self.uncertainties**2 / before, 1))

    def sum_of(self, terms: Sequence[Hashable]) -> tuple[float, float]:
        """Its estimate and standard deviation."""
        weights = np.zeros(len(self.at))
        weights[: len(self.posterior.terms)] = [
            sd * (term in terms) for term, sd in self.posterior.terms.items()
        ]
        return float(weights @ self.at), float(np.linalg.norm(weights @ self.errors))

    def drawn(self, rng: np.random.Generator) -> "Fit":
        """Another that the data allow as well."""
        moved = self.at + self.errors @ rng.standard_normal(len(self.at))
        return Fit(self.posterior, moved, self.errors)


def _kind(offsets: Floats) -> FittedKind:
    beyond = np.log(np.subtract(USUAL.shares, _LEAST_SHARE)) + offsets[:3] @ _CONTRASTS
    shares = _LEAST_SHARE + (1 - 4 * _LEAST_SHARE) * special.softmax(beyond)
    usual = [USUAL.patrol_share, USUAL_OTHER_RETIREMENTS]
    patrol, other = special.expit(special.logit(usual) + offsets[4:6]).tolist()
    noise = float(np.clip(USUAL.noise * np.exp(offsets[3]), 0.05, 2))
    spread = float(np.clip(USUAL_SPREAD * np.exp(offsets[7]), 0.02, 1))
    earlier = float(np.exp(offsets[6]))
    return FittedKind(Ageing(tuple(shares.tolist()), noise, patrol, earlier), other, spread)


class _Posterior:
    """Its variables are independent and standard normal in the prior."""

    def __init__(self, makes: Sequence[Make], kinds: int) -> None:
        self.terms = {term: sd for make in makes for term, sd in make.terms.items()}
        self.size = len(self.terms) + _FIGURES * (1 + kinds)
        self._prior = np.log([make.prior_life for make in makes])
        self.to_lives = np.zeros((len(makes), self.size))
        place = {term: number for number, term in enumerate(self.terms)}
        for row, make in zip(self.to_lives, makes, strict=True):
            row[[place[term] for term in make.terms]] = list(make.terms.values())
        self.to_figures = np.zeros((kinds, _FIGURES, self.size))
        for kind, block in enumerate(self.to_figures[:, :, len(self.terms) :], 1):
            block[:, :_FIGURES] = np.diag(_OF_COMPANY)
            block[:, kind * _FIGURES : (kind + 1) * _FIGURES] = np.diag(_OF_KIND)

    def log_lives(self, at: Floats) -> Floats:
        return np.asarray(self._prior + self.to_lives @ at)

    def _point(self, kind: int, at: Floats) -> Point:
        offsets = self.to_figures[kind] @ at
        return Point(offsets[:_FILTERED], _kind(offsets).spread, self.log_lives(at))

    def value(self, data: Mapping[int, Likelihood], at: Floats) -> float:
        return float(sum(own.value(self._point(k, at)) for k, own in data.items()) - at @ at / 2)

    def slopes(
        self, data: Mapping[int, Likelihood], at: Floats, in_figures: bool
    ) -> tuple[Floats, Floats, Floats]:
        """The gradient, the curvature, and the same as the scatter among the lines tells it."""
        gradient, curvature, scatter = -at, np.eye(self.size), np.eye(self.size)
        for kind, own in data.items():
            scores, information = own.slopes(self._point(kind, at), in_figures=in_figures)
            total = scores.sum(axis=0)
            # An event that was expected and never came leaves no scatter, yet tells as much.
            information[_RARE, _RARE] += np.maximum(-total[_RARE], 0)
            to_own = np.vstack([self.to_figures[kind], self.to_lives[own.makes]])
            gradient = gradient + total @ to_own
            curvature += to_own.T @ information @ to_own
            scatter += to_own.T @ (scores.T @ scores) @ to_own
        return gradient, curvature, scatter

    def climb(
        self, data: Mapping[int, Likelihood], at: Floats, free: Flags, progress: Callable[[], None]
    ) -> tuple[Floats, Floats, Floats]:
        """The mode in the `free` variables, with the curvature and the scatter in them there.

        Newton's method, whose curvature the last steps correct as in BFGS.
        """
        value, block = self.value(data, at), np.ix_(free, free)
        taken: list[tuple[Floats, Floats]] = []
        last = None
        for _ in range(40):
            progress()
            gradient, curvature, scatter = self.slopes(data, at, bool(free.all()))
            gradient, used = gradient[free], curvature[block]
            if last is not None and (change := last[1] - gradient) @ last[0] > 0:
                taken.append((last[0], change))
            for step, change in taken[-3:]:
                bent = used @ step
                used += np.outer(change, change) / (change @ step)
                used -= np.outer(bent, bent) / (bent @ step)
            step = np.asarray(np.linalg.solve(used, gradient))
            if gradient @ step < 0.1:
                break
            step /= max(1.0, np.abs(step).max() / 2)
            for _ in range(10):
                moved = at.copy()
                moved[free] += step
                if (tried := self.value(data, moved)) > value:
                    break
                step /= 3
            else:
                break
            at, value, last = moved, tried, (step, gradient)
        return at, curvature[block], scatter[block]


def _covariance(curvature: Floats, scatter: Floats) -> Floats:
    """Widened in the directions in which lines differ more than the model says that they can."""
    root = np.linalg.inv(np.linalg.cholesky(curvature))
    excess, directions = np.linalg.eigh(root @ scatter @ root.T)
    errors = root.T @ directions * np.sqrt(np.maximum(excess, 1))
    return np.asarray(errors @ errors.T)


def fit(
    records: Records,
    year: int | Ints,
    makes: Sequence[Make],
    survey_interval: float,
    progress: Callable[[float], None] = lambda _: None,
    start: Fit | None = None,
) -> Fit:
    """From all that is on record by the end of `year`. A make with no records gets a life too.

    `start` is a fit of the same makes. It only shortens the search.
    """
    kinds = 1 + max(make.kind for make in makes)
    posterior, histories = _Posterior(makes, kinds), records.histories(year)
    graded, steps = records.last_read > NO_YEAR, count(1)

    def filter_for(figures: Floats, lives: Floats) -> Filter:
        kind = _kind(np.append(figures, 0))
        return Filter(kind.ageing, lives, survey_interval, kind.other_retirements)

    def of(wanted: Flags) -> dict[int, Likelihood]:
        by_kind = {kind: np.flatnonzero(wanted & (records.kind == kind)) for kind in range(kinds)}
        return {
            kind: Likelihood(records[rows], histories[rows], filter_for)
            for kind, rows in by_kind.items()
            if len(rows)
        }

    def stepped() -> None:
        progress(1 - 0.9 ** next(steps))

    every = int(np.ceil(max(graded.sum(), 1) / _SAMPLE))
    _, among_graded = np.unique(records.line * graded, return_inverse=True)
    sample = of(graded & (among_graded % every == min(1, every - 1)))
    cheap = np.asarray(~posterior.to_figures[:, :_FILTERED].any(axis=(0, 1)))
    at = start.at if start else np.zeros(posterior.size)
    # The lives and spreads come first, since moving them needs no new run of the filter.
    at, *_ = posterior.climb(sample, at, cheap, stepped)
    at, curvature, scatter = posterior.climb(sample, at, np.ones_like(cheap), stepped)
    covariance = _covariance(curvature, scatter)
    if every > 1:
        # The lives keep what they owe to the other figures' errors, and lose most of their own.
        at, *of_all = posterior.climb(of(graded), at, cheap, stepped)
        block = np.ix_(cheap, cheap)
        covariance[block] += _covariance(*of_all) - np.linalg.inv(curvature[block])
    return Fit(posterior, at, np.asarray(np.linalg.cholesky(covariance)))
