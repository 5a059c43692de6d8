"""Fits the pairs, and chooses for each grade between the fit and an expert's time."""

from typing import Literal

import numpy as np
from scipy import special

from gridlife.core.jobs.kinds import Progress
from gridlife.engine import sojourns
from gridlife.engine.lifetimes import Gamma
from gridlife.engine.sojourns import P10_SHARE, Estimate, Pairs, SojournFit
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.models.schemas import StatesLifetime
from gridlife.lifetimes.sojourns.notices import notice
from gridlife.lifetimes.sojourns.schemas import (
    GradeSojourn,
    GradeTransition,
    MeanInterval,
    SojournInputs,
    SojournResult,
)

_POOR_FIT_LEVEL = 0.01
_NOISY_SHARE = 0.05
_HEAVILY_CENSORED_SHARE = 0.05


def _interval(estimate: Estimate | None) -> MeanInterval:
    if estimate is None:
        return MeanInterval(low_years=None, high_years=None)
    return MeanInterval(low_years=estimate.low, high_years=estimate.high)


def _grade(inputs: SojournInputs, pairs: Pairs, fit: SojournFit | None, grade: int) -> GradeSojourn:
    estimate = fit.grades[grade - 1] if fit and grade < 5 else None
    exits = int(pairs.exits()[grade - 1]) if grade < 5 else 0
    expert = [e for e in inputs.expert if e.grade == grade]
    stored = [s for s in inputs.stored if s.grade == grade]
    basis: Literal["fitted", "expert", "stored_model", "none"] = "none"
    mean = p10 = None
    if estimate and estimate.low and estimate.high and exits >= inputs.min_exits:
        basis, mean, p10 = "fitted", estimate.mean, estimate.mean * P10_SHARE
    elif expert:
        basis, mean = "expert", expert[0].mean_years
        p10 = expert[0].p10_years or mean * P10_SHARE
    elif stored:
        basis, mean, p10 = "stored_model", stored[0].mean_years, stored[0].p10_years
    return GradeSojourn(
        grade=grade,
        basis=basis,
        mean_years=mean,
        p10_years=p10,
        interval=_interval(estimate),
        pairs=int(pairs.count[pairs.first == grade].sum())
        if grade < 5
        else inputs.evidence.sample.pairs_from_grade_5,
        exits=exits,
    )


def _transitions(pairs: Pairs, fit: SojournFit) -> list[GradeTransition]:
    means = np.array([grade.mean for grade in fit.grades])
    expected = sojourns.transition_chances(means, pairs.first, pairs.years) * pairs.count[:, None]
    return [
        GradeTransition(
            from_grade=first,
            to_grade=second,
            observed=int(pairs.count[(pairs.first == first) & (pairs.second == second)].sum()),
            expected=float(expected[pairs.first == first, second - 1].sum()),
        )
        for first in np.unique(pairs.first).tolist()
        for second in range(first, 6)
    ]


def _fits_poorly(transitions: list[GradeTransition], estimated: int) -> bool:
    """A G-test of the table of transitions."""
    deviance = 2 * sum(
        cell.observed * np.log(cell.observed / max(cell.expected, 1e-300))
        for cell in transitions
        if cell.observed
    )
    freedom = len(transitions) - len({cell.from_grade for cell in transitions}) - estimated
    return bool(special.chdtrc(max(freedom, 1), max(deviance, 0)) < _POOR_FIT_LEVEL)


def _grade_warnings(inputs: SojournInputs, grade: GradeSojourn) -> list[Notice]:
    if grade.basis == "fitted":
        return []
    found = []
    if grade.exits < inputs.min_exits:
        found.append(
            notice("few_exits", grade=grade.grade, exits=grade.exits, needed=inputs.min_exits)
        )
    else:
        found.append(notice("time_not_bounded", grade=grade.grade))
    if grade.mean_years is None:
        return [*found, notice("no_expert_value", grade=grade.grade)]
    found.append(notice("expert_value_used", grade=grade.grade, mean_years=grade.mean_years))
    low, high = grade.interval.low_years or 0, grade.interval.high_years or np.inf
    if not low <= grade.mean_years <= high:
        found.append(notice("expert_value_contradicted", grade=grade.grade))
    return found


def _warnings(inputs: SojournInputs, result: SojournResult) -> list[Notice]:
    sample, found = result.sample, []
    if sample.pairs_used:
        found += [w for grade in result.grades[:4] for w in _grade_warnings(inputs, grade)]
    else:
        found.append(notice("no_pairs"))
    if sample.pairs_improved:
        found.append(notice("grades_improved", pairs=sample.pairs_improved))
        if sample.pairs_improved > _NOISY_SHARE * (sample.pairs_used + sample.pairs_improved):
            found.append(notice("inconsistent_grading"))
    if result.status == "no_usable_fit":
        return found
    censored = sample.pairs_censored + (sample.components_censored or 0)
    if censored > _HEAVILY_CENSORED_SHARE * (sample.pairs_used + censored):
        found.append(notice("much_censored", count=censored))
    if _fits_poorly(result.transitions, sum(grade.exits > 0 for grade in result.grades)):
        found.append(notice("poor_fit"))
    found.append(notice("exponential_assumed"))
    if result.lifetime:
        last = result.grades[-1].mean_years
        found.append(
            notice("grade_5_from_expert", mean_years=last) if last else notice("ends_at_grade_5")
        )
    return found


def _lifetime(grades: list[GradeSojourn]) -> StatesLifetime | None:
    """A time in grade 5 joins state 4, as the gamma with the mean and variance of their sum."""
    if not all(grade.mean_years for grade in grades[:4]):
        return None
    times = [(g.mean_years, g.p10_years) for g in grades if g.mean_years and g.p10_years]
    if len(times) == 5:
        last = [Gamma.from_mean_and_p10(*time) for time in times[3:]]
        mean = times[3][0] + times[4][0]
        variance = sum(part.shape * part.scale**2 for part in last)
        p10 = special.gammaincinv(mean**2 / variance, 0.1) * variance / mean
        times[3:] = [(mean, float(p10))]
    means, p10s = zip(*times, strict=True)
    return StatesLifetime(family="states", mean_years=list(means), p10_years=list(p10s))


def run(inputs: SojournInputs, progress: Progress) -> SojournResult:
    evidence = inputs.evidence
    first, second, years, count = np.array(evidence.pairs, dtype=float).reshape(-1, 4).T
    pairs = Pairs(first.astype(np.int64), second.astype(np.int64), years, count)
    fit = sojourns.fit(pairs, inputs.confidence, progress) if evidence.pairs else None
    grades = [_grade(inputs, pairs, fit, grade) for grade in range(1, 6)]
    fitted = sum(grade.basis == "fitted" for grade in grades)
    lifetime = _lifetime(grades) if fitted else None
    result = SojournResult(
        status="fitted" if fitted == 4 else "partly_fitted" if fitted else "no_usable_fit",
        grades=grades,
        lifetime=lifetime,
        lifetime_ends="on_failure" if grades[-1].mean_years else "on_reaching_grade_5",
        years_to_grade_5=sum(g.mean_years or 0 for g in grades[:4]) if lifetime else None,
        years_to_grade_5_interval=_interval(fit.total) if fit and fitted == 4 else None,
        confidence=inputs.confidence,
        log_likelihood=fit.log_likelihood if fit else None,
        sample=evidence.sample,
        transitions=_transitions(pairs, fit) if fit else [],
        improvements=evidence.improvements,
        warnings=[],
    )
    result.warnings = _warnings(inputs, result)
    return result
