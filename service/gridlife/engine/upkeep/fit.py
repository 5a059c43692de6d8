"""Learns how a company's components age from their grades and retirements.

It is the mode of the posterior, with every line's pace integrated out. Each figure has a prior, so
any amount of data will do, none included.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.upkeep.filtering import Evidence, Filter
from gridlife.engine.upkeep.phases import Ageing
from gridlife.engine.upkeep.records import NO_YEAR, Records

USUAL = Ageing(shares=(0.3, 0.3, 0.25, 0.15), noise=0.3, patrol_share=0.3)
USUAL_SPREAD = 0.2
USUAL_OTHER_RETIREMENTS = 0.002

_LOG_LIVES = np.linspace(np.log(5), np.log(500), 24)
_DEPARTURES = np.linspace(-4.5, 4.5, 61)
_LOG_WEIGHTS = special.log_softmax(-(_DEPARTURES**2) / 2)
_SAMPLE = 30_000
"""Records from which the shares, the noise and the patrols are learnt. The lives take all."""
_STEP = 1e-4

# A kind's eight figures, as offsets from the usual on a log or logit scale: three for the shares,
# then the noise, the patrols, other retirements, the earlier pace and the spread. Their priors'
# standard deviations:
_OF_COMPANY = np.array([0.4, 0.4, 0.4, 0.4, 1.0, 1.5, 0.1, 0.4])
_OF_KIND = np.array([0.25, 0.25, 0.25, 0.0, 0.0, 0.0, 0.05, 0.2])
_FILTERED, _FIGURES = 7, 8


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
    kinds: list[FittedKind]
    lives: Floats
    """Of each make, on an average line."""
    uncertainties: Floats
    """The standard deviation of each ln life."""
    prior_shares: Floats
    """How much of each life's prior variance is left: 1 where the data said nothing."""
    terms: dict[Hashable, Floats]
    """Each one's estimate, and then its errors, which are independent from place to place."""

    def sum_of(self, terms: Sequence[Hashable]) -> tuple[float, float]:
        """Its estimate and standard deviation."""
        total = np.sum([self.terms[term] for term in terms], axis=0)
        return float(total[0]), float(np.linalg.norm(total[1:]))


def _kind(offsets: Floats) -> FittedKind:
    shares = special.softmax(np.log(USUAL.shares) + np.append(offsets[:3], -offsets[:3].sum()))
    usual = [USUAL.patrol_share, USUAL_OTHER_RETIREMENTS]
    patrol, other = special.expit(special.logit(usual) + offsets[4:6]).tolist()
    noise = float(np.clip(USUAL.noise * np.exp(offsets[3]), 0.05, 2))
    spread = float(np.clip(USUAL_SPREAD * np.exp(offsets[7]), 0.02, 1))
    earlier = float(np.exp(offsets[6]))
    return FittedKind(Ageing(tuple(shares.tolist()), noise, patrol, earlier), other, spread)


