"""Each family of lifetime in words."""

from collections.abc import Iterator, Sequence

import numpy as np

from gridlife.kit.report import Locale
from gridlife.lifetimes.models.schemas import AnyLifetime


def describe(t: Locale, spec: AnyLifetime) -> str:
    """The family, with the figures that define the curve."""
    if spec.family == "weibull":
        shape, scale = t.brief(spec.shape), t.brief(spec.scale_years, 4)
        return t(
            f"Weibull: shape {shape}, scale {scale} years",
            f"Weibull: form {shape}, skala {scale} år",
        )
    if spec.family == "gamma":
        gamma = spec.build()
        shape, mean = t.brief(gamma.shape), t.brief(gamma.mean)
        return t(
            f"Gamma: shape {shape}, mean {mean} years", f"Gamma: form {shape}, snitt {mean} år"
        )
    if spec.family == "herz":
        ages = " / ".join(map(t.brief, spec.build().quantile(np.array([0, 0.5, 0.9]))))
        return t(
            f"Herz: all / half / one in ten reach {ages} years",
            f"Herz: alle / halvparten / én av ti blir {ages} år",
        )
    means, early = (" / ".join(map(t.brief, each)) for each in (spec.mean_years, spec.p10_years))
    if spec.family == "grade_curves":
        return t(
            f"Years left from grades 1–5: mean {means}, 10th percentile {early}",
            f"Restlevetid i år fra karakter 1–5: snitt {means}, 10-persentil {early}",
        )
    return t(
        f"Years in grades 1–4: mean {means}, 10th percentile {early}",
        f"År i karakter 1–4: snitt {means}, 10-persentil {early}",
    )


def use_of_grades(t: Locale, specs: Sequence[AnyLifetime], *, spreadsheet: bool) -> Iterator[str]:
    families = {spec.family for spec in specs}
    by_grade = set() if spreadsheet else families & {"states", "grade_curves"}
    if families - by_grade:
        yield t(
            "A component whose grade is better or worse than its age suggests is given a "
            "longer or shorter remaining life.",
            "En komponent med bedre eller dårligere karakter enn alderen tilsier, får lengre "
            "eller kortere restlevetid.",
        )
    if "grade_curves" in by_grade:
        yield t(
            "Where each grade has its own curve, a graded component follows it from the "
            "inspection, whatever its age. New and ungraded components follow that of grade 1.",
            "Der hver karakter har sin egen kurve, følger en vurdert komponent den fra "
            "inspeksjonen, uansett alder. Nye komponenter og de uten karakter følger kurven for "
            "karakter 1.",
        )
    if "states" in by_grade:
        yield t(
            "Where the curve gives years in each grade, a graded component starts halfway through "
            "its grade, whatever its age. Grade 5 starts near the end of grade 4.",
            "Der kurven gir år i hver karakter, starter en vurdert komponent midt i sin karakter, "
            "uansett alder. Karakter 5 starter mot slutten av karakter 4.",
        )
