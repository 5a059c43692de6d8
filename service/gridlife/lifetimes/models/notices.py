"""What a reader must know about a lifetime, wherever it is used."""

from collections.abc import Iterator

from gridlife.engine.lifetimes import Lifetime, crossings
from gridlife.kit.locale import Locale
from gridlife.kit.notices import Catalogue, Message, Values
from gridlife.kit.schemas import Notice


def _years(t: Locale, values: Values) -> str:
    first, last = values["first_year"], values["last_year"]
    if first == last:
        return t("year {year}", year=first)
    return t("years {first} to {last}", first=first, last=last)


NOTICES = Catalogue(
    {
        "falling_hazard": Message(
            "warning",
            "'{name}' has a falling hazard: at some ages an old component is safer than a younger "
            "one, and replacing it early does not help. Check the figures.",
        ),
        "grade_curves_cross": Message(
            "warning",
            "The curves of '{name}' cross: grade {better_grade} is likelier than grade "
            "{worse_grade} to have failed by {years} after the inspection. Check the 10th "
            "percentiles.",
        ),
        "curves_cross": Message(
            "warning",
            "The curves cross: '{longer_lived}' lasts longer on average than '{shorter_lived}', "
            "yet is likelier to have failed by {years}. A ranking of the two depends on the year.",
        ),
        "grade_5": Message(
            "critical", "'{name}' has grade 5, which is a safety matter whatever these figures say."
        ),
        "outlived_model": Message(
            "warning",
            "'{name}' has lasted longer than 999 in 1,000 do by this lifetime. The lifetime may "
            "not suit it, and the figures rest on the curve's far tail.",
        ),
        "age_not_used": Message(
            "info",
            "'{name}' starts from its grade or state, so age_years does not change the result.",
        ),
        "expert_estimate": Message(
            "warning",
            "This lifetime is opinion, not fitted to failures. Check it against the fault log.",
        ),
        "experts_disagree": Message(
            "warning",
            "One expert's longest life ({lowest_max_years:g} years) is below another's shortest "
            "({highest_min_years:g}). The curve takes their disagreement for spread among "
            "components.",
        ),
        "other_population": Message(
            "warning", "The fit is of {fitted}, but is published for {published}."
        ),
    },
    shown={"years": _years},
)
notice = NOTICES.notice


def falling_hazard(lifetime: Lifetime, name: str) -> Iterator[Notice]:
    if not lifetime.wears_out:
        yield notice("falling_hazard", name=name)


def grade_curves_cross(lifetime: Lifetime, name: str, horizon: int) -> Iterator[Notice]:
    for crossing in crossings(lifetime, horizon):
        yield notice("grade_curves_cross", name=name, **crossing._asdict())