class _KindData:
    """One kind's records. A cell is a line's components of the kind, a row those of one make."""

    def __init__(self, records: Records, histories: Ints, interval: float) -> None:
        self._interval = interval
        lines, cell = np.unique(records.line, return_inverse=True)
        self.cells = len(lines)
        keys, row = np.unique(records.make * self.cells + cell, return_inverse=True)
        self._evidence = Evidence(records, NO_YEAR, histories)
        self._by_row = self._evidence.summed(row, len(keys))
        makes, self._cell = np.divmod(keys, self.cells)
        self._rows = {make: np.flatnonzero(makes == make) for make in np.unique(makes).tolist()}
        self._kept: tuple[bytes, Floats] | None = None

    def _table(self, offsets: Floats) -> Floats:
        """Each row's log likelihood at each of `_LOG_LIVES`."""
        if self._kept is None or self._kept[0] != offsets[:_FILTERED].tobytes():
            kind = _kind(offsets)
            given = Filter(kind.ageing, np.exp(_LOG_LIVES), self._interval, kind.other_retirements)
            table = self._by_row(self._evidence.log_likelihoods(given))
            self._kept = offsets[:_FILTERED].tobytes(), table
        return self._kept[1]

    def log_likelihoods(self, offsets: Floats, log_lives: Floats) -> Floats:
        """Of each cell."""
        from scipy.interpolate import CubicSpline

        table, spread = self._table(offsets), _kind(offsets).spread
        basis = CubicSpline(_LOG_LIVES, np.eye(len(_LOG_LIVES)))
        total = np.tile(_LOG_WEIGHTS, (self.cells, 1))
        for make, rows in self._rows.items():
            at = np.clip(log_lives[make] + spread * _DEPARTURES, *_LOG_LIVES[[0, -1]])
            total[self._cell[rows]] += table[rows] @ basis(at).T
        most = total.max(axis=1)
        return np.asarray(most + np.log(np.exp(total - most[:, None]).sum(axis=1)))

    def scores(self, offsets: Floats, log_lives: Floats, first: int) -> Floats:
        """Each cell's slopes: in the kind's figures from number `first` on, then in the lives."""
        here, at = self.log_likelihoods(offsets, log_lives), np.append(offsets, log_lives)
        slopes = np.zeros((self.cells, len(at)))
        # Those that need no new table come first, while it is kept.
        for number in [*(_FIGURES + make for make in self._rows), *range(_FIGURES)[first:][::-1]]:
            moved = at + _STEP * (np.arange(len(at)) == number)
            slopes[:, number] = (self.log_likelihoods(*np.split(moved, [_FIGURES])) - here) / _STEP
        return slopes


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

    def value(self, data: Mapping[int, _KindData], at: Floats) -> float:
        lives = self.log_lives(at)
        each = (
            own.log_likelihoods(self.to_figures[k] @ at, lives).sum() for k, own in data.items()
        )
        return float(sum(each) - at @ at / 2)

    def slopes(
        self, data: Mapping[int, _KindData], at: Floats, first: int
    ) -> tuple[Floats, Floats]:
        """The gradient, and the curvature as the scatter of the cells' slopes tells it."""
        gradient, curvature = -at, np.eye(self.size)
        for kind, own in data.items():
            scores = own.scores(self.to_figures[kind] @ at, self.log_lives(at), first)
            to_own = np.vstack([self.to_figures[kind], self.to_lives])
            gradient = gradient + scores.sum(axis=0) @ to_own
            curvature += to_own.T @ (scores.T @ scores) @ to_own
        return gradient, curvature

    def climb(
        self, data: Mapping[int, _KindData], at: Floats, first: int, progress: Callable[[], None]
    ) -> tuple[Floats, Floats]:
        """The mode and the curvature there, with the figures before number `first` held.

        Newton's method, whose curvature each step corrects as in BFGS.
        """
        free = ~self.to_figures[:, :first].any(axis=(0, 1))
        value, last = self.value(data, at), None
        for _ in range(40):
            progress()
            gradient, curvature = self.slopes(data, at, first)
            used = curvature.copy()
            if last is not None and (change := last[1] - gradient) @ last[0] > 0:
                bent = used @ last[0]
                used += np.outer(change, change) / (change @ last[0])
                used -= np.outer(bent, bent) / (bent @ last[0])
            step = np.zeros(self.size)
            step[free] = np.linalg.solve(used[free][:, free], gradient[free])
            if gradient @ step < 0.1:
                break
            step /= max(1.0, np.abs(step).max())
            for _ in range(10):
                if (tried := self.value(data, at + step)) > value:
                    break
                step /= 3
            else:
                break
            at, value, last = at + step, tried, (step, gradient)
        return at, curvature


def fit(
    records: Records,
    year: int | Ints,
    makes: Sequence[Make],
    survey_interval: float,
    progress: Callable[[float], None] = lambda _: None,
) -> Fit:
    """From all that is on record by the end of `year`. A make with no records gets a life too."""
    kinds = 1 + max(make.kind for make in makes)
    posterior, histories = _Posterior(makes, kinds), records.histories(year)
    graded, steps = records.last_read > NO_YEAR, iter(range(1, 100))

    def climb(wanted: Ints, at: Floats, first: int) -> tuple[Floats, Floats]:
        by_kind = {kind: wanted[records.kind[wanted] == kind] for kind in range(kinds)}
        data = {
            kind: _KindData(records[rows], histories[rows], survey_interval)
            for kind, rows in by_kind.items()
            if len(rows)
        }
        return posterior.climb(data, at, first, lambda: progress(1 - 0.85 ** next(steps)))

    every = int(np.ceil(max(graded.sum(), 1) / _SAMPLE))
    _, among_graded = np.unique(records.line * graded, return_inverse=True)
    sample = np.flatnonzero(graded & (among_graded % every == min(1, every - 1)))
    at, curvature = climb(sample, np.zeros(posterior.size), 0)
    if every > 1:
        at, of_all = climb(np.flatnonzero(graded), at, _FILTERED)
        held = posterior.to_figures[:, :_FILTERED].any(axis=(0, 1))
        curvature = np.where(np.logical_or.outer(held, held), 0, of_all) + np.diag(held)

    errors, to_lives = np.linalg.inv(np.linalg.cholesky(curvature)).T, posterior.to_lives
    variances = ((to_lives @ errors) ** 2).sum(axis=1)
    return Fit(
        kinds=[_kind(each @ at) for each in posterior.to_figures],
        lives=np.exp(posterior.log_lives(at)),
        uncertainties=np.sqrt(variances),
        prior_shares=np.minimum(variances / (to_lives**2).sum(axis=1), 1),
        terms={
            term: sd * np.append(at[n], errors[n])
            for n, (term, sd) in enumerate(posterior.terms.items())
        },
    )
