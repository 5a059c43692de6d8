"""Each family of lifetime in words."""

from collections.abc import Iterator, Sequence

import numpy as np

from gridlife.kit.locale import Locale
from gridlife.lifetimes.models.schemas import AnyLifetime


def describe(t: Locale, spec: AnyLifetime) -> str:
    """The family, with the figures that define the curve."""
    if spec.family == "weibull":
        shape, scale = t.brief(spec.shape), t.brief(spec.scale_years, 4)
        return t("Weibull: shape {shape}, scale {scale} years", shape=shape, scale=scale)
    if spec.family == "gamma":
        gamma = spec.build()
        shape, mean = t.brief(gamma.shape), t.brief(gamma.mean)
        return t("Gamma: shape {shape}, mean {mean} years", shape=shape, mean=mean)
    if spec.family == "herz":
        ages = " / ".join(map(t.brief, spec.build().quantile(np.array([0, 0.5, 0.9]))))
        return t("Herz: all / half / one in ten reach {ages} years", ages=ages)
    means, early = (" / ".join(map(t.brief, each)) for each in (spec.mean_years, spec.p10_years))
    if spec.family == "grade_curves":
        return t(
            "Years left from grades 1–5: mean {means}, 10th percentile {early}",
            means=means,
            early=early,
        )
    return t("Years in grades 1–4: mean {means}, 10th percentile {early}", means=means, early=early)


def use_of_grades(t: Locale, specs: Sequence[AnyLifetime], *, spreadsheet: bool) -> Iterator[str]:
    families = {spec.family for spec in specs}
    by_grade = set() if spreadsheet else families & {"states", "grade_curves"}
    if families - by_grade:
        yield t(
            "A component whose grade is better or worse than its age suggests is given a "
            "longer or shorter remaining life."
        )
    if "grade_curves" in by_grade:
        yield t(
            "Where each grade has its own curve, a graded component follows it from the "
            "inspection, whatever its age. New and ungraded components follow that of grade 1."
        )
    if "states" in by_grade:
        yield t(
            "Where the curve gives years in each grade, a graded component starts halfway through "
            "its grade, whatever its age. Grade 5 starts near the end of grade 4."
        )
