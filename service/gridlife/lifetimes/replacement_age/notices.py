"""The warnings about replacement ages."""

from gridlife.kit.locale import Locale
from gridlife.kit.notices import Catalogue, Message, Values

SMALL_SAVING = 0.01


def _danger(t: Locale, values: Values) -> str:
    count = int(values["dangerous"])
    if values["count"] == 1:
        return t("It has grade 5.") if count else t("It does not have grade 5.")
    if not count:
        return t("None of them has grade 5.")
    return t.plural(
        count, "One of them has grade 5.", "{count} of them have grade 5.", count=t.number(count)
    )


NOTICES = Catalogue(
    {
        "small_saving": Message(
            "warning",
            "Replacing by age saves under 1 % of the cost of running to failure. That is less "
            "than the lifetime and the costs are likely to be wrong by.",
        ),
        "small_savings": Message(
            "info",
            "For {count} units, replacing by age saves under 1 %. Running them to failure is "
            "about as good.",
            one="For one unit, replacing by age saves under 1 %. Running it to failure is about "
            "as good.",
        ),
        "grade_5": Message(
            "critical",
            "{count} units have grade 5, an immediate danger whatever their age.",
            one="One unit has grade 5, an immediate danger whatever its age.",
        ),
        "grades_not_used": Message(
            "info",
            "{count} units have a grade from 1 to 4. Their replacement age follows from age "
            "alone; a cost-benefit analysis also weighs the grade.",
            one="One unit has a grade from 1 to 4. Its replacement age follows from age alone; a "
            "cost-benefit analysis also weighs the grade.",
        ),
        "age_unknown": Message(
            "warning",
            "{count} units are of unknown age. It cannot be said when they are due.",
            one="One unit is of unknown age. It cannot be said when it is due.",
        ),
        "without_model": Message(
            "warning",
            "{count} components are left out because their material is missing or has no lifetime "
            "model. {danger}",
            one="One component is left out because its material is missing or has no lifetime "
            "model. {danger}",
        ),
        "without_costs": Message(
            "warning",
            "{count} components are left out because no costs were given for their material. "
            "{danger}",
            one="One component is left out because no costs were given for its material. {danger}",
        ),
        "quantity_as_one": Message(
            "warning",
            "{count} components are a length along the line, or more than six pieces. Each counts "
            "as one unit, at the costs given.",
            one="One component is a length along the line, or more than six pieces. It counts as "
            "one unit, at the costs given.",
        ),
        "expert_lifetimes": Message(
            "warning",
            "{count} lifetime models are expert estimates, not fitted to failures.",
            one="One lifetime model is an expert estimate, not fitted to failures.",
        ),
        "age_beyond_records": Message(
            "critical",
            "{count} units have a replacement age above the oldest age that their lifetime was "
            "fitted to. No record shows that they last so long; do not plan by that age.",
            one="One unit has a replacement age above the oldest age that its lifetime was fitted "
            "to. No record shows that it lasts so long; do not plan by that age.",
        ),
        "lifetimes_of_outages": Message(
            "warning",
            "{count} lifetime models are fitted to outages alone. They leave out the worn parts "
            "that were found and replaced in time, so the ages hold only while that upkeep goes "
            "on, and its cost is not counted.",
            one="One lifetime model is fitted to outages alone. It leaves out the worn parts that "
            "were found and replaced in time, so the ages hold only while that upkeep goes on, "
            "and its cost is not counted.",
        ),
        "outage_share_uncalibrated": Message(
            "warning",
            "The share of wear-outs that cause an outage is not calibrated against a fault log. "
            "Most worn parts are replaced before they fail, so the ages may be far too low.",
        ),
    },
    shown={"danger": _danger},
)
notice = NOTICES.notice
