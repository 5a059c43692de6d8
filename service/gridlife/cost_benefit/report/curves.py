"""Each family of lifetime in words."""

from collections.abc import Iterator, Sequence

import numpy as np

from gridlife.kit.report import Locale
from gridlife.lifetimes.schemas import AnyLifetime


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
    return t(
        f"Years in grades 1–4: mean {means}, 10th percentile {early}",
        f"År i karakter 1–4: snitt {means}, 10-persentil {early}",
    )


def use_of_grades(t: Locale, specs: Sequence[AnyLifetime], *, spreadsheet: bool) -> Iterator[str]:
    by_grade = [spec.family == "states" and not spreadsheet for spec in specs]
    if not all(by_grade):
        yield t(
            "A component whose grade is better or worse than its age suggests is given a "
            "longer or shorter remaining life.",
            "En komponent med bedre eller dårligere karakter enn alderen tilsier, får lengre "
            "eller kortere restlevetid.",
        )
    if any(by_grade):
        yield t(
            "Where the curve gives years in each grade, a graded component starts halfway through "
            "its grade, whatever its age. Grade 5 starts near the end of grade 4.",
            "Der kurven gir år i hver karakter, starter en vurdert komponent midt i sin karakter, "
            "uansett alder. Karakter 5 starter mot slutten av karakter 4.",
        )
